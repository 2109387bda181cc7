"""Narrators for the stages of Algorithm 12, and for what Preprocess gives them."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from dlaudit.engines.opaque import reveal
from dlaudit.engines.trials import generator
from dlaudit.harness.stages import SIZES, Placed, run_core
from dlaudit.harness.unknown_function import ShippedMaps
from dlaudit.prose import counted
from dlaudit.spec.preprocess import event_of, lies_between
from dlaudit.stories.notation import (
    bare,
    call,
    compared,
    each,
    function,
    member,
    no_monotone_list,
    number,
    set_of,
    string,
)
from dlaudit.stories.telling import Given, Lines
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.constants import Constants
from dltest.instances.cycle_types import Sketched
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.blocks import find_block
from dltest.monotone.cycles import Violation
from dltest.monotone.tester import STAGES


def plain(atlas: Atlas) -> Atlas:
    """The shipped atlas for the sketch, L and cap of one that a claim has made up."""
    big = [block for block in range(len(atlas.sketch) + 2) if atlas.is_big(block)]
    return Atlas(atlas.f, [*map(reveal, atlas.sketch)], big, atlas.cap)


def _sketch(sketch: Sequence[Bits]) -> str:
    return each(f"{member(j)} = {string(s)}" for j, s in enumerate(sketch, 1))


def given(atlas: Atlas, samples: Sequence[Bits]) -> Lines:
    """The input of a stage, or of MaxIndex."""
    big = filter(atlas.is_big, range(len(atlas.sketch) + 2))
    yield Given(f"The sketch is {_sketch(atlas.sketch)}.")
    yield Given(f"The big blocks are $L = {set_of(big)}$.")
    printed = r"16 n^\delta \log(n)/\varepsilon"
    yield Given(f"MaxIndex caps $|U|$ at {atlas.cap}, which stands for the printed ${printed}$.")
    if len(samples) == 1:
        yield Given(f"The sample is $x = {string(samples[0])}$.")
    elif samples:
        yield Given(f"The samples are {each(map(string, samples))}.")


def located(atlas: Atlas, x: Bits) -> str:
    """The value, block and deciding variable of a sample."""
    if not x:
        return "The sample $0^n$ is skipped."
    index = atlas.locate(x).variable if _has_index(atlas, x) else "nil"
    return f"${string(x)}$ has the value {atlas.f(x)}, block {atlas.block(x)} and MaxIndex {index}."


def _has_index(atlas: Atlas, x: Bits) -> bool:
    try:
        return bool(x and atlas.locate(x))
    except NilIndex:
        return False


def _name(stage: str) -> str:
    if stage == "nil":
        return "Algorithm 12, line 8"
    return f"Algorithm {12 + int(stage[-1])}, TestType-{stage[-1]}"


def _outcome(stage: str, atlas: Atlas, samples: Sequence[Bits]) -> str:
    try:
        found = run_core(stage, atlas, samples, samples)
    except NilIndex as nil:
        return f"{_name(stage)} rejects, since MaxIndex is nil on ${string(nil.string)}$."
    return _rejection(stage, atlas, found) if found else f"{_name(stage)} accepts."


def _rejection(stage: str, atlas: Atlas, found: Violation) -> str:
    """The facts that the stage's reject line asks for."""
    names = ["x", "y", "z"][: len(found)] if len(found) < 4 else ["x^1", "x^2", "x^3", "x^4"]
    samples = each(f"{name} = {string(x.string)}" for name, x in zip(names, found, strict=True))
    where = {"type-1": "", "type-2": ", both in $L$"}.get(stage, ", outside $L$ and $N(L)$")
    facts = [f"Their blocks are {each(x.block for x in found)}{where}."]
    if len(found) == 2:
        x, y = found
        facts.append(f"Their values are {x.value} and {y.value}.")
        facts.append(f"And $x$ holds the variable {y.variable}, which is the MaxIndex of $y$.")
    if stage not in ("type-1", "type-2"):
        pairs = pairwise([*found, found[0]] if len(found) == 4 else found)
        duels = (_duel(atlas.f, x.variable, y.variable) for x, y in pairs)
        facts.append(f"MaxIndex gives them {each(x.variable for x in found)}, with {each(duels)}.")
    return f"{_name(stage)} rejects on {samples}. {' '.join(facts)}"


def _duel(f: Oracle, u: int, v: int) -> str:
    return rf"f({bare(unit(u))} \vee {string(unit(v))}) = {f(unit(u) | unit(v))}"


