r"""Theorem 1.3: the sample-based lower bound for lists and conjunctions.

Let the distance $\varepsilon$ be a small enough positive constant. Take any distribution-free
tester on $n$ variables for decision lists, monotone decision lists, conjunctions or monotone
conjunctions. It sees only labelled samples, and may err on both sides.

Then it draws at least $\Omega(n)$ samples, up to logarithmic factors.
"""

from collections.abc import Callable
from functools import partial

from dlaudit.claims.declare import EXACT, PROOF, claim, up_to
from dlaudit.claims.section1.theorem_1_2_query_bound import nine_runs_reach_five_sixths
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.terms import boolean, ite, real
from dlaudit.engines.trials import generator
from dlaudit.stories import lower_bounds
from dlaudit.stories.telling import repair, tell
from dltest.bits import support, unit
from dltest.instances.shattering import FAR, Tabled, complemented, conjunction_for, small_support
from dltest.lists import fit

SEEDS = 20

_on_yes_instances = partial(
    claim,
    engine=EXACT,
    scope=f"$n = 2^6$ to $2^{{log_n}}$, {SEEDS} YES instances of each size",
    bounds={"log_n": (11, 12)},
    cases=up_to(log_n=6),
    part="proof",
    erratum="sample-bound-monotone-lists",
)


@_on_yes_instances("1.3/monotone-lists", refuted=True, covers=[small_support])
def a_monotone_tester_may_accept_yes(log_n: int) -> None:
    """The conjunctions that Theorem 8.5 needs accepted are not far from monotone lists."""
    repair(a_monotone_tester_accepts_the_complement, log_n)
    _require_monotone(log_n, lambda instance: instance)


@_on_yes_instances(
    "1.3/monotone-lists-repaired",
    reading="repaired",
    reaches=["two strings of each label"],
    covers=[small_support, complemented],
)
def a_monotone_tester_accepts_the_complement(log_n: int) -> None:
    """With every variable negated, those instances are not far from monotone lists."""
    _require_monotone(log_n, complemented)


def _require_monotone(log_n: int, prepare: Callable[[Tabled], Tabled]) -> None:
    n, rng = 2**log_n, generator(f"{log_n} {choose(range(SEEDS))}")
    original = small_support(n, FAR, rng)
    instance = prepare(original)
    labels = [label for _, label in original.rows]
    require([instance.oracle(y) for y, _ in instance.rows] == labels, "a label has changed")
    reach("two strings of each label", min(labels.count(0), labels.count(1)) >= 2)
    distance = list_distance(instance.rows, n, monotone=True).distance
    rows = [{"zeros": support(y ^ unit(n) - 1), "y": label} for y, label in instance.rows]
    tell(lower_bounds.yes_instance, original, instance, distance)
    near = distance < FAR
    require(near, "a YES instance is far from monotone lists", rows=rows, at=str(distance))


@claim(
    "1.3/conjunctions",
    EXACT,
    scope=r"every monotone conjunction on $n \le {n}$ variables, on the whole cube",
    bounds={"n": (6, 9)},
    cases=up_to(n=1),
    part="proof",
    covers=[conjunction_for],
)
def conjunctions_are_lists(n: int) -> None:
    """A monotone conjunction is a decision list, and a monotone one once its inputs are negated."""
    ones = unit(n) - 1
    for mask in range(2**n):
        count()
        f = conjunction_for([(mask, 1)], n)
        found = fit([(x, f(x)) for x in range(2**n)], n)
        require(found is not None, "it is no list", variables=support(mask))
        negated = fit([(x ^ ones, f(x)) for x in range(2**n)], n, monotone=True)
        require(negated is not None, "negated, it is no monotone list", variables=support(mask))


@claim(
    "1.3/negated-halfspaces",
    PROOF,
    scope="every $n$, one variable at a time; all real weights",
    reading="repaired",
    part="proof",
    erratum="sample-bound-monotone-lists",
)
def negating_a_variable_keeps_a_halfspace() -> None:
    """Halfspaces are closed under negating a variable, so the NO instances stay as far."""
    w, rest, threshold, x = real("w"), real("other terms"), real("theta"), boolean("x")
    negated = rest + ite(x, 0, w) >= threshold
    require(negated == (rest + ite(x, -w, 0) >= threshold - w), "the new halfspace differs")


claim("1.3/majority", EXACT, scope="no parameter", part="proof")(nine_runs_reach_five_sixths)
