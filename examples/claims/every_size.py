"""Does the order of the blocks tell which of two strings prevails? For sketches of every length."""

from dlaudit.claims import (
    PROOF,
    UnknownList,
    UnknownSketch,
    assume,
    claim,
    integer,
    is_block,
    require,
    unknown_string,
)


def ordered(gap):
    f, x, y = UnknownList(), unknown_string("x"), unknown_string("y")
    sketch, a, b = UnknownSketch(f, integer("k")), integer("a"), integer("b")
    assume(is_block(f, sketch, x, a) & is_block(f, sketch, y, b) & (a + gap <= b))
    require(f(x | y) == f(x), "y prevails")


@claim("mine/three-apart", PROOF, scope="every monotone list, every sketch, all x and y")
def blocks_three_apart_are_ordered():
    """If the block of y is three or more after that of x, their union has the value of x."""
    ordered(3)


@claim("mine/one-apart", PROOF, scope="the same", refuted=True)
def adjacent_blocks_are_ordered():
    """The same, for any later block."""
    ordered(1)
