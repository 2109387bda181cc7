"""What the Python of a statement may not do, since it would then mean less than it says."""

import dis
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from dlaudit.engines.assertions import Fault, require, require_of
from dlaudit.engines.source.path import place
from dlaudit.engines.source.reading import codes, is_record_class

_TRUSTED = "dlaudit.engines.", "dltest."
_IMMUTABLE = int, str, range, tuple, frozenset, partial, type, ModuleType, FunctionType, MethodType
_STORES = {"STORE_ATTR", "DELETE_ATTR", "STORE_GLOBAL", "DELETE_GLOBAL"}
_SUSPECT = {dis.opmap[name] for name in (*_STORES, "IS_OP", "STORE_DEREF")}


def require_plain(statement: Any, target: Any) -> None:
    """No term can answer `is`, and nothing may be left behind for another path to find."""
    for found in _reached(statement, {id(target)}):
        if _is_read(found) and (fault := _fault_in(found.__code__)):
            raise Fault(fault)
        if isinstance(found, Iterator):
            raise Fault("a statement can reach an iterator, which one path would spend for all")


def can_require(step: Any) -> bool:
    """Whether a step of a proof names a way to state a conclusion."""
    return any(found is require or found is require_of for found in _reached(step, set()))


def require_no_effect(step: Any) -> None:
    """A hint, an invariant or a `then` is left out where its statement is used.

    So it must reach nothing through which it could change what the statement says.
    """
    for found in _reached(step, set()):
        kind = type(found)
        is_known = kind.__module__.startswith(("typing", _TRUSTED[0])) or is_record_class(kind)
        is_function = callable(found) and isinstance(getattr(found, "__self__", None), ModuleType)
        if not (found is None or is_known or is_function or isinstance(found, _IMMUTABLE)):
            raise Fault(f"a step of a proof can reach a {kind.__name__}, which it could change")


def _is_read(value: Any) -> bool:
    return type(value) is FunctionType and not (value.__module__ or "").startswith(_TRUSTED)


def _reached(value: Any, met: set[int]) -> Iterator[Any]:
    """A value, and all that it holds or names, short of the engine and the reference."""
    if id(value) in met:
        return
    met.add(id(value))
    yield value
    parts: list[Any] = []
    if _is_read(value):
        parts += [value.__globals__.get(name) for name in _globals_of(value.__code__)]
        parts += [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
        for cell in value.__closure__ or ():
            with suppress(ValueError):  # It is not set yet.
                parts.append(cell.cell_contents)
    elif isinstance(value, tuple | frozenset | list | set):
        parts += value
    elif isinstance(value, dict):
        parts += [*value, *value.values()]
    elif isinstance(value, partial):
        parts += [value.func, *value.args, *value.keywords.values()]
    elif isinstance(value, MethodType):
        parts += [value.__self__, value.__func__]
    elif is_record_class(type(value)) and not type(value).__module__.startswith(_TRUSTED):
        parts += vars(value).values()
    for part in parts:
        yield from _reached(part, met)


@lru_cache(maxsize=1024)
def _globals_of(code: CodeType) -> set[str]:
    return {name for each in codes(code) for name in each.co_names}


def _fault_in(outer: CodeType) -> str | None:
    for code in codes(outer):
        if _SUSPECT.isdisjoint(code.co_code[::2]):
            continue
        where = f"{code.co_name} ({place(code.co_filename, code.co_firstlineno)})"
        steps = list(dis.get_instructions(code))
        for before, last, step in zip(steps, steps[1:], steps[2:], strict=False):
            is_none = "CONST" in last.opname and last.argrepr == "None"
            # From 3.14, Python itself asks whether `all` and the like are the builtins.
            is_pythons = (before.opname, last.opname) == ("COPY", "LOAD_COMMON_CONSTANT")
            if step.opname == "IS_OP" and not (is_none or is_pythons):
                return f"{where} uses `is` with something other than None: use == on terms"
            is_outer = step.opname == "STORE_DEREF" and step.argval in code.co_freevars
            if is_outer or step.opname in _STORES:
                return f"{where} sets {step.argval}, which is not its own variable"
    return None
