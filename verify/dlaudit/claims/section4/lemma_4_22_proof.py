"""Lemma 4.22 for every length of cycle."""

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import Bool, Comparison, Int, Row, consider, induct, some
from dlaudit.engines.terms import all_of, implies, not_


@proof(
    "4.22/every-length",
    scope="every labelling of every complete bipartite graph; cycles of every length",
    clauses=["a 4-cycle exists"],
)
def every_alternating_cycle_gives_a_short_one(label: Comparison, us: Row, vs: Row) -> None:
    """If the labels alternate along $u_0 v_0 u_1 v_1$ and so on back to $u_0$, then they alternate
    along some $u_0 v_i u_{i+1} v_{i+1}$."""
    k = us.size
    assume((k >= 2) & (vs.size == k), "the cycle has four edges or more")
    zeros = us.each_at(lambda i: not_(label(us[i], vs[i])))
    ones = us.each_pair(lambda i, j: implies(j == i + 1, label(us[j], vs[i])))
    assume(zeros & ones & label(us[0], vs[k - 1]), "its labels are 0 and 1 in turn, from 0")

    def closes(i: Int, j: Int) -> Bool:
        zeros = not_(label(us[0], vs[i])) & not_(label(us[j], vs[j]))
        return all_of([i >= 0, j == i + 1, j < k, zeros, label(us[j], vs[i]), label(us[0], vs[j])])

    found = some(closes, lambda i, j: (vs[i], vs[j]))
    # While no 4-cycle closes, each chord from u_0 is 0 like the one before it.
    induct(
        0,
        lambda i: implies(i < k, found | not_(label(us[0], vs[i]))),
        hint=lambda i: consider(us[i], us[i + 1]),
        until=k - 1,
    )
    require(found, "there is no alternating 4-cycle")
