"""The engine's functions that a statement may call. It can get at no other."""

from collections.abc import Callable
from typing import Any

from dlaudit.engines import assertions, terms
from dlaudit.engines.source import formulas, integers, logic, loops, values
from dlaudit.engines.source.path import Promised
from dlaudit.engines.source.statements import admitted, naming

_PLAIN: list[Callable[..., Any]] = [
    *(assertions.assume, assertions.require, assertions.require_of, assertions.reach, Promised),
    *(terms.all_of, terms.any_of, terms.not_, terms.implies, terms.ite, terms.distinct),
    *(terms.boolean, terms.integer, terms.real, terms.function),
    *(integers.has, integers.join, integers.meet, integers.xor, integers.unit, integers.union),
    *(integers.length, integers.log2, integers.weight, integers.same, integers.times),
    *(logic.every, logic.some, logic.witness, logic.within, logic.least, logic.greatest),
    *(logic.step, logic.consider, logic.generalise, logic.induct, logic.Row, logic.row_of),
    *(loops.loop, formulas.counted),
]
_NAMING: list[Callable[..., Any]] = [
    *(values.Instance, values.Fields, values.Source, values.Cache, values.Exactly, values.is_a),
    *(logic.Definition, logic.RowDefinition),
]


@naming
def _on_terms(*arguments: Any) -> Any:
    """A formula could return any global of its file."""
    return admitted(formulas.on_terms(*arguments))


WORDS = {id(word): word for word in _PLAIN} | {id(word): naming(word) for word in _NAMING}
"""What a statement gets for each, by its id."""
WORDS[id(formulas.on_terms)] = _on_terms
