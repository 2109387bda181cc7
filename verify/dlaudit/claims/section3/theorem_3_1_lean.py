"""Theorem 3.1 for every n and eps, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.order_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.ordering.tester import total_ordering


@theorem(
    "3.1/lean",
    "Spec.OrderStatements",
    "Proof.Order",
    {
        "Theorem_3_1": "total_ordering",
        "Theorem_3_1_sizes": "total_ordering_sizes",
        "Theorem_3_1_instance": "total_ordering_instance",
    },
    basis="model",
    scope=f"every n, eps, tournament and distribution, with the `proved` constants; {TIED}",
    reading="repaired",
    clauses=["correct", "query bound"],
    reaches=ENDINGS,
    covers=[total_ordering],
)
def every_tournament() -> None:
    """The tester accepts a total order with probability at least 0.99, and a far tournament with
    at most 0.002. Its queries and samples number at most 30,000 sqrt(n) ceil(log n)/eps.
    """
    require_same_runs()
    require_proved_sizes()
