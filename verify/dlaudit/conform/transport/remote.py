"""The judge's side of the line protocol of docs/protocol.md."""

import shlex
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, Self

from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.cases.values import NUMBER, STRING, Malformed, Record
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.transport.calls import Call, Checked, Mishap
from dlaudit.conform.transport.process import GRACE, Child
from dlaudit.definitions import known_names
from dltest.bits import to_text
from dltest.errors import InputError
from dltest.oracles import printable, show

VERSION = 1
START_UP = 4
"""A program may take this many timeouts to start."""

_PAIR = Record({"u": NUMBER, "v": NUMBER})


class NoGreeting(Exception):
    """A program did not get as far as naming its procedures."""

    def __init__(self, call: Call) -> None:
        self.call = call


class Remote:
    """A program that speaks the protocol. It is started again after any breach of it."""

    def __init__(self, target: Path | Sequence[str], timeout: float) -> None:
        """A path is a Python file, which `serve` runs so that no crash or hang of it is ours."""
        self._file = target if isinstance(target, Path) else None
        serve = [sys.executable, "-P", "-m", "dlaudit.conform.transport.serve"]
        self._command = [*serve, str(target)] if isinstance(target, Path) else list(target)
        self.timeout, self._start_up = timeout, START_UP * timeout
        self._child: Child | None = None
        self._names: list[str] = []
        self.notes: Sequence[str] = ()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        self.reset(0 if error else GRACE)

    @property
    def names(self) -> Collection[str]:
        """Raises `NoGreeting`, or `InputError` if there is nothing that we could check."""
        if not self._names:
            try:
                self._started()
            except Mishap as mishap:
                call = self._ended(Call(mishap=mishap))
                if self._file:
                    raise InputError(f"while loading {self._file}, {mishap.reason}") from None
                raise NoGreeting(call) from None
        return self._names

    def call(self, signature: Signature, arguments: Sequence[Any], oracles: Checked) -> Call:
        n, kind = oracles.n, signature.arguments
        line = " ".join([signature.name, str(n), *kind.words(kind.dump(arguments, n))])
        try:
            child = self._started()
            child.forget()
            start = None if self._file else child.cpu_seconds()
            while True:
                said = child.exchange_line(line, self.timeout)
                verb, *words = said.split() or [""]
                if verb in ("return", "error"):
                    break
                line = _reply(verb, words, signature, oracles)
            if verb == "error":
                oracles.note(Mishap("error", _complaint(said)))
            else:
                if self._file:
                    oracles.call.seconds = float(words.pop())
                elif start is not None and (end := child.cpu_seconds()) is not None:
                    oracles.call.seconds = end - start
                oracles.call.answer = signature.answer.read(words, n)
            child.require_silence()
        except Malformed as error:
            oracles.note(Mishap("garbage", f"its last line breaks the protocol: {error}"))
        except Mishap as mishap:
            oracles.note(mishap)
        else:
            oracles.call.printed = child.printed
            oracles.call.exchange = [] if self._file else child.exchange
            return oracles.call
        return self._ended(oracles.call)

    def reset(self, grace: float = 0) -> None:
        child, self._child = self._child, None
        if child:
            child.stop(grace)

    def _ended(self, call: Call) -> Call:
        if self._child:
            call.printed = self._child.printed
            call.exchange = [] if self._file else self._child.exchange
        self.reset()
        return call

    def _started(self) -> Child:
        if self._child is None:
            self._child = Child(self._command)
            said = self._child.exchange_line(f"dlaudit {VERSION}", self._start_up)
            notes = []
            while self._file and said.startswith("note "):
                notes.append(said.removeprefix("note ").strip())
                said = self._child.exchange_line("noted", self._start_up)
            self._names, self.notes = self._greeted(said), notes
        return self._child

    def _greeted(self, said: str) -> list[str]:
        verb, *names = said.split() or [""]
        program = printable(shlex.join(self._command)[:200])
        if verb == "error":
            raise InputError(_complaint(said) if self._file else f"{program}: {_complaint(said)}")
        if verb != "ready":
            raise Mishap("garbage", "its first line is not `ready` and the names of its procedures")
        if unknown := [name for name in names if name not in SIGNATURES]:
            hint = known_names(unknown, SIGNATURES)
            raise InputError(f"{program} offers {show(unknown[0])}. {hint}")
        if not names:
            raise InputError(f"{program} offers nothing to check. {known_names([], SIGNATURES)}")
        return [name for name in SIGNATURES if name in names]


def _complaint(said: str) -> str:
    return printable(said.strip().removeprefix("error").strip()[:500]) or "it reported an error"


def _reply(verb: str, words: list[str], signature: Signature, oracles: Checked) -> str:
    n, is_order = oracles.n, signature.order
    if verb == "ask" and not is_order:
        return str(oracles.f(STRING.read(words, n)))
    if verb == "less" and is_order:
        return str(int(oracles.less(*_PAIR.read(words, n))))
    if verb == "sample" and signature.tests and not words:
        drawn = oracles.sample()
        return "{} {}".format(*drawn) if is_order else to_text(drawn, n)
    questions = ["less U V" if is_order else "ask STRING", *["sample"] * bool(signature.tests)]
    raise Malformed(f"expected {', '.join(questions)}, return or error")
