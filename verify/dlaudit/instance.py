"""A user's instance file, and the calls that a run makes to it."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from dlaudit.certificates import LastCalls
from dlaudit.userfile import load_module, place, require
from dltest import InputError
from dltest.run import input_size


class InstanceFile:
    """The file's `n`, oracle and sampler. `notes` says how its samples were understood."""

    def __init__(self, path: Path, kind: str, arguments: Sequence[str] = ()) -> None:
        module = load_module(path, arguments)
        n = require(module, "n", "the number of variables or vertices")
        name, call = ("less", "less(u, v)") if kind == "order" else ("f", "f(x)")
        purpose = f"the function {call} that --class {kind} tests"
        oracle = require(module, name, purpose, function=True)
        purpose = "the function sample(rng) that draws from D"
        self._sample = require(module, "sample", purpose, function=True)
        try:
            self.n = input_size(n)
        except InputError as error:
            raise InputError(f"{place(path, None)}: {error}") from error
        self.latest = LastCalls(oracle, kind, self.n)
        self.queries = self.samples = 0
        self._of_strings = kind != "order"
        self._forms: set[type] = set()
        self._previous: object = None
        self._varies = False

    def oracle(self, *arguments: int) -> Any:
        self.queries += 1
        return self.latest(*arguments)

    def sample(self, rng: np.random.Generator) -> Any:
        self.samples += 1
        drawn = self._sample(rng)
        self._forms.add(type(drawn))
        if not self._varies:
            self._varies = True
            with suppress(Exception):  # The tester says what is wrong with a strange sample.
                plain = np.array(drawn, dtype=object).tolist()  # A copy: a row may be refilled.
                self._varies = self.samples > 1 and bool(plain != self._previous)
                self._previous = plain
        return drawn

    @property
    def notes(self) -> list[str]:
        """What could make the run differ from the one that the user meant."""
        forms = self._forms if self._of_strings else set()
        notes = []
        if self.samples > 1 and not self._varies:
            notes.append(
                f"all {self.samples:,} samples were the same, and on one point any input agrees "
                "with a member; check that sample draws from the rng that it is given and seeds "
                "none of its own, and that rng.integers(a, b) is meant to leave out b"
            )
        if any(not issubclass(form, int | np.generic) for form in forms):
            notes.append(
                "sample returns rows: item i is variable i, and f gets each as an int whose bit i "
                "is variable i; if f needs the row, it is dltest.to_row(x, n)"
            )
        tops = (int(np.iinfo(form).max) for form in forms if issubclass(form, np.integer))
        if (held := min(tops, default=0).bit_length()) and held < self.n:
            notes.append(
                f"sample returns numpy integers, which hold only {held} of the {self.n} variables, "
                "so the others are 0 in these samples; to use them all, return an int or a row"
            )
        return notes
