"""Lemma 3.10 for every n, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "3.10/lean",
    "Spec.OrderLemmas",
    "Proof.OrderCycles",
    {"Lemma_3_10": "covers_heavy"},
    basis="mathematics",
    scope="every n, tournament, distribution, eps and map to blocks",
    clauses=["covers are heavy"],
)
def every_tournament() -> None:
    """Each vertex cover of H has mass at least eps/2, as printed."""
