"""The audit with a user's procedures in the place of ours."""

import inspect
from dataclasses import replace
from pathlib import Path

import pytest

import dltest
from dlaudit.claims import all_checks
from dlaudit.cli.changes import print_changes
from dlaudit.cli.check import status_of
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.variant import with_conform
from dlaudit.harness.small_lists import plain_inputs
from dlaudit.runner import outcome, selection, witness
from dlaudit.runner.changes import with_changes
from dlaudit.runner.job import Options
from dlaudit.runner.own import Source
from dlaudit.runner.results import run_record
from dlaudit.runner.tasks import decide
from dlaudit.runner.variant import Outline
from dlaudit.variants import patience
from dlaudit.variants.judging import PLAIN, tally_with
from dlaudit.variants.measuring import measured
from dlaudit.variants.seams import SEAMS
from dlaudit.variants.variant import Variant
from dltest import InputError
from dltest.constants import PRACTICAL
from programs import EXAMPLES

ONE_SHOT = (EXAMPLES / "variant.py").read_text()
BY_DUELS = """
def build_sketch(f, strings):
    def order(xs):
        if len(xs) < 2:
            return xs
        a, b, out = order(xs[: len(xs) // 2]), order(xs[len(xs) // 2 :]), []
        while a and b:
            out.append((a if f(a[0] | b[0]) == f(a[0]) else b).pop(0))
        return out + a + b
    s = []
    for x in order(list(dict.fromkeys(strings))):
        s += [s.pop() | x] if s and f(x) == value else [x]
        value = f(x)
    return s if all(f(p | q) == f(p) != f(q) for p, q in zip(s, s[1:])) else None
"""
WRAPPER = "def find_block(f, sketch, x):\n    {}\n    return dltest.find_block(f, sketch, x)"
SIZES = "from dltest.constants import *\nconstants = replace(PRACTICAL, {})"
SMALL = {"k": 5, "strings": 4, "support": 3, "size": 9}


@pytest.fixture
def load(tmp_path):
    def variant_of(source):
        (path := tmp_path / "mine.py").write_text("import dltest\n" + source)
        return Variant(path)

    return variant_of


@pytest.fixture
def audit(load, monkeypatch):
    """What `check --with` does, in this process."""

    def run(source, *words, **bounds):
        variant = load(source)
        outline = Outline(Source.of(variant.path), variant.names, variant.notes)
        options = Options(bounds=SMALL | bounds)

        def with_variant(check, task, seconds):
            return tally_with(variant, check, lambda left: decide(check, task, left), seconds)

        monkeypatch.setattr(outcome, "decide", with_variant)
        checks = selection.with_givens(*outline.select(words))
        records = outcome.settled([outcome.run_here(check, options) for check in checks])
        return with_changes(run_record(records, options, 0), outline)

    return run


def clauses(run):
    return {(r["result"], c["name"]): c["verdict"] for r in run["results"] for c in r["clauses"]}


def selected(names, *words):
    return {check.id for check in Outline(None, names, []).select(words)[0]}


def test_it_takes_what_conform_takes():
    assert SEAMS.keys() == SIGNATURES.keys()


def test_only_checks_that_can_be_affected_are_selected():
    lists, orders = selected(["max_index"]), selected(["find_order_block"])
    assert {"4.10/every-size", "4.13/weights", "4.19/one-sided", "1.1/correct"} <= lists
    assert {"3.4/every-k", "3.9/chance", "3.1/correct"} <= orders
    assert not any(id.startswith(("2.", "3.4/", "4.3/", "4.5/", "5.2/", "7.")) for id in lists)
    assert not any(id.startswith(("2.", "4.", "7.", "1.1/correct")) for id in orders)
    assert all(all_checks()[id].expected != "refuted" for id in lists | orders)


def test_one_find_rep_costs_type_3_its_one_sidedness(audit, load):
    run = audit(ONE_SHOT, "4.17/one-sided", "4.19/one-sided", "4.17/condition-as-printed", blocks=3)
    assert clauses(run) == {("4.17", "one-sided"): "holds", ("4.19", "one-sided"): "refuted"}
    assert run["no_evidence"] == ["4.17/condition-as-printed"]
    (found,) = witness.in_run(run["checks"])
    assert witness.replay(found, 60) is None
    with load(ONE_SHOT).in_place(), plain_inputs():
        assert witness.replay(found, 60)


