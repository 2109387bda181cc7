"""Where each procedure that `conform` takes enters `dltest`.

An adapter stands for one of our functions. It takes the user's procedure, then our real function,
then that function's arguments. It hands over fresh lists and sets, as `conform` does.
"""

from collections import UserList
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np

from dlaudit.engines.assertions import Undecided
from dlaudit.engines.crashes import VariantError
from dlaudit.engines.opaque import Opaque, reveal
from dlaudit.harness.stages import CORES, TYPES
from dlaudit.spec.build_sketch import has_both_values
from dlaudit.spec.stages import Stage
from dltest.bits import Bits, Oracle, distinct
from dltest.general import check, search, truncate
from dltest.general.tester import rounds
from dltest.monotone import blocks, preprocess, sketch
from dltest.monotone.atlas import Atlas, Located
from dltest.monotone.pool import UnionPool
from dltest.monotone.tester import monotone_dl
from dltest.oracles import show
from dltest.ordering import cycles as order_cycles
from dltest.ordering import sketch as order_sketch
from dltest.ordering.tester import total_ordering
from dltest.run import CONSTANTS
from dltest.stages import Decision, Draw, Setting, draws

F: TypeAlias = Callable[..., Any]

WHOLE = "your tester"
"""The stage of a user's whole tester."""
OUR_LINES = "it scripts the steps of our tester, and yours has steps of its own"


def _whole_number(answer: Any) -> Any:
    """A string, a block or a vertex, which may come as a numpy integer."""
    if isinstance(answer, Opaque):
        return answer
    if not isinstance(answer, int | np.integer | np.bool_) or answer < 0:
        raise VariantError(f"an answer holds {show(answer)} where a whole number belongs")
    return int(answer)


def _number_or_nil(answer: Any) -> Any:
    return None if answer is None else _whole_number(answer)


def _numbers(answer: Any, *sizes: int) -> tuple[Any, ...]:
    if not isinstance(answer, Iterable):
        raise VariantError(f"the answer is {show(answer)} where a list belongs")
    found = tuple(map(_whole_number, answer))
    if sizes and len(found) not in sizes:
        due = " or ".join(map(str, sizes))
        raise VariantError(f"the answer has {len(found)} items where {due} belong")
    return found


def _find_rep(theirs: F, ours: F, f: Oracle, xs: Sequence[Bits], ys: Sequence[Bits]) -> Any:
    return _whole_number(theirs(f, list(xs), list(ys))) if len(xs) else ours(f, xs, ys)


def _take_rep(theirs: F, _: F, f: Oracle, pool: UnionPool, rest: Bits) -> Bits:
    xs = [pool.union(i, i + 1) for i in range(pool.size)]
    z = reveal(_whole_number(theirs(f, list(xs), [rest])))
    if z not in (strings := [*map(reveal, xs)]):
        raise VariantError("find_rep returned a string that is not in xs")
    return pool.pop(strings.index(z))


def _build_sketch(theirs: F, ours: F, f: Oracle, strings: Iterable[Bits]) -> Any:
    if not has_both_values(f, strings := list(strings)):
        return ours(f, strings)
    return None if (found := theirs(f, strings)) is None else _numbers(found)


def _find_block(theirs: F, _: F, oracle: F, members: Sequence[int], x: int) -> Any:
    return _whole_number(theirs(oracle, list(members), x))


def _max_index(theirs: F, ours: F, f: Oracle, members: Any, big: Any, x: Bits, cap: Any) -> Any:
    if x <= 0:
        return ours(f, members, big, x, cap)
    # The audit may give an L and a cap that stand for many. The screen gives a cap of 0.
    big = set(big) if isinstance(big, Iterable) else big
    cap = max(cap, 1) if type(cap) is int else cap
    return _number_or_nil(theirs(f, list(members), big, x, cap))


def _index_search(theirs: F, _: F, f: Oracle, r: Bits, y: Bits) -> Any:
    return _number_or_nil(theirs(f, r, y))


def _type_core(
    stage: Stage, theirs: F, _: F, atlas: Atlas, ps: Any, qs: Any = None, needed: int = 1
) -> tuple[Located, ...] | None:
    """Where TestType-2 needs several members of P, the core is asked for one after another."""

    def located(samples: Iterable[Bits]) -> list[Located]:
        if stage.name == "type-2":  # As in ours, MaxIndex runs only where it can matter.
            samples = (x for x in samples if x and atlas.is_big(atlas.block(x)))
        return atlas.locate_all(samples)

    sets = [*map(located, [ps := list(ps), qs][: len(stage.sizes)])]
    near = {x.block + step for samples in sets for x in samples for step in (-1, 0, 1)}
    big = [*filter(atlas.is_big, sorted(near))]
    while (answer := theirs(atlas.f, set(big), *map(list, sets))) is not None:
        places = [*zip(stage.sources, _numbers(answer, len(stage.sources)), strict=True)]
        if any(i >= len(sets[source]) for source, i in places):
            raise VariantError(f"the answer {show(answer)} is not positions among the samples")
        found = tuple(sets[source][i] for source, i in places)
        if (needed := needed - ps.count(found[0].string)) <= 0:
            return found
        sets[0].remove(found[0])
    return None


class _Round(UserList[Bits]):
    """The samples of a round, which are drawn only if the core looks at them."""

    def __init__(self, samples: Iterable[Bits]) -> None:
        self._samples = samples

    @cached_property
    def data(self) -> list[Bits]:  # type: ignore[override]
        return list(self._samples)


