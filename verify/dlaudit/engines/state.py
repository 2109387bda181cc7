"""What a user's claim can remember from one run to the next, and where its conclusions stand.

Both are found by following the names that the claim uses, as far as the user's own code goes.
"""

import dis
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from inspect import getmodule
from operator import is_
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from dlaudit.engines.base import Claim
from dlaudit.engines.crashes import is_users, place_of

_FIRST_SEEN: dict[int, Callable[[], None]] = {}
"""By the id of a holder of state: what puts it back as it was before any claim had run."""


def forget() -> None:
    """Take what claims can reach now as their fresh state, since the user may have changed it."""
    _FIRST_SEEN.clear()


class State:
    """The globals, closures, default arguments and objects that a claim can reach.

    Fresh state is that of now. With `lasting`, it is as a task first saw it since `forget`.
    """

    def __init__(self, claim: Claim, *, lasting: bool = False) -> None:
        self.functions: list[FunctionType] = []
        self._holders: list[Any] = []
        self._caches: list[Any] = []
        seen, waiting = dict[int, Any](), list[Any]([claim])
        while waiting:
            thing = waiting.pop()
            if type(thing) not in (int, str, float, bool) and id(thing) not in seen:
                seen[id(thing)] = thing
                waiting += self._visit(thing)
        first = _FIRST_SEEN if lasting else {}
        first |= {id(each): _saved(each) for each in self._holders if id(each) not in first}
        self._first = [first[id(holder)] for holder in self._holders]

    def _visit(self, thing: Any) -> list[Any]:
        if isinstance(thing, list | set | deque | dict):
            self._holders.append(thing)
            return [*(thing.values() if isinstance(thing, dict) else thing)]
        if isinstance(thing, tuple):
            return [*thing]
        if isinstance(thing, CellType) and thing != CellType():
            self._holders.append(thing)
            return [thing.cell_contents]
        if isinstance(thing, partial):
            return [thing.func, thing.args, thing.keywords]
        if isinstance(thing, MethodType):
            return [thing.__func__, thing.__self__]
        if isinstance(thing, FunctionType) and is_users(thing.__globals__):
            self.functions.append(thing)
            names = {name for code in codes(thing.__code__) for name in code.co_names}
            used = [thing.__globals__.get(name) for name in names]
            spaces = [vars(m) for m in used if isinstance(m, ModuleType) and is_users(vars(m))]
            self._holders += [thing.__globals__, *spaces]
            used += [space.get(name) for space in spaces for name in names]
            return [*used, thing.__defaults__, thing.__kwdefaults__, thing.__closure__, vars(thing)]
        if isinstance(thing, _CACHE) and isinstance(inner := thing.__wrapped__, FunctionType):
            self._caches += [thing] * is_users(inner.__globals__)
            return [inner]
        home = getmodule(thing if isinstance(thing, type) else type(thing))
        if home is None or is_users(vars(home)):
            fields = getattr(thing, "__dict__", {})
            return [*fields.values()] if isinstance(thing, type) else [fields, type(thing)]
        return []

    @contextmanager
    def fresh(self, *, uncached: bool = False) -> Iterator[None]:
        """Inside, the claim remembers no earlier run. With `uncached`, nor does a `@cache`."""
        later = [_saved(holder) for holder in self._holders]
        clears = [each.cache_clear for each in self._caches if uncached]
        for restore in self._first + clears:
            restore()
        try:
            yield
        finally:
            for restore in later + clears:
                restore()

    def conclusions(self) -> list[str]:
        """The place of each call of `require` or `require_rate`."""
        return [
            place_of(code.co_filename, step.positions.lineno)
            for function in self.functions
            for code in codes(function.__code__)
            for step, after in zip(_steps(code), _steps(code)[1:], strict=False)
            if step.opname.startswith("LOAD_")
            and step.opname != "LOAD_CONST"
            and step.argval in ("require", "require_rate")
            and not after.opname.startswith("STORE_")
            and step.positions
            and step.positions.lineno
        ]


_CACHE: Any = type(cache(int))


@cache
def _steps(code: CodeType) -> list[dis.Instruction]:
    return list(dis.get_instructions(code))


def codes(code: CodeType) -> Iterator[CodeType]:
    """Some code, and that of each function inside it."""
    yield code
    for inner in code.co_consts:
        yield from codes(inner) if isinstance(inner, CodeType) else ()


def _saved(holder: Any) -> Callable[[], None]:
    """What puts a holder back as it is now."""
    if isinstance(holder, CellType):
        return partial(setattr, holder, "cell_contents", holder.cell_contents)
    contents, before = dict(holder) if isinstance(holder, dict) else list(holder), _items(holder)

    def restore() -> None:
        if len(now := _items(holder)) == len(before) and all(map(is_, now, before)):
            return
        if isinstance(holder, dict) and "__builtins__" in holder:  # A module keeps later names.
            holder.update(contents)
        else:
            holder.clear()
            (holder.extend if isinstance(holder, list | deque) else holder.update)(contents)

    return restore


def _items(holder: Any) -> list[Any]:
    return [*holder, *holder.values()] if isinstance(holder, dict) else [*holder]
