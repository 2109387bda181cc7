"""Theorem 4.1 on lists: which stages can reject one."""

from collections import Counter
from functools import partial

from dlaudit.claims.declare import MONOTONE_LISTS, claim, up_to
from dlaudit.engines.assertions import require
from dlaudit.harness.small_lists import SMALL_LISTS, never_rejects
from dlaudit.harness.stages import run_core
from dlaudit.stories import stages
from dlaudit.stories.telling import tell
from dltest.bits import Bits, Oracle, unit
from dltest.monotone.atlas import Atlas

_OTHER_STAGES = ["nil", "type-1", "type-3", "type-4", "type-5"]

_only_type2 = partial(
    claim,
    engine=MONOTONE_LISTS,
    bounds={"n": (4, 4)},
    cases=up_to(n=2),
    part="proof",
    erratum="completeness-needs-good-l",
)


@_only_type2(
    "4.1/only-type-2",
    scope=SMALL_LISTS % "every $L$ and every cap from 1, which is far below the printed cap",
    refuted=True,
)
def only_type2_rejects(f: Oracle, n: int) -> None:
    """Whatever $L$ FindBigBlocks returns, no stage but TestType-2 rejects a monotone list."""
    never_rejects(f, n, _OTHER_STAGES, good=False, repaired=_accepts_once_l_is_good)


def _accepts_once_l_is_good(atlas: Atlas, samples: list[Bits], n: int) -> None:
    sizes, blocks = Counter(atlas.block(unit(i)) for i in range(n)), range(len(atlas.sketch) + 2)
    big = [block for block in blocks if atlas.is_big(block) or sizes[block] > atlas.cap]
    good = Atlas(atlas.f, atlas.sketch, big, atlas.cap)
    tell(stages.on_samples, good, samples, _OTHER_STAGES, n)
    for stage in _OTHER_STAGES:
        require(not run_core(stage, good, samples, samples), f"{stage} rejects a monotone list")


@_only_type2(
    "4.1/only-type-2-if-good",
    scope=SMALL_LISTS % "every good $L$",
    reading="repaired",
    reaches=["big blocks"],
)
def only_type2_rejects_if_l_is_good(f: Oracle, n: int) -> None:
    """If $L$ is good, no stage but TestType-2 rejects a monotone list, the nil test included."""
    never_rejects(f, n, _OTHER_STAGES)
