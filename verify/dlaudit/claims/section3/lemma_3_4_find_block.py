r"""Lemma 3.4: FindBlock, which is Algorithm 2. Its contract is in `spec/find_order_block.py`.

Let $s^{(1)}, \dots, s^{(k)}$ be a consistent sketch of a tournament on $n$ vertices: distinct
vertices, each less than the next. Let $u$ be any vertex.

Then FindBlock is deterministic and makes $O(\log n)$ queries. It returns a number $i$ from 0 to
$k$, the block of $u$, such that $u$ is $s^{(i)}$, or else is greater than $s^{(i)}$ and less than
$s^{(i+1)}$, where those members exist.
"""

from collections.abc import Callable

from dlaudit.claims.declare import EXACT, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE
from dlaudit.harness.large_orders import Ranking, landmarks
from dlaudit.harness.tournaments import with_sketch
from dlaudit.printed import ordering as printed
from dlaudit.spec.contract import ALL
from dlaudit.spec.find_order_block import FIND_ORDER_BLOCK
from dlaudit.spec.orders import Sketch, blocks_of
from dlaudit.stories import orders
from dlaudit.stories.telling import repair, tell
from dltest.ordering.sketch import Blocks, Less, find_order_block


def _printed(less: Less, sketch: Sketch, u: int) -> int | None:
    i = printed.find_block(less, sketch, u)
    require(i is not None, "FindBlock returns mid, which was never set")
    return i


def _by_table(less: Less, sketch: Sketch, u: int) -> int:
    return Blocks(less, sketch)[u]


def _place(find: Callable[[Less, Sketch, int], int | None], k: int) -> None:
    less, sketch = with_sketch(k + 1, k)
    u = choose(range(k + 1))
    tell(orders.placing, find, less, sketch, u)
    i = less.run(FIND_ORDER_BLOCK, find, sketch=sketch, u=u)
    reach("member" if u in sketch else {0: "first", k: "last"}.get(i, "inner"))


@claim(
    "3.4/mid-unset",
    EXACT,
    scope="every tournament, any $n$; sketches of 1 to {k} vertices",
    bounds={"k": (8, 8)},
    cases=up_to(k=1),
    refuted=True,
    erratum="order-findblock-mid",
    clauses=["finds the block"],
)
@claim(
    "3.4/mid-too-high",
    EXACT,
    scope="every tournament, any $n$; sketches of 3 to {k} vertices",
    bounds={"k": (8, 8)},
    cases=up_to(k=3),
    refuted=True,
    erratum="order-findblock-mid",
    clauses=["finds the block"],
)
def printed_find_block_places_the_vertex(k: int) -> None:
    """Algorithm 2 as printed returns a block that $u$ lies in."""
    repair(_place, find_order_block, k)
    _place(_printed, k)


@claim(
    "3.4/block",
    EXACT,
    scope="every tournament, any $n$; sketches of up to {k} vertices",
    bounds={"k": (40, 130)},
    cases=up_to(k=1),
    reading="repaired",
    reaches=["member", "first", "inner", "last"],
    covers=[find_order_block, Blocks],
    erratum="order-findblock-mid",
    clauses=["finds the block", "query bound"],
)
def find_block_places_the_vertex(k: int) -> None:
    r"""FindBlock returns a block that $u$ lies in, within $2 + \log k$ comparisons."""
    _place(choose([find_order_block, _by_table]), k)


@claim(
    "3.4/unique",
    EXACT,
    scope="every total order, any $n$; sketches of up to {k} vertices",
    bounds={"k": (20, 64)},
    cases=up_to(k=1),
    reading="repaired",
    covers=[find_order_block],
)
def one_block_fits_in_a_total_order(k: int) -> None:
    """In a total order, the block that FindBlock returns is the only one that fits."""
    sketch, u = range(1, 2 * k, 2), choose(range(2 * k + 1))
    fitting = blocks_of(int.__lt__, sketch, u)
    found = find_order_block(int.__lt__, sketch, u)
    require(fitting == [found], "the blocks that fit are not just this one", u=u, fitting=fitting)


@fidelity(
    "3.4/large",
    EXACT,
    scope="one seeded order with names past $2^64$; a sketch of {members} vertices; $u$ at both "
    "ends, round each power of two and at random",
    bounds={"members": (WIDE, 2**19)},
    legal={"members": (1, 2**20)},
    reading="repaired",
    covers=[find_order_block, Blocks],
)
def a_long_sketch_places_the_vertex(members: int) -> None:
    r"""On a long sketch, both forms of FindBlock give the block, within $2 + \log k$
    comparisons."""
    rng = generator("order")
    less = Ranking(rng, 2 * members + 1)
    sketch = tuple(less.names[1::2])
    # A table is slow to make, so there is one. It asks the counted oracle of the latest run.
    oracles: list[Less] = []
    table = Blocks(lambda u, v: oracles[-1](u, v), sketch)

    def by_table(counted: Less, _: Sketch, u: int) -> int:
        oracles.append(counted)
        return table[u]

    for rank in landmarks(rng, len(less.names)):
        for find in find_order_block, by_table:
            count()
            FIND_ORDER_BLOCK.run(find, less, sketch, less.names[rank], known=ALL)
