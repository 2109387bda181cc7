"""Section 5 as printed, where that differs from what ships."""

from dataclasses import replace

from dltest.bits import Bits, Oracle
from dltest.constants import PAPER, Size
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import try_shifts
from dltest.general.truncate import shifted
from dltest.oracles import Recorder
from dltest.stages import Decision, Draw, Setting

CONSTANTS = replace(PAPER, disagreements=Size(2, log=1, per_eps=1, source="printed"))
"""The paper's constants, with the threshold on line 6 of Algorithm 19 as it is printed."""


def check_dl(f: Oracle, draw: Draw[Bits], setting: Setting, r: Bits) -> Decision:
    """Algorithm 21, whose line 1 tests g under D itself."""
    g = Recorder(shifted(f, r))
    if monotone_dl_star(g, draw, setting):
        return Decision(True, "monotone-shift")
    return try_shifts(f, draw, setting, r, g.strings)
