"""Which of the names that we look for a user's code defines, and which it seems to have meant."""

from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import dltest
from dltest.errors import InputError
from dltest.oracles import printable

_PACKAGES = [Path(file).resolve().parent for file in (dltest.__file__, __file__)]


class Definitions(NamedTuple):
    """The user's own values by name, and a sentence for each name that looks like a slip."""

    own: dict[str, Any]
    notes: list[str]


def definitions_in(
    namespace: Mapping[str, Any], owner: str, functions: Collection[str], data: Collection[str] = ()
) -> Definitions:
    """What `owner` defines of the `functions` and `data`. It is an error if that is nothing.

    A function of ours is never the user's, under whatever name it was imported or assigned.

    >>> from dltest import find_block
    >>> theirs = {"find_block": find_block, "find_rep": min, "maxIndex": max}
    >>> definitions_in(theirs, "mine.py", ["find_rep", "find_block", "max_index"])
    Definitions(own={'find_rep': <built-in function min>}, notes=['Should maxIndex be max_index?'])
    """
    names = [*functions, *data]
    theirs = {name: value for name, value in namespace.items() if not is_ours(value)}
    own = {name: theirs[name] for name in names if name in theirs}
    for name in functions:
        if name in own and not callable(own[name]):
            raise InputError(f"{owner}: {name} is not a function")
    spare = {name: value for name, value in theirs.items() if name not in own}
    notes = [
        f"Should {printable(name)} be {meant}?"
        for name, meant in _near_misses(spare, names)
        if meant not in own and callable(spare[name]) == (meant in functions)
    ]
    if not own:
        ours = ", ".join(name for name in names if name in namespace)
        borrowed = [f"What it imports from dltest is not its own: {ours}."] * bool(ours)
        hints = notes or [known_names([], names)]
        raise InputError(" ".join([f"{owner} defines nothing to check.", *hints, *borrowed]))
    return Definitions(own, notes)


def is_ours(value: Any) -> bool:
    """Whether calling this runs our code alone. A cache or a `partial` round it changes nothing.

    It goes by where the code was written, since `functools.wraps` copies every other mark.
    """
    if not callable(value):
        return False
    if isinstance(value, partial):
        parts = value.func, *value.args, *value.keywords.values()
        return all(map(is_ours, filter(callable, parts)))
    if code := getattr(value, "__code__", None):
        file = Path(code.co_filename).resolve()
        return file.suffix == ".py" and any(map(file.is_relative_to, _PACKAGES))
    is_standard = type(value).__module__ in ("functools", "builtins")
    return is_standard and is_ours(getattr(value, "__wrapped__", None))


def known_names(given: Collection[str], names: Collection[str]) -> str:
    """A sentence to follow a complaint that those `given` are not among `names`."""
    for name, meant in _near_misses(given, names):
        return f"Should {printable(name)} be {meant}?"
    return f"The names are {', '.join(names)}."


def _near_misses(given: Collection[str], names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each name that is misspelt, lacks `_core` or has a word added, with the one meant."""
    spellings = {_letters(s): name for name in names for s in (name, name.removesuffix("_core"))}
    for name in given:
        within = [spelling for spelling in spellings if spelling in _letters(name)]
        if close := get_close_matches(_letters(name), spellings, 1, 0.8) or within:
            yield name, spellings[close[0]]


def _letters(name: str) -> str:
    return name.lower().replace("_", "")
