"""Would a plain scan do as FindBlock? It would."""

from dlaudit.claims import MONOTONE_LISTS, claim, reach, require, unit_sketch, up_to
from dltest import find_block


def scan(f, sketch, x):
    """The block before the first member that x prevails over, or else one of the last two."""
    for place, member in enumerate(sketch):
        if f(member) != f(x) == f(member | x):
            return place
    return len(sketch) + (f(sketch[-1]) != f(x))


@claim(
    "mine/scan",
    MONOTONE_LISTS,
    scope="sketches of up to {k} variables, and x one more",
    bounds={"k": (6, 12)},
    cases=up_to(k=2),
    reaches=["last block"],
)
def a_scan_agrees_with_find_block(f, k):
    """A scan gives the block that Algorithm 9 gives."""
    sketch, x = unit_sketch(f, k), 1 << k
    block = scan(f, sketch, x)
    require(block == find_block(f, sketch, x), "the blocks differ", scan=block)
    reach("last block", block == k + 1)
