"""Lemma 2.1 for every graph, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "2.1/lean",
    "Spec.Birthday",
    "Proof.Birthday",
    {"Lemma_2_1": "birthday"},
    basis="mathematics",
    scope=r"every graph, distribution, $\varepsilon$ and pair of sample sizes",
    clauses=["an edge is sampled"],
)
def every_graph() -> None:
    """The two samples span an edge with probability at least 0.99."""
