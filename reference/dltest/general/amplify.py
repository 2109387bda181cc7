"""MonotoneDL*, the amplified monotone tester that Section 5 builds on."""

from collections.abc import Iterable

from dltest.bits import Bits, Oracle, distinct
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.cycles import find_type1
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.tester import monotone_dl
from dltest.stages import Decision, Draw, Setting, draws, vote


def monotone_dl_star(f: Oracle, draw: Draw[Bits], setting: Setting) -> Decision:
    """The majority answer of Algorithm 12, after screening on ever larger samples."""
    sizes = setting.sizes
    count = 8
    while count <= sizes.screen:
        if not screen(f, draws(draw, count)):
            return Decision(False, "screen")
        count *= 3
    return vote(lambda: monotone_dl(f, draw, setting), sizes.majority, 2 * sizes.majority - 1)


def screen(f: Oracle, samples: Iterable[Bits]) -> bool:
    """Run Sketch, the nil test and TestType-1 on one small sample, with every block big.

    This step is not in the paper, and `PAPER` turns it off. Every monotone list passes it, so it
    weakens no guarantee. It saves time: most strings r make a function that fails it at once.
    """
    strings = distinct(samples)
    sketch = sketch_samples(f, strings)
    if isinstance(sketch, Decision):
        return sketch.accept
    try:
        return not find_type1(Atlas(f, sketch, range(len(sketch) + 2), cap=0), strings, strings)
    except NilIndex:
        return False
