"""Correct ports pass, and state, chance and bad manners are told apart."""

import random
import time
from collections import defaultdict
from contextlib import suppress
from functools import cache
from itertools import permutations, product
from pathlib import Path

import pytest

import dltest
from dlaudit.conform import failures
from dlaudit.conform.cases.case import Case
from dlaudit.conform.cases.values import OrNil
from dlaudit.conform.procedures import PROCEDURES
from dlaudit.conform.search.edges import edge_cases
from dlaudit.conform.search.finding import Search
from dlaudit.conform.search.generated import generated_cases
from dlaudit.conform.search.judge import REFERENCE, Judge, acceptable, run
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.local import Local
from dlaudit.conform.wording import failure_lines, summary_lines
from dlaudit.spec.decision_lists import fired
from dlaudit.testing import assert_conforms
from dlaudit.userfile import load_module
from dltest import DecisionList

HERE = Path(__file__).parent
PORTS = [HERE.parents[2] / "examples" / "port.py", HERE / "port_numpy.py", HERE / "port_other.py"]


def failure_of(find_rep, timeout=30, **options):
    (failure,) = conform(Local({"find_rep": find_rep}, timeout), Options(**options))["failures"]
    return failure["witness"]


@pytest.mark.parametrize("path", PORTS, ids=lambda path: path.stem)
def test_a_different_correct_port_conforms_but_is_not_identical(path):
    port = load_module(path)
    assert_conforms(port, examples=60, timeout=60)
    with pytest.raises(AssertionError, match=r"find_block keeps Lemma 4\.5, but is not identical"):
        assert_conforms(find_block=port.find_block, identical=True)


def test_other_queries_may_give_the_same_answers():
    port = load_module(PORTS[0])
    assert_conforms(find_rep=port.find_rep, same_answers=True, examples=20)
    cached = {"max_index": lambda f, *rest: dltest.max_index(cache(f), *rest)}
    with pytest.raises(AssertionError, match="is not identical"):
        assert_conforms(**cached, identical=True)
    assert_conforms(**cached, same_answers=True, examples=20)
    with pytest.raises(AssertionError, match=r"keeps Lemma 4\.3, but gives another answer"):
        assert_conforms(find_rep=load_module(PORTS[1]).find_rep, same_answers=True)


def test_literal_cores_conform_and_get_rates():
    port = load_module(HERE / "port_cores.py")
    cores = {name: getattr(port, name) for name in PROCEDURES if name.startswith("type")}
    result = conform(Local(cores, 60), Options(examples=40))
    assert result["conforms"] is True
    for record in result["procedures"]:
        aimed, *members = record["rates"]
        assert aimed["far"] and aimed["certificates"] > aimed["errors"]
        assert members and not any(row["far"] for row in members)


@pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)
def test_large_cases_are_legal_wide_and_varied(procedure):
    generated = list(generated_cases(procedure, 60, seed=1))
    cases = [*generated, *(edge.case for edge in edge_cases(procedure))]
    assert all(procedure.legal(case.f, *case.arguments) for case in cases)
    assert max(case.n for case in generated) >= 300
    if isinstance(procedure.answer, OrNil) and procedure.name != "order_sketch_core":
        assert {run(REFERENCE, case).answer is None for case in generated} == {False, True}


