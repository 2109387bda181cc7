"""Two helpers of `dltest.bits` that only call a dict or numpy, and so count as builtins.

Their meaning is trusted, and holds of exactly the text below. After any change they are refused.
"""

import ast
from typing import Any

import numpy as np

from dlaudit.engines.source.integers import has, weight
from dlaudit.engines.source.logic import Row, every
from dlaudit.engines.source.path import path
from dlaudit.engines.source.reading import outside, source_of
from dlaudit.engines.source.values import Items
from dlaudit.engines.terms import function, implies
from dltest import bits

TEXTS: dict[Any, list[str]] = {
    bits.key: ["x", "return x.to_bytes((x.bit_length() + 7) // 8, 'little')"],
    bits.distinct: [
        "strings",
        "return list({key(x) if type(x) is int else x: x for x in strings}.values())",
    ],
    bits.unpacked_support: [
        "x",
        "bits = np.unpackbits(np.frombuffer(key(x), np.uint8), bitorder='little')",
        "return list(np.flatnonzero(bits).tolist())",
    ],
}
"""The parameters and the statements of each."""
NAMES = {"key": bits.key, "np": np, "list": list, "type": type, "int": int}


def require_unchanged(*helpers: Any) -> None:
    """Refuse a helper whose text is not that above."""
    for helper in helpers:
        node = source_of(helper)
        parameters = [part.arg for part in ast.walk(node.args) if isinstance(part, ast.arg)]
        body = node.body[1:] if ast.get_docstring(node) else node.body
        is_same = [*parameters, *map(ast.unparse, body)] == TEXTS[helper] and node.args.args
        if not is_same or any(outside(helper, name) is not known for name, known in NAMES.items()):
            path().refuse(f"{helper.__name__}, which is not the text whose meaning it was told")


def distinct(strings: Row) -> Items:
    """A list with the same members, and no longer."""
    require_unchanged(bits.distinct, bits.key)
    run = path()
    run.show(strings.each(lambda x: x >= 0), "a string is negative")
    row = Row(run.fresh("distinct"))

    def source(i: Any) -> Any:
        return function("source in distinct", "Int")(row.handle, i)

    def target(i: Any) -> Any:
        return function("target in distinct", "Int")(row.handle, i)

    run.know(row.size <= strings.size)
    run.know(row.each_at(lambda i: strings.has(source(i)) & (strings[source(i)] == row[i])))
    run.know(row.each_at(lambda i: target(source(i)) == i))
    run.know(strings.each_at(lambda i: row.has(target(i)) & (row[target(i)] == strings[i])))
    return Items(row, is_list=True)


def unpacked_support(x: Any) -> Items:
    """A list of the variables of x, in increasing order."""
    require_unchanged(bits.unpacked_support, bits.key)
    run = path()
    run.show(x >= 0, "a string is negative")
    row = Row(run.fresh("support"))
    run.know((row.size == weight(x)) & row.each_pair(lambda i, j: row[i] < row[j]))
    run.know(row.each(lambda v: has(x, v)))
    run.know(every(lambda v: implies(has(x, v), row.contains(v)), lambda v: has(x, v)))
    return Items(row, is_list=True)
