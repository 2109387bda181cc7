"""The door to a user's function and sampler: each call is counted, checked and remembered."""

import re
import reprlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from math import ceil
from numbers import Integral, Real
from typing import Any

import numpy as np

from dltest.bits import Bits, Oracle, key, to_text
from dltest.errors import InputError, OverBudget
from dltest.rows import as_bits, from_row

MEMORY = 2**30  # Bytes of answers that an oracle holds. Past that it forgets them and starts anew.
_WANTS_ROW = re.compile("'int'|2D array|scalar|dimension")  # In the errors of Python and numpy.
_WIDE = (
    "; numpy's integers hold only 63 variables, so return a wide string as a row of bits, "
    "such as rng.integers(2, size=n) for the uniform distribution"
)


def room(n: int) -> int:
    """How many strings on n variables fit in `MEMORY`."""
    return MEMORY // (n // 8 + 100)


def tie_sample(eps: float) -> int:
    """Pairs to ask both ways. They miss ties on a share eps/5 with probability under 1/100."""
    return ceil(24 / eps)


@dataclass
class Meter:
    """The calls made so far to the function and to the sampler, and a limit on their sum."""

    budget: int | None = None
    queries: int = 0
    samples: int = 0

    def check(self) -> None:
        """Raise `OverBudget` unless one more call is allowed."""
        spent = self.queries + self.samples
        if self.budget is not None and spent >= self.budget:
            message = f"undecided after the budget of {self.budget:,} queries and samples"
            raise OverBudget(message, spent, self.budget)


class FunctionOracle:
    """A user's f on n variables, asked once about each string.

    It keeps the strings themselves, under their hashes, so that the cross-check needs no copy.
    """

    def __init__(self, f: Callable[[Bits], Any], n: int, meter: Meter) -> None:
        self._f, self._n, self._meter = f, n, meter
        self._rows: dict[int, tuple[Bits, int]] = {}
        self._room = room(n)

    def __call__(self, x: Bits) -> int:
        name = hash(key(x))
        row = self._rows.get(name)
        if row is None or row[0] != x:
            if len(self._rows) >= self._room:
                self._rows.clear()
            row = self._rows[name] = x, self._ask(x)
        return row[1]

    def rows(self) -> Iterator[tuple[Bits, int]]:
        """The remembered strings with their answers, oldest first."""
        return iter(self._rows.values())

    def confirm(self, x: Bits) -> None:
        """Ask about x again, to expose an f that is not a function."""
        if self(x) != self._ask(x):
            raise InputError(f"{self._describe(x)} returned both 0 and 1; f must be deterministic")

    def _ask(self, x: Bits) -> int:
        return _query(self._meter, self._f, self._describe, x)

    def _describe(self, x: Bits) -> str:
        if self._n <= 256:
            return f"f({x}) (the string {to_text(x, self._n)})"
        return f"f({x:#x})"


class OrderOracle:
    """A user's `less` on vertices 0 to n - 1, asked once about each pair.

    The first few pairs are asked both ways round, to expose a `less` that is not a tournament.
    """

    BOTH_WAYS = 16

    def __init__(self, less: Callable[[int, int], Any], n: int, meter: Meter) -> None:
        self._less, self._n, self._meter = less, n, meter
        self._answers: dict[int, int] = {}

    def __call__(self, u: int, v: int) -> bool:
        low, high = (u, v) if u < v else (v, u)
        name = low * self._n + high
        answer = self._answers.get(name)
        if answer is None:
            answer = self._answers[name] = self._ask(low, high)
            if len(self._answers) <= self.BOTH_WAYS:
                self.confirm(u, v)
        return answer == (u < v)

    def edges(self) -> Iterator[tuple[int, int]]:
        """The pairs compared so far, the lesser vertex first."""
        for name, answer in self._answers.items():
            low, high = divmod(name, self._n)
            yield (low, high) if answer else (high, low)

    def confirm(self, u: int, v: int) -> None:
        """Ask about a pair the other way round."""
        low, high = sorted((u, v))
        if (answer := self(low, high)) == self._ask(high, low):
            cause = "<= in place of <, or a NaN" if answer else "a tie or a NaN"
            raise InputError(
                f"less({low}, {high}) and less({high}, {low}) are both {answer}, as with {cause}; "
                "exactly one must be true"
            )

    def _ask(self, u: int, v: int) -> int:
        return _query(self._meter, self._less, "less({}, {})".format, u, v)


