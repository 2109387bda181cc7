"""Algorithm 6, Preprocess, up to its call of FindBigBlocks, and the events of Definition 4.7."""

from collections.abc import Iterable, Sequence

from dlaudit.engines.source.formulas import unit
from dlaudit.spec.build_sketch import has_both_values
from dlaudit.spec.lists import prevails
from dltest.bits import Bits, Oracle
from dltest.monotone.blocks import find_block
from dltest.monotone.sketch import build_sketch
from dltest.stages import Decision


def sketch_from(f: Oracle, drawn: Iterable[Bits]) -> tuple[Bits, ...] | Decision:
    """It accepts if its nonzero samples have one value, and rejects if Sketch fails on them."""
    t = [x for x in drawn if x]
    if not has_both_values(f, t):
        return Decision(True, "one-value")
    return build_sketch(f, t) or Decision(False, "sketch")


def lies_between(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int, i: int) -> bool:
    """The variable i loses to x, and prevails over the member of x's block."""
    has_member = 1 <= block <= len(sketch)
    return has_member and prevails(f, x, unit(i)) and prevails(f, unit(i), sketch[block - 1])


def event_of(f: Oracle, sketch: Sequence[Bits], x: Bits, n: int) -> str | None:
    """The event that x is in, if any. A sketch is scattered if each is light in every block."""
    block = find_block(f, sketch, x)
    if block == len(sketch) + 1:
        return "last block"
    between = any(lies_between(f, sketch, x, block, i) for i in range(n))
    return "variable in between" if between else None
