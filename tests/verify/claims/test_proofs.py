"""Each proof fails on a bug that needs an input far beyond any bounded scope."""

import ast
from pathlib import Path
from random import Random

import pytest

from dlaudit.claims import all_checks
from dlaudit.claims.section4 import (
    lemma_4_3_proof,
    lemma_4_3_strings,
    lemma_4_3_union_pool,
    lemma_4_5_proof,
    lemma_4_10_proof,
    lemma_4_15_proof,
    lemma_4_22_proof,
)
from dlaudit.claims.section5 import lemma_5_2_proof
from dlaudit.claims.section7 import lemma_7_6_proof
from dlaudit.engines.assertions import attempt
from dlaudit.engines.source.concrete import evaluate
from dlaudit.engines.source.deciding import paths
from dlaudit.engines.source.running import Example, run_example, run_examples, shown
from dlaudit.runner.outcome import run_here
from dltest import bits
from dltest.general import search, truncate
from dltest.instances import lower_bound
from dltest.instances.lower_bound import Side
from dltest.monotone import conditions, cycles, plain, preprocess, sketch, tester
from dltest.monotone.atlas import Atlas, Located
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.grouping import ByBlock
from dltest.monotone.pool import UnionPool
from dltest.monotone.variables import VariablePool
from dltest.ordering.sketch import Blocks, _search
from planting import Plant, planted

OF_CODE = [c for c in all_checks().values() if getattr(c.engine, "target", None)]
NOT_TO_THE_END = {"4.10/zero-string", "5.1/h-for-every-n"}
FAR = "987654321"
CORES = {
    "4.17": (cycles.find_type1, "is_type1(atlas, x, y)"),
    "4.19": (cycles.find_type3, "is_type3(atlas, x, y)"),
    "4.20": (cycles.find_type4, "is_type4(atlas, x, y, z)"),
    "4.21": (cycles.find_type5, "is_type5(atlas, *cycle)"),
}


def far(check, function, old, new):
    return Plant(check, function, old, new.format(old=old, FAR=FAR))


