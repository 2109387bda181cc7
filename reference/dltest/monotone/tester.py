"""Algorithm 12, and the sampling wrappers of Algorithms 13 to 17."""

from collections.abc import Callable

from dltest.bits import Bits, Oracle, distinct
from dltest.constants import Constants
from dltest.monotone import cycles
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.cycles import Violation
from dltest.monotone.preprocess import preprocess
from dltest.stages import Decision, Draw, Setting, draws


def monotone_dl(f: Oracle, draw: Draw[Bits], setting: Setting) -> Decision:
    """Tell monotone decision lists from functions that are eps-far from them.

    Algorithm 12. A rejection proves that f is no monotone list, with two exceptions: TestType-2,
    and the unlikely event that a block outside L holds more than `cap` variables.
    """
    atlas = preprocess(f, draw, setting)
    if isinstance(atlas, Decision):
        return atlas
    return run_stages(atlas, draw, setting.sizes)


def run_stages(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> Decision:
    """Algorithm 12 after Preprocess."""
    try:
        for stage, run in STAGES.items():
            if run(atlas, draw, sizes):
                return Decision(False, stage)
    except NilIndex:
        return Decision(False, "nil")
    return Decision(True, "all-stages")


def run_nil(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> None:
    """Algorithm 12, line 8. It rejects by raising `NilIndex`."""
    cycles.find_nil(atlas, draws(draw, sizes.nil))


def run_type1(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> Violation | None:
    """Algorithm 13."""
    return cycles.find_type1(atlas, draws(draw, sizes.type1), draws(draw, sizes.type1))


def run_type2(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> Violation | None:
    """Algorithm 14. Only a member of Q in a big block just above one of P's can matter."""
    ps = list(draws(draw, sizes.type2_p))
    blocks = map(atlas.block, distinct(ps))
    above = {b - 1 for b in blocks if atlas.is_big(b) and atlas.is_big(b - 1)}
    if not above:
        return None
    qs = distinct(draws(draw, sizes.type2_q))
    return cycles.find_type2(
        atlas, ps, (y for y in qs if atlas.block(y) in above), sizes.type2_hits
    )


def run_type3(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> Violation | None:
    """Algorithm 15."""
    return cycles.find_type3(atlas, draws(draw, sizes.type3), draws(draw, sizes.type3))


def run_type4(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> Violation | None:
    """Algorithm 16."""
    return cycles.find_type4(atlas, draws(draw, sizes.type4))


def run_type5(atlas: Atlas, draw: Draw[Bits], sizes: Constants[int]) -> Violation | None:
    """Algorithm 17."""
    return cycles.find_type5(atlas, draws(draw, sizes.type5))


STAGES: dict[str, Callable[[Atlas, Draw[Bits], Constants[int]], Violation | None]] = {
    "nil": run_nil,
    "type-1": run_type1,
    "type-2": run_type2,
    "type-3": run_type3,
    "type-4": run_type4,
    "type-5": run_type5,
}
