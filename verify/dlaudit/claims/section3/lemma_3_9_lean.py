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
    scope=r"every $n$, $\varepsilon$, tournament, distribution, sketch and number $m$ of "
    f"samples; {TIED}",
    reading="repaired",
    clauses=["one-sided", "rejects far inputs", "query bound"],
    reaches=ENDINGS,
    covers=[find_long_edge],
)
def every_sample_size() -> None:
    r"""TestLongCycles makes at most $m (2 \lceil \log n \rceil + 5)$ queries and accepts a total
    order. With $m$ at least $20/\varepsilon$, it finds heavy long cycles with probability at least
    0.99."""
    require_same_runs()
