"""The learners that users may run in place of the paper's testers."""

from fractions import Fraction
from functools import partial
from itertools import cycle, islice, pairwise
from typing import Any

from dlaudit.engines.assertions import choose, require
from dlaudit.engines.intervals import at_most, enclose, ln
from dlaudit.engines.trials import generator
from dlaudit.harness.large import Layers, shuffled
from dlaudit.harness.size_formulas import GRID, grid
from dlaudit.harness.stand_ins import Script
from dlaudit.selfchecks import self_check
from dltest.constants import PRACTICAL
from dltest.learners import check_size, learn_list, learn_monotone, learn_order, occam_size
from dltest.stages import Setting


@self_check("1.1/learner-sizes", scope=GRID + "; n up to 2^40", covers=[check_size, occam_size])
def the_samples_expose_a_far_input() -> None:
    """By exp(-eps m), a wrong hypothesis survives with chance 1/100, and so do all 2 (4n)^n lists
    together. One sample fewer would not give that bound."""
    for point in (point for point in grid() if point.size <= 2**40):
        lists = ln(2) + ln(4 * point.size) * point.size
        for size, need in (check_size(point.gap), ln(100)), (occam_size(*point), ln(100) + lists):
            slack = need * enclose(Fraction(1, 10**14))
            is_least = at_most(point.eps * (size - 1), need + slack)
            point.require(at_most(need - slack, point.eps * size) and is_least, "the size is wrong")


@self_check(
    "1.1/learners",
    scope="n = 3, 9, 70 and {n}, eps = 1/2; a seeded member, and an input that differs from it on "
    "one sample alone, which comes first, last or halfway",
    bounds={"n": (270, 1100)},
    legal={"n": (3, 2**14)},
    cases=lambda n: ({"n": size} for size in (3, 9, 70, n)),
    covers=[learn_order, learn_monotone, learn_list],
)
def each_sample_is_checked(n: int) -> None:
    """Each learner accepts a member after all its samples, and rejects on any one that is off."""
    learner: Any = choose([learn_order, learn_monotone, learn_list])
    rng = generator(f"n = {n}")
    order, size = shuffled(rng, range(n)), check_size(0.5)
    member: Any = Layers([order[:-3][: n // 2], *([i] for i in order[n // 2 : -3]), order[-3:]], 1)
    a, b = (1 << i for i in order[-2:])
    odd: Any = a | b
    usual: list[Any] = [0, a, b, *(1 << i | a for i in order[:-2])]
    if learner is learn_order:
        rank = {u: place for place, u in enumerate(order)}
        usual, odd = [(order[1], order[0]), *pairwise(order)], (order[0], order[-1])
        member = lambda u, v: rank[u] < rank[v]  # noqa: E731
    elif learner is learn_list:
        size, negated, plain = occam_size(n, 0.5), sum(1 << i for i in order[::2]), member
        usual, odd = [x ^ negated for x in usual], odd ^ negated
        member = lambda x: plain(x ^ negated)  # noqa: E731
    else:
        usual = [1 << max(order[: n // 2]), 1 << min(order[: n // 2]), *usual]
    samples = list(islice(cycle(usual), size))
    setting = Setting(n, 0.5, PRACTICAL, rng)
    draw = Script(samples)
    require(learner(member, draw, setting) == (True, "learner"), "a member is rejected")
    require(draw.drawn == size, "it draws too few samples", drawn=draw.drawn)

    def wrong(draw: Script[Any], *x: int) -> Any:
        return member(*x) ^ (draw.drawn > 0 and x in (odd, (odd,)))

    for place in 0, size // 2, size - 1:
        draw = Script([*samples[:place], odd, *samples[place + 1 :]])
        found = learner(partial(wrong, draw), draw, setting)
        require(found == (False, "learner"), "a sample is not checked", place=place)
