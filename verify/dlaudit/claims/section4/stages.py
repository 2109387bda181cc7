"""The stages of Algorithm 12 under one signature, so that a claim can range over them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from dlaudit.claims.declare import Cases, claim, legal_ranges, up_to
from dlaudit.engines.base import Claim, Engine
from dltest.bits import Bits
from dltest.monotone import conditions, cycles
from dltest.monotone.atlas import Atlas
from dltest.monotone.cycles import Violation


class Stage(NamedTuple):
    """A shipped core, with the number of sample sets that it takes."""

    core: Callable[..., Violation | None]
    sets: int

    def __call__(self, atlas: Atlas, ps: Iterable[Bits], qs: Iterable[Bits]) -> Violation | None:
        return self.core(atlas, *(ps, qs)[: self.sets])


CORES = {
    "nil": Stage(cycles.find_nil, 1),
    "type-1": Stage(cycles.find_type1, 2),
    "type-2": Stage(cycles.find_type2, 2),
    "type-3": Stage(cycles.find_type3, 2),
    "type-4": Stage(cycles.find_type4, 1),
    "type-5": Stage(cycles.find_type5, 1),
}

CONDITIONS: dict[str, tuple[Callable[..., Any], int]] = {
    "type-1": (conditions.is_type1, 2),
    "type-2": (conditions.is_type2, 2),
    "type-3": (conditions.is_type3, 2),
    "type-4": (conditions.is_type4, 3),
    "type-5": (conditions.is_type5, 4),
}
"""Each TestType's shipped rejection condition, with the number of samples that it takes."""

SIZES = {
    "nil": ["nil"],
    "type-1": ["type1", "type1"],
    "type-2": ["type2_p", "type2_q"],
    "type-3": ["type3", "type3"],
    "type-4": ["type4"],
    "type-5": ["type5"],
}
"""The fields of `Constants` that give each stage's sample sets."""

LEMMAS = {"type-1": "4.17", "type-2": "4.18", "type-3": "4.19", "type-4": "4.20", "type-5": "4.21"}


ONE_CASE = up_to()


def stage_of(id: str) -> str:
    """The TestType of the lemma that a check belongs to."""
    return next(stage for stage, lemma in LEMMAS.items() if id.startswith(f"{lemma}/"))


@dataclass(frozen=True)
class EachType:
    """A claim with one form for several TestTypes. It gets the keyword argument `stage`."""

    __wrapped__: Claim
    engine: Engine
    cases: Cases
    options: dict[str, Any]

    def declare(self, id: str, **options: Any) -> None:
        """Make it a check of the lemma that `id` names. `options` are those of `claim`."""
        stage = stage_of(id)
        own: dict[str, Any] = {
            "cases": lambda **bounds: (case | {"stage": stage} for case in self.cases(**bounds)),
            "legal": legal_ranges(self.cases, self.options.get("bounds", {})),
            "covers": [CORES[stage].core, CONDITIONS[stage][0]],
        }
        options = self.options | options
        options["legal"] = own["legal"] | options.get("legal", {})
        claim(id, self.engine, **own | options)(self.__wrapped__)


def each_type(
    engine: Engine, *, cases: Cases = ONE_CASE, **options: Any
) -> Callable[[Claim], EachType]:
    """As `claim`, but each lemma's own file gives the id."""
    return lambda function: EachType(function, engine, cases, options)
