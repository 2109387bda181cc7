"""Algorithm 22 as a whole, and the instances that it hands to a tester."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

from dlaudit.claims.declare import EXACT, TRIALS, fidelity, up_to
from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.exact_laws import ExactRng, law, require_law
from dlaudit.harness.frequencies import require_frequency, require_uniform
from dlaudit.harness.large import WIDE
from dlaudit.harness.stand_ins import Script, watching
from dlaudit.printed.samples import log, slice_of
from dlaudit.replacing import replaced
from dltest.bits import Bits, key, support
from dltest.instances.reduction import has_small_support, labelled
from dltest.instances.shattering import (
    FAR,
    Tabled,
    complemented,
    conjunction_for,
    large_support,
    slice_string,
    small_support,
)

Rows = list[tuple[Bits, int]]


def _handed_on(draw: Any, n: int, m: int, rng: Any, answer: bool) -> Rows:
    """The sequence S of a run whose tester gives this answer."""
    given: list[Rows] = []

    def tester(rows: Rows) -> bool:
        given.append(list(rows))
        return answer

    found = has_small_support(tester, draw, n, m, rng)
    require(found == answer and len(given) == 1, "the answer is not that of one run of the tester")
    return given[0]


@fidelity(
    "8.5/printed-lines",
    EXACT,
    scope="every outcome of the random choices: $n = 2$ with up to 3 samples from 3 points, and "
    "$n = 3$ with 2 from 2",
    cases=lambda: [{"n": 2, "m": 1}, {"n": 2, "m": 3}, {"n": 3, "m": 2}],
    covers=[has_small_support, labelled, slice_string],
)
def the_sequence_has_the_printed_law(n: int, m: int) -> None:
    r"""$S$ has the law that $m$ samples, a uniform $\phi$ and a uniform $f$ give, and the tester
    decides."""
    weights, strings = {point: 1 + point for point in range(m)}, slice_of(n)
    answer = choose([False, True])

    def sequence(exact: ExactRng) -> tuple[tuple[Bits, int], ...]:
        return tuple(_handed_on(exact.draw_from(weights), n, m, exact, answer))

    ways = Counter[Any]()
    for xs, phi in product(product(weights, repeat=m), product(strings, repeat=m)):
        for labels in product((0, 1), repeat=len(strings)):
            f = dict(zip(strings, labels, strict=True))
            ways[tuple((phi[x], f[phi[x]]) for x in xs)] += prod(weights[x] for x in xs)
    due = {s: Fraction(weight, ways.total()) for s, weight in ways.items()}
    require_law(law(sequence), due, "S does not have the printed law")


@fidelity(
    "8.5/labelling",
    EXACT,
    scope="$n$ from 2 to {n}, one seed, each of $10n$ points drawn twice",
    bounds={"n": (16, 64)},
    cases=up_to(n=2),
    covers=[labelled],
)
def phi_and_f_are_functions(n: int) -> None:
    """Algorithm 22 gives each point one string of the slice, and each string one label."""
    rows = labelled([*range(10 * n)] * 2, n, generator(f"n = {n}"))
    count(len(rows))
    require(rows[: 10 * n] == rows[10 * n :], "a point has two rows")
    require(len(set(rows)) == len(dict(rows)), "a string has two labels")
    require({y.bit_count() for y, _ in rows} == {n - log(n)}, "a string is off the slice")


@fidelity(
    "8.5/large",
    TRIALS,
    scope="one seeded run with $n = {n}$ and 512 points, and one with $n = 512$ and all of its "
    "points; each point is drawn twice",
    bounds={"n": (WIDE, 2**18)},
    cases=lambda n: [{"n": 512, "points": 5120}, {"n": n, "points": 512}],
    legal={"n": (512, 2**20)},
    covers=[has_small_support, labelled, slice_string],
)
def large_sequences_look_as_printed(n: int, points: int) -> None:
    r"""At large sizes too, $\phi$ and $f$ are functions, and their values look uniform."""
    step = 2 ** (10 * n // points).bit_length() // 2  # So that many points agree in their low bits.
    xs = [*range(0, step * points, step)] * 2
    rows = _handed_on(Script(xs), n, len(xs), generator(f"n = {n}"), answer=True)
    require(len(rows) == len(xs) and rows[:points] == rows[points:], "a point has two rows")
    _require_random_rows(rows[:points], n)


@fidelity(
    "8.5/alike-strings",
    EXACT,
    scope="every outcome of the labels, on four strings that agree in a hash, a word or a float",
    covers=[labelled],
)
def each_string_has_its_own_label() -> None:
    """Different strings get independent labels, however alike they look."""
    strings = [(1 << 300) - 1 ^ 1 << i for i in (0, 61, 122, 244)]

    def labels(exact: Any) -> tuple[int, ...]:
        upcoming = iter(strings)
        with replaced(slice_string, lambda *_: next(upcoming)):
            return tuple(label for _, label in labelled(range(4), 300, exact))

    require_law(law(labels), dict.fromkeys(product((0, 1), repeat=4), 1 / 16), "labels are tied")


def _require_random_rows(rows: Rows, n: int) -> None:
    """The strings look uniform on the slice, and the labels like fair coins."""
    ones = (1 << n) - 1
    holes = [support(y ^ ones) for y, _ in rows]
    require(all(len(hole) == log(n) for hole in holes), "a string is off the slice")
    require_uniform("the zeros", [i for hole in holes for i in hole], n)
    require(len({key(y) for y, _ in rows}) == len(rows), "two points have one string")
    require_frequency("label 1", (label for _, label in rows), 1 / 2)
    require_frequency("a new label", (a != b for (_, a), (_, b) in pairwise(rows)), 1 / 2)


@fidelity(
    "8.5/instances",
    TRIALS,
    scope="one seeded instance of each kind with $n = 2$ and 500, a small support with "
    "$n = {n}$, and their complements; the exact law of each sampler",
    bounds={"n": (WIDE, 2**18)},
    cases=lambda n: [
        *({"n": size, "small": small} for size in (2, 500) for small in (True, False)),
        {"n": n, "small": True},
    ],
    legal={"n": (512, 2**19)},
    covers=[small_support, large_support, complemented],
)
def the_instances_are_those_of_the_two_cases(n: int, small: bool) -> None:
    r"""$D$ is uniform on $n / (10 \log n)$ strings that a conjunction labels, or on $5n$ random
    rows."""
    build, ones = small_support if small else large_support, (1 << n) - 1
    with watching(conjunction_for) as calls:
        instance = build(n, Fraction(1, 250), generator(f"n = {n}"))
    labels = {label for call in calls for _, label in call.arguments["rows"]}
    require(labels <= {0, 1}, "a label that is drawn is no bit")
    rows = list(instance.rows)
    size = max(1, n // (10 * log(n))) if small else 5 * n
    require(len(rows) == size, "the support has another size", size=len(rows), due=size)
    if n > 2:
        _require_random_rows(rows, n)
    # The string of ones meets every conjunction, and is off the slice.
    require(instance.oracle(ones) == small, "f has another value off the support")
    distance = Fraction(not small, 250)
    _require_uniform_on(instance, n, rows, distance)
    _require_uniform_on(complemented(instance), n, [(y ^ ones, b) for y, b in rows], distance)


def _require_uniform_on(instance: Tabled, n: int, rows: Rows, distance: Fraction) -> None:
    require((instance.n, instance.distance) == (n, distance), "n or the distance is wrong")
    labelled_by_f = all(instance.oracle(y) == label for y, label in rows)
    require(labelled_by_f and list(instance.rows) == rows, "the rows are not those of f")
    place = {key(y): j for j, (y, _) in enumerate(rows)}
    repeats = Counter(place[key(y)] for y, _ in rows)
    due = {j: Fraction(ways, len(rows)) for j, ways in repeats.items()}
    found = law(lambda exact: place.get(key(instance.sample(exact)), -1))
    require_law(found, due, "D is not uniform on the rows")


@fidelity(
    "8.5/wide-labels",
    TRIALS,
    scope="one instance at $n = {n}$",
    bounds={"n": (1500, 8192)},
    legal={"n": (256, 2**14)},
    covers=[large_support],
)
def wide_strings_have_their_own_labels(n: int) -> None:
    """The support has $5n$ strings of the slice. Their labels are fair, and $f$ is 0 one flip
    away."""
    given = large_support(n, FAR, generator("large"))
    rows = given.rows
    is_sliced = all(y.bit_count() == n - log(n) for y, _ in rows)
    require(len(rows) == 5 * n and is_sliced, "the support is wrong")
    require_frequency("ones", (label for _, label in rows), 1 / 2)
    ones = [y for y, label in rows if label][:100]
    beside = (y ^ 1 << i for y in ones for i in (0, n // 2, n - 1))
    require(not any(map(given.oracle, beside)), "a string off the slice shares a label")
