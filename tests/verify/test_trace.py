import json
from dataclasses import replace
from html import escape
from types import SimpleNamespace

import pytest

from dlaudit.replacing import replaced
from dlaudit.trace import traced as with_trace
from dlaudit.trace.observers import observing
from dlaudit.trace.steps import Trace
from dlaudit.trace.text import trace_lines
from dltest import InputError, OverBudget, find_block, max_index, run_tester
from dltest.bits import from_text, to_text
from dltest.constants import PRACTICAL, Size
from dltest.instances import FAMILIES
from dltest.monotone import preprocess, tester
from dltest.monotone.sketch import build_sketch

RUNS = [
    ("order", "order-uniform"),
    ("order", "five-cycles"),
    ("order", "local-triangles"),
    ("monotone", "long-runs"),
    ("monotone", "xor"),
    ("dl", "negated-sparse"),
    ("dl", "nil-search"),
    ("dl", "flipped-index"),
]


def run(given, kind, *, traced=True, eps=0.2, **options):
    """The outcome, every call in order, and the steps."""
    spent, calls = SimpleNamespace(queries=0, samples=0), []

    def oracle(*x):
        spent.queries += 1
        calls.append(x)
        return given.oracle(*x)

    def sample(rng):
        spent.samples += 1
        calls.append([drawn := given.sample(rng)])
        return drawn

    trace = Trace(given.n, spent)
    if not traced:
        return run_tester(oracle, sample, given.n, kind=kind, eps=eps, **options), calls, []
    with observing(trace):
        return (
            run_tester(oracle, sample, given.n, kind=kind, eps=eps, **options),
            calls,
            trace.steps,
        )


def flat(steps):
    return [each for step in steps for each in (step, *flat(step["steps"]))]


def named(steps, stage):
    return [step for step in flat(steps) if step["stage"] == stage][-1]


@pytest.mark.parametrize(("kind", "name"), RUNS)
@pytest.mark.parametrize("options", [{}, {"method": "learner"}], ids=["sublinear", "learner"])
def test_a_traced_run_makes_the_same_calls_and_accounts_for_them(kind, name, options):
    given, stages = FAMILIES[name].build(20, 0.2), dict(tester.STAGES)
    outcome, calls, steps = run(given, kind, **options)
    assert stages == tester.STAGES
    assert (outcome, calls) == run(given, kind, traced=False, **options)[:2]
    assert sum(step["samples"] for step in steps) == outcome.samples
    if outcome.accept:
        assert sum(step["queries"] for step in steps) == outcome.queries
    for step in flat(steps):
        assert step["queries"] >= sum(inner["queries"] for inner in step["steps"])
    assert len(list(trace_lines(json.loads(json.dumps(steps))))) >= len(flat(steps))


def test_the_sketch_and_blocks_are_those_of_the_run():
    given = FAMILIES["long-runs"].build(20, 0.5)
    _, calls, steps = run(given, "monotone", eps=0.5)
    assert [step["algorithm"] for step in flat(steps)] == [12, 6, 8, 10, 12, 13, 14, 15, 16, 17]
    sketched, blocks = named(steps, "sketch"), named(steps, "big-blocks")
    first = named(steps, "preprocess")["draws"]
    draws = [call[0] for call in calls if isinstance(call, list)][: first["count"]]
    sketch = build_sketch(given.oracle, filter(None, draws))
    assert first["first"] == [to_text(x, 20) for x in draws[:8]]
    members = [{"x": to_text(s, 20), "y": given.oracle(s)} for s in sketch]
    assert sketched["sketch"] == {"count": len(sketch), "first": members}
    assert sum(block["probes"] for block in blocks["blocks"]) == blocks["probes"]["count"]
    assert blocks["big_blocks"]["count"]
    for block in blocks["blocks"]:
        assert block["big"] == (block["block"] in blocks["big_blocks"]["first"])
        for i in block["variables"]["first"]:
            assert find_block(given.oracle, sketch, 1 << i) == block["block"]


@pytest.mark.parametrize("stage", tester.STAGES)
def test_the_samples_that_decide_are_shown_under_their_stage(stage):
    given = FAMILIES[stage].build(20, 0.2)
    big = frozenset(given.big_blocks)
    with (
        replaced(preprocess.sketch_samples, lambda *_: given.sketch),
        replaced(preprocess.find_big_blocks, lambda *_: big),
    ):
        outcome, _, steps = run(given, "monotone")
    last = steps[0]["steps"][-1]
    assert (outcome.stage, last["stage"], last["result"]) == (stage, stage, "reject")
    for sample in last["decided_by"]:
        x = from_text(sample["x"])
        assert max_index(given.oracle, given.sketch, big, x, 99) == sample.get("max_index")
        assert sample["x"] in "".join(trace_lines(steps))


