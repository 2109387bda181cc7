"""Lemma 3.4: FindBlock for orders."""

from collections.abc import Callable, Sequence

from dlaudit.claims.declare import EXACT, claim, up_to
from dlaudit.engines.assertions import choose, reach, require
from dlaudit.harness.tournaments import search_queries, with_sketch
from dlaudit.printed import ordering as printed
from dltest.ordering.sketch import Blocks, Less, find_order_block


def is_block(less: Less, sketch: Sequence[int], u: int, i: int | None) -> bool:
    """The three conditions before Lemma 3.4."""
    if i is None or not 0 <= i <= len(sketch):
        return False
    if u in sketch:
        return i > 0 and u == sketch[i - 1]
    return (i == 0 or less(sketch[i - 1], u)) and (i == len(sketch) or less(u, sketch[i]))


def _place(find: Callable[[Less, Sequence[int], int], int | None], k: int) -> None:
    less, sketch = with_sketch(k + 1, k)
    u = choose(range(k + 1))
    i = find(less, sketch, u)
    require(less.calls <= search_queries(k), "too many comparisons", calls=less.calls)
    seen = {"sketch": list(sketch), "u": u, "returned": i, "edges": less.edges}
    require(i is not None, "FindBlock returns mid, which was never set", **seen)
    require(is_block(less, sketch, u, i), "u is not in the block returned", **seen)
    reach("member" if u in sketch else {0: "first", k: "last"}.get(i or 0, "inner"))


@claim(
    "3.4/mid-unset",
    EXACT,
    scope="every tournament, any n; sketches of 1 to {k} vertices",
    bounds={"k": (8, 8)},
    cases=up_to(k=1),
    refuted=True,
    erratum="order-findblock-mid",
    clauses=["finds the block"],
)
@claim(
    "3.4/mid-too-high",
    EXACT,
    scope="every tournament, any n; sketches of 3 to {k} vertices",
    bounds={"k": (8, 8)},
    cases=up_to(k=3),
    refuted=True,
    erratum="order-findblock-mid",
    clauses=["finds the block"],
)
def printed_find_block_places_the_vertex(k: int) -> None:
    """Algorithm 2 as printed returns a block that u lies in."""
    _place(printed.find_block, k)


@claim(
    "3.4/block",
    EXACT,
    scope="every tournament, any n; sketches of up to {k} vertices",
    bounds={"k": (40, 130)},
    cases=up_to(k=1),
    reading="repaired",
    reaches=["member", "first", "inner", "last"],
    covers=[find_order_block, Blocks],
    erratum="order-findblock-mid",
    clauses=["finds the block", "query bound"],
)
def find_block_places_the_vertex(k: int) -> None:
    """FindBlock returns a block that u lies in, within 2 + log k comparisons."""
    _place(choose([find_order_block, lambda less, sketch, u: Blocks(less, sketch)[u]]), k)


@claim(
    "3.4/unique",
    EXACT,
    scope="every total order, any n; sketches of up to {k} vertices",
    bounds={"k": (20, 64)},
    cases=up_to(k=1),
    reading="repaired",
    covers=[find_order_block],
)
def one_block_fits_in_a_total_order(k: int) -> None:
    """In a total order, the block that FindBlock returns is the only one that fits."""
    sketch, u = range(1, 2 * k, 2), choose(range(2 * k + 1))
    fitting = [i for i in range(k + 1) if is_block(int.__lt__, sketch, u, i)]
    found = find_order_block(int.__lt__, sketch, u)
    require(fitting == [found], "the blocks that fit are not just this one", u=u, fitting=fitting)
