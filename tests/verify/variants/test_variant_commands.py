"""`--with` and `--printed` on the command line."""

import json

import numpy as np
import pytest

from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.local import Local
from dlaudit.conform.wording import failure_lines
from dlaudit.engines.trials import uniform_draw
from dlaudit.harness.gated_xor import GATED, gated_xor
from dlaudit.printed.testers import UNDEFINED, WRONG, as_printed
from dltest import build_sketch, run_tester
from dltest.constants import PRACTICAL
from dltest.general.truncate import run_test_dl
from dltest.instances import FAMILIES
from dltest.stages import Setting
from programs import EXAMPLES

FIRST_BLOCK = "def find_order_block(less, sketch, u):\n    return 0\n"
FOUR_RULES = EXAMPLES / "four_rules.py", "--class", "monotone", "--eps", 0.5


def test_a_refutation_exits_with_1_and_replays_with_the_file(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(FIRST_BLOCK)
    done = dlaudit("check", "3.4/unique", "--with", "mine.py", "--jobs", 1, "--json")
    run = json.loads(done.stdout)
    assert (done.returncode, run["results"][0]["verdict"]) == (1, "refuted")
    assert [cost["class"] for cost in run["cost"]] == ["order"] * 3
    saved = run["checks"][0]["witness_file"]
    assert dlaudit("replay", saved, "mine.py").returncode == 0
    assert "name its FILE.py" in dlaudit("replay", saved).stderr


def test_the_replay_of_a_whole_run_takes_in_the_failures_of_conform(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(FIRST_BLOCK + "def find_rep(f, xs, ys): return xs[0]")
    mended = "import dltest\ndef find_rep(*given): return dltest.find_rep(*given)"
    (tmp_path / "half.py").write_text(FIRST_BLOCK + mended)
    run = json.loads(dlaudit("check", "3.4/unique", "--with", "mine.py", "--json").stdout)
    found = dlaudit("conform", "mine.py", "--only=find_rep", "--json")
    run["conform"] = json.loads(found.stdout)["failures"]
    for checks in run["checks"], []:
        (tmp_path / "run.json").write_text(json.dumps(run | {"checks": checks}))
        said = json.loads(dlaudit("replay", "run.json", "mine.py", "--json").stdout)
        assert (said["reproduced"], len(said["replays"])) == (True, len(checks))
        assert [each["procedure"] for each in said["failures"]] == ["find_rep"]
        done = dlaudit("replay", "run.json", "half.py")
        assert (done.returncode, "NOT reproduced" in done.stdout) == (1, True)


def test_a_bounded_pass_is_printed_with_its_scope(dlaudit, tmp_path):
    source = "from dltest.constants import *\nconstants = replace(PRACTICAL, crowd=99)"
    (tmp_path / "mine.py").write_text(source)
    said = dlaudit("check", "3.1/queries", "--with", "mine.py", "--jobs", 1).stdout
    assert "query bound: still supported\n      scope: " in said
    assert "Its constants stand for the practical ones." in said


def test_no_proof_in_lean_is_offered_for_a_variant(dlaudit):
    done = dlaudit("check", "--with", EXAMPLES / "variant.py", "--lean")
    assert (done.returncode, "does not go with --lean" in done.stderr) == (2, True)


def test_budget_gives_the_formulas_and_the_measurements_of_constants(dlaudit, tmp_path):
    source = "from dltest.constants import *\nconstants = replace(PRACTICAL, long_edges=7)"
    (tmp_path / "mine.py").write_text(source)
    setting = "--n", 64, "--eps", 0.5, "--class", "order"
    found = json.loads(dlaudit("budget", *setting, "--with", "mine.py", "--json").stdout)
    assert found["classes"]["order"]["yours"]["estimate"]["stages"][1]["samples"] == 7
    assert [(c["n"], c["stages"][1]["yours"]["samples"]) for c in found["cost"]] == [
        (n, 7) for n in (4, 16, 64)
    ]


def test_test_runs_the_variant_and_names_what_it_never_used(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(FIRST_BLOCK + "def max_index(*given): pass")
    done = dlaudit("test", *FOUR_RULES, "--with", "mine.py", "--trace")
    assert (done.returncode, "stage nil" in done.stdout) == (1, True)
    assert "never used your find_order_block" in done.stdout
    assert "small probability" not in done.stdout


@pytest.mark.parametrize(
    ("kind", "family", "erratum", "how"),
    [
        ("order", "order-uniform", "order-findblock-mid", WRONG),
        ("order", "order-adjacent", "order-triangle-endpoint", UNDEFINED),
        ("monotone", "zero-heavy", "nil-test-zero-string", UNDEFINED),
        ("monotone", "deep", "maxindex-empty-set", UNDEFINED),
    ],
)
def test_a_printed_run_meets_the_erratum(kind, family, erratum, how):
    given = FAMILIES[family].build(200 if kind == "order" else 8, 0.25)
    with as_printed() as met:
        run_tester(given.oracle, given.sample, given.n, kind=kind, eps=0.25)
    assert how in met[erratum]


def test_the_printed_threshold_lets_a_far_function_through():
    rng = np.random.default_rng(0)
    draw, setting = uniform_draw(rng, [*GATED, *[0] * 12]), Setting(16, 1 / 16, PRACTICAL, rng)
    r, z = 0, 0b011
    assert not run_test_dl(gated_xor, draw, setting, r, z)
    with as_printed() as met:
        assert run_test_dl(gated_xor, draw, setting, r, z)
    assert "testdl-threshold" in met


def test_conform_charges_a_dropped_string_to_lemma_4_8():
    def dropping(f, strings):
        return (found := build_sketch(f, strings)) and found[:2]

    found = conform(Local({"build_sketch": dropping}, 5), Options(examples=0))
    assert found["procedures"][0]["result"] == "4.8"
    assert "what Lemma 4.8 needs" in failure_lines(found["failures"][0]["witness"])[0]
