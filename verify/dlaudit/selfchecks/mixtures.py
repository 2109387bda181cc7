"""Mixtures of cycles have their distance, split as they say, and meet the stages that they name."""

from fractions import Fraction

from dlaudit.claims.declare import TRIALS
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.whole_runs import whole_run
from dlaudit.selfchecks import self_check
from dlaudit.selfchecks.families import EPS, law_of
from dltest.instances.base import below
from dltest.instances.mixtures import CYCLES, Part, mixed


@self_check(
    "1.1/mixture-distances",
    scope=r"each kind of cycle alone, and all with unequal shares; $n = 96$, "
    r"$\varepsilon = 1/16$, one seed; every outcome of a sample",
    covers=[mixed],
)
def a_mixture_is_as_far_as_it_says() -> None:
    """Its exact distance from monotone lists is the stated one. With one copy of each kind, the
    strings of that copy have its share of the distance."""
    together = {name: Fraction(i, 28) for i, name in enumerate(CYCLES, 1)}
    shares = choose([together, *({name: Fraction(1)} for name in CYCLES)])
    spread = choose([0, 1 / len(shares)] if shares is together else [1])
    parts = {name: Part(share, spread) for name, share in shares.items()}
    law = law_of(given := mixed(parts)(96, EPS, generator("instance")))
    found = list_distance({(x, given.oracle(x)): p for x, p in law.items()}, 96, monotone=True)
    require(EPS == found.lower_bound == found.distance == given.distance, "the distance is another")
    for name, share in shares.items():
        strings = [*law.values()].count(EPS * share)
        is_whole = strings == len(CYCLES[name].group.strings)
        require(is_whole != bool(spread), "a part has another share or spread", part=name)


@self_check(
    "1.1/mixture-aims",
    engine=TRIALS,
    scope=r"each kind of cycle alone; $n = 96$, $\varepsilon = 0.1$; up to 12 runs",
    covers=[mixed],
)
def each_cycle_meets_its_stage() -> None:
    """Some whole run of the monotone tester ends at the stage of the cycle. Cycles through $N(L)$
    that have the whole distance make $L$ grow, and so become cycles of type 2."""
    cycle, rng = choose(list(CYCLES)), generator("mixtures")
    stage = "type-2" if cycle == "neighbours" else cycle
    builder = mixed({cycle: Part(Fraction(1), spread=0 if stage == "type-2" else 0.5)})

    def ends_there() -> bool:
        count()
        run = whole_run("monotone", builder(96, Fraction(1, 10), rng), 0.1, below(rng, 2**32))
        return run.decision == (False, stage)

    require(any(ends_there() for _ in range(12)), "another stage decides", cycle=cycle)
