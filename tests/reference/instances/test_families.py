from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil, floor

import numpy as np
import pytest

from dlaudit.distance import list_distance, order_distance
from dltest import InputError, fit, run_tester
from dltest.constants import PRACTICAL
from dltest.evidence import minimal_conflict
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import choose_shifts
from dltest.general.truncate import shifted, shifted_draw
from dltest.instances import FAMILIES, families_for
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.tester import STAGES
from dltest.oracles import Recorder
from dltest.stages import Setting

MEMBERS = [name for name, family in FAMILIES.items() if not family.far]
ANCHORED = [name for name in FAMILIES if name.startswith(("past-sketch", "spread"))]
EXACTLY_FAR = [name for name in FAMILIES if name not in [*MEMBERS, *ANCHORED, "section-8-large"]]


class Replay:
    """A generator that follows a script of choices, and notes the choices that it passed over."""

    def __init__(self, script, bits):
        self.script, self.taken, self.others = script, [], []
        self.chance, self.bits, self.bit_generator = Fraction(1), bits, self

    def choose(self, chances):
        if len(self.taken) < len(self.script):
            choice = self.script[len(self.taken)]
        else:
            choice = 0
            self.others += [[*self.taken, other] for other in range(1, len(chances))]
        self.taken.append(choice)
        self.chance *= chances[choice]
        return choice

    def random(self):
        return Uniform(self, Fraction(0), Fraction(1))

    def random_raw(self):
        return self.choose([Fraction(1, 2**self.bits)] * 2**self.bits)


@dataclass
class Uniform:
    """A uniform number in an interval, which narrows each time that it is looked at."""

    rng: Replay
    low: Fraction
    high: Fraction

    def __mul__(self, factor):
        factor = Fraction(factor).limit_denominator(10**6)
        return Uniform(self.rng, self.low * factor, self.high * factor)

    def __truediv__(self, divisor):
        return self * (1 / divisor)

    def __lt__(self, cut):
        cut = Fraction(cut).limit_denominator(10**6)
        self.narrow([cut])
        return self.high <= cut

    def __int__(self):
        self.narrow(range(floor(self.low), ceil(self.high)))
        return floor(self.low)

    def narrow(self, cuts):
        ends = [self.low, *(cut for cut in cuts if self.low < cut < self.high), self.high]
        part = self.rng.choose([Fraction(gap) / (self.high - self.low) for gap in np.diff(ends)])
        self.low, self.high = ends[part : part + 2]


def exact_distribution(instance):
    law, scripts = Counter(), [[]]
    while scripts:
        rng = Replay(scripts.pop(), instance.n)
        drawn = instance.sample(rng)
        law[drawn] += rng.chance
        scripts += rng.others
    assert sum(law.values()) == 1
    return law


def true_distance(instance, kind, law):
    ask = instance.oracle
    if kind == "order":
        found = order_distance([(u, v, p) if ask(u, v) else (v, u, p) for (u, v), p in law.items()])
    else:
        rows = [(x, ask(x), p) for x, p in law.items()]
        found = list_distance(rows, instance.n, monotone=kind == "monotone")
    assert found.exact
    return found.distance


def setting(n, eps, seed):
    return Setting(n, eps, PRACTICAL, np.random.default_rng(seed))


@pytest.mark.parametrize("name", EXACTLY_FAR)
@pytest.mark.parametrize("eps", [0.05, 0.2])
def test_a_far_family_is_at_exactly_its_stated_distance(name, eps):
    family = FAMILIES[name]
    extra = 2 if "gated" in name else 4 if family.min_n < 8 else 8
    for n in family.min_n, family.min_n + extra:
        instance = family.build(n, eps, seed=n)
        law = exact_distribution(instance)
        assert instance.distance >= Fraction(str(eps))
        for kind in family.kinds:
            assert true_distance(instance, kind, law) == instance.distance


@pytest.mark.parametrize("name", ANCHORED)
def test_an_anchored_family_is_at_exactly_its_stated_distance(name):
    """Conflicts that share no mass bound it from below, and a list for the rest from above."""
    family, eps = FAMILIES[name], Fraction(1, 5)
    n = family.min_n
    instance, bare = (family.builder(n, e, np.random.default_rng(1)) for e in (eps, Fraction(1, 4)))
    law, cycles = exact_distribution(instance), exact_distribution(bare)
    left, cores = Counter({(x, instance.oracle(x)): law[x] for x in +cycles}), []
    while fit(list(left), n) is None:
        cores.append(minimal_conflict(list(left), n, monotone=False))
        left -= Counter(dict.fromkeys(cores[-1], min(left[row] for row in cores[-1])))
    assert (4 * eps - left.total()) / 4 == eps == instance.distance
    dropped = {max(x for x, _ in core) for core in cores}
    assert sum(law[x] for x in dropped) == eps
    assert fit([(x, instance.oracle(x)) for x in law if x not in dropped], n, monotone=True)


