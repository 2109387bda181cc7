"""The kinds of value that cross to an implementation and back.

A value has three forms: plain Python, JSON, and words on a line. `dump` is also the door for a
foreign answer, and `parse` for a line or a file, so both check everything.
"""

import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

from dltest.bits import Bits, from_text, to_text, unit
from dltest.monotone.atlas import Located
from dltest.oracles import show

MOST_ITEMS = 100_000
Move: TypeAlias = Callable[[Bits], Bits]
"""A renaming of the variables, applied to a string. It may drop some."""


class Malformed(ValueError):
    """A value is not of its kind."""


class Kind:
    """How to convert one kind of value, in a call on n variables."""

    def dump(self, value: Any, n: int) -> Any:
        """Python to JSON."""
        raise NotImplementedError

    def words(self, stored: Any) -> list[str]:
        """JSON to words."""
        return [str(stored)]

    def parse(self, word: str, rest: Iterator[str], n: int) -> Any:
        """Words to Python. The value starts at `word` and takes what it needs of `rest`."""
        raise NotImplementedError

    def read(self, words: Iterable[str], n: int) -> Any:
        """The value that is exactly these words."""
        rest = iter(words)
        value = self.take(rest, n)
        if (extra := next(rest, None)) is not None:
            raise Malformed(f"{show(extra)} is one word too many")
        return value

    def take(self, rest: Iterator[str], n: int) -> Any:
        """The next value of a line."""
        if (word := next(rest, None)) is None:
            raise Malformed("a value is missing")
        return self.parse(word, rest, n)

    def load(self, stored: Any, n: int) -> Any:
        """JSON to Python."""
        return self.read(self.words(stored), n)

    def moved(self, value: Any, move: Move) -> Any:
        """The value with its variables renamed, or None if it has lost them."""
        return value


class Number(Kind):
    """An integer, numpy's included."""

    def dump(self, value: Any, n: int) -> int:
        number = _integer(value)
        if abs(number) >= 10**18:
            raise Malformed(f"{show(number)} is far too large")
        return number

    def parse(self, word: str, rest: Iterator[str], n: int) -> int:
        if not re.fullmatch(r"-?[0-9]{1,18}", word):
            raise Malformed(f"{show(word)} is not an integer")
        return int(word)


class Name(Number):
    """A variable or a vertex in the arguments of a call."""

    def parse(self, word: str, rest: Iterator[str], n: int) -> int:
        if (name := super().parse(word, rest, n)) not in range(n):
            raise Malformed(f"{name} is not from 0 to {n - 1}")
        return name

    def moved(self, value: int, move: Move) -> int | None:
        return place.bit_length() - 1 if (place := move(unit(value))) else None


class Real(Kind):
    """A float. Only the judge sends one."""

    def dump(self, value: Any, n: int) -> float:
        return float(value)

    def parse(self, word: str, rest: Iterator[str], n: int) -> float:
        return float(word)


class String(Kind):
    """A string on n variables."""

    def dump(self, value: Any, n: int) -> str:
        return to_text(checked_string(value, n), n)

    def parse(self, word: str, rest: Iterator[str], n: int) -> int:
        if len(word) != n or word.count("0") + word.count("1") != n:
            raise Malformed(f"{show(word)} is not a string of {n} characters 0 or 1")
        return from_text(word)

    def moved(self, value: Bits, move: Move) -> Bits | None:
        return value and (move(value) or None)


@dataclass(frozen=True)
class Many(Kind):
    """A count, then that many items. A set is written in increasing order."""

    item: Kind
    container: Callable[[Iterable[Any]], Any] = list

    def dump(self, value: Any, n: int) -> list[Any]:
        ordered = self.container is list
        unordered = isinstance(value, set | frozenset | Mapping)
        if isinstance(value, str) or not isinstance(value, Iterable) or (ordered and unordered):
            raise Malformed(f"{show(value)} is not a sequence")
        items = list(islice(value, MOST_ITEMS + 1))
        if len(items) > MOST_ITEMS:
            raise Malformed(f"it has more than {MOST_ITEMS:,} items")
        return [self.item.dump(item, n) for item in (items if ordered else sorted(items))]

    def words(self, stored: Any) -> list[str]:
        if not isinstance(stored, list):
            raise Malformed(f"{show(stored)} is not a list")
        return [str(len(stored)), *(word for item in stored for word in self.item.words(item))]

    def parse(self, word: str, rest: Iterator[str], n: int) -> Any:
        if not re.fullmatch(r"0|[1-9][0-9]{0,8}", word):
            raise Malformed(f"{show(word)} is not the count that starts a list")
        return self.container([self.item.take(rest, n) for _ in range(int(word))])

    def moved(self, value: Any, move: Move) -> Any:
        items = (self.item.moved(item, move) for item in value)
        return self.container(item for item in items if item is not None)


@dataclass(frozen=True)
class OrNil(Kind):
    """A value, or the paper's nil: None, null and the word `nil`."""

    kind: Kind

    def dump(self, value: Any, n: int) -> Any:
        return None if value is None else self.kind.dump(value, n)

    def words(self, stored: Any) -> list[str]:
        return ["nil"] if stored is None else self.kind.words(stored)

    def parse(self, word: str, rest: Iterator[str], n: int) -> Any:
        return None if word == "nil" else self.kind.parse(word, rest, n)


@dataclass(frozen=True)
class Record(Kind):
    """Named fields in a fixed order: a tuple in Python and an object in JSON."""

    fields: Mapping[str, Kind]
    build: Callable[[list[Any]], Any] = tuple

    def dump(self, value: Any, n: int) -> dict[str, Any]:
        if not isinstance(value, tuple | list) or len(value) != len(self.fields):
            raise Malformed(f"{show(value)} is not ({', '.join(self.fields)})")
        parts = zip(self.fields.items(), value, strict=True)
        return {name: kind.dump(part, n) for (name, kind), part in parts}

    def words(self, stored: Any) -> list[str]:
        return [word for name, kind in self.fields.items() for word in kind.words(stored[name])]

    def parse(self, word: str, rest: Iterator[str], n: int) -> Any:
        first, *others = self.fields.values()
        return self.build([first.parse(word, rest, n), *(kind.take(rest, n) for kind in others)])

    def moved(self, value: Any, move: Move) -> Any:
        parts = [k.moved(part, move) for k, part in zip(self.fields.values(), value, strict=True)]
        return None if None in parts else self.build(parts)


NUMBER, NAME, REAL, STRING = Number(), Name(), Real(), String()
STRINGS, NAMES, BLOCKS = Many(STRING), Many(NAME), Many(NUMBER, set)
PAIRS = Many(Record({"u": NAME, "v": NAME}))
SAMPLES = Many(
    Record({"string": STRING, "value": NUMBER, "block": NUMBER, "variable": NAME}, Located._make)
)
ROW = Record({"x": STRING, "y": NUMBER})
COMPARISON = Record({"u": NUMBER, "v": NUMBER, "less": NUMBER})


def checked_string(value: Any, n: int) -> int:
    """A foreign value as a string on n variables."""
    x = value if type(value) is int else _integer(value)
    if x < 0:
        raise Malformed(f"{show(x)} is negative, and so not a string")
    if x >> n:
        raise Malformed(f"it has variable {x.bit_length() - 1}, and the last one is {n - 1}")
    return x


def _integer(value: Any) -> int:
    try:
        return int(operator.index(value))
    except TypeError:
        raise Malformed(f"{show(value)} is not an integer") from None
