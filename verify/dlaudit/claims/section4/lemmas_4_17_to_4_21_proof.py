"""Lemmas 4.17 to 4.21 for every size: when a TestType's shipped code can reject a monotone list."""

from typing import Annotated, Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.each_type import LEMMAS
from dlaudit.claims.section4.lemma_4_3_proof import the_top_rule_decides
from dlaudit.claims.section4.lemma_4_3_strings import strings_make_strings
from dlaudit.claims.section4.lemma_4_5_proof import members_alternate_and_descend
from dlaudit.claims.section4.lemma_4_10_samples import (
    AnyAtlas,
    AnyDraw,
    AnySizes,
    assume_a_list,
    clear_is_away_from_l,
    every_sample_is_located,
    has_a_good_l,
    is_sample,
    samples_of,
)
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.base import Claim
from dlaudit.engines.source import (
    Bool,
    Call,
    Facts,
    Proof,
    Row,
    consider,
    is_string,
    join,
    loop,
    meet,
    same,
    some,
    unit,
)
from dlaudit.engines.source.formulas import on_terms
from dlaudit.engines.terms import all_of, any_of, implies, not_
from dlaudit.harness.stages import CONDITIONS, CORES, TYPES
from dlaudit.spec.preprocess import lies_between
from dlaudit.spec.ranks import is_block
from dlaudit.spec.stages import ONE_SIDED
from dltest.monotone import plain
from dltest.monotone.atlas import Located
from dltest.monotone.tester import STAGES

EVERY_LIST = "every $f$, $n$, sketch, cap and good $L$"
_VIOLATION = Annotated[Any, None, *((Located,) * size for size in (2, 3, 4))]
LEMMAS_USED = [strings_make_strings, the_top_rule_decides, members_alternate_and_descend]


def _is_met(run: Call, atlas: AnyAtlas, *samples: Located) -> Bool:
    """The shipped condition, on any samples of a monotone list."""
    assume_a_list(atlas)
    are_samples = all_of(is_sample(atlas, x) for x in samples)
    assume(are_samples, "each sample is a string on n variables, and is rightly located")
    strings_make_strings()
    the_top_rule_decides(atlas.f)
    members_alternate_and_descend(atlas.f, atlas.sketch)
    is_block.unfold(atlas.f, atlas.sketch, ..., ...)
    x, y = samples[:2]
    consider(same(meet(x.string, unit(y.variable)), 0))
    return run(returns=Bool)


def _is_never_met(run: Call, atlas: AnyAtlas, *samples: Located) -> None:
    is_met, (x, y) = _is_met(run, atlas, *samples), samples[:2]
    require(implies(has_a_good_l(atlas), not_(is_met)), "samples of a list meet the condition")
    reach("adjacent blocks", has_a_good_l(atlas) & (x.block == y.block + 1))


def _no_pair(run: Call, atlas: AnyAtlas, x: Located, y: Located) -> None:
    """No two samples of a monotone list meet the shipped condition, if $L$ is good."""
    _is_never_met(run, atlas, x, y)


def _no_three(run: Call, atlas: AnyAtlas, x: Located, y: Located, z: Located) -> None:
    """No three samples of a monotone list meet the shipped condition, if $L$ is good."""
    _is_never_met(run, atlas, x, y, z)


def _no_four(run: Call, atlas: AnyAtlas, w: Located, x: Located, y: Located, z: Located) -> None:
    """No four samples of a monotone list meet the shipped condition, if $L$ is good."""
    _is_never_met(run, atlas, w, x, y, z)


_BY_ARITY: dict[int, Claim] = {2: _no_pair, 3: _no_three, 4: _no_four}


def _loops(run: Call, atlas: AnyAtlas, *samples: Row) -> Bool:
    """Whether a plain loop rejects, on any strings and a monotone list."""
    assume_a_list(atlas)
    assume(all_of(xs.each(is_string) for xs in samples), "each sample is a string on n variables")

    @loop("[x for x in ps")
    def dropping_zeros(made: Row) -> Facts:
        yield made.each(lambda x: is_string(x) & (x != 0))

    return run(dropping_zeros, returns=Bool)


def _accepts(rejects: Bool, atlas: AnyAtlas) -> None:
    require(implies(has_a_good_l(atlas), not_(rejects)), "it rejects a monotone list")
    reach("accepts", has_a_good_l(atlas))


