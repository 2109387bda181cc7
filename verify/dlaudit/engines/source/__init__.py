"""Proofs about a function's source, for inputs of every size. See docs/proofs.md.

`reading` and `lowering` are the front end: they turn text into the form of `core`, or refuse it.
`interpreter` and `library` evaluate that form one `path` at a time. `loops` cuts each loop at an
invariant, `summaries` does without them, and `proofs` puts proved statements in the place of
callees. `logic`, `integers` and `domains` are the words of a statement, and `formulas` reads a
contract in those words. `statements` holds a statement to its language, which has only the `words`,
and `packages` refuses code that could change a name. `records` keeps Python from running the
methods of a record. `running` and `concrete` work on values, and
no proof rests on them.
"""

from dlaudit.engines.source.domains import (
    StringOracle,
    VertexOracle,
    dimension,
    is_index,
    is_string,
)
from dlaudit.engines.source.integers import (
    has,
    join,
    length,
    log2,
    meet,
    same,
    times,
    union,
    unit,
    weight,
    xor,
)
from dlaudit.engines.source.logic import (
    Comparison,
    Definition,
    Dice,
    Members,
    Oracle,
    Predicate,
    Row,
    RowDefinition,
    consider,
    every,
    generalise,
    greatest,
    induct,
    least,
    some,
    step,
    within,
    witness,
)
from dlaudit.engines.source.loops import Facts, Invariant, loop
from dlaudit.engines.source.path import Promised
from dlaudit.engines.source.proofs import Call, Proof
from dlaudit.engines.source.values import (
    Bool,
    Cache,
    Exactly,
    Fields,
    Instance,
    Int,
    IntOrNone,
    List,
    OwnList,
    Rows,
    Source,
    Table,
    Tuple,
    is_a,
)

__all__ = [
    "Bool",
    "Cache",
    "Call",
    "Comparison",
    "Definition",
    "Dice",
    "Exactly",
    "Facts",
    "Fields",
    "Instance",
    "Int",
    "IntOrNone",
    "Invariant",
    "List",
    "Members",
    "Oracle",
    "OwnList",
    "Predicate",
    "Promised",
    "Proof",
    "Row",
    "RowDefinition",
    "Rows",
    "Source",
    "StringOracle",
    "Table",
    "Tuple",
    "VertexOracle",
    "consider",
    "dimension",
    "every",
    "generalise",
    "greatest",
    "has",
    "induct",
    "is_a",
    "is_index",
    "is_string",
    "join",
    "least",
    "length",
    "log2",
    "loop",
    "meet",
    "same",
    "some",
    "step",
    "times",
    "union",
    "unit",
    "weight",
    "within",
    "witness",
    "xor",
]
