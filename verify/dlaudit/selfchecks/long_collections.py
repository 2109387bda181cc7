"""Collections that the testers keep, at a length past 16 bits, where the last item decides."""

from collections.abc import Callable
from functools import partial, reduce
from itertools import chain, cycle
from operator import or_

from dlaudit.engines.assertions import require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import around_powers
from dlaudit.harness.large_samples import Haystack, big_for
from dlaudit.harness.stages import rejects_samples
from dlaudit.harness.stand_ins import Script
from dlaudit.harness.whole_runs import LIST_STAGES
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dltest import DecisionList, Rule, fit
from dltest.bits import Bits, Oracle
from dltest.constants import PRACTICAL
from dltest.evidence import conflict, find_cycle
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import check_dl
from dltest.general.search import index_search
from dltest.general.truncate import run_test_dl
from dltest.learners import learn_list, learn_order, occam_size
from dltest.monotone.atlas import Atlas, Located
from dltest.monotone.preprocess import grow, often_probed, sketch_samples
from dltest.oracles import Meter, OrderOracle
from dltest.ordering.sketch import build_order_sketch
from dltest.stages import Setting, draws


def _stage(stage: str, size: int) -> bool:
    """A violation follows many strings that have one deciding variable, which the atlas is told."""
    f = Haystack(generator("needle"), 5, 0, hay=1)
    straw, needle = f.hay(4), f.needle(stage, 4)
    filed = f(straw), 4, straw.bit_length() - 1

    class Told(Atlas):
        def place(self, x: Bits) -> Located:
            return Located(x, *filed) if x >> f.n else super().place(x)

        def block(self, x: Bits) -> int:
            return 4 if x >> f.n else super().block(x)

    samples = [*(straw | j << f.n for j in range(1, size)), *needle]
    return rejects_samples(stage, Told(f, f.sketch, big_for(stage, 5), cap=4), samples)


def _lowest_bit(x: Bits) -> int:
    return x & 1


def _sketch(size: int) -> bool:
    """The last string of value 0 has a variable of its own, and only the very last has value 1."""
    top = 2 << size.bit_length()
    zeros = [*range(2, 2 * size, 2), top]
    return sketch_samples(_lowest_bit, [*zeros, 1]) == (1, reduce(or_, zeros))


def _big_blocks(size: int) -> bool:
    probed = often_probed(_lowest_bit, [1, 2], [0] * size, size)
    return probed == {1} and 1 in grow(_lowest_bit, [1, 2], {2}, range(1, 2 * size, 2), size)


def _set_s(size: int) -> bool:
    """Line 1 of CheckDL asks about strings of one value, and IndexSearch must get each of them."""
    strings, searched = range(1, 2 * size, 2), set()

    def line_1(g: Oracle, *_: object) -> bool:
        return not all(map(g, strings))

    def search(f: Oracle, r: Bits, y: Bits) -> int:
        searched.add(y)
        return 0

    with (
        replaced(monotone_dl_star, line_1),
        replaced(index_search, search),
        replaced(run_test_dl, lambda *_: False),
    ):
        check_dl(_lowest_bit, Script([]), Setting(24, 1, PRACTICAL, generator("S")), 0)
    return searched == {*strings}


def _order_evidence(size: int) -> bool:
    """A triangle whose first edge and last have all the others between them."""
    less = OrderOracle(lambda u, v: (u < v) != ({u, v} == {0, 2}), 2**40, Meter())
    for pair in chain([(0, 1)], ((3, v) for v in range(4, 4 * size)), [(1, 2), (0, 2)]):
        less(*pair)
    return sorted(find_cycle(less.edges())) == [0, 1, 2]


def _order_learner(size: int) -> bool:
    pairs = [(u - 1, u) for u in around_powers(size - 1)]
    setting = Setting(size, 1 / len(pairs), PRACTICAL, generator("ranks"))
    return learn_order(int.__lt__, Script(cycle(pairs)), setting).accept


def _xor(x: Bits) -> int:
    return (x ^ x >> 1) & 1 if x < 4 else 0


def _rows(size: int) -> bool:
    """A conflict whose first row and last have all the others between them."""
    rows = [(x, _xor(x)) for x in chain([0], range(4, size + 4), [1, 2, 3])]
    n = size.bit_length() + 1
    eps = (occam_size(n, 1) - 1) / len(rows)  # So that the learner draws every row.
    setting = Setting(n, eps, PRACTICAL, generator("rows"))
    learnt = learn_list(_xor, Script(x for x, _ in cycle(rows)), setting)
    return bool(conflict(rows, n, monotone=False)) and not fit(rows, n) and not learnt


def _rules(size: int) -> bool:
    size = min(size, 2**13 + 1)  # Building a list takes time that is quadratic in n.
    f = DecisionList(size, (*(Rule(i, 1, 0) for i in range(size - 1)), Rule(size - 1, 0, 1)), 0)
    return (f(0), f(1 << size - 1), f(1 << size - 2)) == (1, 0, 0)


PARTS: dict[str, Callable[[int], bool]] = {
    **{stage: partial(_stage, stage) for stage in LIST_STAGES},
    "draws": lambda size: sum(draws(lambda: 1, 32 * size)) == 32 * size,
    "sketch": _sketch,
    "big blocks": _big_blocks,
    "set S": _set_s,
    "order sketch": lambda size: build_order_sketch(int.__lt__, range(size)) == (*range(size),),
    "order evidence": _order_evidence,
    "order learner": _order_learner,
    "rows": _rows,
    "rules": _rules,
}


@self_check(
    "1.1/last-of-many",
    scope="one input for each, with {size} probes, or different samples, pairs, vertices or rows; "
    "4 times as many edges for a cycle, and 32 times as many draws; up to 8,193 rules",
    bounds={"size": (2**16 + 1, 2**17 + 1)},
    legal={"size": (2**10, 2**22)},
    cases=lambda size: ({"size": size, "part": part} for part in PARTS),
    covers=[Atlas.locate_all, draws, sketch_samples, build_order_sketch, learn_list],
)
def no_collection_is_cut_short(size: int, part: str) -> None:
    """The stages of Algorithm 12, the sketch of an order, CheckDL's searches, and the searches for
    a fit, a cycle or an order each see the last of their samples."""
    require(PARTS[part](size), "the last item of a long collection is lost", part=part)
