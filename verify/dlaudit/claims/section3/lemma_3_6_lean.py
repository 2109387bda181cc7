"""Lemma 3.6 for every n, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "3.6/lean",
    "Spec.OrderLemmas",
    "Proof.OrderCycles",
    {"Lemma_3_6": "feedback_heavy"},
    basis="mathematics",
    scope="every n, tournament, distribution and eps",
    clauses=["feedback sets are heavy"],
)
def every_tournament() -> None:
    """Each feedback edge set of an eps-far tournament has mass at least eps."""
