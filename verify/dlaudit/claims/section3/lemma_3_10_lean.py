"""Lemma 3.10 for every n, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "3.10/lean",
    "Spec.OrderLemmas",
    "Proof.OrderCycles",
    {"Lemma_3_10": "covers_heavy"},
    basis="mathematics",
    scope=r"every $n$, tournament, distribution, $\varepsilon$ and map to blocks",
    clauses=["covers are heavy"],
)
def every_tournament() -> None:
    r"""Each vertex cover of $H$ has mass at least $\varepsilon/2$, as printed."""
