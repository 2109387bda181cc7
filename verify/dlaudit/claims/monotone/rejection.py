"""The other halves of Lemmas 4.17 to 4.21: the TestTypes reject, and how much they ask."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count as naturals

from numpy.random import Generator

from dlaudit.claims.contracts import Counted, find_block_queries, max_index_queries
from dlaudit.claims.declare import EXACT, TRIALS, claim
from dlaudit.claims.monotone.graph import SHARE
from dlaudit.claims.monotone.stages import ONE_SIDED, each_type
from dlaudit.engines.assertions import count, record, require
from dlaudit.engines.trials import require_rate
from dltest.bits import Bits
from dltest.constants import DELTA, PAPER, PRACTICAL, Constants, Size, evaluate
from dltest.instances import FAMILIES
from dltest.instances.cycle_types import Sketched
from dltest.monotone.atlas import Atlas
from dltest.monotone.tester import STAGES

EPS = 0.125
SIZES = {
    "type-1": ["type1", "type1"],
    "type-2": ["type2_p", "type2_q"],
    "type-3": ["type3", "type3"],
    "type-4": ["type4"],
    "type-5": ["type5"],
}
"""The fields of `Constants` that give each stage's sample sets."""

_rejects = partial(each_type, engine=TRIALS, bounds={"n": (64, 512), "trials": (600, 1500)})
SCOPE = "%s sizes, n = {n}, eps = 1/8; disjoint cycles of this type; {trials} runs, against 0.9"


@_rejects("rejects", only=ONE_SIDED, scope=SCOPE % "practical")
@_rejects(
    "rejects",
    only=["type-2"],
    scope=SCOPE % "practical",
    reading="repaired",
    erratum="type2-sample-floor",
)
def heavy_cycles_are_rejected(n: int, trials: int, stage: str) -> None:
    """If every set that meets all cycles of its type is heavy, the TestType rejects with
    probability 0.9. No run exceeds an explicit query bound."""
    _require_rejection(stage, n, trials, PRACTICAL)


@_rejects(
    "rejects-at-every-n",
    only=["type-2"],
    scope=SCOPE % "printed",
    bounds={"n": (32, 64), "trials": (40, 40)},
    reading="stronger",
    refuted=True,
    erratum="type2-sample-floor",
)
def the_printed_sizes_suffice(n: int, trials: int, stage: str) -> None:
    """With its printed sizes TestType-2 rejects with probability 0.9 at small n too."""
    _require_rejection(stage, n, trials, PAPER)


def _require_rejection(stage: str, n: int, trials: int, constants: Constants[Size]) -> None:
    instance = FAMILIES[stage].build(n, EPS)
    assert isinstance(instance, Sketched)
    sizes, k = evaluate(constants, n, EPS), len(instance.sketch)
    # The cap must cover the fullest small block, or L would not be good.
    cap, drawn = n // 2, sum(getattr(sizes, field) for field in SIZES[stage])
    locating = max_index_queries(k, n, cap, big=stage == "type-2") + 3 * find_block_queries(k) + 1
    limit = drawn * (locating + (2 * cap if stage in ("type-3", "type-4", "type-5") else 0))

    def rejects(rng: Generator) -> bool:
        def draw() -> Bits:
            return int(instance.sample(rng))

        atlas = Atlas(Counted(instance.oracle, limit), instance.sketch, instance.big_blocks, cap)
        return STAGES[stage](atlas, draw, sizes) is not None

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


@each_type("query-growth", EXACT, scope="the exponents of both sets of constants", covers=[])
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


_birthday = partial(
    claim,
    engine=EXACT,
    scope="n = 2^{first} to 2^{last}, eps = 1/10",
    bounds={"first": (32, 32), "last": (400, 2000)},
    part="proof",
    erratum="type2-sample-floor",
)


@_birthday("4.18/birthday-sizes", reading="stronger", refuted=True)
def the_sizes_meet_lemma_2_1(first: int, last: int) -> None:
    """The printed |P| and |Q| are as large as Lemma 2.1 asks, and not only for large enough n."""
    least = next(size for size in naturals(first) if PAPER.type2_p(2**size, 0.1) >= 1000)
    record("|P| reaches 100/eps at", f"n = 2^{least}")
    _require_birthday_sizes(PAPER, first, last, share=Fraction(1))


@_birthday("4.18/floored-sizes", reading="repaired")
def floored_sizes_meet_lemma_2_1(first: int, last: int) -> None:
    """They are, even at mass 0.08 eps, once |P| and |Q| each gain a constant factor and a floor.
    The chance of rejecting a list still tends to 0."""
    p = replace(PAPER.type2_p, coefficient=125, floor=PAPER.type1.floor)
    q = replace(PAPER.type2_q, coefficient=125, floor=PAPER.type1.floor)
    _require_birthday_sizes(replace(PAPER, type2_p=p, type2_q=q), first, last, share=SHARE)
    require(growth(p)[0] <= DELTA / 2 and p.log <= -2, "|P| is too large for the yes case")


def _require_birthday_sizes(sizes: Constants[Size], first: int, last: int, share: Fraction) -> None:
    mass = share / 10
    for log_n in range(first, last + 1):
        p, q = sizes.type2_p(2**log_n, 0.1), sizes.type2_q(2**log_n, 0.1)
        count()
        enough = min(p, q) >= 100 / mass and p * q >= 100 * 2**log_n / mass**2
        require(enough, "Lemma 2.1 does not apply", log_n=log_n, P=p, needed=int(100 / mass))
