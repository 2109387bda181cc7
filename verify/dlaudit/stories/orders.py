"""Narrators for Sections 2 and 3."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from math import exp
from typing import Any

from numpy.random import Generator

from dlaudit.engines.assertions import Violated
from dlaudit.engines.trials import generator
from dlaudit.harness.tournaments import Tournament
from dlaudit.spec.orders import blocks_of, edges_of
from dlaudit.stories.notation import (
    call,
    compared,
    each,
    member,
    number,
    scientific,
    set_of,
)
from dlaudit.stories.telling import Given, Lines
from dltest.evidence import find_cycle
from dltest.ordering.cycles import Crowded, Triangle
from dltest.ordering.sketch import Blocks, Edge, Less


def _tournament(edges: Sequence[Sequence[int]], sketch: Sequence[int] = ()) -> Lines:
    yield Given(f"The tournament has {each(f'{u} < {v}' for u, v in edges)}.")
    if sketch:
        yield Given(f"The sketch is {each(f'{member(j)} = {s}' for j, s in enumerate(sketch, 1))}.")


def _blocks(less: Less, sketch: Sequence[int], vertices: Sequence[int]) -> str:
    block = Blocks(less, sketch)
    return each(f"{call('FindBlock', u)} = {block[u]}" for u in sorted(set(vertices)))


def placing(find: Callable[..., int | None], less: Tournament, sketch: list[int], u: int) -> Lines:
    """Algorithm 2, comparison by comparison."""
    asked: list[tuple[int, bool]] = []

    def watched(v: int, w: int) -> bool:
        asked.append((sketch.index(w if v == u else v) + 1, less(v, w) == (v == u)))
        return less(v, w)

    found = None
    with suppress(Violated):
        found = find(watched, sketch, u)
    fitting = blocks_of(less, sketch, u)
    yield from _tournament(less.edges, sketch)
    yield Given(f"The vertex to place is $u = {u}$.")
    facts = [f"u < {member(j)}" if is_below else f"{member(j)} < u" for j, is_below in asked]
    if facts:
        yield f"Algorithm 2, line 2 finds {each(facts[:2])}."
    for (mid, is_below), fact in zip(asked[2:], facts[2:], strict=True):
        end = "upper" if is_below else "lower"
        yield f"Lines 5 and 6: mid is {mid}, and ${fact}$, so {end} becomes {mid}."
    if found is None:
        yield f"Line 3 sets lower to 1 and upper to {len(sketch)}, so the loop does not run."
    yield "It returns mid, which has no value." if found is None else f"It returns {found}."
    yield f"The vertex $u$ lies in block {each(fitting, ' or ')}."


def two_stages(
    less: Tournament,
    sketch: Sequence[int],
    support: Sequence[Edge],
    stages: Sequence[str],
    run: Mapping[str, Callable[[], Any]],
) -> Lines:
    """Algorithms 3 and 4, given the whole support of D."""
    edges = edges_of(less, support)
    blocks = _blocks(less, sketch, [u for edge in edges for u in edge])
    found = {name: run[name]() for name in stages}
    yield from _tournament(less.edges, sketch)
    yield Given(f"$D$ can draw {each(map(set_of, edges))}. Each stage gets all of them.")
    yield f"The blocks are {blocks}."
    for name, reason in found.items():
        if name == "local-cycles":
            yield f"Algorithm 4, TestLocalCycles {_local(reason)}."
        elif reason:
            u, v = reason
            yield f"Algorithm 3, TestLongCycles rejects: ${u} < {v}$, but {u} is in a later block."
        else:
            yield "Algorithm 3, TestLongCycles accepts: no edge leads to an earlier block."
    if not any(found.values()) and (cycle := find_cycle(edges)):
        yield f"Yet ${' < '.join(map(str, [*cycle, cycle[0]]))}$, which no total order allows."


def _local(found: Triangle | Crowded | None) -> str:
    if isinstance(found, Crowded):
        return f"rejects on line 3: block {found.block} holds too much of $T$"
    if found:
        return f"rejects on line 5: ${found.u} < {found.v} < {found.w} < {found.u}$, in one block"
    return "accepts: no edge of $S$ makes a triangle with a vertex of $T$ in its block"


def local_cycle(found: Triangle | Crowded | None) -> Lines:
    """The answer of Algorithm 4, from a run in which no vertex met itself."""
    yield f"No vertex is compared with itself, and Algorithm 4 {_local(found)}."


def comparisons(
    less: Tournament, sketch: Sequence[int], pair: Edge, t: Sequence[int], asked: Sequence[Edge]
) -> Lines:
    """The pairs that Algorithm 4 asks about."""
    blocks = _blocks(less, sketch, [*pair, *t])
    yield from _tournament(less.edges, sketch)
    yield Given(f"$S$ holds the edge ${set_of(pair)}$, and $T = {set_of(t)}$.")
    yield f"Algorithm 4, line 2 finds {blocks}."
    yield f"Line 5 queries {each(map(set_of, asked)) if asked else 'nothing'}."
    if loops := [u for u, w in asked if u == w]:
        yield f"So it compares ${loops[0]}$ with itself, which has no answer."


def feedback_set(
    weight: Mapping[Edge, Any],
    block: Sequence[Any],
    c1: Mapping[Edge, Any],
    c2: Sequence[Any],
    removed: Mapping[Edge, Any],
) -> Lines:
    """The set R that the proof of Lemma 3.10 makes of a cover."""

    def edges(chosen: Mapping[Edge, Any]) -> str:
        return set_of(edge for edge in chosen if chosen[edge])

    def mass(chosen: Mapping[Edge, Any]) -> Fraction:
        return Fraction(sum(weight[edge] for edge in chosen if chosen[edge]))

    star = {w: mass({e: w in e for e in weight}) / 2 for w, is_in in enumerate(c2) if is_in}
    cover = mass(c1) + sum(star.values())
    yield from _tournament(list(weight))
    places = (f"{call('FindBlock', u)} = {b}" for u, b in enumerate(block))
    yield Given(f"Its blocks are {each(places)}.")
    yield Given(f"Its edges weigh {each(f'D{edge} = {w}' for edge, w in weight.items())}.")
    yield Given(f"The cover of $H$ is $C_1 = {edges(c1)}$ and $C_2 = {set_of(star)}$.")
    parts = [f"D(C_1) = {mass(c1)}", *(f"D^*({w}) = {half}" for w, half in star.items())]
    yield f"The cover weighs ${cover}$ in all, since {each(parts)}."
    yield f"The edges removed are $R = {edges(removed)}$."
    yield f"So $D(R) = {mass(removed)}$, which is {compared(mass(removed), cover)} ${cover}$."


def _triangles(n: int, eps: float) -> Given:
    return Given(
        rf"$n = {n}$ and $\varepsilon = {Fraction(eps).limit_denominator()}$. Each of the "
        f"{n // 4:,} blocks holds a member of the sketch and a directed triangle. $D$ is uniform "
        f"on the {n // 4 * 3:,} edges of the triangles."
    )


def triangle_trials(
    n: int, eps: float, edges: int, vertices: int, rejects: Callable[[Generator], bool]
) -> Lines:
    """Algorithm 4 on disjoint triangles, with these sizes of S and T."""
    needed = round(100 * n / (eps / 2) ** 2)
    yield _triangles(n, eps)
    yield f"Algorithm 4, line 1 draws $|S| = {edges}$ edges and $|T| = {vertices}$ vertices."
    yield (
        f"Their product is {edges * vertices:,}, which is {compared(edges * vertices, needed)} "
        rf"the {needed:,} that Lemma 2.1 asks for at the mass $\varepsilon/2$."
    )
    rng = generator("rejects")
    if missed := next((trial for trial in range(1, 101) if not rejects(rng)), None):
        yield f"Trial {missed} is the first in which it {_local(None)}."
    else:
        yield "In each of the first 100 trials it rejects."


def error_floors(eps: float, floors: Mapping[int, str], missed_at: Sequence[int]) -> Lines:
    """Why Algorithm 4 misses the triangles with a chance that does not tend to 0."""
    yield Given(
        rf"$n$ is any large multiple of 4, and $\varepsilon = {Fraction(eps).limit_denominator()}$."
        " Each of $n/4$ blocks holds a member of the sketch and a directed triangle. $D$ is uniform"
        " on the edges of the triangles."
    )
    yield r"Algorithm 4, line 1 draws $C \sqrt{n}/\varepsilon$ edges $S$ and as many vertices $T$."
    yield "A vertex of $T$ makes a triangle with one edge, of mass $4/(3n)$."
    yield "So line 5 finds nothing with chance at least $(1 - 4|T|/(3n))^{|S|}$."
    for constant, floor in floors.items():
        least = rf"n \ge {100 * constant}^2"
        yield f"For $C = {constant}$ that is at least ${scientific(floor)}$, at every ${least}$."
    sizes = each(f"n = {n}" for n in missed_at)
    yield f"With $C = 1$, some seeded runs do miss every triangle, at {sizes}."


def crowding(n: int, eps: float, size: int, cutoff: int, draw: Callable[[Generator], Any]) -> Lines:
    """Line 3 of Algorithm 4 on the order of the whole numbers, whose sketch is its least vertex."""
    yield Given(
        rf"The total order $0 < 1 < \dots < {n - 1}$, with $\varepsilon = {Fraction(eps)}$. The "
        f"sketch is ${member(1)} = 0$, and $D$ pairs the vertex 0 with a uniform other one."
    )
    blocks = Blocks(int.__lt__, (0,))
    ((block, held),) = Counter(blocks[w] for w in draw(generator("accepts"))).most_common(1)
    yield f"Algorithm 4, line 1 draws {size:,} vertices from $D^*$."
    yield f"In the first trial, line 2 puts {held:,} different ones in block {block}."
    verdict = "rejects" if held > cutoff else "goes on"
    yield rf"Line 3 allows $1000 \log n = {cutoff}$, so it {verdict}."


def birthday_failures(
    sizes: Sequence[int], least: int, stop: Fraction, powers: Sequence[Fraction]
) -> Lines:
    """The proof of Lemma 6.2 at eps = 1, if Lemma 6.1 counts up to the mass `stop`."""
    n, m, m2 = sizes
    bounds = [rf"e^{{-{number(float(power))}}}" for power in powers]
    total = sum(exp(-power) for power in powers)
    yield Given(rf"$\varepsilon = 1$, $|U| = {n}$, $m = {m}$ and $m' = {m2}$.")
    yield f"Lemma 2.1 allows them: both are at least 100, and $m m' = {m * m2} \\ge 100 |U|$."
    yield (
        rf"Its proof ends with Lemma 6.2, which asks for ${least}/\varepsilon$ draws a side. The "
        f"smaller sample is {compared(min(m, m2), least)} that."
    )
    yield (
        rf"With $100/\varepsilon$ draws, and Lemma 6.1 counting up to a mass of ${stop}$, the two "
        f"failures in the proof of Lemma 6.2 have the bounds {each(bounds)}."
    )
    yield f"Their sum is about ${number(total)}$, which is {compared(total, 0.01)} $0.01$."
