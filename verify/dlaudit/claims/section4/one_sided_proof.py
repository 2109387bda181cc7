"""Lemmas 4.17, 4.19, 4.20 and 4.21 for every size: a TestType's shipped code accepts every list."""

from typing import Annotated, Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_proof import the_top_rule_decides
from dlaudit.claims.section4.lemma_4_5_proof import members_alternate_and_descend
from dlaudit.claims.section4.lemma_4_10_samples import (
    AnyAtlas,
    Anything,
    every_sample_is_located,
    has_a_good_l,
    is_of_a_list,
    is_sample,
    skim,
)
from dlaudit.claims.section4.stages import CONDITIONS, CORES, stage_of
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.base import Claim
from dlaudit.engines.source import Bool, Call, Proof, Unread, consider, meet, same, unit
from dlaudit.engines.terms import all_of, implies, not_
from dlaudit.spec.ranks import is_block
from dltest.monotone.atlas import Located
from dltest.monotone.tester import STAGES

EVERY_LIST = "every monotone list, n, consistent sketch and good L"


def _is_never_met(run: Call, atlas: AnyAtlas, *samples: Located) -> None:
    assume(is_of_a_list(atlas) & all_of(is_sample(atlas, x) for x in samples))
    the_top_rule_decides(atlas.f)
    members_alternate_and_descend(atlas.f, atlas.sketch)
    is_block.unfold(atlas.f, atlas.sketch, ..., ...)
    x, y = samples[:2]
    consider(same(meet(x.string, unit(y.variable)), 0))
    is_met = run(returns=Bool)
    require(implies(has_a_good_l(atlas), not_(is_met)), "samples of a list meet the condition")
    reach("adjacent blocks", has_a_good_l(atlas) & (x.block == y.block + 1))


def _no_pair(run: Call, atlas: AnyAtlas, x: Located, y: Located) -> None:
    """No two samples of a monotone list meet the shipped rejection condition."""
    _is_never_met(run, atlas, x, y)


def _no_three(run: Call, atlas: AnyAtlas, x: Located, y: Located, z: Located) -> None:
    """No three samples of a monotone list meet the shipped rejection condition."""
    _is_never_met(run, atlas, x, y, z)


def _no_four(run: Call, atlas: AnyAtlas, w: Located, x: Located, y: Located, z: Located) -> None:
    """No four samples of a monotone list meet the shipped rejection condition."""
    _is_never_met(run, atlas, w, x, y, z)


_BY_ARITY: dict[int, Claim] = {2: _no_pair, 3: _no_three, 4: _no_four}


def the_stage_accepts(run: Call, atlas: AnyAtlas, draw: Anything, sizes: Anything) -> None:
    """Whatever it draws, the shipped TestType does not reject a monotone list if L is good."""
    assume(is_of_a_list(atlas))
    violation = run(returns=Annotated[Any, None, Unread()])
    require(violation is None or not_(has_a_good_l(atlas)), "it rejects a monotone list")
    reach("accepts", has_a_good_l(atlas))


def prove_one_sided(id: str) -> Proof:
    """Declare the proofs for the condition and the whole TestType of the lemma that `id` names."""
    stage = stage_of(id)
    (condition, arity), core = CONDITIONS[stage], CORES[stage].core
    never_met = proof(
        f"{id.partition('/')[0]}/never-met",
        condition,
        scope=f"{EVERY_LIST}; any samples",
        uses=[the_top_rule_decides, members_alternate_and_descend],
        part="proof",
        reaches=["adjacent blocks"],
    )(_BY_ARITY[arity])
    return proof(
        id,
        STAGES[stage],
        scope=f"{EVERY_LIST}; any samples, however many, if it locates only strings on n "
        "variables; of the core, its reasons to reject",
        uses=[every_sample_is_located, never_met],
        skim=skim(core),
        covers=[STAGES[stage], core],
        clauses=["one-sided"],
        reaches=["accepts"],
    )(the_stage_accepts)
