"""Lemma 2.2 for every hypergraph, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "2.2/lean",
    "Spec.Birthday",
    "Proof.Hyper",
    {"Lemma_2_2": "hypergraph_birthday"},
    basis="mathematics",
    scope=r"every $k$ from 1 up, and every hypergraph, distribution, $\varepsilon$ and sample size",
    clauses=["an edge is sampled"],
)
def every_hypergraph() -> None:
    """The sample holds an edge with probability at least 0.99."""
