"""Algorithms 5, 12 and 18, the whole testers, and what Theorems 3.1, 4.1 and 1.1 promise."""

from fractions import Fraction
from typing import NamedTuple

ERROR = Fraction(1, 3)
"""The most chance that a tester rejects a member of its class, or accepts an eps-far input."""


class Growth(NamedTuple):
    """A constant times n^power log(n/eps)^logs / eps^per_eps. The paper leaves `logs` unsaid."""

    power: Fraction
    per_eps: int
    logs: int


QUERIES = {
    "order": Growth(Fraction(1, 2), per_eps=1, logs=1),
    "monotone": Growth(Fraction(11, 12), per_eps=2, logs=4),
    "dl": Growth(Fraction(11, 12), per_eps=3, logs=7),
}
"""For each class, the bound on the queries and samples of its tester."""
