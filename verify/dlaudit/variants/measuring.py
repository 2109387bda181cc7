"""The queries and samples of whole runs, stage by stage, with a variant and without."""

from collections import Counter, defaultdict
from contextlib import ExitStack
from functools import cache, partial
from typing import Any

import numpy as np

from dlaudit.engines.base import Json
from dlaudit.harness.whole_runs import LIST_STAGES, TESTERS
from dlaudit.replacing import diverted
from dlaudit.variants.seams import WHOLE, F
from dlaudit.variants.variant import Variant
from dltest.constants import PRACTICAL
from dltest.general import check, truncate
from dltest.instances import FAMILIES, Instance
from dltest.monotone import preprocess
from dltest.ordering import cycles, sketch
from dltest.stages import Setting

FAMILY = {"order": "order-uniform", "monotone": "deep", "dl": "negated-sparse"}
RUNS = 2
COUNTS = "queries", "with_repeats", "samples"
STAGES: dict[str, dict[F, str]] = {
    "order": {
        sketch.build_order_sketch: "sketch",
        cycles.find_long_edge: "long-cycles",
        cycles.find_local_cycle: "local-cycles",
    },
    "monotone": {
        preprocess.preprocess: "sketch",
        preprocess.find_big_blocks: "big-blocks",
        **{run: name for name, run in LIST_STAGES.items()},
    },
    "dl": {
        check.check_dl: "monotone-shift",
        check.try_shifts: "choose-z",
        truncate.differ_often: "distance",
        truncate.run_test_dl: "monotone-h",
    },
}
"""As `dlaudit budget` names them. A call belongs to the innermost that is running."""


def measured(variant: Variant, kind: str, n: int, eps: float, seed: int) -> Json | None:
    """The mean cost on members of the class, or None if those runs never use the variant."""
    runs = [(FAMILIES[FAMILY[kind]].build(n, eps, s), s) for s in range(seed, seed + RUNS)]
    variant.uses.clear()
    with variant.in_place():
        yours = _Ledger(kind, WHOLE if f"{kind}_tester" in variant.names else "draw-r", runs, eps)
    if not variant.uses.total():
        return None
    ours = _Ledger(kind, "draw-r", runs, eps)
    names = ["draw-r", *STAGES[kind].values(), WHOLE]
    stages = [
        {"stage": name, "ours": ours.mean(name), "yours": yours.mean(name)}
        for name in names
        if name in ours.spent or name in yours.spent
    ]
    return {
        "stages": stages,
        "total": {"ours": ours.mean(*names), "yours": yours.mean(*names)},
        "accepted": {"ours": ours.accepted, "yours": yours.accepted},
    }


class _Ledger:
    """Some runs of a tester. `outside` is the stage of what it asks outside all others."""

    def __init__(
        self, kind: str, outside: str, runs: list[tuple[Instance, int]], eps: float
    ) -> None:
        self.spent, self._stage = defaultdict[str, Counter[str]](Counter), outside
        with ExitStack() as stack:
            for function, name in STAGES[kind].items():
                stack.enter_context(diverted(function, partial(self._within, name)))
            self.accepted = sum(self._accepts(kind, given, eps, seed) for given, seed in runs)

    def mean(self, *stages: str) -> Json:
        total = sum((self.spent.get(stage, Counter()) for stage in stages), Counter[str]())
        return {count: round(total[count] / RUNS) for count in COUNTS}

    def _within(self, stage: str, real: F, *arguments: Any, **named: Any) -> Any:
        outer, self._stage = self._stage, stage
        try:
            return real(*arguments, **named)
        finally:
            self._stage = outer

    def _accepts(self, kind: str, given: Instance, eps: float, seed: int) -> bool:
        rng = np.random.default_rng(seed)

        @cache
        def first(*query: int) -> int:
            self.spent[self._stage]["queries"] += 1
            return given.oracle(*query)

        def oracle(x: int, v: int | None = None) -> int:
            self.spent[self._stage]["with_repeats"] += 1
            return first(x) if v is None else first(min(x, v), max(x, v)) == (x < v)

        def draw() -> Any:
            self.spent[self._stage]["samples"] += 1
            return given.sample(rng)

        return TESTERS[kind](oracle, draw, Setting(given.n, eps, PRACTICAL, rng)).accept
