"""Stage by stage: a whole tester that lacks it fails on an input that `conform` runs."""

import ast
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from pathlib import Path
from types import SimpleNamespace

import pytest

import dltest
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.procedures.testers import FAMILIES
from dlaudit.conform.search import rates
from dlaudit.distance import list_distance
from dlaudit.harness.tabulating import tabulated
from dlaudit.harness.whole_runs import TESTERS
from dlaudit.replacing import replaced
from dlaudit.selfchecks.families import law_of
from dltest.constants import PAPER, PRACTICAL, PROVED, Size, evaluate
from dltest.general import check, tester, truncate
from dltest.monotone import preprocess
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.tester import STAGES
from dltest.ordering import cycles
from planting import planted
from whole_testers import bare

PACKAGES = {"order": ["ordering"], "monotone": ["monotone"], "dl": ["general", "monotone"]}


def stages_in_code(kind):
    """The name of each way in which the tester's code can decide, but that nothing objected."""
    root = Path(dltest.__file__).parent
    files = [file for package in PACKAGES[kind] for file in (root / package).glob("*.py")]
    nodes = (node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8"))))
    calls = (n for n in nodes if getattr(getattr(n, "func", 0), "id", 0) in ("Decision", "Shift"))
    values = (getattr(node, "value", None) for call in calls for node in ast.walk(call))
    names = {value for value in values if isinstance(value, str)} - {"all-stages"}
    return names | (STAGES.keys() if "monotone" in PACKAGES[kind] else set())


def skipping(function):
    return partial(replaced, function, lambda *_: None)


def without_shifts(*branches):
    choose = check.choose_shifts
    kept = lambda *given: (s for s in choose(*given) if s.branch not in branches)  # noqa: E731
    return partial(replaced, choose, kept)


@contextmanager
def ignoring_nil():
    def locate_all(atlas, samples):
        located = []
        for x in filter(None, dict.fromkeys(samples)):
            with suppress(NilIndex):
                located.append(atlas.locate(x))
        return located

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Atlas, "locate_all", locate_all)
        yield


def edit(*change):
    return partial(planted, *change)


GONE = {
    "long-cycles": skipping(cycles.find_long_edge),
    "local-cycles": skipping(cycles.find_local_cycle),
    "one-value": edit(preprocess.sketch_samples, "all(f(x) == f(t[0]) for x in t)", "False"),
    "sketch": edit(preprocess.sketch_samples, "Decision(False", "Decision(True"),
    "growth of L": partial(replaced, preprocess.grow, lambda f, sketch, big, *_: big),
    **{stage: skipping(run) for stage, run in STAGES.items()},
    "nil": ignoring_nil,
    "all-rounds": edit(tester.rounds, "sizes.rounds", "1"),
    "monotone-shift": edit(check.check_dl, "r), setting):", "r), setting) and False:"),
    "check-dl": edit(check.try_shifts, "Decision(False", "Decision(True"),
    "every shift": without_shifts("last-string", "nil-search", "flipped-index"),
    "nil-search": without_shifts("nil-search"),
    "flipped-index": without_shifts("flipped-index"),
    "distance": skipping(truncate.differ_often),
    "TestDL's last line": edit(truncate.run_test_dl, "return monotone", "return True or monotone"),
}

