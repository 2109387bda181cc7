"""Corollary 3.8 for every n, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "3.8/lean",
    "Spec.OrderLemmas",
    "Proof.OrderCycles",
    {"Corollary_3_8": "heavy_kind"},
    basis="mathematics",
    scope=r"every $n$, tournament, distribution, $\varepsilon$ and map to blocks",
    clauses=["one kind is heavy"],
)
def every_tournament() -> None:
    r"""It takes a mass of $\varepsilon/2$ to break the long cycles, or to break the local ones."""
