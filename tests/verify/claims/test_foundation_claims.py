"""Bugs in the constants, and in the code that stands around the paper's algorithms."""

import pytest

from dltest import bits, cost, evidence, learners, lists, oracles, rows, run, stages
from dltest.constants import Size, evaluate
from dltest.general.tester import rounds
from dltest.general.truncate import differ_often
from dltest.instances import base, far, shattering
from dltest.monotone import tester
from dltest.monotone.atlas import Atlas
from dltest.monotone.preprocess import often_probed, sketch_samples
from dltest.ordering.cycles import find_long_edge
from dltest.ordering.sketch import build_order_sketch
from planting import Plant

NO_EPS = Size.__call__, "gap**self.per_eps", "gap**0"
LATE_GROWTH = Size.__call__, "self.power.numerator)", "self.power.numerator * (n < 2**200))"
FLOOR_FIRST = Size.__call__, "max(ceil(+value),", "(min if self.floor else max)(ceil(+value),"

PLANTS = [
    Plant("1.1/paper-sizes", *NO_EPS),
    Plant("3.1/paper-sizes", *FLOOR_FIRST),
    Plant("4.1/paper-sizes", *LATE_GROWTH),
    Plant("1.1/practical-sizes", *NO_EPS),
    Plant("3.1/practical-sizes", *NO_EPS),
    Plant("4.1/practical-sizes", *FLOOR_FIRST),
    Plant("1.1/front-door", run.run_tester, "accept and certificate", "accept and False"),
    Plant("1.1/front-door-large", run._run_list, "f.rows(), s", "list(f.rows())[:1024], s"),
    Plant("1.1/options", run.run_tester, "Setting(n, eps,", "Setting(n, 2 * eps,"),
    Plant("1.1/samples", oracles.Sampler.string, "return int(x)", "return int(x) % 2**1024"),
    Plant("1.1/ties", run._run_order, "refuse_ties(less, sampler)", "pass"),
    Plant("1.1/same-run", run.run_tester, "least=0))", "least=0) + 1)"),
    Plant("1.1/strings", bits.unpacked_support, '"little"', '"big"'),
    Plant("1.1/lists", lists.DecisionList.__call__, "x ^ negated", "x ^ negated % 2**64"),
    Plant("1.1/fit", evidence.minimal_conflict, "while step > 1", "while step > 2"),
    Plant("1.1/fit-large", evidence._chunked, "len(trees), _CHUNK", "min(len(trees), 256), _CHUNK"),
    Plant("1.1/learner-sizes", learners.occam_size, "4 * n", "2 * n"),
    Plant("1.1/learners", learners.learn_order, "(setting.eps))", "(setting.eps) - 1)"),
    Plant("1.1/families", far._one_heavy, "[float(eps)]", "[float(eps) / 9]"),
    Plant("1.1/family-ranges", base.Family.allows, "n <= self.max_n", "n < self.max_n"),
    Plant("1.1/family-aims", tester.run_stages, "STAGES.items()", "[*STAGES.items()][:5]"),
    Plant("1.1/uniform-strings", base.random_string, "n // 64 + 1", "n // 65 + 1"),
    Plant("1.1/own-sizes", evaluate, "constants.type2_p != PRACTICAL.type2_p", "True"),
    Plant("1.1/memory", oracles.FunctionOracle.__call__, ">= self._room", ">= 2**16"),
    Plant("1.1/samples", oracles.Sampler.pair, "return int(u), int(v)", "return u, v"),
    Plant("1.1/answers", rows.to_row, ".astype(np.int64)", ".astype(np.uint64)"),
    Plant("1.1/same-r", rounds, "draws(draw, sizes.rounds)", "set(draws(draw, sizes.rounds))"),
    Plant("1.1/family-seeds", base.Family.build, "least=0), 1]", "least=0)]"),
    Plant("8.5/wide-labels", shattering.large_support, "get(key(x), 0)", "get(key(x | 1), 0)"),
    Plant("1.1/last-of-many", Atlas.locate_all, "distinct(samples)", "distinct(samples)[:65536]"),
    Plant("1.1/last-of-many", learners.learn_list, "conflict(rows,", "conflict(rows[-4096:],"),
    Plant("1.1/last-of-many", stages.draws, "range(count)", "range(min(count, 2**20))"),
    Plant("1.1/last-of-many", sketch_samples, "distinct(samples)", "distinct(samples)[:65536]"),
    Plant("1.1/last-of-many", often_probed, "in variables)", "in variables[:65536])"),
    Plant("1.1/last-of-many", differ_often, "in samples", "in samples[:65536]"),
    Plant(
        "1.1/last-of-many", build_order_sketch, "fromkeys(vertices))", "fromkeys(vertices))[:65536]"
    ),
    Plant("1.1/last-of-many", find_long_edge, "in pairs", "in pairs[:65536]"),
    Plant("1.1/last-of-many", lists.DecisionList.__call__, "^ negated", "^ negated % 2**4096"),
    Plant("1.1/refusals", run.proximity, "float(eps) <= 1", "float(eps) <= 2"),
    Plant("1.1/answers", oracles._query, "int(bits.item())", "1"),
    Plant("1.1/fickle", run._run_list, "in rows:\n        f.c", "in rows[:3]:\n        f.c"),
    Plant("1.1/budget", oracles.Meter.check, "spent >= self", "spent > self"),
    Plant("1.1/late-round", run._rounds_until_refuted, "monotone=False", "monotone=True"),
    Plant("1.1/cost-bound", cost._amplified, "2 * s.majority - 1", "s.majority"),
    Plant("1.1/cost-estimate", cost._sorting, "_depth(count) + 2", "2"),
    Plant("1.1/crossover", cost.crossover, "return k if", "return k + 1 if"),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_the_check_notices(plant):
    plant.assert_caught()