def test_index_search_is_bound_by_every_way_to_write_the_list():
    ways = defaultdict(list)
    for order, bits in product(permutations(range(3)), product((0, 1), repeat=7)):
        f = DecisionList(3, list(zip(order, bits[:3], bits[3:6], strict=True)), bits[6])
        ways[tuple(map(f, range(8)))].append(f)

    def allowed(f, r, y):
        flips = {i for i in range(3) if f(r ^ 1 << i) != f(r)}
        if fired(f, y) < fired(f, r):
            return flips
        return {None, *flips & {f.rules[fired(f, r)].variable}}

    for (table, lists), r, y in product(ways.items(), (0, 3), range(8)):
        if table[r] != table[y]:
            exact = set.intersection(*(allowed(f, r, y) for f in lists))
            for f in lists[:: len(lists) // 2]:
                assert set(acceptable(Case(PROCEDURES["index_search"], f, (r, y)))) == exact


def test_a_seed_fixes_the_cases():
    def drawn(seed):
        return [case.arguments for case in generated_cases(PROCEDURES["find_block"], 10, seed)]

    assert drawn(3) != drawn(4)
    assert drawn(3) == drawn(3)


def shuffling(slips):
    """A FindRep with one generator for the process. With chance `slips` it does not search."""
    rng = random.Random(0)

    def find_rep(f, xs, ys):
        rng.shuffle(xs)
        return xs[0] if rng.random() < slips else dltest.find_rep(f, xs, ys)

    return find_rep


def test_a_right_randomised_procedure_conforms_and_is_said_to_be_sampled():
    result = conform(Local({"find_rep": shuffling(0)}, 60), Options(examples=10))
    (record,) = result["procedures"]
    assert result["conforms"] and record["randomised"]
    assert "not exhaustive" in "".join(summary_lines(record))


@pytest.mark.parametrize("slips", [0.3, 0.005])
def test_a_randomised_procedure_is_judged_on_every_call(slips):
    witness = failure_of(shuffling(slips))
    assert witness["kind"] == "promise"
    assert failures.load(witness).rerun(None)["kind"] == "promise"


@pytest.mark.parametrize("name", PROCEDURES)
def test_the_manuals_recipe_gives_the_same_answers(name):
    port = Local({name: getattr(load_module(HERE / "port_recipe.py"), name)}, 60)
    search = Search(Judge(port, same_answers=True), PROCEDURES[name])
    assert search.try_large(generated_cases(PROCEDURES[name], 25, seed=0)) is None
    if name == "max_index":  # Here the order after a removal shows.
        assert search.try_small() is None


def test_a_cache_that_outlives_its_function_fails():
    seen = {}

    def find_rep(f, xs, ys):
        return dltest.find_rep(lambda x: seen[x] if x in seen else seen.setdefault(x, f(x)), xs, ys)

    assert failure_of(find_rep)


def test_a_cache_for_each_function_conforms():
    ask = cache(lambda f, x: f(x))
    assert_conforms(find_rep=lambda f, *sets: dltest.find_rep(lambda x: ask(f, x), *sets))


@pytest.mark.parametrize(
    ("questions", "reason"),
    [([0] * 5000, "queries"), ([-1], "negative"), ([1 << 64], "variable 64"), (["1"], "integer")],
)
def test_swallowing_our_exception_hides_nothing(questions, reason):
    def find_rep(f, xs, ys):
        answer = dltest.find_rep(f, xs, ys)
        for x in questions:
            with suppress(BaseException):
                f(x)
        return answer

    assert reason in failure_of(find_rep)["reason"]


@pytest.mark.parametrize("answer", [None, 1.0, "1", [1], -1, 1 << 5000])
def test_an_answer_of_the_wrong_kind_is_malformed(answer):
    assert "its answer is malformed" in failure_of(lambda *_: answer)["reason"]


def test_an_exit_is_a_failure():
    assert "SystemExit" in failure_of(lambda *_: exit(0))["reason"]


def test_a_hang_is_interrupted():
    assert failure_of(lambda *_: time.sleep(60), timeout=0.05)["kind"] == "hang"


def test_a_failure_reads_as_a_tiny_case():
    assert failure_lines(failure_of(lambda f, xs, ys: xs[0])) == [
        "find_rep breaks Lemma 4.3: the representative changes the value of the union.",
        "  n         1 (variable 0 comes first)",
        "  f         if x0 then 1, else 0",
        "  xs        [0, 1]",
        "  ys        []",
        "  returned  0",
        "  correct   1",
    ]


def test_a_seed_fixes_the_random_cases_whatever_is_imported(tmp_path):
    def drawn(seed):
        return [(c.n, c.arguments) for c in generated_cases(PROCEDURES["find_rep"], 60, seed)]

    before, other = drawn(5), drawn(6)
    (tmp_path / "numbers_of_mine.py").write_text(f"SIZES = {list(range(101, 4000, 7))}")
    load_module(tmp_path / "numbers_of_mine.py")
    assert drawn(5) == before != other
