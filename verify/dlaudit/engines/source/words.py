"""The builtins and the engine's functions that a statement may call. It can get at no other."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from itertools import chain, combinations, pairwise, permutations, product
from typing import Any

from dlaudit.engines import assertions, terms
from dlaudit.engines.source import domains, formulas, integers, logic, loops, values
from dlaudit.engines.source.path import Promised
from dlaudit.engines.source.statements import admitted, condition, guarded, naming

_PLAIN: list[Callable[..., Any]] = [
    # Each of Python's treats a term as its number, or else raises an error.
    *(abs, bool, int, len, list, max, min, range, sorted, sum, tuple),
    *(Fraction, partial, reduce, operator.eq, operator.ne, operator.lt, operator.le),
    *(operator.add, operator.sub, operator.mul, operator.and_, operator.or_, operator.xor),
    *(assertions.assume, assertions.require, assertions.require_of, assertions.reach, Promised),
    *(terms.all_of, terms.any_of, terms.not_, terms.implies, terms.ite, terms.distinct),
    *(terms.boolean, terms.integer, terms.real, terms.function),
    *(integers.has, integers.join, integers.meet, integers.xor, integers.unit, integers.union),
    *(integers.length, integers.log2, integers.weight, integers.same, integers.times),
    *(logic.every, logic.some, logic.witness, logic.within, logic.least, logic.greatest),
    *(logic.step, logic.consider, logic.generalise, logic.induct, logic.Row, logic.row_of),
    *(loops.loop, formulas.counted, domains.dimension),
]
_LAZY = zip, map, enumerate, reversed, chain, combinations, pairwise, permutations, product
_NAMING: list[Callable[..., Any]] = [
    *(values.Instance, values.Fields, values.Source, values.Cache, values.Exactly, values.is_a),
    *(logic.Definition, logic.RowDefinition),
]


@naming
def _on_terms(*arguments: Any) -> Any:
    """A formula could return any global of its file."""
    return admitted(formulas.on_terms(*arguments))


def _read_once(make: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments, **keywords: guarded(make(*arguments, **keywords))


WORDS = {
    **{id(word): word for word in _PLAIN},
    **{id(word): _read_once(word) for word in _LAZY},
    **{id(word): naming(word) for word in _NAMING},
    id(all): lambda members: all(map(condition, members)),
    id(any): lambda members: any(map(condition, members)),
    id(formulas.on_terms): _on_terms,
}
"""What a statement gets for each, by its id."""
