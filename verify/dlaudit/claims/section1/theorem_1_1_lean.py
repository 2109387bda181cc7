"""Theorem 1.1 for every n and eps, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.general_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.general.tester import decision_list


@theorem(
    "1.1/lean",
    "Spec.GeneralStatements",
    "Proof.General.Main",
    {
        "General.Theorem_1_1": "General.list_tester",
        "General.Theorem_1_1_sizes": "General.proved_sizes",
        "General.Theorem_1_1_stopped": "General.stopped_tester",
        "General.Theorem_1_1_instance": "General.list_instance",
    },
    basis="model",
    scope=r"every $n$, $\varepsilon$, function and distribution, with the `proved` constants; "
    f"{TIED}",
    reading="repaired",
    clauses=["correct", "query bound"],
    reaches=ENDINGS,
    covers=[decision_list],
)
def every_function() -> None:
    r"""Algorithm 18 accepts a decision list, and rejects a far function, with probability at least
    0.9. Stopped at $2 \cdot 10^{16} n^{11/12} \lceil \log(n/\varepsilon) \rceil^4/\varepsilon^3$
    queries and samples, it is still right with probability at least 8/9."""
    require_proved_sizes()
    require_same_runs()
