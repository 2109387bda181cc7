"""A lower bound for lists, from cores: sets of rows that no list fits."""

from dlaudit.distance.deadline import Deadline
from dlaudit.distance.rowsets import Columns, Rows
from dltest.bits import support, unit


def pack_cores(table: Columns, limit: int, deadline: Deadline) -> list[tuple[Rows, int]]:
    """At most `limit` cores with shares, such that no row gives more than its weight in all.

    A list errs somewhere in each core, so it errs on at least the sum of the shares.
    """
    spare = list(table.weights)
    packing: list[tuple[Rows, int]] = []
    left = table.everything
    while len(packing) < limit and (left := table.settle(left)[0]) and not deadline.passed:
        core = _shrink(table, left, deadline)
        members = support(core)
        share = min(spare[row] for row in members)
        packing.append((core, share))
        for row in members:
            spare[row] -= share
            if not spare[row]:
                left ^= unit(row)
    return packing


def _shrink(table: Columns, core: Rows, deadline: Deadline) -> Rows:
    """Make `core` minimal, by dropping ever shorter runs of rows, the last rows first."""
    length = 1
    while length < core.bit_length() and not table.settle(core & unit(length) - 1)[0]:
        length *= 2
    core &= unit(length) - 1
    while (length := length // 2) and not deadline.passed:
        unseen = core
        while unseen and not deadline.passed:
            start = max(0, unseen.bit_length() - length)
            run = unseen >> start << start
            core = table.settle(core ^ run)[0] or core
            unseen = (unseen ^ run) & core
    return core
