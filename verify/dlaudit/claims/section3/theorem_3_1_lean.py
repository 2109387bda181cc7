"""Theorem 3.1 for every n and eps, in Lean."""

from functools import partial

from dlaudit.claims.theorems import theorem
from dlaudit.harness.order_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.ordering.tester import total_ordering

order_tester = partial(
    theorem,
    spec="Spec.OrderStatements",
    module="Proof.Order",
    proofs={
        "Theorem_3_1": "total_ordering",
        "Theorem_3_1_sizes": "total_ordering_sizes",
        "Theorem_3_1_instance": "total_ordering_instance",
    },
    basis="model",
    scope=r"every $n$, $\varepsilon$, tournament and distribution, with the `proved` constants; "
    f"{TIED}",
    reading="repaired",
    reaches=ENDINGS,
    covers=[total_ordering],
)


@order_tester("3.1/lean", clauses=["correct", "query bound"])
def every_tournament() -> None:
    r"""The tester accepts a total order with probability at least 0.99, and a far tournament with
    at most 0.002. Its queries and samples number at most
    $30000 \sqrt n \lceil \log n \rceil/\varepsilon$."""
    require_proved_sizes()
    require_same_runs()