def test_a_sketch_that_drops_strings_keeps_lemma_4_4_and_breaks_4_8(audit):
    source = "def build_sketch(f, t): return (s := dltest.build_sketch(f, t)) and s[:2]"
    run = audit(source, "4.4/succeeds", "4.4/any-function", "4.8/strings-are-kept")
    assert {r["result"]: r["verdict"] for r in run["results"]} == {"4.4": "holds", "4.8": "refuted"}


def test_sorting_by_duels_is_consistent_but_misplaces_strings_and_can_be_nil(audit):
    """A duel cannot order two strings of one value."""
    run = audit(BY_DUELS, "4.4/succeeds", "4.4/any-function", "4.8/strings-are-placed")
    assert [*clauses(run).values()] == ["holds", "refuted", "holds"]
    assert run["results"][1]["verdict"] == "refuted"


def test_a_small_change_is_still_proved_from_the_users_text(audit):
    source = inspect.getsource(dltest.find_block).replace("(lost + won)", "(lost + won + 1)")
    source = "from collections.abc import Sequence\nBits = Oracle = int\n" + source
    assert set(clauses(audit(source, "4.5/every-k")).values()) == {"proved"}
    far_bug = source.replace("won = middle", "won = middle - (middle == 10**6)")
    assert "proved" not in clauses(audit(far_bug, "4.5/every-k")).values()


CALLS_OURS = """
from dltest.ordering.sketch import find_order_block as ours
def find_order_block(less, sketch, u, again=False):
    if not again and len(sketch) > 100000:
        return ours(less, sketch, u, True)
    return 0
"""


def test_a_call_of_ours_is_not_read_as_the_users_text(audit):
    checks = {check["id"]: check for check in audit(CALLS_OURS, "3.4/table")["checks"]}
    assert "one of ours that your file replaces" in str(checks["3.4/table"])


def max_index_with_find_block(audit, old, new):
    find_block = inspect.getsource(dltest.find_block).replace("sketch", "members")
    imports = "from collections.abc import Container, Sequence\nBits = int\nOracle = int\n"
    imports += "from dltest.monotone.blocks import InputError, VariablePool, take_rep\n"
    source = f"{imports}from dltest.monotone import blocks\n{find_block}"
    source += inspect.getsource(dltest.max_index)
    assert old in source
    checks = audit(source.replace(old, new), "4.10/every-size")["checks"]
    return next(check for check in checks if check["id"] == "4.10/every-size")


def test_a_procedure_that_reaches_another_of_the_users_through_ours_is_not_proved(audit):
    """The run would bind its keywords by our names, and a proof by the user's."""
    check = max_index_with_find_block(audit, "find_block(f, ", "blocks.find_block(f, ")
    assert "one of ours that your file replaces" in str(check)


@pytest.mark.parametrize(("more", "verdict"), [("0", "proved"), ("(x >> 70 > 0)", "unknown")])
def test_a_procedure_that_calls_another_of_the_users_rests_on_its_proof(audit, more, verdict):
    check = max_index_with_find_block(
        audit, "return rivals[won] +", f"return rivals[won] + {more} +"
    )
    assert check["verdict"] == verdict


def test_a_wrapper_with_a_spare_query_holds_and_says_why_it_is_not_proved(audit):
    run = audit(WRAPPER.format("f(x), f(x)"), "4.5/every-k", "4.5/block", "4.5/any-function")
    (result,) = run["results"]
    assert [(c["ours"], c["verdict"]) for c in result["clauses"]] == [("proved", "holds")] * 3
    assert all(c["reason"].startswith("4.5/every-k: ") for c in result["clauses"])
    assert run["summary"]["unexpected"] == run["summary"]["undecided"] == 0


@pytest.mark.parametrize("line", ["if x in sketch: return sketch.index(x)", "{x: 0}"])
def test_code_that_compares_strings_does_not_get_the_scope_of_opaque_ones(audit, line):
    (check,) = audit(WRAPPER.format(line), "4.5/block")["checks"]
    assert PLAIN in check["notes"]


def test_a_cache_that_forgets_the_function_does_not_hold(audit):
    source = WRAPPER.replace("return", "return seen.setdefault((*sketch, x),") + ")\nseen = {{}}"
    assert "holds" not in clauses(audit(source.format(""), "4.5/block")).values()


