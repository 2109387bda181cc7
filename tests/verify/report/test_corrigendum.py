"""The corrigendum names real evidence and real constants. `make notes` holds it to a whole run."""

import re
import runpy
from html import unescape
from pathlib import Path

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.report import corrigendum
from dltest.constants import PAPER, PROVED

ROOT = Path(__file__).parents[3]
TEXT = corrigendum.source()
EVIDENCE = [re.sub(r"\s*\n> ", " ", part) for part in re.findall(r"(?m)(?:^> .*\n)+", TEXT)]


def test_each_check_has_the_verdict_that_it_is_named_for():
    verdicts = {id: check.expected for id, check in all_checks().items()}
    assert list(corrigendum.unbacked(verdicts)) == []
    del verdicts["3.10/lean"]
    verdicts |= {"3.4/mid-unset": "holds", "3.4/every-k": "unknown"}
    assert list(corrigendum.unbacked(verdicts)) == ["3.4/mid-unset", "3.4/every-k", "3.10/lean"]


def test_each_formal_theorem_is_proved_by_the_check_beside_it():
    pairs = re.findall(r"((?:`[\w.]+`(?: and )?)+) in `([\w.-]+/lean)`", " ".join(EVIDENCE))
    assert len(pairs) == TEXT.count("/lean`") > 0
    for names, id in pairs:
        assert set(re.findall(r"`(.+?)`", names)) <= all_checks()[id].engine.proofs.keys()


def test_each_step_has_evidence_and_each_fault_a_step():
    steps = re.findall(r"(?ms)^### .*?(?=^#|\Z)", TEXT)
    assert len(steps) == len(EVIDENCE)
    assert all(corrigendum.CHECK_ID.search(evidence) for evidence in EVIDENCE)
    for id, erratum in catalogue.errata().items():
        place = TEXT if erratum.severity == "typo" else " ".join(EVIDENCE)
        assert f"`{id}`" in place or erratum.severity == "remark"
    assert set(re.findall(r"`(\w+(?:-\w+)+)`", TEXT)) <= catalogue.errata().keys()


def test_each_change_to_an_algorithm_is_marked_and_each_counterexample_is_its_erratums():
    for step, evidence in zip(re.split(r"(?m)^### ", TEXT)[1:], EVIDENCE, strict=True):
        errata = [e for id, e in catalogue.errata().items() if f"`{id}`" in evidence]
        assert ("| ▶" in step) == any(erratum.to_implement for erratum in errata)
        for check in (all_checks()[id] for id in corrigendum.CHECK_ID.findall(evidence)):
            assert check.expected != "refuted" or check.erratum in [e.id for e in errata]


def latex(size):
    power = f" n^{{{size.power}}}" * bool(size.power)
    logs = r" \lambda" * size.log + r" \Lambda" * size.log_ratio
    text = f"{size.coefficient}{power}{logs}" + r"/\varepsilon" * size.per_eps
    return rf"\max({text}, {latex(size.floor)})" if size.floor else text


def test_the_sizes_are_those_that_lean_proves_enough():
    rows = re.findall(r"(?m)^\|[^|]+\|([^|]*`[^|]*)\| \$(.+)\$ \|$", TEXT)
    shown = {name: size for names, size in rows for name in re.findall(r"`(\w+)`", names)}
    ours = {name: size for name, size in vars(PROVED).items() if size != getattr(PAPER, name)}
    assert shown == {name: latex(size) for name, size in ours.items()}


def test_the_copy_in_the_notes_is_current():
    page = runpy.run_path(ROOT / "tools" / "notes.py")["corrigendum_page"]()
    assert (ROOT / "proofs_notes" / "corrigendum.md").read_text("utf-8") == page


def test_the_page_typesets_it_with_the_verdicts_of_its_run(stored, written):
    page = written(stored()).read_text("utf-8")
    html = page.partition('<section id="corrigendum">')[2].partition("</section>")[0]
    words = " ".join(unescape(re.sub("<[^>]+>", "", html)).split())
    assert "3.4/every-k proved" in words
    assert "3.4/mid-unset refuted" in words
    assert "1.1/lean not run" in words
    assert not set(words) & set("$`\\")
    assert html.count('<tr class="changed">') == TEXT.count("| ▶")
