"""Which of our code could come to use a given object, found by following every name in it.

It errs on the side of yes: a class counts with all its methods. A run then counts the real uses.
"""

import gc
from collections import defaultdict
from collections.abc import Iterable, Mapping
from types import FunctionType, ModuleType
from typing import Any

from dlaudit.engines.state import codes


def reaching(starts: Mapping[str, Any], targets: Iterable[Any]) -> list[str]:
    """The names of those `starts` from which some target can be reached."""
    holders, seen, waiting = defaultdict[int, list[int]](list), dict[int, Any](), [*starts.values()]
    while waiting:
        if id(thing := waiting.pop()) not in seen:
            seen[id(thing)] = thing
            for part in filter(gc.is_tracked, _parts(thing)):
                holders[id(part)].append(id(thing))
                waiting.append(part)
    found, back = set[int](), [*map(id, targets)]
    while back:
        if (number := back.pop()) not in found:
            found.add(number)
            back += holders[number]
    return [name for name, start in starts.items() if id(start) in found]


def _parts(thing: Any) -> list[Any]:
    if isinstance(thing, FunctionType):
        held = [thing.__defaults__, thing.__kwdefaults__, thing.__closure__, vars(thing)]
        return held + _named(thing) if _is_ours(thing.__globals__.get("__name__")) else held
    if isinstance(thing, type):
        return [*vars(thing).values(), *thing.__bases__] if _is_ours(thing.__module__) else []
    return [] if isinstance(thing, ModuleType) else [type(thing), *gc.get_referents(thing)]


def _named(function: FunctionType) -> list[Any]:
    """Its globals, and whatever a module among them has under any name or text in its code."""
    words = (word for code in codes(function.__code__) for word in code.co_names + code.co_consts)
    names, found, spaces = {w for w in words if type(w) is str}, list[Any](), [function.__globals__]
    for space in spaces:
        found += (values := [space[name] for name in names if name in space])
        modules = [vars(v) for v in values if isinstance(v, ModuleType) and _is_ours(v.__name__)]
        spaces += [module for module in modules if not any(module is each for each in spaces)]
    return found


def _is_ours(module: object) -> bool:
    return str(module).partition(".")[0] in ("dlaudit", "dltest")
