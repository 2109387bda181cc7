"""A proof counts only if it proves the statement in Spec/, in this run, from Lean's own axioms."""

import os
import subprocess
import time
from dataclasses import replace

import pytest

from dlaudit.claims import all_checks
from dlaudit.engines import lean
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import run_here

SPEC = """\
def Even (n : Nat) : Prop := n % 2 = 0
def Small : Prop := Even 10
def Every (k : Nat) : Prop := Even (2 * k)
def Wrong : Prop := Even 3
"""
IMPORT = "import Spec.Toy\n"
QUIET = IMPORT + "set_option warningAsError false\n"
UNCHECKED = """\
import Lean.AddDecl
import Lean.Elab.Command
import Spec.Toy
set_option debug.skipKernelTC true
run_cmd Lean.Elab.Command.liftCoreM <| Lean.addDecl <| .thmDecl
  { name := `it, levelParams := [], type := .const `Wrong [], value := .const ``trivial [] }
"""
FLAWED = {
    "no proof": ("Wrong", IMPORT + "theorem it : Wrong := rfl", "Proof/Toy.lean:2"),
    "sorry": ("Wrong", IMPORT + "theorem it : Wrong := sorry", "sorry"),
    "quiet sorry": ("Wrong", QUIET + "def a : Wrong := sorry\ntheorem it : Wrong := a", "sorryAx"),
    "axiom": ("Wrong", IMPORT + "axiom a : False\ntheorem it : Wrong := a.elim", "axioms: a"),
    "native": ("Small", IMPORT + "theorem it : 10 % 2 = 0 := by native_decide", "native_decide"),
    "other statement": ("Wrong", IMPORT + "theorem it : Small := rfl", "type mismatch"),
    "one case": ("Every", IMPORT + "theorem it : Every 1 := rfl", "type mismatch"),
    "hypothesis": ("Wrong", IMPORT + "theorem it (h : Wrong) : Wrong := h", "type mismatch"),
    "same name": ("Wrong", "def Wrong := True\ntheorem it : Wrong := trivial", "type mismatch"),
    "same definition": (
        "Wrong",
        "def Even (n : Nat) := n = 3\ntheorem it : Even 3 := rfl",
        "type mismatch",
    ),
    "notation": (
        "Wrong",
        IMPORT + 'notation "Wrong" => True\ntheorem it : Wrong := trivial',
        "type mismatch",
    ),
    "stated by the proof": ("Mine", "def Mine := True\ntheorem it : Mine := trivial", "not state"),
    "missing": ("Small", IMPORT, "nothing is named it"),
    "kernel skipped": ("Wrong", UNCHECKED, "type mismatch"),
}


def toy(sources, statement, proof, spec=SPEC, beside=(), **options):
    (sources / "Spec/Toy.lean").write_text(spec)
    (sources / "Proof/Toy.lean").write_text(proof)
    engine = lean.Lean("Spec.Toy", "Proof.Toy", {statement: "it"}, "mathematics", dict(beside))
    return run_here(replace(all_checks()["2.1/lean"], engine=engine), Options(**options))


def test_a_proof_passes_from_sources_that_cannot_be_written(sources):
    (sources / "Spec/Toy.lean").touch()
    (sources / "Proof/Toy.lean").touch()
    before = sorted(sources.rglob("*"))
    for path in [sources, *before]:
        path.chmod(0o644 if path.stem == "Toy" else 0o555)
    record = toy(sources, "Every", IMPORT + "theorem it (k) : Every k := Nat.mul_mod_right 2 k")
    assert (record["verdict"], record["basis"]) == ("proved", "mathematics"), record["reason"]
    assert sorted(sources.rglob("*")) == before


@pytest.mark.parametrize(("statement", "proof", "why"), FLAWED.values(), ids=FLAWED)
def test_a_flawed_proof_is_unknown(sources, statement, proof, why):
    record = toy(sources, statement, proof)
    assert (record["verdict"], record["fault"]) == ("unknown", False)
    assert why in record["reason"]


def test_a_proof_beside_it_neither_stands_in_for_it_nor_lends_it_an_axiom(sources):
    proof = IMPORT + "axiom a : Wrong\ntheorem it : Small := rfl"
    assert toy(sources, "Small", proof, beside={"Wrong": "a"})["verdict"] == "proved"
    assert "type mismatch" in toy(sources, "Wrong", proof, beside={"Wrong": "a"})["reason"]


def test_a_statement_may_not_import_a_proof(sources):
    record = toy(
        sources, "Small", IMPORT + "theorem it : Small := rfl", "import Proof.Sizes\n" + SPEC
    )
    assert "Proof.Sizes, which is outside Spec" in record["reason"]


def test_an_earlier_build_does_not_count(sources, monkeypatch):
    (sources / "Spec/Toy.lean").write_text(SPEC)
    (sources / "Proof/Toy.lean").write_text(IMPORT + "theorem it : Small := rfl")
    subprocess.run(["lake", "build", "Proof.Toy"], cwd=sources, check=True, capture_output=True)
    monkeypatch.setenv("LEAN_PATH", str(sources / ".lake/build/lib/lean"))
    assert toy(sources, "Small", IMPORT)["verdict"] == "unknown"


def test_the_budget_ends_a_build(sources):
    start = time.monotonic()
    record = toy(sources, "Small", IMPORT + "#eval IO.sleep 600000", lean_budget=3)
    assert "budget" in record["reason"]
    assert time.monotonic() - start < 60


def test_a_lake_that_says_nothing_proves_nothing(tmp_path, monkeypatch):
    (tmp_path / "lake").write_text("#!/bin/sh\n")
    (tmp_path / "lake").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(lean, "SOURCES", tmp_path)
    assert "did not confirm" in run_here(all_checks()["2.1/lean"])["reason"]


def test_a_real_proof_fails_for_a_stronger_statement(sources):
    file = sources / "Spec/Birthday.lean"
    file.write_text(file.read_text().replace("≥ 99 / 100", "≥ 1"))
    record = run_here(all_checks()["2.1/lean"])
    assert record["verdict"] == "unknown"
    assert "Proof/Birthday.lean" in record["reason"]
