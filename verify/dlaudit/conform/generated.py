"""Large cases that Hypothesis draws, on lists and on functions that are no list."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import combinations
from random import Random
from typing import Any

import hypothesis
from hypothesis import strategies as st

from dlaudit.conform.cases import Answers, Case, OpenCase
from dlaudit.conform.cores import CORES
from dlaudit.conform.promises import PROMISES
from dlaudit.conform.strategies import Ladder, random_list, sizes
from dlaudit.engines.deciders import Functions
from dltest.bits import Bits, union, unit
from dltest.lists import DecisionList, Rule
from dltest.monotone.atlas import Located

LARGEST_N = 4100


def generated_cases(procedure: str, examples: int, seed: int) -> Iterator[Case | OpenCase]:
    """`examples` legal cases, in order of n. Every fourth has noise on its function."""
    for number, (n, size, case_seed) in enumerate(sorted(_draw(examples, seed))):
        rng = Random(f"{procedure} {case_seed} {number}")
        if procedure in CORES:
            yield _located(rng, n, size, procedure)
            continue
        f = random_list(rng, n, monotone=procedure != "index_search")
        case = Case(procedure, _ARGUMENTS[procedure](rng, Ladder(f), size), f)
        yield _noisy(rng, case) if number % 4 == 3 else case


@lru_cache(maxsize=1)
def _draw(examples: int, seed: int) -> list[tuple[int, int, int]]:
    """Triples of n, a size for the arguments, and a seed for the rest.

    They are collected first and run afterwards, since our own shrinker knows their structure.
    """
    drawn: list[tuple[int, int, int]] = []
    variables = st.integers(4, 12) | sizes(4, 300) | st.integers(1000, LARGEST_N)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        phases=[hypothesis.Phase.generate],
        database=None,
        derandomize=False,
        deadline=None,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(variables, st.integers(2, 9) | sizes(2, 40) | sizes(2, 130), st.integers())
    def collect(n: int, size: int, case_seed: int) -> None:
        drawn.append((n, size, case_seed))

    collect()
    return drawn


def _noisy(rng: Random, case: Case) -> OpenCase:
    """Flip answers at random, but not those that make the case legal."""
    answers, rate = Answers(case.f), rng.choice((0.01, 0.1, 0.5))
    PROMISES[case.procedure].legal(answers.__getitem__, *case.arguments)
    answers.oracle = lambda x: case.f(x) ^ (rng.random() < rate)
    return OpenCase(case.procedure, case.arguments, case.n, Functions.ALL, answers)


def _strings(rng: Random, ladder: Ladder, count: int, *, zero: bool) -> list[Bits]:
    """Strings of any depth. In one row out of five, some repeat."""
    strings = [ladder.string(rng, rng.randrange(len(ladder.rules) + zero)) for _ in range(count)]
    return rng.choices(strings, k=count) if strings and rng.random() < 0.2 else strings


def _find_rep(rng: Random, ladder: Ladder, size: int) -> tuple[Any, ...]:
    ys = _strings(rng, ladder, rng.choice((0, 1, 2, size)), zero=True)
    return _strings(rng, ladder, size, zero=True), ys


def _build_sketch(rng: Random, ladder: Ladder, size: int) -> tuple[Any, ...]:
    strings = [*ladder.sketch(rng)[:2], *_strings(rng, ladder, size - 2, zero=False)]
    return (rng.sample(strings, size),)


def _sketch(rng: Random, ladder: Ladder, size: int) -> list[Bits]:
    """At most `size` members, from anywhere in the list. Dropping pairs keeps it consistent."""
    members = list(ladder.sketch(rng))
    while len(members) > size:
        start = rng.randrange(len(members) - 1)
        del members[slice(start, start + 2) if len(members) > size + 1 else -1]
    return members


def _find_block(rng: Random, ladder: Ladder, size: int) -> tuple[Any, ...]:
    return _sketch(rng, ladder, size), *_strings(rng, ladder, 1, zero=True)


def _max_index(rng: Random, ladder: Ladder, size: int) -> tuple[Any, ...]:
    sketch, n = _sketch(rng, ladder, size), len(ladder.rules)
    big = {block for block in range(len(sketch) + 2) if rng.random() < 0.4}
    depth = rng.randrange(n)
    # Variables just below the top one are the likeliest to be returned in its place.
    near = [rule.variable for rule in ladder.rules[depth : depth + 12] if rng.random() < 0.7]
    x = ladder.string(rng, depth) | union(map(unit, near))
    return sketch, big, x, rng.choice((rng.randint(1, 4), 12, 40, min(n, 70)))


def _index_search(rng: Random, ladder: Ladder, size: int) -> tuple[Any, ...]:
    outputs = [rule.output for rule in ladder.rules]
    depth = rng.randrange(len(outputs))
    other = rng.choice([d for d, output in enumerate(outputs) if output != outputs[depth]])
    return ladder.string(rng, depth), ladder.string(rng, other)


_ARGUMENTS: dict[str, Callable[[Random, Ladder, int], tuple[Any, ...]]] = {
    "find_rep": _find_rep,
    "build_sketch": _build_sketch,
    "find_block": _find_block,
    "max_index": _max_index,
    "index_search": _index_search,
}


def _located(rng: Random, n: int, size: int, procedure: str) -> Case:
    """Located samples of a monotone list, with a few faults in their strings and their duels."""
    variables = rng.sample(range(n), min(n, size + 2))
    first, parity = rng.choice((0, 1, 30, 62)), rng.randrange(2)
    blocks = range(first, first + rng.choice((2, 3)) + len(variables) // 8)
    block = {i: rng.choice(blocks) for i in variables}
    variables.sort(key=lambda i: block[i] + rng.uniform(-1, 1))
    f = DecisionList(n, tuple(Rule(i, 1, (block[i] + parity) % 2) for i in variables), 0)
    duels = [unit(u) | unit(v) for u, v in combinations(variables, 2) if block[u] != block[v]]
    table = {x: 1 - f(x) for x in rng.sample(duels, int(len(duels) * rng.random() ** 3))}
    samples: dict[Bits, Located] = {}
    for _ in range(size + 2):
        place = rng.randrange(len(variables))
        others = variables if rng.random() < 0.3 else variables[place:]
        i, x = variables[place], union(map(unit, rng.choices(others, k=rng.randrange(4))))
        sample = samples.setdefault(x | unit(i), Located(x | unit(i), f(unit(i)), block[i], i))
        table[sample.string] = sample.value
    share = rng.choice((0, 0.15, 0.8))
    big = {b for b in range(max(first - 1, 0), blocks.stop + 1) if rng.random() < share}
    pick = partial(rng.choices, list(samples.values()), k=size + 2)
    sets = [pick() for _ in set(CORES[procedure].sources)]
    return Case(procedure, (big, *sets), f, tuple(x for x, y in table.items() if y != f(x)))
