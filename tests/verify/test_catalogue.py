import re
import runpy
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.claims.declare import CITED
from dlaudit.runner.by_hand import parts_for_run

ROOT = Path(__file__).parents[2]
NUMBERS = """1.1 1.2 1.3 1.4 2.1 2.2 3.1 3.3 3.4 3.6 3.8 3.9 3.10 3.11 4.1 4.3 4.4 4.5 4.8 4.9 4.10
4.13 4.15 4.16 4.17 4.18 4.19 4.20 4.21 4.22 5.1 5.2 claim-1 claim-2 6.1 6.2 6.3 6.4 6.5 7.1 7.3 7.5
7.6 7.7 8.2 8.3 8.4 8.5"""
CHECKS = all_checks().values()


def test_all_48_results_are_described_and_only_one_is_merely_cited():
    assert list(catalogue.results()) == NUMBERS.split()
    assert len(catalogue.results()) == 48
    run = {c.result for c in CHECKS if c.engine is not CITED and c.reading != "stronger"}
    assert set(catalogue.results()) - run == {"8.2"}
    assert {check.result for check in CHECKS} == set(catalogue.results())


def test_results_depend_on_results_without_a_cycle():
    graph = {number: result.depends for number, result in catalogue.results().items()}
    assert set(TopologicalSorter(graph).static_order()) == set(graph)


@pytest.mark.parametrize("erratum", catalogue.errata().values(), ids=lambda erratum: erratum.id)
def test_an_erratum_is_shown_and_repaired(erratum):
    assert set(erratum.results) <= set(catalogue.results())
    checks = {(c.reading, c.expected == "refuted") for c in CHECKS if c.erratum == erratum.id}
    if erratum.severity not in catalogue.HARMLESS and not erratum.argument:
        assert checks >= {("printed", True), ("repaired", False)}


def test_an_erratum_names_each_result_that_has_a_check_of_it_and_says_what_to_change():
    for erratum in catalogue.errata().values():
        assert {c.result for c in CHECKS if c.erratum == erratum.id} <= {*erratum.results}
        assert len(erratum.repair.split()) > 5, erratum.id
    for number in catalogue.results():
        named = rf"(Theorem|Lemma|Corollary|Proposition)s? {re.escape(number)}\b"
        for erratum in catalogue.errata().values():
            if re.match(f"(Proofs? of )?{named}", erratum.where):
                assert number in erratum.results, erratum.id


@pytest.mark.parametrize("has_lean", [False, True])
def test_a_result_that_is_not_proved_says_what_is_left_by_hand(has_lean):
    checks = [c for c in CHECKS if c.expected == "proved" and (has_lean or not c.needs_lean)]
    for number, result in catalogue.results().items():
        proofs = [c for c in checks if c.result == number]
        proved = {
            n for c in proofs for n in c.clauses if c.needs_lean or n not in result.asymptotic
        }
        if proved < set(result.clauses):
            assert parts_for_run(result.unchecked, has_lean=has_lean), number


def test_a_refuted_reading_of_the_paper_has_an_erratum():
    for check in CHECKS:
        if check.erratum or (check.expected == "refuted" and check.reading != "stronger"):
            assert check.erratum in catalogue.errata(), check.id


def test_comments_name_errata_that_exist():
    source = "".join(file.read_text() for file in (ROOT / "reference").rglob("*.py"))
    named = set(re.findall(r"Erratum ([a-z0-9-]+):", source))
    assert named
    assert named <= set(catalogue.errata())


def test_every_check_has_a_statement_and_a_scope_with_its_bounds():
    for check in CHECKS:
        assert check.statement, check.id
        assert check.scope_at(check.bounds_at()), check.id


def test_every_check_that_runs_has_a_planted_bug():
    files = (ROOT / "tests" / "verify" / "claims").glob("test_*.py")
    planted = {p.check for file in files for p in runpy.run_path(str(file)).get("PLANTS", [])}
    # The bugs that the proofs in Lean must notice are in tests/verify/lean/.
    assert planted == {c.id for c in CHECKS if c.engine is not CITED and not c.needs_lean}


def test_clauses_are_named_alike_everywhere():
    results = catalogue.results()
    for check in CHECKS:
        assert set(check.clauses) <= set(results[check.result].clauses), check.id
    for result in results.values():
        assert result.clauses and set(result.asymptotic) <= set(result.clauses), result.number
    for number, clause, _ in catalogue.HEADLINES:
        assert any(c.result == number and clause in c.clauses for c in CHECKS), number


def test_only_a_clause_about_large_n_may_rest_on_the_steps_of_its_proof():
    for result in catalogue.results().values():
        decided = {name for c in CHECKS if c.result == result.number for name in c.clauses}
        assert set(result.clauses) - decided <= set(result.asymptotic), result.number


def test_a_result_stands_in_files_that_carry_its_number():
    def prefix(number):
        entry = catalogue.results()[number]
        section = catalogue.result_order(number)[0]
        return f"section{section}/{entry.kind}_{number.removeprefix('claim-').replace('.', '_')}_"

    folder = ROOT / "verify" / "dlaudit" / "claims"
    for number in catalogue.results():
        (statement,) = folder.glob(prefix(number) + "*.toml")
        assert f'[result."{number}"]' in statement.read_text("utf-8")
    for check in CHECKS:
        is_apart = check.claim.__module__.startswith("dlaudit.selfchecks.")
        assert is_apart == (check.subject == "self"), check.id
        source = "".join(f.read_text("utf-8") for f in folder.glob(prefix(check.result) + "*.py"))
        assert is_apart or f'"{check.result}/' in source, check.id