def _accepts_one_set(run: Call, atlas: AnyAtlas, ps: Row) -> None:
    """The printed loop ends with no error, and does not reject a monotone list if $L$ is good."""
    _accepts(_loops(run, atlas, ps), atlas)


def _accepts_two_sets(run: Call, atlas: AnyAtlas, ps: Row, qs: Row) -> None:
    """The printed loop ends with no error, and does not reject a monotone list if $L$ is good."""
    _accepts(_loops(run, atlas, ps, qs), atlas)


def the_stage_accepts(run: Call, atlas: AnyAtlas, draw: AnyDraw, sizes: AnySizes) -> None:
    """Whatever it draws, the shipped TestType does not reject a monotone list if $L$ is good."""
    assume_a_list(atlas)
    strings_make_strings()
    _accepts(run(returns=_VIOLATION, keeps=samples_of(atlas)) is not None, atlas)


def _prove_one_sided(stage: str) -> Proof:
    """Declare the proofs for a TestType's condition and for the whole of it."""
    lemma, core = LEMMAS[stage], CORES[stage]
    clear = [] if stage == "type-1" else [clear_is_away_from_l]
    never_met = proof(
        f"{lemma}/never-met",
        CONDITIONS[stage],
        scope=f"{EVERY_LIST}; any samples",
        uses=[*LEMMAS_USED, *clear],
        given=["4.10/new-atlas"],
        part="proof",
        reaches=["adjacent blocks"],
        aliases=[f"{lemma}/every-n"],
    )(_BY_ARITY[len(TYPES[stage].sources)])
    proof(
        f"{lemma}/plain-loop",
        getattr(plain, f"has_{stage.replace('-', '')}"),
        scope=f"{EVERY_LIST}; any samples, however many",
        uses=[every_sample_is_located, never_met],
        part="proof",
        reaches=["accepts"],
    )(_accepts_two_sets if 1 in TYPES[stage].sources else _accepts_one_set)
    return proof(
        f"{lemma}/one-sided-for-every-n",
        STAGES[stage],
        scope=f"{EVERY_LIST}; any distribution and sizes",
        uses=[strings_make_strings, every_sample_is_located, never_met, *clear],
        if_it_returns=True,
        covers=[STAGES[stage], core],
        clauses=[ONE_SIDED],
        reaches=["accepts"],
    )(the_stage_accepts)


ARE_ONE_SIDED = [_prove_one_sided(stage) for stage in TYPES if stage != "type-2"]


def _events(atlas: AnyAtlas, x: Located, y: Located) -> tuple[Bool, Bool]:
    between = on_terms(lies_between, atlas.f, atlas.sketch, x.string, x.block, y.variable)
    return x.block == atlas.sketch.size + 1, between


def is_in_an_event(atlas: AnyAtlas, x: Located, y: Located) -> Bool:
    """x is in a big block, and either that is the last or the variable of y lies between."""
    return atlas.big_blocks.contains(x.block) & any_of(_events(atlas, x, y))


@proof(
    "4.18/every-n",
    CONDITIONS["type-2"],
    scope="every $f$, $n$, sketch, cap and $L$; any samples",
    uses=LEMMAS_USED,
    given=["4.10/new-atlas"],
    part="proof",
    reaches=["last block", "variable in between"],
)
def type2_needs_one_of_two_events(run: Call, atlas: AnyAtlas, x: Located, y: Located) -> None:
    """If two samples of a monotone list meet the shipped condition of TestType-2, then $x$ is in a
    big block and in an event of 4.7."""
    is_met = _is_met(run, atlas, x, y)
    consider(same(join(x.string, unit(y.variable)), x.string))
    require(implies(is_met, is_in_an_event(atlas, x, y)), "it rejects outside both events")
    last, between = _events(atlas, x, y)
    reach("last block", is_met & last)
    reach("variable in between", is_met & between)


@proof(
    "4.18/plain-loop",
    plain.has_type2,
    scope="every $f$, $n$, sketch, cap and $L$; any samples, however many",
    uses=[every_sample_is_located, type2_needs_one_of_two_events],
    part="proof",
)
def type2_needs_a_big_block(run: Call, atlas: AnyAtlas, ps: Row, qs: Row) -> None:
    """The printed loop ends with no error, and rejects a monotone list only if $L$ is not empty."""
    has_big = some(lambda block: atlas.big_blocks.contains(block), atlas.big_blocks.contains)
    require(implies(_loops(run, atlas, ps, qs), has_big), "it rejects with no big block")
