"""Known answers too slow for the tests, and the speed of `dlaudit distance`, in CPU time.

Run `python benchmarks/distance.py [counts] [tournaments] [speed] [reading]`; the default is all.
It exits 1 if an answer or a ratio misses its target. `speed` needs the public data sets.
"""

import sys
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from dlaudit.distance import Distance, list_distance, order_distance
from dlaudit.tables import Labelled, Layout, read_comparisons, read_labelled
from dltest import fit

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

Lines = Iterator[tuple[str, bool]]
Arcs = tuple[tuple[int, int], ...]
Value = TypeVar("Value")


def timed(run: Callable[[], Value]) -> tuple[Value, float]:
    start = time.process_time()
    return run(), time.process_time() - start


@cache
def truth_tables(n: int, monotone: bool) -> set[tuple[int, ...]]:
    """Every list on n variables: one rule, and then a list on the other variables."""
    if not n:
        return {(0,), (1,)}
    tables = set()
    for i, when, output in product(range(n), (1,) if monotone else (0, 1), (0, 1)):
        for rest in truth_tables(n - 1, monotone):
            others = iter(rest)
            tables.add(tuple(output if x >> i & 1 == when else next(others) for x in range(2**n)))
    return tables


def fits(table: tuple[int, ...], n: int, monotone: bool) -> bool:
    found = fit(enumerate(table), n, monotone=monotone)
    return found is not None and tuple(map(found, range(2**n))) == table


def uses_all(table: tuple[int, ...], n: int) -> bool:
    return all(any(y != table[x ^ 1 << i] for x, y in enumerate(table)) for i in range(n))


def counts() -> Lines:
    """The lists that `fit` recovers, against OEIS A005612, its binomial sums, and twice A000629."""
    for n, general, using_all, monotone in [(5, 15036, 10624, 2164), (6, 260134, 183936, 18732)]:
        lists = [table for table in truth_tables(n, False) if fits(table, n, False)]
        found = (
            len(lists),
            sum(uses_all(table, n) for table in lists),
            sum(fits(table, n, True) for table in lists),
        )
        text = "n = {}: {} lists, {} that use every variable, {} monotone".format(n, *found)
        yield text, found == (general, using_all, monotone)


def canonical(arcs: Arcs, n: int) -> Arcs:
    return min(tuple(sorted((p[u], p[v]) for u, v in arcs)) for p in permutations(range(n)))


def tournaments() -> Lines:
    """The largest minimum feedback arc set, against OEIS A003141."""
    shapes: set[Arcs] = {((0, 1),)}
    for n, known in zip(range(3, 8), (1, 1, 3, 4, 7), strict=True):
        last = list(product(*[[(v, n - 1), (n - 1, v)] for v in range(n - 1)]))
        every = [shape + arcs for shape in shapes for arcs in last]
        most = max(order_distance(arcs).distance for arcs in every) * len(every[0])
        yield f"n = {n}: at most {most} arcs, over {len(every)} tournaments", most == known
        if n < 7:
            shapes = {canonical(arcs, n) for arcs in every}


def plain_search(table: Labelled) -> Fraction:
    """The distance of unweighted rows by memoised search, sharing no code with `list_distance`."""
    everything = (1 << len(table.rows)) - 1
    ones = sum(y << row for row, (_, y, _) in enumerate(table.rows))
    columns = [
        sum((x >> i & 1) << row for row, (x, _, _) in enumerate(table.rows))
        for i in range(len(table.variables))
    ]
    literals = [everything, *columns, *(everything ^ column for column in columns)]

    @cache
    def best(left: int) -> int:
        hits = {left & literal for literal in literals} - {0}
        moves = sorted((min((h & ones).bit_count(), (h & ~ones).bit_count()), h) for h in hits)
        if moves and not moves[0][0]:  # A rule that makes no error can always go next.
            return best(left ^ moves[0][1])
        return min((cost + best(left ^ hit) for cost, hit in moves), default=0)

    return Fraction(best(everything), len(table.rows))


def speed() -> Lines:
    """COMPAS must agree with the plain search, whose time on it is the yardstick for all three."""
    if not DATA.is_dir():
        print("skipped: the public data sets are absent")
        return
    compas = read_labelled(DATA / "compas_train-binary.csv", Layout())
    games = read_labelled(DATA / "tic-tac-toe.txt", Layout(label="first"))
    league = read_comparisons(DATA / "premier_league_2015-16.csv", Layout())
    least, plain = timed(partial(plain_search, compas))
    searches: list[tuple[str, Callable[[], Distance[Any]], Fraction]] = [
        ("COMPAS", partial(list_distance, compas.rows, len(compas.variables)), least),
        ("tic-tac-toe", partial(list_distance, games.rows, 27), Fraction(204, 958)),
        ("league", partial(order_distance, league.rows), Fraction(15, 153)),
    ]
    for name, search, known in searches:
        found, seconds = timed(search)
        text = f"{name}: {found.distance} in {seconds:.2f} s, against a yardstick of {plain:.1f} s"
        yield text, found.lower_bound == found.distance == known and seconds <= plain


def reading() -> Lines:
    """Ten times the rows must cost at most fifteen times as much."""
    rng = Random(0)
    teams = [f"team {u},team {v}" for u, v in combinations(range(300), 2)]
    kinds: list[tuple[str, Callable[[Path, Layout], object], Callable[[], str]]] = [
        ("20 variables", read_labelled, lambda: ",".join(f"{rng.getrandbits(21):021b}")),
        ("comparisons", read_comparisons, lambda: rng.choice(teams)),
    ]
    with TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for name, read, row in kinds:
            seconds = []
            for size in (30_000, 300_000):
                path.write_text("".join(f"{row()}\n" for _ in range(size)))
                seconds.append(min(timed(partial(read, path, Layout()))[1] for _ in range(2)))
            ratio = seconds[1] / seconds[0]
            text = f"{name}: 300,000 rows in {seconds[1]:.2f} s, {ratio:.1f} times 30,000 rows"
            yield text, ratio <= 15


def main() -> None:
    parts = {part.__name__: part for part in (counts, tournaments, speed, reading)}
    if not set(sys.argv[1:]) <= parts.keys():
        sys.exit(__doc__)
    missed = False
    for name in sys.argv[1:] or parts:
        for text, met in parts[name]():
            print(f"{'ok    ' if met else 'MISSED'} {text}", flush=True)
            missed |= not met
    sys.exit(missed)


if __name__ == "__main__":
    main()
