"""One call to an implementation: the oracles that it is given, and the record that it leaves."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.cases.values import NUMBER, Malformed, checked_string
from dlaudit.engines.assertions import Stop

HANG, RUNAWAY = "hang", "runaway"


class Mishap(Stop):
    """A call ended without an answer. Two mishaps of one `kind` count as the same failure."""

    def __init__(self, kind: str, reason: str) -> None:
        super().__init__(reason)
        self.kind, self.reason = kind, reason


@dataclass
class Call:
    """What happened in a call. `exchange` and `printed` are the last words of a program.

    `asked` has each query followed by its answer. `seconds` is CPU time outside the oracles.
    """

    asked: list[tuple[int, ...]] = field(default_factory=list)
    queries: int = 0
    samples: int = 0
    answer: Any = None
    mishap: Mishap | None = None
    exchange: list[str] = field(default_factory=list)
    printed: str = ""
    seconds: float | None = None


class Oracles(Protocol):
    """What a procedure may ask during a call on n variables or vertices."""

    n: int

    def f(self, x: Any) -> int: ...
    def less(self, u: Any, v: Any) -> bool: ...
    def sample(self) -> Any: ...


class Checked:
    """Oracles that check each question, and stop a call that asks more than `most`.

    The first mishap stays on record, so code that swallows the exception gains nothing by it.
    """

    def __init__(
        self, n: int, oracle: Callable[..., Any], most: int, draw: Callable[[], Any] | None = None
    ) -> None:
        self.n, self.call = n, Call()
        self._oracle, self._most, self._draw = oracle, most, draw

    def f(self, x: Any) -> int:
        """The value of a string."""
        self._spend(queries=1)
        try:
            x = checked_string(x, self.n)
        except Malformed as error:
            raise self.note(bad_query("f", error)) from None
        y = int(self._oracle(x))
        if self._draw is None:  # A whole tester asks too much to keep.
            self.call.asked.append((x, y))
        return y

    def less(self, u: Any, v: Any) -> bool:
        """Whether u comes before v."""
        self._spend(queries=1)
        try:
            u, v = NUMBER.dump(u, self.n), NUMBER.dump(v, self.n)
            if u == v or not (0 <= u < self.n and 0 <= v < self.n):
                raise Malformed(f"({u}, {v}) is not two different vertices below {self.n}")
        except Malformed as error:
            raise self.note(bad_query("less", error)) from None
        y = bool(self._oracle(u, v))
        if self._draw is None:
            self.call.asked.append((u, v, int(y)))
        return y

    def sample(self) -> Any:
        """A draw from D. Only a whole tester is offered one."""
        assert self._draw is not None
        self._spend(samples=1)
        return self._draw()

    def note(self, mishap: Mishap) -> Mishap:
        """Record a mishap, unless one came before it."""
        self.call.mishap = self.call.mishap or mishap
        return mishap

    def _spend(self, queries: int = 0, samples: int = 0) -> None:
        if self.call.queries + self.call.samples >= self._most:
            raise self.note(Mishap(RUNAWAY, f"it was stopped after {self._most:,} questions"))
        self.call.queries += queries
        self.call.samples += samples


def bad_query(oracle: str, error: Malformed) -> Mishap:
    """A question outside the oracle's domain."""
    return Mishap("query", f"it asked {oracle} a question outside its domain: {error}")


class Implementation(Protocol):
    """Someone's procedures. `timeout` is how many seconds one may keep us waiting.

    Once `names` has been read, `notes` points out the names that look misspelt.
    """

    timeout: float
    notes: Sequence[str]

    @property
    def names(self) -> Collection[str]:
        """The procedures that it defines."""

    def call(self, signature: Signature, arguments: Sequence[Any], oracles: Checked) -> Call:
        """Run a procedure. Whatever goes wrong is in the record, and is not raised."""

    def reset(self) -> None:
        """Forget any state that earlier calls left, if that is possible."""
