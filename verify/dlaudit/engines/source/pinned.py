"""Helpers of `dltest` that only call a dict, bytes, a float or numpy, and so count as builtins.

Their meaning is trusted, and holds of exactly the text below. After any change they are refused.
"""

import ast
import builtins
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from dlaudit.engines.source.integers import has, weight
from dlaudit.engines.source.library import drained
from dlaudit.engines.source.logic import Dice, Row, every, within
from dlaudit.engines.source.path import path, refuse, symbol
from dlaudit.engines.source.reading import source_of
from dlaudit.engines.source.values import Items, number
from dlaudit.engines.terms import implies

TEXTS = {
    "dltest.bits.key": ["x", "return x.to_bytes((x.bit_length() + 7) // 8, 'little')"],
    "dltest.bits.distinct": [
        "strings",
        "return list({key(x) if type(x) is int and x >> 60 else x: x for x in strings}.values())",
    ],
    "dltest.bits.unpacked_support": [
        "x",
        "bits = np.unpackbits(np.frombuffer(key(x), np.uint8), bitorder='little')",
        "return list(np.flatnonzero(bits).tolist())",
    ],
    "dltest.instances.base.below": ["rng, bound", "return int(rng.random() * bound)"],
}
"""The parameters and the statements of each."""


class Key:
    """What `key` returns. It can only be the key of a dict."""


def name_of(function: FunctionType) -> str | None:
    """The name of a helper, or None for any other function. A changed one is refused."""
    name = f"{function.__globals__.get('__name__')}.{function.__code__.co_qualname}"
    if name not in TEXTS:
        return None
    node, module = source_of(function)
    body = node.body[1:] if ast.get_docstring(node) else node.body
    given = node.args
    parameters = [a.arg for a in given.args]
    is_same = [", ".join(parameters), *map(ast.unparse, body)] == TEXTS[name]
    is_same &= not any(part for field, part in ast.iter_fields(given) if field != "args")
    used = {part.id for line in body for part in ast.walk(line) if isinstance(part, ast.Name)}
    for each in used - {"x", "bits", *parameters}:
        found = module.meaning(each, module.at(node))
        is_known = found is {"np": np, **vars(builtins)}.get(each, object())
        is_same &= is_known or (type(found) is FunctionType and name_of(found) == each == "key")
    for part in (part for line in body for part in ast.walk(line)):
        if isinstance(part, ast.Attribute):
            module.package.require_unaltered(part.attr, module.at(part))
    if not is_same:
        refuse(f"{node.name}, which is not the text whose meaning it was told", module.at(node))
    return node.name


def _key(x: Any) -> Key:
    path().or_crash(number(x) >= 0, "a string is negative")
    return Key()


def _distinct(strings: Any) -> Items:
    """A list with the same members, and no longer."""
    run, given = path(), drained(strings).row
    run.or_crash(given.each(lambda x: x >= 0), "a string is negative")
    row = Row(run.fresh("distinct"))

    def source(i: Any) -> Any:
        return symbol("source in distinct", "Int")(row.handle, i)

    def target(i: Any) -> Any:
        return symbol("target in distinct", "Int")(row.handle, i)

    run.know(row.size <= given.size)
    run.know(row.each_at(lambda i: given.has(source(i)) & (given[source(i)] == row[i])))
    run.know(row.each_at(lambda i: target(source(i)) == i))
    run.know(given.each_at(lambda i: row.has(target(i)) & (row[target(i)] == given[i])))
    return Items(row, list)


def _unpacked_support(x: Any) -> Items:
    """A list of the variables of x, in increasing order."""
    run, x = path(), number(x)
    run.or_crash(x >= 0, "a string is negative")
    row = Row(run.fresh("support"))
    run.know((row.size == weight(x)) & row.each_pair(lambda i, j: row[i] < row[j]))
    run.know(row.each(lambda v: has(x, v)))
    run.know(every(lambda v: implies(has(x, v), row.contains(v)), lambda v: has(x, v)))
    return Items(row, list)


def _below(rng: Any, bound: Any) -> Any:
    """The next roll of the dice, which counts as a query."""
    run, bound = path(), number(bound)
    if type(rng) is not Dice:
        run.fail("something that is not a generator is used as one")
    run.show(within(1, bound, 2**53 + 1), "a float cannot tell apart the numbers below a bound")
    run.know(within(0, roll := rng(run.queries, bound), bound))
    run.queries += 1
    return roll


MEANINGS: dict[str, Callable[..., Any]] = {
    "key": _key,
    "distinct": _distinct,
    "unpacked_support": _unpacked_support,
    "below": _below,
}
