"""The scopes on which Lemmas 4.17 to 4.21 are checked, which are the same for every TestType."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, MONOTONE_LISTS, TRIALS, Cases, claim, legal_ranges, up_to
from dlaudit.engines.assertions import count, require
from dlaudit.engines.base import Claim, Engine
from dlaudit.engines.trials import Batched, require_rate
from dlaudit.harness.small_lists import SMALL_LISTS
from dlaudit.harness.stages import CONDITIONS, CORES, SIZES, TYPES
from dlaudit.harness.stand_ins import remembering
from dlaudit.replacing import is_shipped
from dlaudit.spec.contract import QUERY_BOUND, Counted
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.max_index import max_index_queries
from dlaudit.spec.stages import CHANCE_OF_REJECTING, ONE_SIDED, REJECTS_FAR_INPUTS
from dlaudit.stories import stages
from dlaudit.stories.telling import tell
from dltest.constants import PAPER, PRACTICAL, Constants, Size, evaluate
from dltest.instances import FAMILIES
from dltest.instances.cycle_types import Sketched
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.sketch import find_rep
from dltest.monotone.tester import STAGES

LEMMAS = {"type-1": "4.17", "type-2": "4.18", "type-3": "4.19", "type-4": "4.20", "type-5": "4.21"}
EPS, ONE_CASE = 0.125, up_to()
HEAVY_CYCLES = (
    r"%s sizes, $n = {n}$, $\varepsilon = 1/8$; disjoint cycles of this type; "
    "up to {trials} runs, against 0.9"
)


def of_its_type(
    id: str, engine: Engine, *, cases: Cases = ONE_CASE, **options: Any
) -> Callable[[Claim], Claim]:
    """As `claim`, and the claim also gets `stage`: the TestType of the lemma that `id` names."""
    stage = next(stage for stage, lemma in LEMMAS.items() if id.startswith(f"{lemma}/"))
    options["legal"] = legal_ranges(cases, options.get("bounds", {})) | options.get("legal", {})
    options.setdefault("covers", [CORES[stage], CONDITIONS[stage]])
    options["cases"] = lambda **bounds: (case | {"stage": stage} for case in cases(**bounds))
    return claim(id, engine, **options)


on_small_lists = partial(
    of_its_type,
    engine=MONOTONE_LISTS,
    scope=SMALL_LISTS % "every good $L$",
    bounds={"n": (4, 5)},
    legal={"n": (3, 16)},
    cases=up_to(n=2),
    reaches=["big blocks", "three members"],
    clauses=[ONE_SIDED],
)
on_heavy_cycles = partial(
    of_its_type,
    engine=TRIALS,
    scope=HEAVY_CYCLES % "practical",
    bounds={"n": (64, 512), "trials": (600, 1500)},
    legal={"n": (10, 2**14)},
    clauses=[REJECTS_FAR_INPUTS],
)
on_exponents = partial(
    of_its_type,
    engine=EXACT,
    scope="the exponents of both sets of constants",
    clauses=[QUERY_BOUND],
    covers=[],
)


def require_rejection(
    stage: str, n: int, trials: int, constants: Constants[Size] = PRACTICAL
) -> None:
    """The TestType rejects disjoint cycles of its type as often as promised, within its queries."""
    instance = FAMILIES[stage].build(n, EPS)
    assert isinstance(instance, Sketched)
    sizes, k = evaluate(constants, n, EPS), len(instance.sketch)
    # The cap must cover the fullest small block, or L would not be good.
    cap, drawn = n // 2, sum(getattr(sizes, field) for field in SIZES[stage])
    locating = max_index_queries(k, n, cap, stage == "type-2") + 3 * find_block_queries(k) + 1
    limit = drawn * (locating + (2 * cap if stage in ("type-3", "type-4", "type-5") else 0))
    f = cache(instance.oracle)

    def rejects(rng: Generator) -> bool:
        atlas = Atlas(Counted(f, limit), instance.sketch, instance.big_blocks, cap)
        try:
            return STAGES[stage](atlas, partial(instance.sample, Batched(rng)), sizes) is not None
        except NilIndex:  # Off the lists a variant may be nil where ours is not, and that rejects.
            if is_shipped(find_rep, find_block, max_index):
                raise
            return True

    tell(stages.heavy_cycles, stage, instance, EPS, sizes)
    with remembering(max_index), remembering(find_block):
        require_rate(
            f"{stage} rejects", rejects, at_least=CHANCE_OF_REJECTING, trials=trials, early=True
        )


def growth(*factors: Size) -> tuple[Fraction, int]:
    """The powers of n and of 1/eps in a product of sizes."""
    return sum((size.power for size in factors), Fraction(0)), sum(s.per_eps for s in factors)


def require_exponents(stage: str, *cost_of_a_sample: str) -> None:
    """Each of its sample sizes, times these sizes, grows no faster than its query bound."""
    most_power, most_per_eps = TYPES[stage].queries
    for constants in PAPER, PRACTICAL:
        cost = [getattr(constants, field) for field in cost_of_a_sample]
        for field in SIZES[stage]:
            size = getattr(constants, field)
            for part in filter(None, [size, size.floor]):
                power, per_eps = growth(part, *cost)
                count()
                within = power <= most_power and per_eps <= most_per_eps
                require(within, f"{field} grows too fast", power=str(power), per_eps=per_eps)