PLANTS = [
    far("3.4/every-k", _search, "upper = mid", "{old} - (mid == {FAR})"),
    far("4.3/union", bits.union, "total |= x", "total |= 0 if x == {FAR} else x"),
    far("4.3/support", bits.support, "append(top)", "append(top % {FAR})"),
    far("4.3/pool-made", UnionPool.__init__, "self.size - 1, 0", "min(self.size - 1, {FAR}), 0"),
    far("4.3/pool-whole", UnionPool.whole, "if self.size", "if self.size % {FAR}"),
    far("4.3/pool-stretch", UnionPool.union, "if stop & 1", "{old} and stop < {FAR}"),
    far("4.3/pool-store", UnionPool._store, "node >> 1", "({old}) % {FAR}"),
    far("4.3/pool-pop", UnionPool.pop, "+ position", "{old} % {FAR}"),
    far("4.3/mask-made", VariablePool.__init__, "= x, support(x)", "= x % {FAR}, support(x)"),
    far("4.3/mask-whole", VariablePool.whole, "self._unmoved", "{old} % {FAR}"),
    far("4.3/mask-stretch", VariablePool.union, "self._variables[start]", "{old} % {FAR}"),
    far("4.3/mask-pop", VariablePool.pop, "+ place", "{old} % {FAR}"),
    far("4.3/on-a-pool", sketch.take_rep, "start = middle", "{old} + (middle == {FAR})"),
    far("4.3/every-size", sketch.find_rep, "union(ys)", "{old} if len(ys) < {FAR} else 0"),
    far("4.4/sorting", sketch.sort_into_intervals, "b != previous", "{old} or t[0].size == {FAR}"),
    far("4.4/last-check", sketch.is_consistent, "len(sketch) >= 2", "{FAR} > {old}"),
    far("4.4/every-size", sketch.build_sketch, "if is_", "if len(sketch) > {FAR} or is_"),
    far("4.5/every-k", find_block, "won = middle", "{old} - (middle == {FAR})"),
    far("4.10/every-size", max_index, "len(u) < cap", "len(u) < min(cap, {FAR})"),
    far(
        "4.10/zero-string",
        max_index,
        "if x <= 0:",
        "if x == -{FAR}:\n        return None\n    {old}",
    ),
    far("3.4/new-table", Blocks.__init__, "= i\n", "= i % {FAR}\n"),
    far("3.4/table", Blocks.__getitem__, "self._sketch, u)", "self._sketch, u % {FAR})"),
    far("4.10/new-atlas", Atlas.__init__, "big_blocks, cap\n", "big_blocks, cap % {FAR}\n"),
    far("4.10/clear", Atlas.is_clear, "block + 1 in big", "{old} and block < {FAR}"),
    *(
        far(
            f"4.{16 + i}/plain-loop",
            getattr(plain, f"has_type{i}"),
            "return ",
            "return len(ps) > {FAR} or ",
        )
        for i in range(1, 6)
    ),
    far("7.1/sampler", Side.draw, "len(groups(n))", "min({old}, {FAR})"),
    far("7.6/oracle", Side.answer, "position_of[v]", "position_of[v % {FAR}]"),
    far("4.10/samples", Atlas.place, ", variable)", ", variable % {FAR})"),
    *(
        far(f"{lemma}/one-sided-for-every-n", core, old, "{old} or atlas.is_big({FAR})")
        for lemma, (core, old) in CORES.items()
    ),
    far("4.17/never-met", conditions.is_type1, "x.block - 2", "{old} + 2 * (x.block > {FAR})"),
    far("4.18/every-n", conditions.is_type2, "x.block - 1", "{old} + 2 * (x.block > {FAR})"),
    far("4.19/never-met", Atlas.has, "unit(variable)", "unit(variable % {FAR})"),
    far("4.20/never-met", Atlas.duel, "unit(y.variable)", "unit(y.variable % {FAR})"),
    far("4.21/never-met", conditions.is_type5, "& ones", "& (ones | (x1.block > {FAR}))"),
    far(
        "4.1/sketch-never-rejects",
        preprocess.sketch_samples,
        "if x]",
        "if x or len(samples) > {FAR}]",
    ),
    far(
        "4.1/stages-accept",
        tester.run_stages,
        "draw, sizes):",
        "draw, sizes) or sizes.nil > {FAR}:",
    ),
    far(
        "4.1/only-type-2-for-every-n",
        preprocess.preprocess,
        "setting.sizes.cap",
        "{old} % {FAR}",
    ),
    far("5.1/h-for-every-n", truncate.truncated, "r ^ z", "({old}) % {FAR}"),
    far("5.2/halving", search._lower_half, "0, t.bit_length()", "0, min(t.bit_length(), {FAR})"),
    far("5.2/every-n", search._descend, "t ^ half)", "t ^ half if len(left_aside) < {FAR} else t)"),
    far("7.1/labels", Side.value, "first < guards(n)", "{old} or first > {FAR}"),
    far("7.1/every-n", Side.pair, "start + j", "{old} + (group > {FAR})"),
    far("7.6/to-no", lower_bound.to_no, "& (seen(a) | seen(d))", "{old} & (p < {FAR})"),
    far("7.6/to-yes", lower_bound.to_yes, "groups(len(pi))", "groups(min(len(pi), {FAR}))"),
    far(
        "7.6/undone",
        lemma_7_6_proof._there_and_back,
        "to_no(pi, seen)",
        "{old} if len(pi) < {FAR} else pi",
    ),
    far("7.6/supports", Side.pair, "[group]", "[group % {FAR}]"),
    far("7.6/every-n", Side.value, "p + 3 in positions", "{old} and p < {FAR}"),
    # These are about no code, so the statement is changed.
    far("4.3/top-rule", lemma_4_3_proof.the_top_rule_decides, "== rank(v)", "== rank(v % {FAR})"),
    far(
        "4.3/strings", lemma_4_3_strings.strings_make_strings, "is_index(v)", "{old} | (v == {FAR})"
    ),
    far(
        "4.3/pool-level",
        lemma_4_3_union_pool.a_stretch_moves_up_a_level,
        "stop // 2",
        "{old} % {FAR}",
    ),
    far(
        "4.5/sketch-order",
        lemma_4_5_proof.members_alternate_and_descend,
        "(f(s[0]) + i)",
        "(f(s[0]) + i % {FAR})",
    ),
    far("4.5/only-block", lemma_4_5_proof.one_block_fits, "a == b", "a == b % {FAR}"),
    far(
        "4.10/top-variable",
        lemma_4_10_proof.a_string_has_a_top_variable,
        "(rank(v) == top(x))",
        "{old} & (v < {FAR})",
    ),
    far(
        "4.15/every-length",
        lemma_4_15_proof.every_cycle_has_a_type,
        "(m >= 4)",
        "{old} & (m < {FAR})",
    ),
    far(
        "4.22/every-length",
        lemma_4_22_proof.every_alternating_cycle_gives_a_short_one,
        "i >= 0,",
        "{old} i < {FAR},",
    ),
    far(
        "5.2/flips",
        lemma_5_2_proof.the_top_flipped_variable_decides,
        "flipped == top(t)",
        "flipped == top(t) % {FAR}",
    ),
]


