"""Standard output and error, guarded so that a failed write never looks like a verdict.

Typer and Rich both turn a closed pipe into exit status 1, which here means "rejected". And no
control character in a user's text, such as a file's name, may reach a terminal.
"""

import errno
import io
import os
import re
import sys
from collections.abc import Callable
from typing import Any, TextIO

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class OutputLost(BaseException):
    """The answer cannot be delivered. No `except Exception` on the way up catches this."""

    def __init__(self, error: OSError) -> None:
        self.error = error


class _Guarded:
    """A stream that is pointed at the null device when it fails, so that it fails only once."""

    def __init__(self, stream: TextIO, *, vital: bool) -> None:
        self._stream, self._vital = stream, vital

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._try(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._try(self._stream.flush)

    def close(self) -> None:
        """It stays open, for the claims that run after the one that closes it."""

    def _try(self, act: Callable[..., object], *arguments: str) -> None:
        try:
            act(*arguments)
        except OSError as error:
            _to_null(self._stream.fileno())
            if self._vital:
                raise OutputLost(error) from None


class _Inert(_Guarded):
    """A guarded stream that writes control characters as escapes. Styles go to `verbatim`."""

    def __init__(self, stream: TextIO, *, vital: bool) -> None:
        super().__init__(stream, vital=vital)
        self.verbatim = _Guarded(stream, vital=vital)

    def write(self, text: str) -> int:
        super().write(inert(text))
        return len(text)


def inert(text: str) -> str:
    """Lines of text, with whatever a terminal would obey written as an escape."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def guard_streams() -> None:
    """Make the loss of standard output raise `OutputLost`. A run can do without standard error."""
    if sys.stderr is None:
        _to_null(2)
        sys.stderr = os.fdopen(2, "w", closefd=False)
    if sys.stdout is None:
        raise OutputLost(OSError(errno.EBADF, "it is closed"))
    if sys.stdout is not sys.__stdout__ or not isinstance(sys.stdout, io.TextIOWrapper):
        return  # A caller in this process has them.
    sys.stdout.reconfigure(errors="backslashreplace")
    sys.stderr = _Inert(sys.stderr, vital=os.path.sameopenfile(1, 2))
    sys.stdout = _Inert(sys.stdout, vital=True)


def divert_output() -> None:
    """In a child: send all that a user's code prints, C code too, to standard error."""
    os.dup2(2, 1)
    sys.stdout = sys.stderr = _Guarded(sys.stderr, vital=False)


def _to_null(descriptor: int) -> None:
    if (null := os.open(os.devnull, os.O_WRONLY)) != descriptor:
        os.dup2(null, descriptor)
        os.close(null)
    os.set_inheritable(descriptor, True)
