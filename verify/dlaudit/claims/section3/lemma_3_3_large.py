"""Lemma 3.3 beyond the exhaustive scopes."""

from dlaudit.claims.declare import EXACT, fidelity
from dlaudit.engines.assertions import count, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, shuffled
from dlaudit.harness.large_orders import Ranking
from dlaudit.spec.contract import log2
from dltest.ordering.sketch import build_order_sketch, merge_sort


@fidelity(
    "3.3/large",
    EXACT,
    scope="one seeded order with names past 2^64; {vertices} vertices among {samples} samples",
    bounds={"vertices": (10_100, 2**17), "samples": (WIDE, 2**19)},
    legal={"vertices": (3, 2**20), "samples": (1, 2**22)},
    covers=[build_order_sketch, merge_sort],
)
def a_large_sample_is_sorted(vertices: int, samples: int) -> None:
    """Sketch sorts a large sample whose last vertex is new, and checks every two neighbours."""
    rng = generator("order")
    less = Ranking(rng, vertices)
    *others, last = shuffled(rng, less.names)
    count()
    sketch = build_order_sketch(less, iter([*others, *others[:1] * (samples - vertices), last]))
    require(sketch == tuple(less.names), "the sketch is not the sorted sample")
    within = less.calls <= vertices * (1 + log2(vertices))
    require(within, "too many comparisons", calls=less.calls)

    def tied(u: int, v: int) -> bool:
        return u < v and (u, v) != (vertices - 2, vertices - 1)

    # A sorted sample is quick to sort. Its two greatest vertices are each not below the other.
    count()
    require(build_order_sketch(tied, range(vertices)) is None, "the sketch is not consistent")
