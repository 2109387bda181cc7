"""Each self-check passes, and notices a planted bug."""

import pytest

from dlaudit.claims import all_checks
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import run_here
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.find_order_block import find_order_block_queries
from dltest import bits, cost, evidence, learners, lists, oracles, rows, run, stages
from dltest.constants import Size, evaluate
from dltest.general.amplify import monotone_dl_star, screen
from dltest.general.check import choose_shifts
from dltest.general.tester import decision_list
from dltest.general.truncate import run_test_dl, shifted
from dltest.instances import FAMILIES, base, far, members, mixtures, orders, past_sketch
from dltest.instances.lower_bound import Side
from dltest.monotone import cycles, tester
from dltest.monotone.atlas import Atlas
from dltest.monotone.pool import UnionPool
from dltest.monotone.preprocess import find_big_blocks, often_probed, sketch_samples
from dltest.monotone.variables import VariablePool
from dltest.ordering.sketch import build_order_sketch
from dltest.ordering.tester import total_ordering
from planting import Plant

NO_EPS = Size.__call__, "gap**self.per_eps", "gap**0"
FLOOR_FIRST = Size.__call__, "max(ceil(+value),", "(min if self.floor else max)(ceil(+value),"
SMALL = {"size": 129}
TRIANGLES = FAMILIES["local-triangles"].builder

