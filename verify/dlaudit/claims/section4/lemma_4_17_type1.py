"""Lemma 4.17: TestType-1, which is Algorithm 13."""

from dlaudit.claims.section4.any_list import no_samples_meet_the_condition
from dlaudit.claims.section4.one_sided import the_core_accepts_every_list
from dlaudit.claims.section4.one_sided_proof import prove_one_sided
from dlaudit.claims.section4.placements import pairs_are_found, the_condition_is_the_printed_line
from dlaudit.claims.section4.rejection import (
    heavy_cycles_are_rejected,
    the_query_bound_has_its_exponents,
)
from dlaudit.claims.section4.stage_runs import a_needle_is_found, the_wrapper_has_its_law

IS_ONE_SIDED = prove_one_sided("4.17/one-sided-for-every-n")
the_core_accepts_every_list.declare("4.17/one-sided")
no_samples_meet_the_condition.declare("4.17/every-n")
heavy_cycles_are_rejected.declare("4.17/rejects")
the_query_bound_has_its_exponents.declare("4.17/query-growth")
pairs_are_found.declare("4.17/core-as-printed")
the_condition_is_the_printed_line.declare("4.17/condition-as-printed")
the_wrapper_has_its_law.declare("4.17/draws")
a_needle_is_found.declare("4.17/large")