DECIDED_BY = {
    "order": {
        "long-cycles": ("long-triangles", 257, 0.2),
        "local-cycles": ("rare-triangles", 40_000, 0.25),
    },
    "monotone": {
        "one-value": ("constant-monotone", 3, 0.25),
        "sketch": ("xor", 16, 0.2),
        "growth of L": ("past-sketch-type-2", 33, 0.2),
        "nil": ("past-sketch-nil", 16, 0.2),
        **{f"type-{i}": (f"past-sketch-type-{i}", 33, 0.2) for i in range(1, 6)},
    },
    "dl": {
        "one-value": ("constant-dl", 3, 0.25),
        "sketch": ("section-7-no", 16, 0.2),
        "growth of L": ("past-sketch-type-2", 80, 0.05),
        "nil": ("past-sketch-nil", 16, 0.05),
        "type-1": ("spread-type-1", 384, 0.075),
        "type-2": ("past-sketch-type-2", 80, 0.05),
        "type-3": ("past-sketch-type-3", 16, 0.05),
        "type-4": ("past-sketch-type-4", 16, 0.05),
        "type-5": ("past-sketch-type-5", 16, 0.05),
        "all-rounds": ("rare-good-r", 32, 0.25),
        "monotone-shift": ("constant-dl", 3, 0.25),
        "check-dl": ("xor", 16, 0.2),
        "every shift": ("needs-nil-search", 32, 0.25),
        "nil-search": ("needs-nil-search", 32, 0.25),
        "flipped-index": ("needs-flipped-index", 32, 0.25),
        "distance": ("section-7-no", 16, 0.2),
        "TestDL's last line": ("nil-search", 16, 0.2),
    },
}

UNDECIDED = {
    "order": {"sketch", "crowded-block"},
    "monotone": set(),
    "dl": {"screen", "last-string"},
}
"""No input is known to need these. "Stages that no input decides" in docs/conform.md says why."""


@pytest.mark.parametrize("kind", PACKAGES)
def test_no_stage_in_the_code_is_missed(kind):
    parts = {name for name in DECIDED_BY[kind] if " " in name}  # These give no answer themselves.
    assert stages_in_code(kind) == DECIDED_BY[kind].keys() - parts | UNDECIDED[kind]


def lapse_of(kind, instance, gone=nullcontext, constants=PRACTICAL, error=rates.ALLOWED):
    source, signature = rates.Source(*instance, seed=0), SIGNATURES[f"{kind}_tester"]
    assert source in rates.sources(kind, None, 0.2, 0), "conform does not run this input"
    whole = bare(TESTERS[kind], constants)

    def call(signature, arguments, oracles):  # As `Local` would, without its costly clock.
        f = cache(oracles.less if kind == "order" else oracles.f)
        oracles.call.answer = int(bool(whole(f, oracles.sample, oracles.n, *arguments))), []
        return oracles.call

    with gone(), tabulated(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(rates, "REFERENCE_TRIALS", 0)
        return rates.measure(SimpleNamespace(call=call), signature, source, error)[1]


@pytest.mark.parametrize(("kind", "stage"), [(k, s) for k in DECIDED_BY for s in DECIDED_BY[k]])
def test_a_tester_that_lacks_a_stage_fails(kind, stage):
    assert lapse_of(kind, DECIDED_BY[kind][stage], GONE[stage]).breach.kind == rates.RATE


@pytest.mark.parametrize(
    ("kind", "change", "instance"),
    [
        (
            "order",
            {"local_edges": Size(0.1, Fraction(1, 2), per_eps=1)},
            ("rare-triangles", 40_000, 0.25),
        ),
        ("monotone", {"type2_hits": Size(48)}, ("mixed-type-2", 256, 0.2)),
        ("dl", {"rounds": Size(2.5, per_eps=1)}, ("rare-good-r", 32, 0.25)),
    ],
)
def test_a_thinned_stage_fails_at_five_percent(kind, change, instance):
    thinned = replace(PRACTICAL, **change)
    assert lapse_of(kind, instance, constants=thinned, error=0.05).breach.kind == rates.RATE


@pytest.mark.parametrize("constants", [PAPER, PRACTICAL, PROVED])
@pytest.mark.parametrize("n", [1, 16, 2**40])
def test_type_1_locates_more_samples_than_the_nil_test(constants, n):
    sizes = evaluate(constants, n, 0.2)
    assert sizes.type1 >= sizes.nil


def test_the_added_mixture_is_as_far_as_it_says():
    given = FAMILIES["mixed-type-2"].build(128, 1 / 16)
    rows = {(x, given.oracle(x)): chance for x, chance in law_of(given).items()}
    found = list_distance(rows, given.n, monotone=True)
    assert found.lower_bound == found.distance == given.distance == Fraction(1, 16)