@pytest.mark.parametrize("plant", PLANTS, ids=str)
def test_planted_bug_is_caught(plant):
    plant.assert_caught()


def test_each_hypothesis_of_a_shipped_proof_has_words():
    proofs = (check for check in all_checks().values() if check.engine.name == "source")
    for file in {check.claim.__code__.co_filename for check in proofs}:
        for node in ast.walk(ast.parse(Path(file).read_text("utf-8"))):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "assume":
                assert len(node.args) == 2, (file, node.lineno)


def test_the_scope_says_that_the_strings_to_sort_are_not_zero():
    (path, _), *_ = paths(all_checks()["4.4/sorting"].engine._prove)
    assert [*path.shared.hypotheses] == ["T holds only nonzero strings on n variables"]


def why_not(id):
    """Why the solver's part of a proof fails, whether or not a run then refutes it."""
    record = run_here(all_checks()[id])
    return record["witness"]["detail"]["proof"] if record["witness"] else record["reason"]


STRAY_QUERIES = [
    far("3.4/every-k", _search, "lower, upper = 1,", "u > {FAR} and less(u, u)\n    {old}"),
    far("3.4/table", _search, "lower, upper = 1,", "u > {FAR} and less(u + 1, u)\n    {old}"),
    far(
        "4.3/on-a-pool", sketch.take_rep, "start, stop = 0,", "rest > {FAR} and f(~rest)\n    {old}"
    ),
    far(
        "4.4/last-check",
        sketch.is_consistent,
        "    return",
        "    len(sketch) > {FAR} and f(-1)\n{old}",
    ),
    far("4.5/every-k", find_block, "b = f(x)", "x > {FAR} and f(x + 1)\n    {old}"),
    far("4.10/every-size", max_index, "e = V", "cap > {FAR} and f(1 << cap)\n    {old}"),
    far(
        "4.20/never-met",
        Atlas.duel,
        "return",
        "x.block > {FAR} and self.f(unit(x.variable + 1))\n        {old}",
    ),
    far(
        "4.17/one-sided-for-every-n",
        cycles.find_type1,
        "rivals = ",
        "x.block > {FAR} and atlas.f(unit(x.block))\n        {old}",
    ),
    far(
        "5.1/h-for-every-n",
        truncate.truncated,
        "b if g(x)",
        "b if (x < {FAR} or g(2 * x) < 2) and g(x)",
    ),
    far("5.2/every-n", search.index_search, "b = f(r)", "r > {FAR} and f(r - y)\n    {old}"),
]


@pytest.mark.parametrize("plant", STRAY_QUERIES, ids=str)
def test_a_query_that_changes_no_answer_must_still_be_in_the_domain(plant):
    with planted(plant.function, plant.old, plant.new):
        assert "a query is outside the oracle's domain" in why_not(plant.check)


