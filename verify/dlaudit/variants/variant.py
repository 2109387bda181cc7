"""Loading a variant, and putting it in the place of our code. Only a child process does so."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from dataclasses import replace
from functools import partial
from inspect import ismodule, unwrap
from pathlib import Path
from traceback import walk_stack, walk_tb
from types import FrameType, FunctionType
from typing import Any

from dlaudit.definitions import definitions_in
from dlaudit.engines.assertions import record
from dlaudit.engines.crashes import VariantError, is_users
from dlaudit.engines.opaque import Member
from dlaudit.engines.source.callees import all_named
from dlaudit.engines.source.lowering import text_for
from dlaudit.engines.source.path import path, refuse
from dlaudit.harness.whole_runs import require_growth
from dlaudit.replacing import diverted, replaced
from dlaudit.spec.contract import FACTOR, SLACK, allowed
from dlaudit.userfile import load_module, place
from dlaudit.variants.coins import Coins
from dlaudit.variants.seams import SAME_MEANING, SEAMS, F
from dltest import InputError, OverBudget, oracles
from dltest.constants import PAPER, PRACTICAL, Constants, Size, evaluate
from dltest.oracles import describe_error, show
from dltest.run import CONSTANTS


class Variant:
    """What a file defines. `uses` counts how often each name was called or read."""

    has_overrun = False

    def __init__(self, file: Path) -> None:
        everything = vars(load_module(file))
        given = {name: value for name, value in everything.items() if not ismodule(value)}
        self.path, self.uses, self.running = file, Counter[str](), set[str]()
        own, self.notes = definitions_in(given, place(file, None), SEAMS, ["constants"])
        self.names = list(own)
        self.constants = self._checked(own.pop("constants", PRACTICAL))
        self._procedures, self._coins = own, Coins(everything.values())
        if self._coins.generators:
            self.notes.append("If it draws random numbers, the checks cover one seed of them.")
        if "constants" in self.names and not self._changed_sizes():
            self.notes.append("Its constants are the same as our practical ones.")
        elif "constants" in self.names:
            self.notes.append(
                "Its constants stand for the practical ones. An error rate is sampled at the n of "
                "its scope only, and a size that is too small may fail only at a larger n."
            )

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Inside, the variant runs wherever ours would, and is held to the bounds of `conform`."""
        with ExitStack() as stack:
            for name in self._procedures:
                for ours, adapter in SEAMS[name].items():
                    stack.enter_context(diverted(ours, partial(self._stand_in, name, adapter)))
            stack.enter_context(diverted(text_for, self._text_for))
            stack.enter_context(diverted(unwrap(replaced), self._replaced))
            stack.enter_context(self._coins.fixed())
            if "constants" in self.names:
                stack.enter_context(diverted(require_growth, _growth_of_theirs))
            if self._procedures:
                stack.enter_context(diverted(allowed, lambda _, worst: FACTOR * worst + SLACK))
                for method in Member.__eq__, Member.__hash__:
                    stack.enter_context(diverted(method, self._told_apart))
            stack.callback(_set_practical, dict(vars(PRACTICAL)))
            _set_practical({k: self._watched(v) for k, v in self._changed_sizes().items()})
            yield

    def _stand_in(self, name: str, adapter: F, ours: F, *arguments: Any, **named: Any) -> Any:
        """While the user's procedure runs, its name means ours. So it can wrap ours."""
        if name in self.running:
            return ours(*arguments, **named)
        if len(self._procedures) > 1 and self._is_called_from(name, sys._getframe(2)):
            self.running.add(name)
            try:
                return ours(*arguments, **named)
            finally:
                self.running.remove(name)
        if named:
            arguments += tuple(named[k] for k in ours.__code__.co_varnames if k in named)
        return adapter(partial(self._call, name), ours, *arguments)

    def _is_called_from(self, name: str, caller: FrameType) -> bool:
        """One of the user's procedures may start another by its name, without our knowing."""
        code = getattr(self._procedures[name], "__code__", None)
        return is_users(caller.f_globals) and any(f.f_code is code for f, _ in walk_stack(caller))

    def _call(self, name: str, *arguments: Any) -> Any:
        self.uses[name] += 1
        self.running.add(name)
        try:
            answer = self._procedures[name](*arguments)
            return list(answer) if isinstance(answer, Iterator) else answer
        except (OverBudget, MemoryError, VariantError):
            raise
        except (Exception, SystemExit) as error:
            frames = [frame for frame, _ in walk_tb(error.__traceback__)]
            if isinstance(error, InputError) and frames[-1].f_globals is vars(oracles):
                raise  # It is about the function under test.
            where = place(self.path, error).replace(str(self.path), self.path.name)
            raise VariantError(f"{name} raised {describe_error(error)} ({where})") from None
        finally:
            self.running.remove(name)

    def _told_apart(self, real: F, *strings: Member) -> Any:
        """Ours compares only the members of one set, which differ. The user's code may compare any
        two strings, even from different calls. Real ones can be equal, but no opaque ones."""
        if self.running and is_users(sys._getframe(2).f_globals):
            strings[0].refuse()
        return real(*strings)

    def _replaced(self, real: F, function: F, stand_in: F) -> Any:
        """Our caches and watchers are made for our own calls, so the user's code goes past them."""
        return real(function, lambda *a, **k: (function if self.running else stand_in)(*a, **k))

    def _text_for(self, real: F, function: FunctionType) -> Any:
        for name, theirs in self._procedures.items():
            if adapter := SEAMS[name].get(function):
                self.uses[name] += 1
                if adapter not in SAME_MEANING:
                    refuse(f"your {name} in the place of our {function.__name__}")
                if type(theirs) is not FunctionType:
                    refuse(f"{name}, not a def")
                if path().once(self._calls_back, theirs):
                    refuse(f"your {name}, which can call one of ours that your file replaces")
                return theirs
        return real(function)

    def _calls_back(self, theirs: F) -> bool:
        """Such a call would mean ours or theirs, through an adapter, as `_stand_in` decides."""
        seams = {id(ours) for name in self._procedures for ours in SEAMS[name]}
        return any(id(each) in seams for each in all_named(theirs))

    def _checked(self, given: Any) -> Constants[Size]:
        """The file's `constants`, with a formula for each size."""
        given = CONSTANTS.get(given, given) if isinstance(given, str) else given
        where = f"{place(self.path, None)}: constants"
        if not isinstance(given, Constants):
            example = "dataclasses.replace(dltest.constants.PRACTICAL, nil=Size(9, per_eps=1))"
            raise InputError(f"{where} must be like {example}, not {show(given)}")
        sizes = {k: Size(v) if type(v) is int else v for k, v in vars(given).items()}
        for name, size in sizes.items():
            try:
                is_size = isinstance(size, Size) and size(16, 0.25) >= (name != "screen")
            except Exception:
                is_size = False
            if not is_size:
                raise InputError(f"{where}.{name} must be a positive Size, not {show(size)}")
        found = Constants(**sizes)
        if evaluate(found, 16, 0.25).type2_hits != found.type2_hits(16, 0.25):
            return replace(found, type2_hits=PAPER.type2_hits)  # `evaluate` could no longer tell.
        return found

    def _changed_sizes(self) -> dict[str, Size]:
        return {k: v for k, v in vars(self.constants).items() if v != getattr(PRACTICAL, k)}

    def _watched(self, size: Size) -> Size:
        """A copy that counts the uses of its formula, each of which reads its power of n."""

        def attribute(this: Size, name: str) -> Any:
            self.uses["constants"] += name == "power"
            return object.__getattribute__(this, name)

        watched = type(type(size).__name__, (type(size),), {"__getattribute__": attribute})
        object.__setattr__(twin := copy(size), "__class__", watched)
        return twin


def blamed(error: Exception) -> str:
    """What stopped a run with a variant in place. A wrong answer can trip our code further on."""
    is_direct = isinstance(error, VariantError)
    return str(error) if is_direct else f"on its answers, our code raised {describe_error(error)}"


def _growth_of_theirs(real: F, kind: str, doublings: int) -> None:
    """The theorems' query bounds are checked on the paper's constants, and now on the user's."""
    record("constants", "yours, in the place of the paper's")
    real(kind, doublings, PRACTICAL)


def _set_practical(sizes: dict[str, Size]) -> None:
    """The object stays the same, so each of its holders sees the change."""
    vars(PRACTICAL).update(sizes)
    evaluate.cache_clear()


def replaced_by(names: list[str]) -> list[Callable[..., Any] | Constants[Size]]:
    """Those of our objects in whose place these names stand."""
    return [ours for name in names for ours in SEAMS.get(name, [PRACTICAL])]
