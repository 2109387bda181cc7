"""Algorithm 1, Sketch for orders, given its sample, and what Lemma 3.3 promises of it.

None is a rejection.
"""

from collections.abc import Sequence

from dlaudit.engines.assertions import require
from dlaudit.spec.contract import Contract, log2
from dlaudit.spec.orders import TOTAL_ORDERS, Sketch, is_sketch
from dltest.ordering.sketch import Less


def hypotheses(less: Less, vertices: Sequence[int]) -> bool:
    """The sample is not empty."""
    return len(vertices) > 0


def order_sketch_queries(m: int) -> int:
    """The most queries on m distinct vertices."""
    return m * (1 + log2(m))


def queries(less: Less, vertices: Sequence[int]) -> int:
    return order_sketch_queries(len(set(vertices)))


ORDER_SKETCH = Contract(hypotheses, queries)


@ORDER_SKETCH.clause("any tournament")
def it_rejects_or_is_consistent(less: Less, vertices: Sequence[int], sketch: Sketch | None) -> None:
    if sketch is not None:
        is_whole = sorted(sketch) == sorted(set(vertices))
        require(is_whole, "the sketch is not the vertices, each once")
        require(is_sketch(less, sketch), "the sketch is not consistent with the tournament")


@ORDER_SKETCH.clause("total orders", TOTAL_ORDERS)
def it_sorts(less: Less, vertices: Sequence[int], sketch: Sketch | None) -> None:
    require(sketch is not None, "Sketch returned nil on a total order")
    it_rejects_or_is_consistent.judge(less, vertices, sketch)
