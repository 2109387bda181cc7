"""Lemma 7.6 for every n, on the source of the two maps and of the two sides.

A string is given by its positions under a permutation, and a permutation is any row.
"""

from collections.abc import Callable, Sequence
from itertools import permutations, product
from operator import eq

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_variable_pool import support_lists_the_variables
from dlaudit.claims.section7.lemma_7_1_proof import (
    DRAWN,
    assume_a_group,
    assume_a_pair,
    require_four_pairs,
)
from dlaudit.engines.assertions import assume, reach, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Definition,
    Facts,
    Int,
    List,
    Predicate,
    Row,
    consider,
    every,
    generalise,
    has,
    least,
    length,
    loop,
    step,
    within,
    witness,
)
from dlaudit.engines.terms import all_of, any_of, function, implies, integer, ite
from dlaudit.spec.lower_bound import is_drawn, is_sparse
from dltest.instances.lower_bound import NO, YES, Side, groups, to_no, to_yes

ANY_N = "every $n$, permutation and set of seen variables"


@Definition
def is_group(n: Int, p: Int) -> Bool:
    """A group starts at the position p."""
    return within(_guards(n), p, n) & ((n - p) % 4 == 0)


def _guards(n: Int) -> Int:
    return n - 4 * (n // 8)


def _start(n: Int, position: Int) -> Int:
    return position - (position - n) % 4


def _each_group(n: Int, holds: Callable[[Int], Bool]) -> Bool:
    return every(lambda p: implies(is_group(n, p), holds(p)), lambda p: is_group(n, p))


def _is_image(pi: Row, image: Row, seen: Predicate, stop: Int, *, back: bool = False) -> Bool:
    """The groups before `stop` have had the proof's transposition or 3-cycle, or its inverse."""

    def has_moved(p: Int) -> Bool:
        a, b, c, d = ((image if back else pi)[p + place] for place in range(4))
        cycled = seen(c) & (seen(a) | seen(d))
        due = ite(cycled, d, a), b, ite(cycled, a, d), c
        return all_of((pi if back else image)[p + place] == due[place] for place in range(4))

    def is_still(i: Int) -> Bool:
        return implies(pi.has(i) & ((i < _guards(pi.size)) | (i >= stop)), image[i] == pi[i])

    moved = _each_group(pi.size, lambda p: implies(p < stop, has_moved(p)))
    return (image.size == pi.size) & moved & every(is_still, image.__getitem__, pi.__getitem__)


def _moves_each_group(run: Call, pi: Row, seen: Predicate, *, back: bool) -> None:
    assume_a_group(pi.size)
    is_group.unfold(pi.size, ...)

    @loop("for", changes="image")
    def moving(image: Row, done: Int) -> Facts:
        yield _is_image(pi, image, seen, _guards(pi.size) + 4 * done, back=back)

    image = run(moving, returns=List)
    require(_is_image(pi, image, seen, pi.size, back=back), "a group is moved in another way")


@proof("7.6/to-no", to_no, scope=ANY_N, part="proof")
def to_no_is_the_printed_map(run: Call, pi: Row, seen: Predicate) -> None:
    """`to_no` keeps the guards, and applies the proof's transposition or 3-cycle to each group."""
    _moves_each_group(run, pi, seen, back=False)


@proof("7.6/to-yes", to_yes, scope=ANY_N, part="proof")
def to_yes_is_its_inverse(run: Call, pi: Row, seen: Predicate) -> None:
    """`to_yes` returns a row that the printed map takes to its input."""
    _moves_each_group(run, pi, seen, back=True)


def _there_and_back(pi: Sequence[int], seen: Callable[[int], bool]) -> list[int]:
    return to_yes(to_no(pi, seen), seen)


@proof(
    "7.6/undone",
    _there_and_back,
    scope=ANY_N,
    part="proof",
    uses=[to_no_is_the_printed_map, to_yes_is_its_inverse],
    covers=[to_no, to_yes],
)
def to_yes_undoes_to_no(run: Call, pi: Row, seen: Predicate) -> None:
    """`to_yes` undoes `to_no`. So `to_no` is one to one, and with 7.6/to-yes a bijection."""
    assume_a_group(pi.size)
    is_group.unfold(pi.size, ...)
    again = run(returns=List)
    restored = generalise(
        lambda i: implies(pi.has(i), again[i] == pi[i]),
        again.__getitem__,
        hint=lambda i: consider(is_group(pi.size, _start(pi.size, i))),
    )
    require((again.size == pi.size) & restored, "the permutation is not restored")


def _pair_start(n: int, group: int, which: int) -> int:
    """Where both sides' strings lie, if each has the places that `pairs` says, and else -1."""
    p = groups(n)[group]
    for side in YES, NO:
        (i, j), (low, high) = side.pair(n, group, which), side.pairs[which]
        if i != p + low or j != p + high:
            return -1
    return p


@proof(
    "7.6/supports", _pair_start, scope="every $n$, group and pair", part="proof", covers=[Side.pair]
)
def each_group_has_its_pairs(run: Call, n: Int, group: Int, which: Int) -> None:
    """Each side has four pairs of places, and `Side.pair` gives those same pairs in each group."""
    assume_a_pair(n, group, which)
    require_four_pairs(YES)
    require_four_pairs(NO)
    require(run() == _guards(n) + 4 * group, "a string lies elsewhere")


def _both_ways(
    is_yes: bool, position_of: Sequence[int], query: int, positions: Sequence[int]
) -> tuple[int, int]:
    side = YES if is_yes else NO
    return side.answer(position_of, query), side.value(positions, len(position_of))


@proof(
    "7.6/oracle",
    _both_ways,
    scope="either side, every $n$, every table of positions and every string",
    part="proof",
    uses=[support_lists_the_variables],
    covers=[Side.answer],
)
def the_oracle_answers_by_positions(
    run: Call, is_yes: Bool, position_of: Row, query: Int, positions: Row
) -> None:
    """`Side.answer`, given the position of each variable, gives a string the value of any list of
    its variables' positions. That `Side.instance` gives it those positions is not proved."""

    n, variable, place = position_of.size, function("variable", "Int"), function("place", "Int")

    def is_held(i: Int) -> Bool:
        v = variable(i)
        return has(query, v) & (position_of[v] == positions[i]) & (place(v) == i)

    def is_listed(v: Int) -> Bool:
        return implies(
            has(query, v), positions.has(place(v)) & (variable(place(v)) == v) & is_held(place(v))
        )

    assume_a_group(n)
    assume((query >= 0) & (length(query) <= n), "the string is on n variables")
    is_whole = positions.each_at(is_held) & every(is_listed, lambda v: has(query, v))
    assume(is_whole, "the list has the position of each of its variables once, and no more")

    @loop("support")
    def placing(made: Row, over: Row, done: Int) -> Facts:
        def is_placed(i: Int) -> Bool:
            return implies(within(0, i, done), made[i] == position_of[over[i]])

        yield (made.size == done) & every(is_placed, made.__getitem__, over.__getitem__)

    answer, value = run(placing, returns=(Int, Int))
    require(answer == value, "the string gets another value")


def _first(row: Row) -> Int:
    """The least member, if there is any."""
    return row[witness(lambda i: row.has(i) & row.each(lambda x: row[i] <= x), row.__getitem__)]


def _answers(
    pi: Sequence[int], seen: Callable[[int], bool], before: Sequence[int], after: Sequence[int]
) -> tuple[list[int], int, int]:
    return to_no(pi, seen), YES.value(before, len(pi)), NO.value(after, len(pi))


@proof(
    "7.6/every-n",
    _answers,
    scope=f"{ANY_N}; every sample on seen variables; every query, as its positions; {DRAWN}",
    uses=[to_no_is_the_printed_map],
    given=["7.6/to-yes", "7.6/undone", "7.6/supports", "7.6/oracle", "7.1/sampler"],
    covers=[to_no, Side.value],
    clauses=["equal sizes"],
    reaches=["answer 0", "3-cycle"],
)
def the_bijection_keeps_the_view(
    run: Call, pi: Row, seen: Predicate, before: Row, after: Row
) -> None:
    r"""The bijection moves variables only within their groups. A permutation is in $\Pi$ just if
    its image is, and then the two sides can draw the same samples and give the same answers. So
    $\Pi_\text{yes}(S, Q, W)$ and $\Pi_\text{no}(S, Q, W)$ are equally large."""
    n, x = pi.size, function("in the query", "Bool")
    assume_a_group(n)
    assume(every(lambda v: implies(x(v), seen(v)), x), "the variables of the query are seen")
    is_group.unfold(n, ...)
    image, yes, no = run(returns=(List, Int, Int))

    # Of any one group, and of any sample on the variables u and v.
    p, u, v = integer("p"), integer("u"), integer("v")

    def conclude(fact: Bool, message: str) -> None:
        require(implies(is_group(n, p), fact), message)

    old, new = ([row[p + i] for i in range(4)] for row in (pi, image))
    is_moved = any_of(all_of(map(eq, order, new)) for order in permutations(old))
    conclude(is_moved, "a variable is lost")
    was_sparse, stays_sparse = (is_sparse([*map(seen, group)]) for group in (old, new))
    conclude(was_sparse == stays_sparse, "the image leaves Pi")
    kept = is_drawn(YES.pairs, old, u, v) == is_drawn(NO.pairs, new, u, v)
    is_sample = was_sparse & seen(u) & seen(v)
    conclude(implies(is_sample, kept), "a sample is possible on one side only")

    def lists_the_query(positions: Row, row: Row) -> Bool:
        held = positions.each(lambda i: row.has(i) & x(row[i]))
        return held & row.each_at(lambda i: implies(x(row[i]), positions.contains(i)))

    in_pi = _each_group(n, lambda start: is_sparse([seen(pi[start + i]) for i in range(4)]))
    is_query = lists_the_query(before, pi) & lists_the_query(after, image)
    # The first position of the query lies in one group on both sides, or among the guards.
    first, image_first = _first(before), _first(after)
    start, is_asked = _start(n, first), in_pi & is_query & (before.size > 0)
    consider(is_group(n, start), is_group(n, _start(n, image_first)))
    step(implies(in_pi & is_query, (before.size > 0) == (after.size > 0)))
    step(implies(is_asked, least(first, _guards(n)) == least(image_first, _guards(n))))
    in_a_group = is_asked & (first >= _guards(n))
    step(implies(in_a_group, start == _start(n, image_first)))
    for (positions, row), place in product([(before, pi), (after, image)], range(4)):
        step(implies(in_a_group, positions.contains(start + place) == x(row[start + place])))
    require(implies(in_pi & is_query, yes == no), "a query is answered differently")
    reach("answer 0", in_pi & is_query & (yes == 0))
    reach("3-cycle", is_group(n, p) & (old[0] != new[0]))