def test_many_spare_queries_refute_the_bound_alone(audit):
    run = audit(WRAPPER.format("[f(x) for _ in range(50)]"), "4.5/any-function")
    assert clauses(run) == {("4.5", "any function"): "holds", ("4.5", "query bound"): "refuted"}


@pytest.mark.parametrize(
    ("line", "reason"), [("sketch[3]", "mine.py, line 3"), ("return 'one'", "a whole number")]
)
def test_a_crash_or_a_strange_answer_is_a_counterexample(audit, line, reason):
    (check,) = audit(WRAPPER.format(line), "4.5/block")["checks"]
    assert check["verdict"] == "refuted"
    assert reason in check["reason"]


def test_a_call_that_never_returns_is_given_up(audit, monkeypatch):
    monkeypatch.setattr(patience, "SHARE", 0)
    monkeypatch.setattr(patience, "LEAST_SECONDS", 0.1)
    run = audit(WRAPPER.format("while True: pass"), "4.9/probes")
    assert "a call of find_block did not return" in run["checks"][0]["reason"]
    assert run["summary"]["undecided"] == 1


def test_code_that_looks_inside_a_string_is_checked_on_plain_ones(audit):
    (check,) = audit(WRAPPER.format("x % 2"), "4.5/block")["checks"]
    assert (check["verdict"], PLAIN in check["notes"]) == ("holds", True)


def test_a_randomised_procedure_is_checked_for_one_seed(audit):
    source = """
import random
rng = random.Random()
def find_rep(f, xs, ys):
    return dltest.find_rep(f, rng.sample(xs, len(xs)), ys)
"""
    run = audit(source, "4.3/representative")
    assert clauses(run) == {("4.3", "monotone lists"): "holds"}
    assert "one seed" in run["variant"]["notes"][0]


@pytest.mark.parametrize(
    ("source", "check"),
    [
        ("def find_rep(f, xs, ys): return xs[0]", "4.4/sorted"),
        ("def find_order_block(less, sketch, u): return u % 2", "3.9/one-sided"),
        ("def index_search(f, r, y): pass", "5.2/wide"),
        ("def type1_core(f, big, ps, qs): pass", "4.17/draws"),
        ("def type2_core(f, big, ps, qs): pass", "4.18/draws"),
        ("def type5_core(f, big, ps): return [0] * 4 if ps else None", "4.21/one-sided"),
        ("def big_blocks_core(f, sketch, *draws): return set()", "4.9/probes"),
        ("def truncation_core(f, r, z, xs, t): return [f(x ^ z) for x in xs]", "5.1/three-cases"),
        ("def check_dl_core(f, r, queried): return []", "claim-1/branches"),
        ("def order_sketch_core(less, vertices): return vertices", "3.3/consistent"),
        ("def long_cycles_core(less, sketch, pairs): pass", "3.9/finds-long-edges"),
        ("def local_cycles_core(less, *rest): pass", "3.11/finds-triangles"),
        ("def order_tester(*given): return True", "3.1/correct"),
        ("def monotone_tester(*given): return False, None", "4.1/error-rates"),
        ("def dl_tester(*given): return False", "1.1/correct"),
        (
            SIZES.format("type4=1"),
            "4.20/rejects",
        ),
    ],
    ids=lambda value: value.partition("(")[0],
)
def test_a_wrong_one_is_refuted_wherever_ours_is_called(audit, source, check):
    assert audit(source, check)["summary"]["unexpected"] == 1


def test_a_bug_that_needs_strings_to_overlap_is_found_by_conform(audit):
    source = """
def find_rep(f, xs, ys):
    b, xs = f(sum(xs + ys)), list(xs)
    while len(xs) > 1:
        left = xs[: len(xs) // 2]
        xs = left if f(sum(left + ys)) == b else xs[len(left) :]
    return xs[0]
"""
    run = audit(source, "4.3/representative")
    assert clauses(run) == {("4.3", "monotone lists"): "holds"}
    assert with_conform(run, ["4.3/representative"], 0, 60)["conform"] == []
    run = with_conform(run, ["4.3"], 0, 60)
    assert (run["results"][0]["verdict"], run["summary"]["unexpected"]) == ("refuted", 1)


