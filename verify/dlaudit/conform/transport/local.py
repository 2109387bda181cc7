"""Calling Python functions in this process."""

import signal
import threading
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np

from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.cases.values import Malformed
from dlaudit.conform.transport.calls import HANG, Call, Checked, Mishap, Oracles
from dlaudit.engines.assertions import Stop
from dlaudit.userfile import place
from dltest.bits import from_text
from dltest.errors import InputError
from dltest.oracles import describe_error, show


class Local:
    """Functions by name. A hang is interrupted only where a timer signal can reach it."""

    def __init__(
        self, functions: Mapping[str, Callable[..., Any]], timeout: float, notes: Sequence[str] = ()
    ) -> None:
        self._functions, self.timeout, self.notes = functions, timeout, notes

    @property
    def names(self) -> Collection[str]:
        return self._functions.keys()

    def call(self, signature: Signature, arguments: Sequence[Any], oracles: Checked) -> Call:
        try:
            with _watched(oracles, self.timeout):
                function = self._functions[signature.name]
                stored, oracles.call.seconds = invoke(function, signature, arguments, oracles)
            oracles.call.answer = signature.answer.load(stored, oracles.n)
        except Mishap as mishap:
            oracles.note(mishap)
        return oracles.call

    def reset(self) -> None:
        pass


def invoke(
    function: Callable[..., Any], signature: Signature, arguments: Sequence[Any], oracles: Oracles
) -> tuple[Any, float]:
    """Call a user's function on copies of the arguments. Raises `Mishap`.

    Returns its answer as JSON, and the CPU seconds that it spent outside the oracles.
    """
    away = 0.0

    def untimed(oracle: Callable[..., Any]) -> Callable[..., Any]:
        def ask(*question: Any, **named: Any) -> Any:
            nonlocal away
            asked = process_time()
            reply = oracle(*question, **named)
            away += process_time() - asked
            return reply

        return ask

    given: list[Any] = [untimed(oracles.less if signature.order else oracles.f)]
    given += [untimed(oracles.sample), oracles.n] if signature.tests else []
    given += map(_fresh, arguments)
    try:
        start = process_time()
        answer = function(*given)
        seconds = process_time() - start - away
        try:
            answer = _verdict(answer) if signature.tests else answer
            return signature.answer.dump(answer, oracles.n), seconds
        except Malformed as error:
            raise Mishap("answer", f"its answer is malformed: {error}") from None
    except (Stop, KeyboardInterrupt):
        raise
    except BaseException as error:
        file = getattr(function, "__code__", None)
        where = f" ({place(Path(file.co_filename), error)})" if file else ""
        raise Mishap("error", f"it raised {describe_error(error)}{where}") from None


def _fresh(value: Any) -> Any:
    is_nested = isinstance(value, list) and value and isinstance(value[0], list)
    return list(map(copy, value)) if is_nested else copy(value)


def _verdict(answer: Any) -> tuple[int, list[Any]]:
    """A tester may return a bool, `(accept, certificate)`, or something like `dltest.Outcome`."""
    if hasattr(answer, "accept"):
        answer = answer.accept, getattr(answer, "certificate", None)
    accept, rows = answer if isinstance(answer, tuple) and len(answer) == 2 else (answer, None)
    if not isinstance(accept, bool | np.bool_):
        raise Malformed(f"{show(answer)} is neither a bool nor (accept, certificate)")
    return int(accept), [_row(row) for row in (() if rows is None else rows)]


def _row(row: Any) -> Any:
    if not isinstance(row, Mapping):
        return row
    try:
        return from_text(row["x"]), row["y"]
    except (KeyError, InputError):
        raise Malformed(f'{show(row)} is not like {{"x": "0110", "y": 1}}') from None


@contextmanager
def _watched(oracles: Checked, seconds: float) -> Iterator[None]:
    """Interrupt a call that goes `seconds` without a question. An outer timer is put back."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return
    seen = 0

    def look(*_: object) -> None:
        nonlocal seen
        before, seen = seen, oracles.call.queries + oracles.call.samples
        if seen == before:
            raise oracles.note(Mishap(HANG, f"it gave no answer for {seconds:g} s"))

    handler = signal.signal(signal.SIGALRM, look)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, handler)
