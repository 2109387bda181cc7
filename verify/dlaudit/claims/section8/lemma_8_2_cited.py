"""Lemma 8.2, which the paper takes from others."""

from dlaudit.claims.declare import CITED, claim


@claim(
    "8.2/cited",
    CITED,
    scope="Wu and Yang (2019); Blais, Ferreira Pinto Jr. and Harms (2021)",
    clauses=["lower bound"],
)
def support_sizes_are_hard_to_tell_apart() -> None:
    """Telling a support of alpha n from one of beta n takes Omega(n delta**2 / log n) samples."""
