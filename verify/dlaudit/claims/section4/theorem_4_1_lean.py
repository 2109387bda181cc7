"""Theorem 4.1 for every n and eps, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.monotone_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.monotone.tester import monotone_dl


@theorem(
    "4.1/lean",
    "Spec.MonotoneStatements",
    "Proof.Monotone.Main",
    {
        "Monotone.Theorem_4_1": "Monotone.monotone_tester",
        "Monotone.Theorem_4_1_sizes": "Monotone.proved_sizes",
        "Monotone.Theorem_4_1_stopped": "Monotone.stopped_tester",
        "Monotone.Theorem_4_1_instance": "Monotone.monotone_instance",
    },
    basis="model",
    scope=r"every $n$, $\varepsilon$, function and distribution, with the `proved` constants; "
    f"{TIED}",
    reading="repaired",
    clauses=["correct", "query bound"],
    reaches=ENDINGS,
    covers=[monotone_dl],
)
def every_function() -> None:
    r"""MonotoneDL accepts a monotone list, and rejects a far function, with probability at least
    0.9. Stopped at $5 \cdot 10^9 n^{11/12} \lceil \log(n/\varepsilon) \rceil^2/\varepsilon^2$
    queries, it is still right with probability at least 8/9."""
    require_proved_sizes()
    require_same_runs()
