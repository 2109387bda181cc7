"""The text with which a test starts a module of code and statements."""

IMPORTS = """
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, wraps
from itertools import pairwise
from typing import Annotated, Any, NamedTuple, Protocol
from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool, Call, Fields, Instance, Int, List, Oracle, OwnList, Promised, Proof, Row, Source, Table,
    Cache, Exactly, Definition, Members, RowDefinition, Rows, every, induct, is_a, loop, some
)
from dlaudit.engines.source.formulas import at_most, on_terms, support, unit
from dlaudit.engines.terms import all_of, function, implies
from dlaudit.spec.contract import Contract
from dltest import bits
class Box:
    def __init__(self, held):
        self.held = held
class Clash(Exception):
    pass
def shape(kind):
    return Annotated[Any, kind]
def report(x):
    return x
"""
IS_ZERO = "require(run() == 0, 'false')"
