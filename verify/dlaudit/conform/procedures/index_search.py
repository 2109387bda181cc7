"""Algorithm 20, IndexSearch."""

from collections.abc import Iterator
from itertools import dropwhile, permutations, takewhile
from random import Random

from numpy.random import Generator

import dltest
from dlaudit.conform.cases.procedure import Given, Input, Procedure, Quantity, Shape
from dlaudit.conform.cases.strategies import random_ladder
from dlaudit.conform.cases.values import NUMBER, STRING, OrNil
from dlaudit.engines.assertions import Undecided, require
from dlaudit.harness.large_lists import index_search_cases
from dlaudit.spec import index_search as spec
from dlaudit.spec.contract import ALL, LISTS
from dltest.bits import Bits, Oracle, unit
from dltest.lists import DecisionList, Rule, fit

LARGEST_TABLE = 10
"""The most variables on which a function is read in full to find its rules."""


def _judge(given: Given, f: Oracle, r: Bits, y: Bits) -> None:
    """Lemma 5.2 speaks of the rules of f, and binds under each way to write them."""
    i, n = given.answer, given.n
    require(i is None or i < n, "IndexSearch returned something that is not a variable", returned=i)
    spec.INDEX_SEARCH.judge(f, r, y, i)
    # A variable that flips f(r) is that of r's rule or of an earlier one. If r and y differ in an
    # earlier one, then y fires first. So the rules matter only for the other answers.
    if given.known is ALL or (i is not None and (r ^ y) & unit(i)):
        return
    for written in _ways_to_write(f, n, r, y):
        spec.INDEX_SEARCH.judge(written, r, y, i, known=LISTS)


def _ways_to_write(f: Oracle, n: int, r: Bits, y: Bits) -> list[DecisionList]:
    if isinstance(f, DecisionList):  # One trade can make room for another.
        return [f, *(_firing_last(_firing_last(f, one), other) for one, other in ((r, y), (y, r)))]
    found = fit(((x, f(x)) for x in range(unit(n))), n) if n <= LARGEST_TABLE else None
    if found is None:
        raise Undecided("the rules of f are not known")
    return [found]


def _firing_last(f: DecisionList, x: Bits) -> DecisionList:
    """The same function, written so that x gets as far down the list as it can.

    The last rules that matter can go in any order, and the very last can trade with the default.

    >>> print(_firing_last(DecisionList(2, [(0, 1, 1), (1, 1, 1)], 0), x=0b01))
    if x1 then 1, else if not x0 then 0, else 1
    """
    upward = list(dropwhile(lambda rule: rule.output == f.default, reversed(f.rules)))
    for last in takewhile(lambda rule: rule.output != f.default, upward):
        if x >> last.variable & 1 == last.when:
            others = (rule for rule in reversed(upward) if rule != last)
            traded = Rule(last.variable, 1 - last.when, f.default)
            return DecisionList(f.n, (*others, traded), last.output)
    return f


def _small() -> Iterator[Input]:
    for n in 1, 2, 3:
        for r, y in permutations(range(unit(n)), 2):
            yield from (Input(over, n, (r, y)) for over in (LISTS, ALL))
    yield from (Input(LISTS, 4, (r, r ^ 0b1111)) for r in (0, 0b0110))
    yield from (Input(ALL, n, (0, unit(n) - 1)) for n in range(4, 9))


def _differing(rng: Generator, size: int) -> Iterator[Shape]:
    """Only the last variable flips f(r). Then one lies in each half that is set aside, in turn."""
    yield Shape(DecisionList(size, (Rule(size - 1, 0, 1),), 0), (unit(size) - 1, 0))
    yield from (Shape(f, (r, y)) for f, r, y in index_search_cases(rng, size))


def _random(rng: Random, n: int, size: int) -> Shape:
    ladder = random_ladder(rng, n, monotone=False)
    outputs, depth = [rule.output for rule in ladder.rules], rng.randrange(n)
    other = rng.choice([d for d, output in enumerate(outputs) if output != outputs[depth]])
    return Shape(ladder.f, (ladder.string(rng, depth), ladder.string(rng, other)))


INDEX_SEARCH = Procedure(
    "index_search",
    "5.2",
    {"r": STRING, "y": STRING},
    OrNil(NUMBER),
    reference=dltest.index_search,
    legal=spec.hypotheses,
    worst=spec.queries,
    judge=_judge,
    candidates=lambda n, f, r, y: [None, *(i for i in range(n) if f(r ^ unit(i)) != f(r))],
    small=_small,
    quantities=[Quantity("variables that differ", _differing, [4097])],
    random=_random,
)