def test_a_failure_of_a_result_that_the_run_lacks_leaves_conform_undecided(audit):
    source = """
def build_sketch(f, strings):
    return (found := dltest.build_sketch(f, strings)) and found[:2]
"""
    run = with_conform(audit(source, "4.4/succeeds"), ["4.4"], 0, 60)
    (found,) = run["conform"]
    assert (found["result"], found["verdict"]) == ("4.4", "undecided")
    assert "it first fails 4.8" in found["reason"]
    assert (run["summary"]["unexpected"], run["summary"]["undecided"]) == (0, 1)


def test_a_conform_step_that_runs_out_of_time_is_no_pass(audit, capsys):
    run = audit(WRAPPER.format("pass"), "4.5/block")
    assert status_of(run) == 0
    run = with_conform(run, ["4.5"], 0, 0)
    assert status_of(run) == 3
    run["conform"][0]["witness_file"] = None
    print_changes(run | {"cost": [], "unfinished": []}, verbose=False)
    said = capsys.readouterr().out
    assert "find_block: undecided\n      the time budget ran out" in said
    assert "not everything was decided" in said


def test_a_port_is_held_to_the_promises_and_not_to_our_steps(audit):
    port = (EXAMPLES / "port.py").read_text()
    run = audit(port, "3.3/consistent", "claim-1/branches", "4.9/rounds", strings=2)
    assert [check["verdict"] for check in run["checks"]] == ["holds"] * 3


def test_a_port_may_spoil_its_arguments_wrap_ours_and_give_up_where_the_lemma_lets_it(audit):
    port = (Path(__file__).parents[1] / "conform" / "port_other.py").read_text()
    checks = "4.1/preprocess-large", "4.10/deciding-variable", "4.19/rejects"
    run = audit(port, *checks, k=2, support=2, n=10)
    assert [check["cause"] for check in run["checks"]] == [None] * 3


def test_a_check_that_scripts_our_tester_is_no_evidence_on_another(audit):
    run = audit("def order_tester(*given): return True", "3.1/printed-lines")
    assert (run["results"], run["summary"]["undecided"]) == ([], 1)


def test_constants_that_grow_too_fast_break_the_query_bound(audit):
    source = SIZES.format("local_edges=Size(%s)")
    assert clauses(audit(source % "1, 1", "3.1/queries")) == {("3.1", "query bound"): "refuted"}
    assert clauses(audit(source % "9", "3.1/queries")) == {("3.1", "query bound"): "supported"}


def test_a_wrapper_runs_once_even_if_the_file_calls_it_by_name(load):
    source = """
def find_rep(f, xs, ys): return dltest.find_rep(f, xs[::-1], ys)
def find_block(f, sketch, x): return find_rep(f, sketch, [])
"""
    with load(source).in_place():
        assert dltest.find_block(bool, [1, 2], 0) == dltest.find_rep(bool, [1, 2], []) == 2


def test_all_is_put_back(load):
    before = replace(PRACTICAL), dltest.find_block.__code__
    with load(WRAPPER.format("return 7") + "\nconstants = 'paper'").in_place():
        assert (dltest.find_block(None, [], 0), PRACTICAL.screen(8, 0.5)) == (7, 0)
    assert (PRACTICAL, dltest.find_block.__code__) == before


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("from dltest import constants, find_block\ndef maxindex(): pass", "maxindex be max_index"),
        ("constants = 3", "constants must be like"),
        (
            SIZES.format("cap='a'"),
            "constants.cap",
        ),
    ],
)
def test_a_bad_file_is_refused(load, source, message):
    with pytest.raises(InputError, match=message):
        load(source)


def test_a_repeated_query_costs_only_in_its_own_column(load):
    cost = measured(load(WRAPPER.format("f(x)")), "monotone", 8, 0.5, 0)
    ours, yours = cost["total"]["ours"], cost["total"]["yours"]
    assert yours["with_repeats"] > ours["with_repeats"] > ours["queries"]
    assert (yours["queries"], yours["samples"]) == (ours["queries"], ours["samples"])
    assert cost["stages"][0]["ours"] == cost["stages"][0]["yours"]  # Sketch calls no FindBlock.
    assert measured(load(WRAPPER.format("f(x)")), "order", 8, 0.5, 0) is None