class Recorder:
    """An oracle that lists the distinct strings on which it was called."""

    def __init__(self, f: Oracle) -> None:
        self._f = f
        self._seen: dict[bytes, Bits] = {}

    def __call__(self, x: Bits) -> int:
        self._seen[key(x)] = x
        return self._f(x)

    @property
    def strings(self) -> list[Bits]:
        """The strings, in order of first call."""
        return list(self._seen.values())


@dataclass(frozen=True)
class Sampler:
    """A user's `sample(rng)`. Its two methods are the `Draw` of a list tester and of an order's.

    The first `keep` pairs that it draws are `kept`.
    """

    sample: Callable[[np.random.Generator], Any]
    n: int
    rng: np.random.Generator
    meter: Meter
    keep: int = 0
    kept: list[tuple[int, int]] = field(default_factory=list)

    def string(self) -> Bits:
        """A string on n variables, which the user gives as an integer or as a row of bits."""
        drawn = self._call(_WIDE if self.n > 63 else "")
        x = drawn.item() if isinstance(drawn, np.ndarray) and drawn.ndim == 0 else drawn
        if (type(x) is int or isinstance(x, Integral)) and int(x) >> self.n == 0:
            return int(x)
        if (bits := as_bits(x)) is not None and bits.ndim and bits.size == self.n:
            return from_row(bits)
        wanted = f"an integer from 0 to 2**{self.n} - 1, or a row of {self.n} bits"
        if bits is not None and bits.ndim:
            wanted += f", and this row has {bits.size}"
        elif isinstance(x, np.number) and self.n > 63:
            wanted += _WIDE
        raise self._outside(drawn, wanted)

    def pair(self) -> tuple[int, int]:
        """Two different vertices."""
        drawn = self._call()
        listed = np.ravel(drawn).tolist() if hasattr(drawn, "__array__") else drawn
        if isinstance(listed, tuple | list | set | frozenset) and len(listed) == 2:
            u, v = listed
            if all(isinstance(w, Integral) and 0 <= int(w) < self.n for w in (u, v)) and u != v:
                if len(self.kept) < self.keep:
                    self.kept.append((int(u), int(v)))
                return int(u), int(v)
        raise self._outside(drawn, f"a pair of different vertices from 0 to {self.n - 1}")

    def _call(self, on_overflow: str = "") -> Any:
        self.meter.check()
        self.meter.samples += 1
        try:
            return self.sample(self.rng)
        except (Exception, SystemExit) as error:
            call = f"sample(rng), on call {self.meter.samples},"
            overflowed = isinstance(error, OverflowError) or "int64" in str(error)
            advice = on_overflow if overflowed else ""
            raise InputError(f"{call} raised {describe_error(error)}{advice}") from error

    def _outside(self, drawn: object, wanted: str) -> InputError:
        call = f"sample(rng), on call {self.meter.samples},"
        return InputError(f"{call} returned {show(drawn)}; it must return {wanted}")


def show(value: object) -> str:
    """A user's value as one short line of printable text."""
    if isinstance(value, int) and value.bit_length() > 128:
        return f"an integer of {value.bit_length()} bits"
    try:
        return printable(reprlib.repr(value))
    except ValueError:  # It holds an integer too long to print.
        return f"a {type(value).__name__}"


def describe_error(error: BaseException) -> str:
    """A user's exception as one short line of printable text."""
    return printable(f"{type(error).__name__}: {error}".removesuffix(": ")[:300])


def printable(text: str) -> str:
    """`text` with control characters written as escapes."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _query(meter: Meter, ask: Callable[..., Any], describe: Callable[..., str], *x: int) -> int:
    meter.check()
    meter.queries += 1
    try:
        answer = ask(*x)
    except (Exception, SystemExit) as error:
        problem = f"{describe(*x)} raised {describe_error(error)}"
        if len(x) == 1 and _WANTS_ROW.search(str(error)):
            problem += "; x is an int whose bit i is variable i, and dltest.to_row(x, n) is its row"
        raise InputError(problem) from error
    if isinstance(answer, (int, np.bool_, Real)) and answer in (0, 1):
        return 1 if answer else 0
    if (bits := as_bits(answer)) is not None and bits.size == 1:  # As from a model's `predict`.
        return int(bits.item())
    raise InputError(f"{describe(*x)} returned {show(answer)}; it must return 0, 1 or a bool")
