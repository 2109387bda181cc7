"""The client's side of the line protocol, run as a program on a user's Python file.

It adds one word to each answer: the CPU seconds of the user's own code. Before `ready`, it sends
a `note` line for each name that looks misspelt.
"""

import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

from dlaudit.conform.cases.values import NUMBER, STRING, Kind, Malformed
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.transport.calls import Mishap, bad_query
from dlaudit.conform.transport.local import invoke
from dlaudit.definitions import definitions_in
from dlaudit.streams import divert_output
from dlaudit.userfile import as_script, load_module
from dltest.bits import from_text
from dltest.errors import InputError
from dltest.oracles import printable


class Line:
    """Our stdin and stdout, moved aside so that the user's code can neither read nor spoil them."""

    def __init__(self) -> None:
        self._in, self._out = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        self._turn = Lock()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        divert_output()

    def hear(self) -> list[str]:
        """The words of the judge's next line. When there is none, this process is done."""
        if not (line := self._in.readline()):
            os._exit(0)
        return line.decode().split()

    def say(self, *words: str) -> list[str]:
        """Send a line and hear the next."""
        with self._turn:
            self._out.write(f"{' '.join(words)}\n".encode(errors="replace"))
            self._out.flush()
            return self.hear()


class Asking:
    """The oracles of one call. The first mishap stays on record, as in `Checked`.

    A whole tester repeats most of its queries and has no bound on them, so it may `remember`.
    """

    def __init__(self, line: Line, n: int, *, remember: bool) -> None:
        self.n, self._line = n, line
        self._query = cache(line.say) if remember else line.say
        self.mishap: Mishap | None = None
        self.over = False

    def f(self, x: Any) -> int:
        return int(self._ask("f", "ask", STRING, x))

    def less(self, u: Any, v: Any) -> bool:
        return self._ask("less", "less", NUMBER, u, v) == "1"

    def sample(self) -> Any:
        words = self._line.say("sample")
        return from_text(words[0]) if len(words) == 1 else tuple(map(int, words))

    def _ask(self, oracle: str, verb: str, kind: Kind, *values: Any) -> str:
        if self.over:
            raise Mishap("query", f"it asked the {oracle} of an earlier call")
        try:
            words = [str(kind.dump(value, self.n)) for value in values]
        except Malformed as error:
            self.mishap = self.mishap or bad_query(oracle, error)
            raise self.mishap from None
        return self._query(verb, *words)[0]


def serve(path: Path) -> None:
    """Answer calls with the file's procedures until the input ends."""
    line = Line()
    line.hear()
    try:
        functions, notes = definitions_in(vars(load_module(path)), printable(str(path)), SIGNATURES)
    except InputError as error:
        line.say("error", str(error))
        return
    for note in notes:
        line.say("note", note)
    with as_script(path):
        _answer_calls(line, functions)


def _answer_calls(line: Line, functions: dict[str, Callable[..., Any]]) -> None:
    said = ["ready", *functions]
    while True:
        name, n, *words = line.say(*said)
        signature = SIGNATURES[name]
        asking = Asking(line, int(n), remember=bool(signature.tests))
        arguments = signature.arguments.read(words, asking.n)
        try:
            answer, seconds = invoke(functions[name], signature, arguments, asking)
            said = ["return", *signature.answer.words(answer), str(seconds)]
        except Mishap as mishap:
            asking.mishap = asking.mishap or mishap
        asking.over = True
        if asking.mishap:
            said = ["error", asking.mishap.reason]


if __name__ == "__main__":
    serve(Path(sys.argv[1]))
