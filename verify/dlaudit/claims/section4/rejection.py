"""The other halves of Lemmas 4.17 to 4.21: the TestTypes reject, and how much they ask."""

from fractions import Fraction
from functools import cache, partial

from numpy.random import Generator

from dlaudit.claims.declare import EXACT, TRIALS
from dlaudit.claims.section4.stages import SIZES, each_type
from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import require_rate
from dlaudit.harness.stand_ins import remembering
from dlaudit.spec.contract import Counted
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.max_index import max_index_queries
from dltest.constants import DELTA, PAPER, PRACTICAL, Constants, Size, evaluate
from dltest.instances import FAMILIES
from dltest.instances.cycle_types import Sketched
from dltest.monotone.atlas import Atlas
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.tester import STAGES

EPS = 0.125

HEAVY_CYCLES = (
    "%s sizes, n = {n}, eps = 1/8; disjoint cycles of this type; {trials} runs, against 0.9"
)


@each_type(
    TRIALS,
    scope=HEAVY_CYCLES % "practical",
    bounds={"n": (64, 512), "trials": (600, 1500)},
    legal={"n": (10, 2**14)},
    clauses=["rejects far inputs"],
)
def heavy_cycles_are_rejected(n: int, trials: int, stage: str) -> None:
    """If every set that meets all cycles of its type is heavy, the TestType rejects with
    probability 0.9. No run exceeds an explicit query bound."""
    require_rejection(stage, n, trials, PRACTICAL)


def require_rejection(stage: str, n: int, trials: int, constants: Constants[Size]) -> None:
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
        return STAGES[stage](atlas, partial(instance.sample, rng), sizes) is not None

    with remembering(max_index), remembering(find_block):
        require_rate(f"{stage} rejects", rejects, at_least=0.9, trials=trials)


PROMISED = {
    "type-1": (Fraction(1, 2) + DELTA, 2),
    "type-2": (1 - DELTA / 2, 1),
    "type-3": (Fraction(1, 2) + DELTA, 2),
    "type-4": (Fraction(2, 3) + DELTA, 2),
    "type-5": (Fraction(3, 4) + DELTA, 2),
}
"""Each lemma's query bound, as the powers of n and of 1/eps."""


def growth(*factors: Size) -> tuple[Fraction, int]:
    """The powers of n and of 1/eps in a product of sizes."""
    return sum((size.power for size in factors), Fraction(0)), sum(s.per_eps for s in factors)


@each_type(
    EXACT, clauses=["query bound"], scope="the exponents of both sets of constants", covers=[]
)
def the_query_bound_has_its_exponents(stage: str) -> None:
    """Samples times the cost of locating one grow in n and 1/eps no faster than the lemma says."""
    for constants in PAPER, PRACTICAL:
        cost = [] if stage == "type-2" else [constants.cap]
        for field in SIZES[stage]:
            size = getattr(constants, field)
            for part in filter(None, [size, size.floor]):
                power, per_eps = growth(part, *cost)
                count()
                within = power <= PROMISED[stage][0] and per_eps <= PROMISED[stage][1]
                require(within, f"{field} grows too fast", power=str(power), per_eps=per_eps)
