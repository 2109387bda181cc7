"""Theorem 4.1 on lists, for every size: with a good L, only TestType-2 can reject one."""

from functools import partial
from typing import Annotated, Any, TypeAlias

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_4_proof import is_nonzero, sketch_is_consistent_or_nil
from dlaudit.claims.section4.lemma_4_5_proof import find_block_finds_a_block
from dlaudit.claims.section4.lemma_4_10_samples import (
    MONOTONE,
    SIZES,
    AnyAtlas,
    AnyDraw,
    AnySizes,
    assume_a_list,
    every_sample_is_located,
    has_a_good_l,
    is_sample,
    samples_of,
)
from dlaudit.claims.section4.lemmas_4_17_to_4_21_proof import (
    ARE_ONE_SIDED,
    is_in_an_event,
    type2_needs_one_of_two_events,
)
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Exactly,
    Facts,
    Fields,
    Int,
    Row,
    Source,
    StringOracle,
    dimension,
    is_a,
    is_index,
    is_string,
    loop,
)
from dlaudit.engines.terms import implies, not_
from dlaudit.spec.contract import ON_MONOTONE_LISTS
from dlaudit.spec.ranks import is_monotone, is_sketch
from dltest.monotone.atlas import Located, NilIndex
from dltest.monotone.preprocess import preprocess, sketch_samples
from dltest.monotone.tester import STAGES, monotone_dl, run_stages, run_type2
from dltest.stages import Decision

ONE_VALUE, ACCEPT = Decision(True, "one-value"), Decision(True, "all-stages")
_DECISIONS = ONE_VALUE, ACCEPT, *(Decision(False, stage) for stage in STAGES)
AnyDecision: TypeAlias = Annotated[Any, *map(Exactly, _DECISIONS)]


def _accepts(decision: Decision) -> bool:
    """Callers ask either its field or its truth."""
    return decision.accept and bool(decision)


def _are_variables(drawn: Row) -> Bool:
    """The random generator gives numbers from 0 to n - 1 when it is asked for them."""
    return drawn.each(is_index)


_VARIABLES = Fields(tolist=Source(Row, _are_variables))
_RNG = Fields(integers=Source(_VARIABLES, takes=lambda high, /, *, size: high == dimension()))
AnySetting: TypeAlias = Annotated[Any, Fields(n=Int, sizes=SIZES, rng=_RNG)]

_step = partial(proof, part="proof", reading="repaired")


@_step(
    "4.1/sketch-never-rejects",
    sketch_samples,
    scope="every $f$, $n$ and sample",
    uses=[strings_make_strings, sketch_is_consistent_or_nil],
    needs=[ON_MONOTONE_LISTS],
)
def sketch_never_rejects(run: Call, f: StringOracle, samples: Row) -> None:
    """On a monotone list, `sketch_samples`, which is Preprocess up to FindBigBlocks, accepts or
    finds a consistent sketch."""
    assume(is_monotone(f), MONOTONE)
    assume(samples.each(is_string), "each sample is a string on n variables")
    strings_make_strings()
    is_sketch.unfold(f, ...)

    @loop("distinct")
    def dropping_zeros(made: Row) -> Facts:
        yield made.each(is_nonzero)

    @loop("f(")
    def comparing(t: Row, done: Int) -> Facts:
        yield t.each_at(lambda i: implies(i < done, f(t[i]) == f(t[0])))

    found = run(dropping_zeros, comparing, returns=Annotated[Any, tuple, Exactly(ONE_VALUE)])
    if is_a(found, Decision):
        require(_accepts(found), "it finds no sketch")
    else:
        require(is_sketch(f, found) & found.each(is_string), "it finds a wrong sketch")


def _may_decide(decision: Decision, atlas: AnyAtlas) -> Bool:
    return _accepts(decision) or decision.stage == "type-2" or not_(has_a_good_l(atlas))


@_step(
    "4.1/stages-accept",
    run_stages,
    scope="every $f$, $n$, sketch, cap and good $L$; any distribution and sizes",
    uses=[
        every_sample_is_located,
        find_block_finds_a_block,
        type2_needs_one_of_two_events,
        *ARE_ONE_SIDED,
    ],
    if_it_returns=True,
    catching=(NilIndex,),
    reaches=["accepts"],
)
def only_type2_rejects_after_preprocess(
    run: Call, atlas: AnyAtlas, draw: AnyDraw, sizes: AnySizes
) -> None:
    """If $L$ is good, Algorithm 12 after Preprocess rejects a monotone list only when TestType-2
    has found a sample that is in a big block and in an event of 4.7."""
    assume_a_list(atlas)
    decision = run(returns=AnyDecision, keeps=samples_of(atlas), watching=(run_type2,))
    require(_may_decide(decision, atlas), "another stage rejects a monotone list")
    reach("accepts", decision.accept and has_a_good_l(atlas))
    if decision.stage == "type-2":
        x, y = run.watched(run_type2, (Located, Located))
        is_found = is_sample(atlas, x) & is_sample(atlas, y) & is_in_an_event(atlas, x, y)
        require(is_found, "TestType-2 is named, and found no such sample")


@_step(
    "4.1/only-type-2-for-every-n",
    monotone_dl,
    scope="every $f$, $n$ and distribution; any sizes; every run in which Preprocess returns a "
    "good $L$, or none",
    uses=[
        strings_make_strings,
        sketch_never_rejects,
        find_block_finds_a_block,
        only_type2_rejects_after_preprocess,
    ],
    if_it_returns=True,
    covers=[monotone_dl, preprocess],
    erratum="completeness-needs-good-l",
    reaches=["accepts", "type-2 rejects"],
)
def only_type2_rejects_a_list(
    run: Call, f: StringOracle, draw: AnyDraw, setting: AnySetting
) -> None:
    """With a good $L$, the shipped Algorithm 12 can reject a monotone list only at TestType-2."""
    cap = setting.sizes.cap
    assume(is_monotone(f), MONOTONE)
    assume(cap >= 1, "the cap is 1 or more")
    assume(setting.n == dimension(), "the setting has the n of f")
    strings_make_strings()
    decision = run(returns=AnyDecision, keeps={int: is_string}, watching=(preprocess, run_stages))
    if is_a(atlas := run.watched(preprocess), Decision):
        require(_accepts(decision), "Preprocess rejects a monotone list")
    else:
        is_theirs = (atlas.cap == cap) & (atlas.f.handle == f.handle)
        require(is_theirs, "L is judged by another cap, or for another function")
        require(decision == run.watched(run_stages), "it is not the decision of the stages")
        require(_may_decide(decision, atlas), "another stage rejects a monotone list")
        reach("accepts", decision == ACCEPT and has_a_good_l(atlas))
    reach("type-2 rejects", decision.stage == "type-2")
