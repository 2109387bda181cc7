"""`@theorem`: a check whose proof is in Lean. docs/theorems.md says how to add one."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

from dlaudit.claims.declare import C, claim
from dlaudit.engines.lean import Lean

_PROOFS: dict[tuple[str, str], dict[str, str]] = {}
"""All that is declared, by the modules of the statements and of the proofs."""


def theorem(
    id: str,
    spec: str,
    module: str,
    proofs: Mapping[str, str],
    *,
    basis: Literal["mathematics", "model"],
    **options: Any,
) -> Callable[[C], C]:
    """Declare that `module` proves statements of the module `spec`.

    With the basis "model" they speak of an algorithm, and the function must compare the model with
    the Python. With "mathematics" the function needs only its docstring.

    Args:
        proofs: the name of each statement, with that of its proof.
        options: those of `claim`, such as `scope`, `clauses` and `reaches`.
    """
    if not proofs or {"bounds", "cases", "refuted"} & options.keys():
        raise ValueError(f"{id} needs a statement, and takes no bounds, cases or refutation")
    (beside := _PROOFS.setdefault((spec, module), {})).update(proofs)
    return claim(id, Lean(spec, module, proofs, basis, beside), **options)
