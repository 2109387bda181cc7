"""Corollary 3.8 for every n, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "3.8/lean",
    "Spec.OrderLemmas",
    "Proof.OrderCycles",
    {"Corollary_3_8": "heavy_kind"},
    basis="mathematics",
    scope="every n, tournament, distribution, eps and map to blocks",
    clauses=["one kind is heavy"],
)
def every_tournament() -> None:
    """It takes a mass of eps/2 to break the long cycles, or to break the local ones."""
