"""The paper's results as checks. Every module below this package is loaded for its claims."""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from dlaudit.catalogue import result_order
from dlaudit.claims.declare import DECLARED, Check, require_grounded


@cache
def all_checks() -> dict[str, Check]:
    """Every check by id, in the order of the paper."""
    for module in walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
    require_grounded(DECLARED)
    checks = sorted(DECLARED.values(), key=lambda check: result_order(check.result))
    return {check.id: check for check in checks}
