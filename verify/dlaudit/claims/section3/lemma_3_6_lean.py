"""Lemma 3.6 for every n, in Lean."""

from dlaudit.claims.theorems import theorem


@theorem(
    "3.6/lean",
    "Spec.OrderLemmas",
    "Proof.OrderCycles",
    {"Lemma_3_6": "feedback_heavy"},
    basis="mathematics",
    scope=r"every $n$, tournament, distribution and $\varepsilon$",
    clauses=["feedback sets are heavy"],
)
def every_tournament() -> None:
    r"""Each feedback edge set of an $\varepsilon$-far tournament has mass at least
    $\varepsilon$."""