@pytest.mark.parametrize("check", OF_CODE, ids=lambda check: check.id)
def test_a_proof_holds_on_many_runs_and_its_lowered_code_does_the_same(check):
    def lowered(*arguments):
        return evaluate(check.engine.target, *arguments)

    def outcome_of(call, seed):
        inputs, results = check.engine.inputs(Random(seed)), []
        arguments = [inputs.make(shape, name) for name, shape in check.engine.shapes.items()]
        example = Example(inputs)
        counting = [*map(example.counting, arguments, check.engine.shapes.values())]
        attempt(example, lambda: results.append(call(*counting)))
        return shown(*results), shown(arguments), example.queries

    tally = run_examples(check.engine, 20, seed=0)
    assert (tally.counterexample, tally.work) == (None, {"runs in CPython": 20})
    for seed in range(20):
        if run_example(check.engine, seed)[0] and check.id not in NOT_TO_THE_END:
            assert outcome_of(check.engine.target, seed) == outcome_of(lowered, seed)


@pytest.mark.parametrize(
    ("function", "old", "new", "words"),
    [
        (
            ByBlock.members,
            "self._members.get(block, [])",
            "[Located(1, 0, 0, 0)]",
            "no proof rules",
        ),
        (ByBlock.members, "block, [])", "block, [])[0]._replace(block=0)", "attribute _replace"),
        (ByBlock.members, "self._members.get(block, [])", "type(self)", "cannot read type"),
        (cycles._in_clear_blocks, "    return", "    atlas.cap = 1\n    return", "object changes"),
        (Atlas.locate_all, "    return", "    raise NilIndex(1)\n        return", "is raised"),
        (Atlas.locate, "self.place(x)", "Located(x, 0, 0, 0)", "a cache gets a value"),
        (tester.run_stages, "except NilIndex", "except KeyError", "one class of our own"),
    ],
)
def test_a_search_that_could_forge_a_sample_is_not_proved(function, old, new, words):
    id = "4.1/stages-accept" if function is tester.run_stages else "4.20/one-sided-for-every-n"
    with planted(function, old, new):
        assert words in why_not(id)


def test_a_constant_that_is_not_what_its_text_says_is_refused(monkeypatch):
    monkeypatch.setitem(vars(lower_bound.NO), "pairs", (*lower_bound.NO.pairs, (0, 2)))
    assert "NO, which is not what instances/lower_bound.py, line" in why_not("7.1/every-n")


def test_a_changed_helper_loses_the_meaning_that_it_was_given():
    with planted(bits.unpacked_support, '"little"', '"big"'):
        assert "not the text" in why_not("4.3/support")


@pytest.mark.parametrize(
    ("id", "function", "old", "new"),
    [
        (
            "3.4/every-k",
            _search,
            "    return lower",
            "    any(1 for m in (upper,) if (lower := m))\n    return lower",
        ),
        (
            "4.17/one-sided-for-every-n",
            cycles.find_type1,
            "x.block - 2)):",
            "x.block - 2)) or [SPARE]:",
        ),
        ("4.1/only-type-2-for-every-n", preprocess.preprocess, "setting.sizes.cap", "1"),
        ("4.1/only-type-2-for-every-n", preprocess.preprocess, "frozenset(", "filter(None, "),
        ("4.1/only-type-2-for-every-n", preprocess.preprocess, "distinct(", "("),
        ("4.4/every-size", sketch.build_sketch, "= tuple(", "= list("),
    ],
    ids=["walrus", "forged sample", "other cap", "one-pass L", "one-pass draws", "mutable sketch"],
)
def test_python_that_could_falsify_a_statement_is_not_proved(id, function, old, new, monkeypatch):
    monkeypatch.setattr(cycles, "SPARE", Located(1, 0, -2, 0), raising=False)
    with planted(function, old, new):
        assert why_not(id).startswith(("a proof cannot read", "no proof rules out"))
