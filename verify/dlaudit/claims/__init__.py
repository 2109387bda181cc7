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
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.engines.terms import (
    all_of,
    any_of,
    boolean,
    exists,
    for_all,
    function,
    implies,
    integer,
    ite,
    not_,
    real,
)
from dlaudit.engines.trials import require_rate
from dlaudit.harness.every_distribution import Distribution
from dlaudit.harness.every_size import (
    UnknownList,
    UnknownSketch,
    is_block,
    prevails,
    unknown_string,
)
from dlaudit.harness.sketches import unit_sketch
from dlaudit.spec.graph_h import GraphH
from dlaudit.spec.lists import is_sketch

__all__ = [
    "ALL_FUNCTIONS",
    "DECISION_LISTS",
    "EXACT",
    "MONOTONE_LISTS",
    "PROOF",
    "SMT",
    "TRIALS",
    "Distribution",
    "GraphH",
    "UnknownList",
    "UnknownSketch",
    "all_of",
    "any_of",
    "assume",
    "boolean",
    "choose",
    "claim",
    "exists",
    "for_all",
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
    "unknown_string",
    "up_to",
]


@cache
def all_checks() -> dict[str, Check]:
    """The checks of this package and the self-checks, by id, in the order of the paper."""
    for package in __name__, "dlaudit.selfchecks":
        for module in walk_packages(import_module(package).__path__, f"{package}."):
            import_module(module.name)
    require_grounded(DECLARED)
    checks = sorted(DECLARED.values(), key=lambda c: (result_order(c.result), c.subject == "self"))
    return {check.id: check for check in checks}


def audit_checks() -> list[Check]:
    """The checks that a result needs for its verdict."""
    return [c for c in all_checks().values() if c.subject != "self" and not c.needs_lean]


def lean_checks() -> list[Check]:
    """The proofs in Lean. They count towards their results when they run."""
    return [check for check in all_checks().values() if check.needs_lean]


def current_id(id: str) -> str:
    """The id of the check that does the work of a released one. Any other word stays as it is."""
    return next((check.id for check in all_checks().values() if id in check.aliases), id)