def _big_blocks(
    theirs: F, _: F, f: Oracle, draw: Draw[Bits], setting: Setting, members: Sequence[Bits]
) -> frozenset[int]:
    sizes = setting.sizes
    probes = setting.rng.integers(setting.n, size=sizes.probes).tolist()
    drawn = [_Round(draws(draw, sizes.neighbour_draws)) for _ in range(sizes.growth_rounds)]
    found = theirs(f, list(members), probes, sizes.big_count, drawn, sizes.neighbour_hits)
    return frozenset(_numbers(found))


def _truncated(theirs: F, _: F, f: Oracle, r: Bits, z: Bits) -> Oracle:
    """One sample cannot reach a threshold of 2, so the core must give the value of h on it."""
    known: dict[Bits, int] = {}

    def values(xs: list[Bits], threshold: int) -> Any:
        if (found := theirs(f, r, z, list(xs), threshold)) is not None:
            known.update(zip(xs, _numbers(found, len(xs)), strict=True))
        return found

    def h(x: Bits) -> int:
        if x not in known and values([x], 2) is None:
            raise VariantError("truncation_core rejects on fewer samples than its threshold")
        return known[x]

    vars(h)["values"] = values
    return h


def _differ_often(_: F, ours: F, g: Oracle, h: Any, samples: Iterable[Bits], threshold: int) -> Any:
    if not hasattr(h, "values"):
        return ours(g, h, samples, threshold)
    return h.values(list(samples), threshold) is None


def _shifts(theirs: F, _: F, f: Oracle, r: Bits, queried: Iterable[Bits]) -> Iterator[check.Shift]:
    """A core does not name its branches, so the form of a string does."""
    zs = _numbers(theirs(f, r, distinct(queried)), 0, 1, 2)
    second = "flipped-index" if zs and (zs[-1] ^ r).bit_count() == 1 else "nil-search"
    return map(check.Shift, ["last-string", second], zs)


def _order_sketch(theirs: F, _: F, less: F, vertices: Iterable[int]) -> Any:
    return None if (found := theirs(less, list(vertices))) is None else _numbers(found)


def _long_cycles(theirs: F, _: F, less: F, members: Sequence[int], pairs: Iterable[Any]) -> Any:
    found = theirs(less, list(members), list(pairs))
    return None if found is None else _numbers(found, 2)


def _local_cycles(
    theirs: F, _: F, less: F, members: Any, pairs: Any, vertices: Any, crowd: int
) -> order_cycles.Crowded | order_cycles.Triangle | None:
    vertices = list(vertices)  # T is drawn before S, as in ours.
    if (found := theirs(less, list(members), list(pairs), vertices, crowd)) is None:
        return None
    found = _numbers(found, 1, 3)
    return order_cycles.Crowded(*found) if len(found) == 1 else order_cycles.Triangle(*found)


def _tester(theirs: F, _: F, oracle: F, draw: Draw[Any], setting: Setting) -> Decision:
    """A whole tester takes no sizes, so a check that sets them is not about it."""
    if not any(setting.constants is each for each in CONSTANTS.values()):
        raise Undecided(OUR_LINES)
    answer = theirs(oracle, draw, setting.n, setting.eps, int(setting.rng.integers(2**32)))
    accept = answer[0] if type(answer) is tuple and answer else getattr(answer, "accept", answer)
    if not isinstance(accept, bool | np.bool_):
        raise VariantError(f"{show(answer)} is neither a bool nor (accept, certificate)")
    return Decision(bool(accept), WHOLE)


def _rounds(
    theirs: F, ours: F, f: Oracle, draw: Draw[Bits], setting: Setting, *_: F
) -> Iterator[Decision]:
    """Both ways to run Algorithm 18 go through its rounds. The user's tester is the only one."""
    return iter([_tester(theirs, ours, f, draw, setting)])


SEAMS: dict[str, dict[Any, F]] = {
    "find_rep": {sketch.find_rep: _find_rep, sketch.take_rep: _take_rep},
    "build_sketch": {sketch.build_sketch: _build_sketch},
    "find_block": {blocks.find_block: _find_block},
    "max_index": {blocks.max_index: _max_index},
    "index_search": {search.index_search: _index_search},
    **{
        f"type{name[-1]}_core": {CORES[name]: partial(_type_core, stage)}
        for name, stage in TYPES.items()
    },
    "big_blocks_core": {preprocess.find_big_blocks: _big_blocks},
    "truncation_core": {truncate.truncated: _truncated, truncate.differ_often: _differ_often},
    "check_dl_core": {check.choose_shifts: _shifts},
    "order_sketch_core": {order_sketch.build_order_sketch: _order_sketch},
    "find_order_block": dict.fromkeys(
        [order_sketch.find_order_block, order_sketch._search], _find_block
    ),
    "long_cycles_core": {order_cycles.find_long_edge: _long_cycles},
    "local_cycles_core": {order_cycles.find_local_cycle: _local_cycles},
    "order_tester": {total_ordering: _tester},
    "monotone_tester": {monotone_dl: _tester},
    "dl_tester": {rounds: _rounds},
}
SAME_MEANING = _find_rep, _build_sketch, _find_block, _max_index, _index_search
"""These adapters pass on the arguments and the answer, so a proof may read the user's text."""