def on_samples(atlas: Atlas, samples: Sequence[Bits], stages: Iterable[str], n: int = 0) -> Lines:
    """Some stages, with these samples as P and as Q. Given n, also whether L is good."""
    atlas = plain(atlas)
    yield from given(atlas, samples)
    for block, size in sorted(Counter(atlas.block(unit(i)) for i in range(n)).items()):
        if size > atlas.cap and not atlas.is_big(block):
            yield f"Block {block} has {size} variables, over the cap. So this $L$ is not good."
    yield from (located(atlas, x) for x in samples)
    yield from (_outcome(stage, atlas, samples) for stage in stages)


def events(atlas: Atlas, x: Bits, n: int) -> Lines:
    """Whether a sample is in one of the events that Lemma 4.18 charges its error to."""
    yield "Lemma 4.18 claims only that a list is rejected with probability $o(1)$."
    yield _event(atlas.f, [*map(reveal, atlas.sketch)], x, n)
    yield "Under a scattered sketch those events are light, so $P$ seldom holds such a string."


def _event(f: Oracle, sketch: Sequence[Bits], x: Bits, n: int) -> str:
    block = find_block(f, sketch, x)
    if not event_of(f, sketch, x, n):
        return f"${string(x)}$ is in no event of Definition 4.7."
    between = [i for i in range(n) if lies_between(f, sketch, x, block, i)]
    why = "which is $k + 1$"
    if between:
        why = f"and ${string(unit(between[0]))}$ loses to it but prevails over ${member(block)}$"
    return f"${string(x)}$ is in an event of Definition 4.7: its block is {block}, {why}."


def without_a_stage(maps: ShippedMaps, drawn: Sequence[Any], stages: Sequence[str]) -> Lines:
    """These stages on a function that a solver has made up."""
    n, width = maps.n, maps.n + len(maps.sketch)
    big = [block for block in range(len(maps.sketch) + 2) if maps.is_big(block)]
    atlas = Atlas(lambda x: int(maps.f(x)), maps.sketch, big, maps.cap)
    samples = [x for x, is_drawn in enumerate(drawn) if is_drawn]
    ones = [to_text(x, width) for x in range(2**width) if maps.f(x)]
    yield function({"ones": ones})
    yield from given(atlas, samples)
    usable = [x for x in samples if _has_index(atlas, x)]
    if len(stages) > 1:
        yield from (located(atlas, x) for x in samples)
        if len(usable) < sum(map(bool, samples)):
            yield "The five TestTypes are given only the samples that have a MaxIndex."
    yield from (_outcome(stage, atlas, samples if stage == "nil" else usable) for stage in stages)
    if len(stages) > 1:
        kept = [x for x in samples if not maps.is_beside_big(x)]
        yield no_monotone_list([(x, atlas.f(x)) for x in kept], n)


def hyperedge(f: Oracle, big: frozenset[int], *, is_edge: bool) -> Lines:
    """TestType-5 on four variables that alternate between two blocks."""
    atlas = Placed(f, blocks := [2, 1, 2, 1], big)
    samples = [unit(i) for i in range(len(blocks))]
    places = (f"{call('FindBlock', string(x))} = {atlas.block(x)}" for x in samples)
    yield Given(f"The samples are their own deciding variables, with {each(places)}.")
    yield Given(f"The big blocks are $L = {set_of(sorted(big))}$.")
    if is_edge:
        duels = each(_duel(atlas.f, u, v) for u, v in pairwise([0, 1, 2, 3, 0]))
        yield f"They form an edge of the proof's hypergraph: {duels}."
    for block in sorted(set(blocks)):
        if not atlas.is_clear(block):
            fails = "Algorithm 17 ignores its samples" if is_edge else "they now form no edge"
            yield f"Block {block} is in ${'L' if atlas.is_big(block) else 'N(L)'}$, so {fails}."
    if is_edge:
        yield _outcome("type-5", atlas, samples)