PLANTS = [
    Plant("1.1/budget", oracles.Meter.check, "spent >= self", "spent > self"),
    Plant("1.1/refused-runs", run._refuse_if_too_costly, "prec=12", "prec=2"),
    Plant("1.1/default-budget", run.default_budget, "max(n, 4096)", "n"),
    Plant("1.1/memory", oracles.FunctionOracle.__call__, ">= self._room", ">= 2**16"),
    Plant("1.1/memory", oracles.FunctionOracle.__call__, "self._rows.clear()", "pass"),
    Plant("1.1/memory", oracles.OrderOracle.__call__, "self.confirm(u, v)", "pass"),
    Plant("1.1/late-round", run._rounds_until_refuted, "2 * examined", "4 * examined"),
    Plant("1.1/cost-bound", cost._depth, "max(count - 1, 0)", "int(float(max(count, 1)) - 1)"),
    Plant("1.1/cost-bound", cost._amplified, "2 * s.majority - 1", "s.majority"),
    Plant("1.1/cost-bound", find_block_queries, "return 4", "return 5"),
    Plant("1.1/cost-bound", find_order_block_queries, "return 2", "return 3"),
    Plant("1.1/cost-estimate", cost._sorting, "_depth(count) + 2", "2"),
    Plant("1.1/crossover", cost.crossover, "return k if", "return k + 1 if"),
    Plant("1.1/crossover", cost.crossover, "MAX_LOG_N + 1", "MAX_LOG_N // 2"),
    Plant(
        "1.1/each-stage-decides",
        monotone_dl_star,
        "return vote",
        "return Decision(True, '') or vote",
    ),
    Plant("1.1/any-setting", decision_list, "check))", "lambda *_: Decision(True, '')))"),
    Plant("1.1/family-list", base.Family.allows, "self.min_n <= n", "self.min_n < n"),
    Plant("1.1/families", base.shuffled, "rng.permutation(n)", "range(n)"),
    Plant("1.1/family-list", base.Family.build, "(str(eps))", "(eps).limit_denominator()"),
    Plant("1.1/family-list", base.Family.allows, "n <= self.max_n", "n < self.max_n"),
    Plant("1.1/uniform-strings", base.random_string, "n // 64 + 1", "n // 65 + 1"),
    Plant("1.1/family-seeds", base.Family.build, "least=0), 1]", "least=0)]"),
    Plant("1.1/far-distances", far._one_heavy, "[float(eps)]", "[float(eps) * 0.99]"),
    Plant("1.1/far-patterns", far._one_heavy, "1 - 3 * eps", "1 - 2 * eps"),
    Plant("1.1/far-gate", far.gated, "member.oracle(x >> 3)", "member.oracle(x % 2**64 >> 3)"),
    Plant("1.1/far-cycles", members.weighted, "rng.random() * whole", "rng.random() * whole * 0.9"),
    Plant("1.1/far-cycles", past_sketch._least, "return level", "return level + (level == 2)"),
    Plant("1.1/family-names", past_sketch._least, "if x & mask", "if x & (mask | 1)"),
    Plant("1.1/family-aims", tester.run_stages, "STAGES.items()", "[*STAGES.items()][:5]"),
    Plant("1.1/past-sketch", past_sketch._least, "x & mask", "x & mask and level != 3"),
    Plant("1.1/mixture-distances", mixtures._Layout.add, "self.special[key(strings[-1])] =", "_ ="),
    Plant("1.1/mixture-aims", mixtures._function, "held > half", "held > 99"),
    Plant("1.1/branch-aims", choose_shifts, "if shared is not None", "if False"),
    Plant("1.1/learner-sizes", learners.occam_size, "4 * n", "2 * n"),
    Plant("1.1/learners", learners.learn_order, "(setting.eps))", "(setting.eps) - 1)"),
    Plant("1.1/last-of-many", evidence.find_cycle, "in edges", "in list(edges)[-100_000:]"),
    Plant("1.1/last-of-many", learners.learn_order, "u: place", "u: place % 2**15"),
    Plant("1.1/last-of-many", choose_shifts, "for x in a:", "for x in a[:65536]:"),
    Plant("1.1/last-of-many", Atlas.locate_all, "distinct(samples)", "distinct(samples)[:65536]"),
    Plant("1.1/last-of-many", learners.learn_list, "conflict(rows,", "conflict(rows[-4096:],"),
    Plant("1.1/last-of-many", stages.draws, "range(count)", "range(min(count, 2**20))"),
    Plant("1.1/last-of-many", sketch_samples, "distinct(samples)", "distinct(samples)[:65536]"),
    Plant("1.1/last-of-many", often_probed, "in variables)", "in variables[:65536])"),
    Plant(
        "1.1/last-of-many", build_order_sketch, "fromkeys(vertices))", "fromkeys(vertices))[:65536]"
    ),
    Plant("1.1/last-of-many", lists.DecisionList.__call__, "^ negated", "^ negated % 2**4096"),
    Plant("1.1/random-lists", members.long_runs, "4 / n", "40 / n"),
    Plant("1.1/member-laws", members._by_depth, "& from_here[j]", "& from_here[j] & 15"),
    Plant("1.1/negated-laws", shifted, "f(x ^ z)", "f(x ^ z >> 1)"),
    Plant("1.1/hidden-runs", members.hidden_runs, "1.5 * n", "3 * n"),
    Plant("1.1/ladder", members.ladder, "length * max", "2 * length * max"),
    Plant("1.1/refusals", run.proximity, "float(eps) <= 1", "float(eps) <= 2"),
    Plant("1.1/answers", rows.to_row, ".astype(np.int64)", ".astype(np.uint64)"),
    Plant("1.1/answers", oracles._query, "int(bits.item())", "1"),
    Plant("1.1/fickle", run._run_list, "in rows:\n        f.c", "in rows[:3]:\n        f.c"),
    Plant("1.1/messages", oracles.printable, "if c.isprintable()", "if c.isascii()"),
    Plant("1.1/front-door", run.run_tester, "accept and certificate", "accept and False"),
    Plant("1.1/front-door", run._run_list, "f.rows(), s", "list(f.rows())[:1024], s"),
    Plant("1.1/options", run.run_tester, "Setting(n, eps,", "Setting(n, 2 * eps,"),
    Plant("1.1/late-round", run._rounds_until_refuted, "monotone=False", "monotone=True"),
    Plant("1.1/samples", oracles.Sampler.string, "return int(x)", "return int(x) % 2**1024"),
    Plant("1.1/samples", oracles.Sampler.pair, "return int(u), int(v)", "return u, v"),
    Plant("1.1/ties", run._run_order, "refuse_ties(less, sampler)", "pass"),
    Plant("1.1/fickle", run._run_order, "(v, w), (w, u):", "(v, w):"),
    Plant("1.1/same-run", run.run_tester, "least=0))", "least=0) + 1)"),
    Plant("1.1/any-setting", run_test_dl, "sizes.distance_draws", "sizes.distance_draws % 2**20"),
    Plant("1.1/any-setting", learners.learn_list, "drawn < total", "drawn < min(total, 10**9)"),
    Plant("1.1/practical-sizes", *NO_EPS),
    Plant("1.1/own-sizes", evaluate, "constants.type2_p != PRACTICAL.type2_p", "True"),
    Plant("1.1/measured-sizes", Size.__str__, "if self.floor else", "if False else"),
    Plant("1.1/written-sizes", Size.__str__, '"/eps" * self.per_eps', '"/eps"'),
    Plant("1.1/strings", bits.unpacked_support, '"little"', '"big"'),
    Plant("1.1/lists", lists.DecisionList.__call__, "x ^ negated", "x ^ negated % 2**64"),
    Plant("1.1/fit", evidence.minimal_conflict, "while step > 1", "while step > 2"),
    Plant("1.1/fit-large", evidence._chunked, "len(trees), _CHUNK", "min(len(trees), 256), _CHUNK"),
    Plant("1.1/long-conflict", evidence.minimal_conflict, "step > 1", "step > 1 + len(core) // 64"),
    Plant("3.1/each-stage-decides", total_ordering, "sizes.long_edges", "0"),
    Plant("3.1/instances", TRIANGLES, "max(0, size - 1 - slot)", "slot % size"),
    Plant("3.1/large-instances", orders._relabelled, "int(u) * scale", "int(u) * scale % 2**64"),
    Plant("3.1/large-instances", orders.skewed, "** rng.random()", "* rng.random() + 1"),
    Plant("3.1/random-names", orders._relabelled, "= below(rng, n), pow", "= 0, pow"),
    Plant("3.1/large-instances", TRIANGLES, "most or n", "most or 2"),
    Plant("3.1/any-setting", total_ordering, "sizes.local_edges", "min(sizes.local_edges, 10**9)"),
    Plant("3.1/practical-sizes", *NO_EPS),
    Plant("4.1/each-stage-decides", tester.run_stages, "STAGES.items()", "[*STAGES.items()][:5]"),
    Plant("4.1/no-idle-tuples", cycles.find_type1, "x.block - 2", "x.block + 2"),
    Plant("4.1/no-idle-tuples", Atlas.block, "if known else", "if False else"),
    Plant("4.1/any-setting", tester.run_stages, "if run(", "if len(atlas.big_blocks) < 5 and run("),
    Plant("4.1/any-setting", find_big_blocks, "=sizes.probes", "=min(sizes.probes, 4096)"),
    Plant("4.1/practical-sizes", *FLOOR_FIRST),
    Plant("4.4/union-pool", UnionPool.pop, "self._store(last, 0)", "pass"),
    Plant("4.4/union-pool", UnionPool.pop, "+ position", "+ position % 64", SMALL),
    Plant("4.10/variable-pool", VariablePool.__init__, "support(x)", "support(x)[::-1]"),
    Plant(
        "4.10/variable-pool",
        VariablePool.__init__,
        "= x, support(x)",
        "= x % 2**65536, support(x)",
    ),
    Plant("4.10/variable-pool", bits.unpacked_support, '"little"', '"big"'),
    Plant("4.18/count", cycles.find_type2, "break", "pass"),
    Plant("4.18/count-large", cycles.find_type2, "needed -= 1", "needed = needed % 128 - 1", SMALL),
    Plant("4.18/only-what-can-matter", tester.run_type2, "if not above", "if False"),
    Plant("4.21/nested-rows", cycles._alternating_cycles, "ones[x.variable].bit_count()", "0"),
    Plant("5.1/screen", screen, "range(len(sketch) + 2)", "range(len(sketch))"),
    Plant("5.1/screen-stages", screen, "strings, strings)", "strings, strings[:100])"),
    Plant("5.1/screen-sizes", monotone_dl_star, "count <= sizes", "count < sizes"),
    Plant("7.7/spare-positions", Side.value, "(first - guards(n)) % 4", "first % 4"),
]


@pytest.mark.parametrize("id", [id for id, c in all_checks().items() if c.subject == "self"])
def test_the_check_passes(id):
    record = run_here(all_checks()[id], Options())
    assert record["verdict"] == record["expected"], record["reason"]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_the_check_notices(plant):
    plant.assert_caught()
