r"""Lemma 4.8: the sketch is scattered. Its events are in `spec/preprocess.py`.

Let $f$ be a monotone list on $n$ variables, $D$ a distribution on its inputs, and
$\varepsilon > 0$. A sketch $s^{(1)}, \dots, s^{(k)}$ puts strings in blocks, as in Lemma 4.5. It is
scattered if each of these events has probability at most $10 \varepsilon \log(n)/n^{11/12}$ for a
string $x$ from $D$. One is that $x$ is in block $k + 1$. The others, one for each $\ell$ from 1 to
$k$, are that $x$ is in block $\ell$, and some string with a single 1 loses to $x$ and prevails over
$s^{(\ell)}$.

Then the probability that Preprocess, from its $n^{11/12}/\varepsilon$ samples of $D$, returns a
sketch that is not scattered is $o(1)$ as $n$ grows.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, product

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, NUMERIC, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, choose, count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dlaudit.engines.intervals import at_most, exp, power
from dlaudit.engines.opaque import accepting_opaque, opaque
from dlaudit.harness.large import sketch_cases
from dlaudit.spec.build_sketch import BUILD_SKETCH, FOR_LEMMA_4_8
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.preprocess import event_of
from dlaudit.stories import stages
from dlaudit.stories.telling import repair, tell
from dltest.bits import Bits, Oracle, to_text, unit
from dltest.constants import PAPER
from dltest.monotone.blocks import find_block
from dltest.monotone.preprocess import sketch_samples
from dltest.monotone.sketch import build_sketch
from dltest.stages import Decision

EPS = Fraction(1, 4)


_NEEDED = BUILD_SKETCH.only(FOR_LEMMA_4_8)
_of_sketch = partial(
    claim, bounds={"strings": (5, 6)}, cases=up_to(strings=2), part="proof", covers=[build_sketch]
)


def _require_needs(f: Oracle, strings: int, known: Functions) -> None:
    f, t = accepting_opaque(f), opaque(range(strings))
    _NEEDED.judge(f, t, build_sketch(f, t), known=known)


@_of_sketch(
    "4.8/strings-are-kept", ALL_FUNCTIONS, scope=r"every function, any $n$; $|T| \le {strings}$"
)
def a_sketch_is_made_of_the_strings(f: Oracle, strings: int) -> None:
    """Each member of a sketch is a union of strings of $T$, and each string is in some member."""
    _require_needs(f, strings, ALL)


@_of_sketch(
    "4.8/strings-are-placed",
    MONOTONE_LISTS,
    scope=r"every monotone list, any $n$; $|T| \le {strings}$",
    bounds={"strings": (5, 7)},
)
def each_string_is_in_its_own_member(f: Oracle, strings: int) -> None:
    """On a monotone list, each string of $T$ is in the member of its own block."""
    _require_needs(f, strings, MONOTONE)


@fidelity("4.8/large", **at_scale("$|T|$ up to {size}", [build_sketch]))
def strings_are_kept_and_placed_at_scale(size: int, n: int) -> None:
    """Both hold for many strings, in few members or in many."""
    for case in sketch_cases(seeded(size, n), size, n):
        count()
        sketch = build_sketch(case.f, *case.arguments)
        _NEEDED.judge(case.f, *case.arguments, sketch, known=case.known)


@claim(
    "4.8/events-are-unsampled",
    MONOTONE_LISTS,
    scope=r"every monotone list, any $n$; $|T| \le {strings}$",
    bounds={"strings": (4, 6)},
    cases=up_to(strings=2),
    part="proof",
    covers=[build_sketch],
)
def no_sample_is_in_an_event(f: Oracle, strings: int) -> None:
    """No string of $T$ is in an event of Definition 4.7, so a heavy event is one that $T$
    missed."""
    f, t = accepting_opaque(f), opaque(range(1, strings + 1))
    sketch = build_sketch(f, t)
    assume(sketch is not None)
    # Variable 0 stands for any variable e_i.
    require(not any(event_of(f, sketch or (), x, 1) for x in t), "a sample is in an event")


def _sizes(variables: int, log_n: int) -> Iterator[Json]:
    return ({"variables": variables, "log_n": size} for size in range(8, log_n + 1, 2))


_exactly = partial(
    claim,
    engine=MONOTONE_LISTS,
    scope=r"exact probabilities at $\varepsilon = 1/4$, with $\log n$ even and from 8 to "
    "{log_n}: every list on {variables} of the variables; $D$ on those and the zero string, "
    "each light, heavy or absent",
    bounds={"variables": (3, 3), "log_n": (8, 10)},
    cases=_sizes,
    covers=[sketch_samples],
    erratum="scattered-zero-string",
)


@_exactly("4.8/printed", refuted=True, clauses=["scattered"])
def sketches_are_scattered(f: Oracle, variables: int, log_n: int) -> None:
    """The chance of a sketch that is not scattered is small: at most $1/n$, a generous reading of
    the $n^{-12}$ that the proof's union bound gives."""
    _require_scattered(f, variables, 2**log_n, zero_counts=True)


