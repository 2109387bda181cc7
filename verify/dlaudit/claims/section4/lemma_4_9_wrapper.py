"""Lemma 4.9: Algorithm 10 as a whole against its printed lines."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice, product

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.base import Json
from dlaudit.harness.exact_laws import ExactRng, law, require_law, scripted_rng
from dlaudit.harness.large import Layers, layered
from dlaudit.harness.stand_ins import Script, setting_of, sizes_with
from dlaudit.spec.find_big_blocks import big_blocks_drawn
from dltest.bits import Bits, unit
from dltest.monotone.preprocess import find_big_blocks, grow, neighbours, often_probed

COVERS: list[Callable[..., object]] = [find_big_blocks, often_probed, grow, neighbours]


@fidelity(
    "4.9/probes",
    EXACT,
    scope="exact probabilities; five variables in four blocks, up to {probes} probes, every count",
    bounds={"probes": (3, 6)},
    legal={"probes": (2, 60)},
    cases=lambda probes: ({"probes": each} for each in range(probes + 1)),
    reaches=["two big blocks"],
    covers=COVERS,
)
def the_probes_have_their_law(probes: int) -> None:
    """The first $L$ has the printed law: the probes are independent and uniform on the
    variables."""
    f, sketch = Layers([[2], [4], [0, 3], [1]], first=1), [unit(4), unit(0)]
    for big_count in range(1, probes + 2):
        sizes = sizes_with(probes=probes, big_count=big_count, growth_rounds=0)
        setting = partial(setting_of, sizes, 5)

        def as_printed(exact: ExactRng) -> frozenset[int]:
            return big_blocks_drawn(f.layer, 2, lambda: exact.below(5), Script([]), sizes)  # noqa: B023

        found = law(lambda exact: find_big_blocks(f, Script([]), setting(exact), sketch), probes)  # noqa: B023
        require_law(found, law(as_printed), f"the first L has a wrong law at count {big_count}")
        reach("two big blocks", max(map(len, found)) > 1)


def _round_sizes(rounds: int, draws: int) -> Iterator[Json]:
    for each, drawn in product(range(1, rounds + 1), range(1, draws + 1)):
        yield from ({"rounds": each, "draws": drawn, "hits": j} for j in range(1, drawn + 2))


@fidelity(
    "4.9/rounds",
    EXACT,
    scope="exact probabilities; $k = 4$, up to {rounds} rounds of {draws} draws, every threshold",
    bounds={"rounds": (2, 3), "draws": (3, 3)},
    legal={"rounds": (2, 8), "draws": (1, 8)},
    cases=_round_sizes,
    reaches=["stops at once", "grows twice"],
    covers=COVERS,
)
def the_rounds_have_their_law(rounds: int, draws: int, hits: int) -> None:
    """$L$ grows with the printed law: each round has fresh draws, and the first light one ends
    it."""
    f, sketch = Layers([[i] for i in range(6)], first=0), [unit(i) for i in range(1, 5)]
    given = {"growth_rounds": rounds, "neighbour_draws": draws, "neighbour_hits": hits}
    sizes, weights = (
        sizes_with(probes=7, big_count=6, **given),
        {unit(0): 1, unit(3): 2, unit(4): 4},
    )

    def shipped(exact: ExactRng) -> frozenset[int]:
        setting = setting_of(sizes, 6, scripted_rng([1] * 7, 6))
        return find_big_blocks(f, exact.draw_from(weights), setting, sketch)

    def as_printed(exact: ExactRng) -> frozenset[int]:
        return big_blocks_drawn(f.layer, 4, lambda: 1, exact.draw_from(weights), sizes)

    found = law(shipped, most=rounds * draws)
    require_law(found, law(as_printed), "L grows with a wrong law")
    reach("stops at once", frozenset({1}) in found)
    reach("grows twice", frozenset(range(4)) in found)


@fidelity("4.9/large", **at_scale("{size} blocks, probes of one block, draws or rounds", COVERS))
def the_last_draw_counts(size: int, n: int) -> None:
    """Probes range over all $n$ variables, and $L$ turns on the last probe, draw or round."""
    f = layered(seeded(size, n), [1] * (size + 2), n)
    variables = [layer[0] for layer in f.layers]
    units, n = list(map(unit, variables)), max(variables) + 1

    def expect(due: range, probed: list[int], period: list[Bits], **given: int) -> None:
        """The draws repeat `period`, so a round sees the same wherever the last one stopped."""
        defaults = {"big_count": 1, "growth_rounds": 1, "neighbour_hits": 1}
        sizes = sizes_with(probes=len(probed), neighbour_draws=len(period), **defaults | given)
        draw = Script(islice(cycle(period), sizes.growth_rounds * len(period)))
        setting = setting_of(sizes, n, scripted_rng([variables[block] for block in probed], n))
        big = find_big_blocks(f, draw, setting, units[1:-1])
        count()
        require(big == set(due), "L is wrong", blocks=len(big), due=str(due), **given)

    last, highest = size + 1, variables.index(n - 1)
    expect(range(last + 1), list(range(last + 1)), [0], growth_rounds=0)
    only_highest = [*[highest - 1 if highest else 1] * (size - 1), *[highest] * size]
    expect(range(highest, highest + 1), only_highest, [0], big_count=size, growth_rounds=0)
    for hits in 1, size:
        period = [units[0]] * (size + 1 - hits) + [units[size]] * hits
        expect(range(size, last + 1), [last], period, neighbour_hits=hits)
        expect(range(last, last + 1), [last], period, neighbour_hits=hits + 1)
    expect(range(size + 1), [0], units[1:], growth_rounds=size)
