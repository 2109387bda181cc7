"""Algorithms 13 to 17 and the nil test as wholes: what they draw, and what they find at scale."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations, product
from math import comb

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import EXACT
from dlaudit.claims.section4.each_type import LEMMAS, of_its_type
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import law, require_law
from dlaudit.harness.large_samples import Haystack, Hidden, big_for, many_blocks, many_samples
from dlaudit.harness.stages import SIZES, rejects_samples, stage_rejects
from dlaudit.harness.stand_ins import sizes_with
from dltest.bits import Bits
from dltest.constants import Constants
from dltest.monotone.atlas import Atlas

MANY_DRAWS = 2**16 + 1


def weights_of(needle: list[Bits]) -> dict[Bits, int]:
    """A distribution with a different weight on the zero string and on each sample of a needle."""
    return {x: weight for weight, x in enumerate([0, *needle], 1)}


def chance_of_rejecting(stage: str, needle: list[Bits], sizes: Constants[int]) -> Fraction:
    """The printed stage's chance of drawing the needle: x in P and y in Q, or all of it in P."""
    weights = weights_of(needle)
    masses = [Fraction(weights[x], sum(weights.values())) for x in needle]
    drawn = [getattr(sizes, field) for field in SIZES[stage]]
    if len(drawn) == 2:
        (x, y), (p, q), hits = masses, drawn, sizes.type2_hits if stage == "type-2" else 1
        in_p = sum(comb(p, j) * x**j * (1 - x) ** (p - j) for j in range(hits, p + 1))
        return Fraction(in_p * (1 - (1 - y) ** q))
    missed = (part for size in range(len(masses) + 1) for part in combinations(masses, size))
    return Fraction(sum((-1) ** len(part) * (1 - sum(part)) ** drawn[0] for part in missed))


def _sample_sizes(stage: str, draws: int) -> Iterator[Json]:
    if stage == "type-2":
        for p, q in product(range(1, draws + 1), repeat=2):
            yield from ({"type2_p": p, "type2_q": q, "type2_hits": j} for j in range(1, p + 2))
    else:
        most = draws + {"type-4": 1, "type-5": 2}.get(stage, 0)
        yield from ({SIZES[stage][0]: size} for size in range(most + 1))


def the_wrapper_has_its_law(draws: int, stage: str) -> None:
    """The TestType rejects exactly as often as its printed lines do: its sets are independent
    samples of $D$, each of its own size, and every draw counts."""
    f = Haystack(generator("needle"), 5, 0)
    needle = f.needle(stage, 4)
    atlas, weights = Atlas(f, f.sketch, big_for(stage, 5), cap=4), weights_of(needle)
    for given in _sample_sizes(stage, draws):
        sizes = sizes_with(**given)
        due = chance_of_rejecting(stage, needle, sizes)
        found = law(
            lambda exact: stage_rejects(stage, atlas, exact.draw_from(weights), sizes),  # noqa: B023
            most=sum(getattr(sizes, field) for field in SIZES[stage]),
        )
        require_law(found, {True: due, False: 1 - due}, f"it rejects at a wrong rate with {given}")
        reach("can reject", due > 0)


NEEDLES = at_scale(
    "one violation among up to {size} blocks, {size} samples of a block, or $2^16$ draws"
)


def a_needle_is_found(size: int, n: int, stage: str) -> None:
    """Among many samples and blocks, the stage rejects exactly if a violation is there to see."""
    rng = seeded(size, n)
    for hidden in chain(many_blocks(rng, stage, size, n), many_samples(rng, stage, size, n)):
        _require_answers(stage, hidden)
    if not n:
        f = Haystack(rng, 5, 0)
        padded = [0] * MANY_DRAWS + f.needle(stage, 4)
        _require_answers(stage, Hidden(f, big_for(stage, 5), [(padded, True)]))


def _require_answers(stage: str, hidden: Hidden) -> None:
    f = lru_cache(64)(hidden.f)  # Locating one sample repeats most of its queries.
    atlas = Atlas(f, hidden.f.sketch, hidden.big, hidden.cap)
    for samples, due in hidden.runs:
        count()
        message = "it misses a violation" if due else "it rejects with no violation in view"
        right = rejects_samples(stage, atlas, samples) == due
        require(right, message, samples=len(samples), k=len(atlas.sketch), L=len(hidden.big))


for _lemma in LEMMAS.values():
    of_its_type(f"{_lemma}/large", **NEEDLES, subject="fidelity", part="proof")(a_needle_is_found)
    of_its_type(
        f"{_lemma}/draws",
        EXACT,
        scope="exact probabilities; $D$ on one violation and the zero string; sets of up to "
        "{draws} draws, and one more for each sample of a violation beyond two",
        bounds={"draws": (3, 4)},
        legal={"draws": (2, 16)},
        part="proof",
        subject="fidelity",
        reaches=["can reject"],
    )(the_wrapper_has_its_law)
