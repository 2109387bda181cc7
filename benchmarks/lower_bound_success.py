"""Success at telling Section 7's YES instances from its NO instances, against the calls spent.

"monotone" is Algorithm 12 at eps = 0.25 with every practical sample size times `size`. "collision"
is a test made for these instances alone: it queries `size` samples, and says YES if two of one
value share exactly one variable. `calls` is the mean of queries plus samples. `success` is the
share of right answers over equally many fresh YES and NO instances, so guessing scores 0.5; `low`
and `high` are its two-sided 95% Clopper-Pearson interval.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from statistics import fmean
from typing import Any

import numpy as np
from measuring import interval, run_on, save, seed_for

from dltest.bits import distinct, support
from dltest.constants import PRACTICAL, Size
from dltest.instances import FAMILIES, Family

EPS, TRIALS = 0.25, 50
SIZES = (256, 1024, 4096)
SAMPLE_SIZES = ("sketch", "probes", "nil", "type1", "type2_p", "type2_q", "type3", "type4", "type5")


def scaled(size: Size, factor: float) -> Size:
    floor = size.floor and scaled(size.floor, factor)
    return replace(size, coefficient=size.coefficient * factor, floor=floor)


def monotone(family: Family, n: int, factor: float, seed: int) -> tuple[bool, int]:
    sizes = {name: scaled(getattr(PRACTICAL, name), factor) for name in SAMPLE_SIZES}
    run = run_on(family, "monotone", n, EPS, seed, constants=replace(PRACTICAL, **sizes))
    return run.accept, run.queries + run.samples


def collision(family: Family, n: int, samples: int, seed: int) -> tuple[bool, int]:
    instance, rng = family.build(n, EPS, seed), np.random.default_rng(seed)
    strings = distinct(instance.sample(rng) for _ in range(samples))
    uses = Counter((i, instance.oracle(x)) for x in strings for i in support(x))
    return max(uses.values()) > 1, len(strings) + samples


def point(tester: Callable[..., tuple[bool, int]], n: int, size: float) -> dict[str, Any]:
    right, calls = 0, []
    for family in FAMILIES["section-7-yes"], FAMILIES["section-7-no"]:
        for number in range(TRIALS):
            seed = seed_for("lower_bound_success", tester.__name__, family.name, n, size, number)
            accept, spent = tester(family, n, size, seed)
            right += accept != family.far
            calls.append(spent)
    where = {"tester": tester.__name__, "n": n, "size": size, "calls": round(fmean(calls), 1)}
    return (
        where | {"trials": len(calls), "success": right / len(calls)} | interval(right, len(calls))
    )


def main() -> None:
    points = [point(monotone, n, 2**-k) for n in SIZES for k in range(10, 2, -1)]
    points += [point(collision, n, round(2**k * n**0.5)) for n in SIZES for k in range(-3, 4)]
    save("lower_bound_success", __doc__, points=points)


if __name__ == "__main__":
    main()
