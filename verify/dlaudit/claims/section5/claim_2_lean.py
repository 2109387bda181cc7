"""The second Claim for every n and eps, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.general_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.general.check import check_dl


@theorem(
    "claim-2/lean",
    "Spec.GeneralStatements",
    "Proof.General.Main",
    {
        "General.Claim_2": "General.check_complete",
        "General.Theorem_1_1_sizes": "General.proved_sizes",
    },
    basis="model",
    scope=r"every $n$, $\varepsilon$, function and distribution, with the `proved` constants; "
    f"{TIED}",
    reading="repaired",
    clauses=["accepts lists"],
    reaches=ENDINGS,
    covers=[check_dl],
)
def every_function() -> None:
    """At sizes that suffice for an error $d$, CheckDL accepts a list, given a good $r$, with
    probability at least $1 - 4d$. The paper claims 0.1. The `proved` constants have $d$ at most
    $2^{-14}$."""
    require_proved_sizes()
    require_same_runs()
