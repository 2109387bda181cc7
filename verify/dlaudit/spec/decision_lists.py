"""The definitions of Section 5: which rule of a list fires, and which strings are late.

Places count from 0, and the default comes last. They depend on how the list is written.
"""

from dltest.bits import Bits
from dltest.lists import DecisionList

ON_LISTS = "decision lists"


def fired(f: DecisionList, x: Bits) -> int:
    """The paper's min(x): the place of the first rule that fires."""
    for place, (variable, when, _) in enumerate(f.rules):
        if x >> variable & 1 == when:
            return place
    return len(f.rules)


def rank(f: DecisionList, i: int) -> int:
    """The place of the rule of variable i, or of the default if it has none."""
    for place, rule in enumerate(f.rules):
        if rule.variable == i:
            return place
    return len(f.rules)


def is_late(f: DecisionList, r: Bits, x: Bits) -> bool:
    """x fires after r. If it fires before r, it is early."""
    return fired(f, r) < fired(f, x)
