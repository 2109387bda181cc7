"""Lemma 3.3 for every n, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.order_model import ENDINGS, TIED, require_same_runs
from dltest.ordering.sketch import build_order_sketch


@theorem(
    "3.3/lean",
    "Spec.OrderLemmas",
    "Proof.OrderStages",
    {"Lemma_3_3": "order_sketch"},
    basis="model",
    scope=f"every $n$, relation, distribution and number $m$ of samples; {TIED}",
    clauses=["any tournament", "total orders", "light gaps", "query bound"],
    reaches=ENDINGS,
    covers=[build_order_sketch],
)
def every_sample_size() -> None:
    r"""Sketch rejects or returns a consistent sketch, after $m (\lceil \log n \rceil + 1)$ queries
    at most. It never rejects a total order, and except with probability $1/n$ each gap then has
    mass below $3 \lceil \log n \rceil/m$."""
    require_same_runs()
