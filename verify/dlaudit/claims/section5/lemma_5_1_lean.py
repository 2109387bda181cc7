"""Lemma 5.1 for every n and eps, in Lean."""

from dlaudit.claims.theorems import theorem
from dlaudit.harness.general_model import ENDINGS, TIED, require_proved_sizes, require_same_runs
from dltest.general.truncate import run_test_dl


@theorem(
    "5.1/lean",
    "Spec.GeneralStatements",
    "Proof.General.Main",
    {"General.Lemma_5_1": "General.test_dl", "General.Theorem_1_1_sizes": "General.proved_sizes"},
    basis="model",
    scope=r"every $n$, $\varepsilon$, function and distribution, with the `proved` constants; "
    f"{TIED}",
    reading="repaired",
    clauses=["rejects far inputs", "accepts lists"],
    reaches=ENDINGS,
    covers=[run_test_dl],
)
def every_function() -> None:
    r"""At sizes that suffice for an error $d$, TestDL accepts a far function with probability at
    most $d$. It rejects a list, given a good $r$ and a later $z$, with probability at most $2d$.
    The `proved` constants have $d$ at most $(\varepsilon/n)^{14}$."""
    require_proved_sizes()
    require_same_runs()
