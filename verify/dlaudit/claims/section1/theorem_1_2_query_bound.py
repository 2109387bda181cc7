r"""Theorem 1.2: the query lower bound for lists.

Let the distance $\varepsilon$ be a small enough positive constant. Take any distribution-free
tester for decision lists on $n$ variables, or for monotone decision lists, which negate no
variable. It may be adaptive, and may err on both sides.

Then it makes at least $\Omega(\sqrt n)$ queries, up to logarithmic factors. Samples count as
queries.
"""

from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any

from dlaudit.claims.declare import EXACT, PROOF, claim
from dlaudit.claims.section7.yes_and_no import each_n
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import assume, choose, require
from dlaudit.engines.terms import boolean, ite, real
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_chances import binomial_at_most
from dlaudit.harness.exact_laws import law
from dltest.bits import union, unit
from dltest.instances.lower_bound import no, yes
from dltest.lists import fit


@claim(
    "1.2/both-classes",
    EXACT,
    scope=r"$n \le {n}$, one permutation: exact distances, and $f$ on all strings of at most 3 "
    "variables",
    bounds={"n": (32, 48)},
    cases=each_n,
    part="proof",
    covers=[yes, no],
)
def the_instances_serve_both_classes(n: int) -> None:
    """A YES function is in both classes of lists, and a NO instance is 1/4-far from both."""
    monotone, rng = choose([False, True]), generator("pi")
    member, far = yes(n, Fraction(1, 4), rng), no(n, Fraction(1, 4), rng)
    light = {
        union(map(unit, variables)) for variables in combinations_with_replacement(range(n), 3)
    }
    found = fit([(x, member.oracle(x)) for x in sorted({0, *light})], n, monotone=monotone)
    require(found is not None and member.distance == 0, "no list fits YES", monotone=monotone)
    rows = [(x, far.oracle(x), chance) for x, chance in law(far.sample).items()]
    distance = list_distance(rows, n, monotone=monotone).distance
    require(distance == far.distance == Fraction(1, 4), "NO is not 1/4-far", at=str(distance))


@claim("1.2/lists-are-halfspaces", PROOF, scope="every list, by induction", part="proof")
def a_new_first_rule_keeps_a_halfspace() -> None:
    """If a list is the sign of a bounded linear form, so is the list with one more rule on top."""
    form, bound = real("form"), real("bound")
    later, fires, output = map(boolean, ["later rules", "fires", "output"])

    def represents(form: Any, bound: Any, value: Any) -> Any:
        return ite(value, form > 0, form < 0) & (-bound <= form) & (form <= bound)

    require(represents(ite(later, 1, -1), 1, later), "a constant is not a halfspace")
    assume(represents(form, bound, later))
    longer = form + ite(fires, ite(output, 2 * bound, -2 * bound), 0)
    require(represents(longer, 3 * bound, ite(fires, output, later)), "the new rule breaks it")


@claim("1.2/majority", EXACT, scope="no parameter", part="proof")
def nine_runs_reach_five_sixths() -> None:
    """The majority of 9 runs lifts the 2/3 of a tester to the 5/6 that the lower bounds assume."""
    runs = 9
    wrong = binomial_at_most(runs, Fraction(2, 3), runs // 2)
    require(wrong <= Fraction(1, 6), "the majority is wrong too often", chance=str(wrong))