def test_an_orders_deciding_samples_are_a_cycle_a_back_edge_or_a_crowd():
    given = FAMILIES["local-triangles"].build(300, 0.2)
    coarse = replace(PRACTICAL, order_sketch=Size(1), long_edges=Size(0), crowd=Size(300))
    step = named(run(given, "order", constants=coarse)[2], "local-cycles")
    u, v, w = (sample["vertex"] for sample in step["decided_by"])
    assert given.oracle(u, v) and given.oracle(v, w) and given.oracle(w, u)
    strict = replace(coarse, crowd=Size(5))
    _, calls, steps = run(given, "order", constants=strict)
    assert calls == run(given, "order", constants=strict, traced=False)[1]
    step = named(steps, "local-cycles")
    assert (step["result"], step["fullest_block"]["vertices"]) == ("reject", 6)
    given = FAMILIES["long-triangles"].build(300, 0.2)
    low, high = named(run(given, "order")[2], "long-cycles")["decided_by"]
    assert given.oracle(low["vertex"], high["vertex"]) and low["block"] > high["block"]


@pytest.mark.parametrize(
    ("kind", "name", "n"),
    [("order", "order-uniform", 10**5), ("monotone", "deep", 500), ("dl", "gated-xor", 70)],
)
def test_a_large_run_has_a_short_trace(kind, name, n):
    steps = run(FAMILIES[name].build(n, 0.25), kind, eps=0.5, cross_check=False)[2]
    lines = list(trace_lines(steps))
    assert len(lines) < 130 and max(map(len, lines)) < 120
    assert len(json.dumps(steps)) < 20_000


def test_a_stopped_run_leaves_the_reference_as_it_was():
    real = preprocess.sketch_samples
    with pytest.raises(OverBudget):
        run(FAMILIES["deep"].build(20, 0.2), "monotone", budget=500)
    assert preprocess.sketch_samples is real


@pytest.mark.parametrize("budget", [10**6, 400])
def test_the_command_adds_the_trace_and_changes_nothing_else(dlaudit, tmp_path, budget):
    source = "n = 4\nsample = lambda rng: rng.integers(16)\nf = lambda x: x & 1\n"
    (tmp_path / "a.py").write_text(source)
    command = "test", "a.py", "--class", "monotone", "--eps", 0.25, "--budget", budget, "--json"
    plain, traced = (json.loads(dlaudit(*command, *more).stdout) for more in ([], ["--trace"]))
    steps = traced.pop("trace")
    assert traced == plain
    assert steps[0]["result"] == ("accept" if plain["accept"] else "stopped")


@pytest.mark.parametrize(("kind", "family"), [RUNS[1], RUNS[3], RUNS[4]])
def test_traced_makes_the_run_of_run_tester_and_accounts_for_each_call(kind, family):
    given = FAMILIES[family].build(40, 0.2, 0)
    arguments, options = (
        (given.oracle, given.sample, given.n),
        {"kind": kind, "eps": 0.2, "seed": 3},
    )
    found = with_trace(*arguments, **options)
    assert found.outcome == run_tester(*arguments, **options)
    assert sum(step["queries"] for step in found.steps) == found.outcome.queries
    assert sum(step["samples"] for step in found.steps) == found.outcome.samples
    assert "checked independently" not in repr(found)  # Only the command does that.
    for line in repr(found).splitlines():
        assert escape(line.strip()) in found._repr_html_()


def test_a_displayed_trace_escapes_its_text():
    found = with_trace(lambda x: x & 1, lambda rng: rng.integers(4), 2, kind="monotone", eps=0.25)
    found.steps[0] |= {"title": "<script>", "reason": "<img>"}
    assert "&lt;script&gt;" in found._repr_html_() and "&lt;img&gt;" in found._repr_html_()


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"oracle": 3}, InputError),
        ({"oracle": lambda x: 1 / 0}, InputError),
        ({"n": "two"}, InputError),
        ({"budget": 1}, OverBudget),
    ],
)
def test_traced_refuses_what_run_tester_refuses(change, error):
    given = {"oracle": lambda x: x & 1, "sample": lambda rng: rng.integers(4), "n": 2} | change
    messages = set()
    for call in run_tester, with_trace:
        with pytest.raises(error) as caught:
            call(**given, kind="monotone", eps=0.25)
        messages.add(str(caught.value))
    assert len(messages) == 1
    assert preprocess.find_block is find_block
