"""The registry of families."""

from fractions import Fraction
from functools import partial

from dltest.instances import (
    cycle_types,
    far,
    lower_bound,
    members,
    mixtures,
    orders,
    past_sketch,
    shattering,
)
from dltest.instances.base import Family
from dltest.instances.members import negated

_LISTS, _DL, _MONOTONE = ("monotone", "dl"), ("dl",), ("monotone",)
_member = partial(Family, far=False, max_eps=Fraction(1))
_far = partial(Family, far=True)
_past_sketch = partial(_far, kinds=_LISTS, max_eps=past_sketch.MAX_EPS)
_order = partial(Family, kinds=("order",), min_n=2, max_n=10**15, max_eps=Fraction(1))
_triangles = partial(_order, far=True, min_n=3, max_eps=Fraction(1, 3))

_BRANCHES = {
    "monotone-shift": far.four_strings(lambda a, b, c: (a ^ b) & c, "001", "101", "011", "111"),
    "nil-search": far.four_strings(lambda a, b, c: a ^ (b & c), "000", "100", "011", "111"),
    "flipped-index": far.four_strings(lambda a, b, c: a ^ b, "000", "100", "010", "110"),
}

_ALL = [
    _member("uniform", _LISTS, builder=members.uniform),
    _member("sparse", _LISTS, builder=members.sparse),
    _member("zero-heavy", _LISTS, builder=members.zero_heavy),
    _member("deep", _LISTS, builder=members.deep),
    _member("skewed", _LISTS, builder=members.skewed),
    _member("long-runs", _LISTS, builder=members.long_runs),
    _member("hidden-runs", _LISTS, builder=members.hidden_runs, min_n=6, aim="type-2"),
    _member("ladder", _LISTS, builder=members.ladder(), min_n=8, aim="type-2"),
    _member("section-7-yes", _LISTS, builder=lower_bound.yes, min_n=lower_bound.MIN_N),
    _member("section-8-small", _DL, builder=shattering.small_support, min_n=2),
    _member("conjunction", _DL, builder=members.conjunction),
    _member("negated-sparse", _DL, builder=negated(members.sparse)),
    _member("negated-skewed", _DL, builder=negated(members.skewed)),
    _far("xor", _LISTS, builder=far.two_bit((0, 1, 1, 0)), min_n=2, aim="last-string"),
    _far("and", _MONOTONE, builder=far.two_bit((0, 0, 0, 1)), min_n=2),
    _far("gated-xor", _LISTS, builder=far.gated(members.sparse), min_n=4),
    _far("negated-gated-xor", _DL, builder=negated(far.gated(members.skewed)), min_n=4),
    _far("section-7-no", _LISTS, builder=lower_bound.no, min_n=lower_bound.MIN_N),
    _far(
        "section-8-large",
        _LISTS,
        builder=shattering.large_support,
        min_n=128,
        max_eps=shattering.FAR,
    ),
    *(_far(aim, _DL, builder=builder, min_n=3, aim=aim) for aim, builder in _BRANCHES.items()),
    *(
        _far(
            stage,
            _MONOTONE if stage == "nil" else _LISTS,
            builder=cycle_types.repeated(group),
            min_n=cycle_types.MIN_N,
            aim=stage,
        )
        for stage, group in cycle_types.GROUPS.items()
    ),
    *(
        _past_sketch(
            f"past-sketch-{stage}",
            builder=past_sketch.anchored(group),
            # With fewer variables no block is big, and TestType-2 has nothing to look at.
            min_n=32 if group.big_blocks else past_sketch.MIN_N,
            aim=stage,
        )
        for stage, group in past_sketch.GROUPS.items()
    ),
    *(
        _past_sketch(
            f"spread-{stage}",
            builder=past_sketch.anchored(past_sketch.GROUPS[stage], spread=True),
            min_n=48,
            aim=stage,
        )
        for stage in ("type-1", "type-2")
    ),
    _past_sketch(
        "mixed", kinds=_MONOTONE, builder=mixtures.mixed(mixtures.HIDDEN), min_n=mixtures.MIN_N
    ),
    _order("order-uniform", far=False, builder=orders.uniform),
    _order("order-adjacent", far=False, builder=orders.adjacent),
    _order("order-skewed", far=False, builder=orders.skewed),
    _order("five-cycles", far=True, builder=orders.rings(5), min_n=5, max_eps=Fraction(1, 5)),
    _triangles("one-triangle", builder=orders.rings(3, most=1)),
    _triangles("local-triangles", builder=orders.rings(3), aim="local-cycles"),
    _triangles("rare-triangles", builder=orders.rings(3, rare=True), aim="local-cycles"),
    _triangles("long-triangles", builder=orders.rings(3, spread=True), aim="long-cycles"),
]

FAMILIES: dict[str, Family] = {family.name: family for family in _ALL}


def families_for(kind: str, n: int, eps: float) -> list[Family]:
    """The families that have an instance for the tester of `kind` at this n and eps."""
    return [f for f in FAMILIES.values() if kind in f.kinds and f.allows(n, eps)]