@pytest.mark.parametrize("name", MEMBERS)
@pytest.mark.parametrize("seed", range(3))
def test_a_member_is_in_its_class_on_every_input(name, seed):
    family, n = FAMILIES[name], 9
    ask = family.build(n, 0.1, seed).oracle
    if family.kinds == ("order",):
        assert all(ask(u, v) != ask(v, u) for u, v in combinations(range(n), 2))
        scores = [sum(ask(u, v) for v in range(n) if v != u) for u in range(n)]
        assert sorted(scores) == list(range(n))
    else:
        rows = [(x, ask(x)) for x in range(2**n)]
        assert fit(rows, n, monotone="monotone" in family.kinds) is not None


def test_the_large_support_of_section_8_holds_enough_disjoint_conflicts():
    instance = FAMILIES["section-8-large"].build(128, 0.004)
    rows, needed = list(instance.rows), ceil(len(instance.rows) * instance.distance)
    for _ in range(needed):
        core = minimal_conflict(rows, 128, monotone=False)
        assert fit(core, 128) is None
        rows = [row for row in rows if row not in core]


def rejects(stage, instance, seed):
    s = setting(instance.n, 0.1, seed)
    atlas = Atlas(instance.oracle, instance.sketch, instance.big_blocks, s.sizes.cap)
    try:
        return stage if STAGES[stage](atlas, lambda: instance.sample(s.rng), s.sizes) else None
    except NilIndex:
        return "nil"


@pytest.mark.parametrize("name", STAGES)
def test_under_its_own_sketch_a_cycle_family_passes_every_stage_before_its_own(name):
    instance = FAMILIES[name].build(40, 0.1, seed=1)
    verdicts = (rejects(stage, instance, seed=1) for stage in STAGES)
    assert next(filter(None, verdicts)) == FAMILIES[name].aim


@pytest.mark.parametrize(("name", "n"), [("local-triangles", 10**5), ("long-triangles", 10**3)])
def test_triangles_reach_their_stage(name, n):
    instance = FAMILIES[name].build(n, 0.3)
    outcome = run_tester(instance.oracle, instance.sample, n, kind="order", eps=0.3)
    assert outcome.stage == FAMILIES[name].aim


@pytest.mark.parametrize("name", ["xor", "nil-search", "flipped-index"])
@pytest.mark.parametrize("seed", range(5))
def test_a_branch_family_takes_check_dl_to_its_branch(name, seed):
    instance, s = FAMILIES[name].build(6, 0.1, seed), setting(6, 0.1, seed)
    (r, _), *_ = exact_distribution(instance).most_common()
    g = Recorder(shifted(instance.oracle, r))
    assert not monotone_dl_star(g, shifted_draw(lambda: instance.sample(s.rng), r), s)
    assert FAMILIES[name].aim in dict(choose_shifts(instance.oracle, r, g.strings))


def test_the_first_line_of_check_dl_misses_its_family_unless_the_samples_are_shifted():
    instance, s = FAMILIES["monotone-shift"].build(6, 0.1), setting(6, 0.1, 0)
    (r, _), *_ = exact_distribution(instance).most_common()
    g, draw = shifted(instance.oracle, r), lambda: instance.sample(s.rng)
    assert monotone_dl_star(g, draw, s)
    assert not monotone_dl_star(g, shifted_draw(draw, r), s)


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_a_seed_fixes_the_instance_at_a_large_n(family):
    n = 10**12 if "order" in family.kinds else 700
    first, second = (family.build(n, 0.004, seed=3) for _ in range(2))
    for seed in range(20):
        drawn = first.sample(np.random.default_rng(seed))
        assert drawn == second.sample(np.random.default_rng(seed))
        arguments = drawn if "order" in family.kinds else [drawn]
        assert first.oracle(*arguments) == second.oracle(*arguments)


def test_a_family_says_which_sizes_it_has():
    assert FAMILIES["five-cycles"] in families_for("order", 5, 0.2)
    assert FAMILIES["five-cycles"] not in families_for("order", 5, 0.25)
    with pytest.raises(InputError, match="five-cycles needs n from 5"):
        FAMILIES["five-cycles"].build(4, 0.1)
