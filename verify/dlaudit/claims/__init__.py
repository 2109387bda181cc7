"""The paper's results as checks, and the words in which to write your own.

The names in `__all__` are the stable interface. See docs/own-claims.md.
"""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from dlaudit.catalogue import result_order
from dlaudit.claims.declare import (
    ALL_FUNCTIONS,
    DECISION_LISTS,
    DECLARED,
    EXACT,
    MONOTONE_LISTS,
    PROOF,
    SMT,
    TRIALS,
    Check,
    claim,
    require_grounded,
    up_to,
)
from dlaudit.claims.shared.contracts import is_block, is_sketch, prevails
from dlaudit.claims.shared.hypotheses import unit_sketch
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.engines.terms import (
    all_of,
    any_of,
    boolean,
    function,
    implies,
    integer,
    ite,
    not_,
    real,
)
from dlaudit.engines.trials import require_rate

__all__ = [
    "ALL_FUNCTIONS",
    "DECISION_LISTS",
    "EXACT",
    "MONOTONE_LISTS",
    "PROOF",
    "SMT",
    "TRIALS",
    "all_of",
    "any_of",
    "assume",
    "boolean",
    "choose",
    "claim",
    "function",
    "implies",
    "integer",
    "is_block",
    "is_sketch",
    "ite",
    "not_",
    "prevails",
    "reach",
    "real",
    "require",
    "require_rate",
    "unit_sketch",
    "up_to",
]


@cache
def all_checks() -> dict[str, Check]:
    """The checks of every module below this package, by id, in the order of the paper."""
    for module in walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
    require_grounded(DECLARED)
    checks = sorted(DECLARED.values(), key=lambda check: result_order(check.result))
    return {check.id: check for check in checks}