def heavy_cycles(stage: str, instance: Sketched, eps: float, sizes: Constants[int]) -> Lines:
    """A TestType in seeded trials: the first that it accepts, and the first that it rejects."""
    atlas = Atlas(instance.oracle, instance.sketch, instance.big_blocks, instance.n // 2)
    yield Given(
        rf"$n = {instance.n}$ and $\varepsilon = {Fraction(eps)}$. The graph $H$ is made of "
        f"disjoint cycles of type {stage[-1]}, and to break them all takes a mass of "
        f"${instance.distance}$. $D$ draws their strings, and otherwise $0^n$."
    )
    yield from given(atlas, [])
    counts = [getattr(sizes, field) for field in SIZES[stage]]
    sets = (f"|{name}^*| = {size}" for name, size in zip("PQ", counts, strict=False))
    yield f"{_name(stage)}, line 1 draws {each(sets)}."
    rng, drawn, first = generator(f"{stage} rejects"), list[Bits](), dict[bool, str]()

    def draw() -> Bits:
        drawn.append(instance.sample(rng))
        return drawn[-1]

    for trial in range(1, 21):
        drawn.clear()
        found = STAGES[stage](atlas, draw, sizes)
        p = counted(len({*drawn[: counts[0]]} - {0}), "nonzero string")
        outcome = _rejection(stage, atlas, found) if found else "It accepts."
        first.setdefault(bool(found), f"In trial {trial}, $P$ holds {p}. {outcome}")
    yield from first.values()


def birthday_sizes(log_n: int, p: int, q: int, mass: Fraction) -> Lines:
    """The sizes of Algorithm 14 against the hypotheses of Lemma 2.1."""
    least, product = 100 / mass, 100 * 2**log_n / mass**2
    yield Given(rf"$n = 2^{{{log_n}}}$ and $\varepsilon = 1/10$.")
    yield f"Algorithm 14, line 1 draws $|P^*| = {number(p)}$ and $|Q^*| = {number(q)}$."
    yield (
        f"At a mass of ${mass}$, Lemma 2.1 asks for ${number(least)}$ on each side. The smaller "
        f"size is {compared(min(p, q), least)} that."
    )
    yield (
        f"It also asks for a product of ${number(product)}$, and ${number(p * q)}$ is "
        f"{compared(p * q, product)} that."
    )


def scattering(
    f: Oracle,
    d: Mapping[Bits, Fraction],
    n: int,
    sizes: tuple[int, Fraction],
    failures: Sequence[tuple[Fraction, Sequence[Bits], Sequence[Bits]]],
    counts: Container[Bits],
) -> Lines:
    """Lemma 4.8. Each failure is its chance, the strings drawn and the sketch that they give."""
    draws, most = sizes
    masses = [f"D({bare(x)}) = {number(mass)}" for x, mass in sorted(d.items()) if mass]
    yield Given(rf"$n = {n}$ and $\varepsilon = 1/4$, with {each(masses)}.")
    yield f"Algorithm 6, line 1 draws {draws:,} strings. An event may weigh up to ${number(most)}$."
    if 0 not in counts:
        rest = number(sum(mass for x, mass in d.items() if x))
        yield f"The events leave out $0^n$. All the other strings together weigh ${rest}$."
    if any(chance for chance, *_ in failures):
        chance, seen, sketch = max(failures)
        yield f"With chance ${number(chance)}$ the strings drawn are {each(map(string, seen))}."
        yield f"Line 1 discards $0^n$, and the sketch is {_sketch(sketch)}."
        for x in d:
            if x in counts and d[x] and event_of(f, sketch, x, len(d) - 1):
                heavy = f"Its mass is {compared(d[x], most)} ${number(most)}$."
                yield f"{_event(f, sketch, x, len(d) - 1)} {heavy}"
    total = sum(chance for chance, *_ in failures)
    yield (
        f"In all, the sketch fails to be scattered with chance ${number(total)}$, which is "
        f"{compared(total, Fraction(1, n))} $1/n$."
    )


def three_masses(
    zero: Any, masses: Sequence[Any], eps: Any, errs: Callable[[int, int], Any], *, four: bool
) -> Lines:
    """The distance of f from the constants, or from the `four` lists that ignore all variables."""
    lists = {"the constant 0": (0, 0), "the constant 1": (1, 1)}
    lists |= {"OR": (0, 1), "NOR": (1, 0)} if four else {}
    at_zero = int(errs(0, 0) > errs(1, 0))
    yield Given(
        rf"$\varepsilon = {eps}$. The zero string has mass ${zero}$, and $f(0^n) = {at_zero}$."
    )
    yield Given(f"The nonzero strings of value 0 weigh ${masses[0]}$, the others ${masses[1]}$.")
    for name, values in lists.items():
        far = rf"{compared(errs(*values), eps)} $\varepsilon$"
        yield f"The distance of $f$ from {name} is ${errs(*values)}$, which is {far}."
    if not four and 0 in masses:
        yield (
            f"Algorithm 6, line 1 discards $0^n$. No other string has the value {masses.index(0)}, "
            "so line 2 always accepts."
        )
