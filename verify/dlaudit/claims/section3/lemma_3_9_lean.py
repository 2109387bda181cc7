"""Lemma 3.9 for every n, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.order_model import ENDINGS, TIED, require_same_runs
from dltest.ordering.cycles import find_long_edge


@theorem(
    "3.9/lean",
    "Spec.OrderLemmas",
    "Proof.OrderStages",
    {"Lemma_3_9": "long_cycles"},
    basis="model",
    scope=f"every n, eps, tournament, distribution, sketch and number m of samples; {TIED}",
    reading="repaired",
    clauses=["one-sided", "rejects far inputs", "query bound"],
    reaches=ENDINGS,
    covers=[find_long_edge],
)
def every_sample_size() -> None:
    """TestLongCycles makes at most m (2 ceil(log n) + 5) queries and accepts a total order. With
    m at least 20/eps, it finds heavy long cycles with probability at least 0.99.
    """
    require_same_runs()
