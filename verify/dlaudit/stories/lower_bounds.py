"""Narrators for Sections 7 and 8. Positions count from 1, as in the paper."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any

from dlaudit.printed import lower_bound as printed
from dlaudit.prose import counted
from dlaudit.stories.notation import (
    bare,
    compared,
    each,
    no_monotone_list,
    number,
    set_of,
    string,
)
from dlaudit.stories.telling import Given, Lines
from dltest.bits import Bits, support, unit
from dltest.instances.lower_bound import Side, groups
from dltest.instances.shattering import FAR, Tabled


def yes_instance(original: Tabled, shown: Tabled, distance: Fraction) -> Lines:
    """A YES instance of Theorem 8.5, and the form of it that a tester is `shown`."""
    n, names = original.n, {y: f"y^{{({j})}}" for j, (y, _) in enumerate(shown.rows, 1)}
    yield Given(
        f"$n = {n}$, and $D$ is uniform on {counted(len(original.rows), 'string')}. $f$ is the "
        "conjunction of the variables that are 1 in all those of value 1."
    )
    for (y, label), name in zip(original.rows, names.values(), strict=False):
        zeros = ", ".join(map(str, support(y ^ unit(n) - 1)))
        yield Given(f"$f({name}) = {label}$, and ${name}$ is 0 only at the variables {zeros}.")
    weight = shown.rows[0][0].bit_count()
    yield f"The tester gets strings with {weight:,} ones and {n - weight:,} zeros."
    yield no_monotone_list(shown.rows, n, names.__getitem__)
    yield (
        f"The distance from monotone lists is ${distance}$, which is {compared(distance, FAR)} "
        rf"$\varepsilon = {FAR}$. So their tester must {'accept' if not distance else 'reject'}"
        ", and Theorem 8.5 needs it to accept."
    )


def sample_chance(n: int, m: int, chance: Fraction, product: Fraction) -> Lines:
    """The first display in the proof of Lemma 7.5."""
    yield Given(f"$n = 2^{{{n.bit_length() - 1}}}$, with $n/8$ groups, and $m = {m}$ samples.")
    yield f"The proof's product is the chance of {m} different groups: ${number(product)}$."
    yield (
        r"A string that is drawn again shows no new variable, and also keeps $\pi$ in $\Pi$. "
        f"Such draws add ${number(chance - product)}$."
    )
    yield f"So the chance is ${number(chance)}$, which is {compared(chance, product)} the product."


def query_chance(n: int, seen: int, fresh: int, size: int, chance: Any, bound: Any) -> Lines:
    """The bound for one query in the proof of Lemma 7.5, with `size` in the place of |T|."""
    yield Given(f"$n = 2^{{{n.bit_length() - 1}}}$, and $|T| = {seen}$ variables have been seen.")
    yield Given(f"The next query has $t = {fresh}$ fresh variables.")
    yield rf"The bound is $(1 - 4 \cdot {size}/(n - {size}))^{{{fresh}}}$, or ${number(bound)}$."
    yield f"It brings a group to three variables seen with chance ${number(1 - chance)}$."
    yield (
        rf"So $\pi$ stays in $\Pi$ with chance ${number(chance)}$, which is "
        f"{compared(chance, bound)} the bound."
    )


def mapping(
    sides: tuple[Side, Callable[..., Sequence[int]], Side],
    pi: Sequence[int],
    seen: Callable[[int], Any],
    x: Callable[[int], Any],
    most: int,
) -> Lines:
    """The map of Lemma 7.6, if a group may have `most` of its variables seen."""
    (side, there, other), n = sides, len(pi)
    yield Given(rf"$n = {n}$. From position 1 on, $\pi$ has the variables named {each(pi)}.")
    yield Given(f"The variables seen are ${set_of(w for w in pi if seen(w))}$.")
    yield Given(f"The query is 1 on the variables ${set_of(w for w in pi if x(w))}$.")
    for start in groups(n):
        if held := sum(bool(seen(w)) for w in pi[start : start + 4]):
            limit = rf"Definition 7.4 allows {most}, so $\pi$ is outside $\Pi$."
            span = f"Positions {start + 1} to {start + 4} form a group, with {held} variables seen."
            yield f"{span} {limit}" if held > most else span
            if held > most:
                return
    image = there(pi, seen)
    moves = [rf"\pi'({p + 1}) = {w}" for p, w in enumerate(image) if w != pi[p]]
    yield rf"The map changes $\pi$ to $\pi'$, with {each(moves)}."
    for name, each_side, row in (r"\pi", side, pi), (r"\pi'", other, image):
        places = [p for p, w in enumerate(row) if x(w)]
        yield (
            f"Under ${name}$ the query has the positions {each(p + 1 for p in places)}, and the "
            f"{'NO' if each_side.twisted else 'YES'} function answers {each_side.value(places, n)}."
        )


def view_sizes(
    seen: int, samples: Sequence[Any], answers: Sequence[Bits], sizes: Sequence[int], sparse: bool
) -> Lines:
    """How many permutations explain a view, among all of them or among the `sparse` ones."""
    drawn = each(string(unit(i) | unit(j)) for i, j in samples) if samples else "empty"
    values = each(f"f({bare(x)}) = {y}" for x, y in enumerate(answers))
    yield Given(f"$n = 16$. $S$ is {drawn}, and $Q$ holds every string on {seen} variables.")
    yield Given(f"The answers $W$ are {values}.")
    among = r"those in $\Pi$, with at most two seen in a group" if sparse else "all permutations"
    yield f"Among {among}, {sizes[0]:,} give this view as YES and {sizes[1]:,} as NO."


def outputs(n: int, last_guard: int) -> Lines:
    """Which entries of nu are defined, if the guards end at this position."""
    yield Given(rf"$n = {n}$, so $\nu$ needs an output at each position from 1 to {n + 1}.")
    yield rf"The guards set $\nu$ to 1 at the positions 1 to {last_guard}, and at {n + 1}."
    for side in "yes", "no":
        nu, spans = printed.outputs(side, n, last_guard), []
        for is_set, run in groupby(range(1, n + 2), nu.__contains__):
            first, *rest = run
            spans.append(f"{'set' if is_set else 'undefined'} from {first} to {[first, *rest][-1]}")
        yield rf"With the groups, $\nu$ of {side.upper()} is {', '.join(spans)}."


def fixed_coins(coin: Any, right: Sequence[tuple[Any, Any]], *, on_average: bool) -> Lines:
    """Two deterministic algorithms, each with its chances to be right on YES and on NO."""
    yield Given(f"A tester runs the algorithm $A$ with probability ${coin}$, and otherwise $B$.")
    for name, (yes, no) in zip("AB", right, strict=True):
        yield Given(f"${name}$ is right with probability ${yes}$ on YES, and ${no}$ on NO.")
    mixed = [coin * a + (1 - coin) * b for a, b in zip(*right, strict=True)]
    if not on_average:
        yield f"So the tester is right with ${mixed[0]}$ on YES and ${mixed[1]}$ on NO."
    for name, (yes, no) in zip("AB", right, strict=True):
        rate, kind = ((yes + no) / 2, "on average") if on_average else (min(yes, no), "at worst")
        against = compared(rate, Fraction(5, 6))
        yield f"Fixing the coins may give ${name}$, with ${rate}$ {kind}. That is {against} $5/6$."