@_exactly("4.8/nonzero", reading="repaired", reaches=["a sketch can fail"], clauses=["scattered"])
def sketches_are_scattered_off_zero(f: Oracle, variables: int, log_n: int) -> None:
    """The same, with the zero string left out of the events of Definition 4.7."""
    _require_scattered(f, variables, 2**log_n, zero_counts=False)


def _require_scattered(f: Oracle, variables: int, n: int, *, zero_counts: bool) -> None:
    draws = PAPER.sketch(n, float(EPS))
    most = Fraction(10 * (n.bit_length() - 1), draws)  # 10 eps log(n) / n^(11/12), rounded down.
    strings = [0, *map(unit, range(variables))]
    assume(len({f(x) for x in strings[1:]}) == 2)
    rest = choose(strings)
    sketches = {
        seen: sketch_samples(f, seen)
        for size in range(1, len(strings) + 1)
        for seen in combinations(strings, size)
    }
    light, heavy = Fraction(1, draws), most + Fraction(1, draws)

    def judge(d: dict[Bits, Fraction], zero_counts: bool) -> None:
        counted = {x: mass for x, mass in d.items() if x or zero_counts}
        failures = [
            (_chance_of_seeing(tuple(d[x] for x in seen), draws), seen, sketch)
            for seen, sketch in sketches.items()
            if not isinstance(sketch, Decision)
            and _heaviest_event(f, sketch, counted, variables) > most
        ]
        chance = sum(part for part, *_ in failures)
        tell(stages.scattering, f, d, n, (draws, most), failures, counted)
        repair(judge, d, zero_counts=False)
        count()
        reach("a sketch can fail", chance > 0)
        weights = {to_text(x, variables): str(d[x]) for x in strings if d[x]}
        detail = {"n": n, "D": weights, "probability": round(float(chance), 6)}
        require(chance <= Fraction(1, n), "the sketch is often not scattered", **detail)

    for masses in product((Fraction(0), light, heavy), repeat=variables):
        d = dict(zip([x for x in strings if x != rest], masses, strict=True))
        judge(d | {rest: Fraction(1) - sum(masses)}, zero_counts)


def _heaviest_event(
    f: Oracle, sketch: tuple[Bits, ...], d: Mapping[Bits, Fraction], variables: int
) -> Fraction:
    masses = [Fraction(0)] * (len(sketch) + 2)
    for x, mass in d.items():
        if event_of(f, sketch, x, variables):
            masses[find_block(f, sketch, x)] += mass
    return max(masses)


@lru_cache(1024)
def _chance_of_seeing(masses: tuple[Fraction, ...], draws: int) -> Fraction:
    """The probability that the draws hit each of these strings and no other."""
    terms = (
        (-1) ** (len(masses) - size) * sum(part, Fraction(0)) ** draws
        for size in range(len(masses) + 1)
        for part in combinations(masses, size)
    )
    return sum(terms, Fraction(0))


@claim(
    "4.8/union-bound",
    NUMERIC,
    scope="interval arithmetic on the printed sizes; $n = 2^1$ to $2^{log_n}$, "
    r"$\varepsilon = 2^-1$ to $2^-10$",
    bounds={"log_n": (64, 600)},
    part="proof",
)
def heavy_intervals_are_hit(log_n: int) -> None:
    """The chance that $T$ misses some heavy pair of an interval and a value is at most
    $n^{-11}$."""
    for size, gap in product(range(1, log_n + 1), range(1, 11)):
        n, eps = 2**size, Fraction(1, 2**gap)
        mass = power(n, Fraction(-11, 12)) * 10 * size / 2**gap
        bound = exp(-mass * PAPER.sketch(n, float(eps))) * n * (n + 1)
        count()
        within = at_most(bound, Fraction(1, n**11))
        require(within, "the bound is too large", log_n=size, log_eps=-gap)
