"""A table of bits as the distribution D of a tester."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dlaudit.tables.columns import Layout, open_table
from dlaudit.tables.labelled import header_rule, note_numbering
from dlaudit.tables.variables import read_variables
from dlaudit.tables.weights import read_weights
from dltest.bits import Bits
from dltest.errors import InputError
from dltest.oracles import printable


@dataclass(frozen=True, eq=False)
class Distribution:
    """The rows of a table, in which bit i of a string is `variables[i]`."""

    variables: list[str]
    strings: list[Bits] = field(repr=False)
    cumulative: NDArray[np.float64] = field(repr=False)

    @property
    def n(self) -> int:
        return len(self.variables)

    def sample(self, rng: np.random.Generator) -> Bits:
        """A row, drawn in proportion to its weight."""
        return self.strings[self.cumulative.searchsorted(rng.random(), side="right")]


def read_distribution(
    path: str | PathLike[str],
    *,
    weight: str | None = None,
    ignore: Sequence[str] = (),
    categories: Sequence[str] = (),
    header: bool | None = None,
    encoding: str | None = None,
) -> Distribution:
    """Read a table as `dlaudit distance` does, but with no label. Notes go to standard error."""
    ignore, categories = ([x] if isinstance(x, str) else x for x in (ignore, categories))
    layout = Layout(
        weight=weight, ignore=ignore, categories=categories, header=header, encoding=encoding
    )
    with open_table(Path(path), layout, header_rule) as table:
        if not table.free:
            raise InputError("it needs a variable, besides weights and ignored columns")
        coded = {table.find("categories", name) for name in categories}
        tests, strings = read_variables(table, coded)
        sums = list(accumulate(read_weights(table)))
    note_numbering(table)
    for note in table.notes:
        print(printable(f"dlaudit: {path}: {note}"), file=sys.stderr)
    cumulative = np.array([float(Fraction(total, sums[-1])) for total in sums])
    return Distribution([test.name for test in tests], strings, cumulative)
