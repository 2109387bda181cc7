"""Lemma 3.11 for every n, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.order_model import ENDINGS, TIED, require_same_runs
from dltest.ordering.cycles import find_local_cycle


@theorem(
    "3.11/lean",
    "Spec.OrderLemmas",
    "Proof.OrderStages",
    {"Lemma_3_11": "local_cycles", "Lemma_3_11_sizes": "local_cycles_sizes"},
    basis="model",
    scope=rf"every $n$, $\varepsilon$, tournament, distribution and sketch; {TIED}",
    reading="repaired",
    clauses=["accepts orders", "rejects far inputs", "query bound"],
    reaches=ENDINGS,
    covers=[find_local_cycle],
)
def every_sketch() -> None:
    r"""With $O(\sqrt n/\varepsilon)$ samples and the printed cutoff, TestLocalCycles accepts a
    total order whose gaps are light with probability at least $1 - 1/n$. It finds heavy local
    cycles with probability at least 0.99."""
    require_same_runs()
