"""The first Claim for every n and eps, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.general_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.general.check import check_dl


@theorem(
    "claim-1/lean",
    "Spec.GeneralStatements",
    "Proof.General.Main",
    {"General.Claim_1": "General.check_sound", "General.Theorem_1_1_sizes": "General.proved_sizes"},
    basis="model",
    scope=r"every $n$, $\varepsilon$, function and distribution, with the `proved` constants; "
    f"{TIED}",
    reading="repaired",
    clauses=["rejects far inputs"],
    reaches=ENDINGS,
    covers=[check_dl],
)
def every_function() -> None:
    r"""At sizes that suffice for an error $d$, CheckDL accepts a far function with probability at
    most $3d$, whatever $r$ is. The `proved` constants have $d$ at most $(\varepsilon/n)^{14}$."""
    require_proved_sizes()
    require_same_runs()
