"""The paper's notation, as LaTeX. Only `each` and the sentences put it between dollar signs."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from dlaudit.engines.base import Json
from dlaudit.stories.telling import Given
from dltest.bits import Bits, support
from dltest.evidence import minimal_conflict


def each(formulas: Iterable[object], last: str = " and ") -> str:
    """Formulas in a sentence. Each stands alone, so that a narrow page can break the line.

    >>> each([1, 2, 3]), each([])
    ('$1$, $2$ and $3$', 'none')
    """
    *others, final = [f"${formula}$" for formula in formulas] or ["none"]
    return last.join([", ".join(others), final]) if others else final


def set_of(members: Iterable[object]) -> str:
    listed = ", ".join(map(str, members))
    return rf"\{{{listed}\}}" if listed else r"\emptyset"


def string(x: Bits) -> str:
    r"""A string as a union of the e_i.

    >>> print(string(0b100), string(0b101))
    e_{2} (e_{0} \vee e_{2})
    """
    return f"({bare(x)})" if x.bit_count() > 1 else bare(x)


def bare(x: Bits) -> str:
    """The same, to stand between the brackets of a call."""
    return r" \vee ".join(f"e_{{{i}}}" for i in support(x)) or "0^n"


def units(x: Bits) -> str:
    """The set of the e_i whose union is x."""
    return set_of(string(1 << i) for i in support(x))


def call(procedure: str, argument: object) -> str:
    return rf"\mathrm{{{procedure}}}({argument})"


def member(j: int) -> str:
    return f"s^{{({j})}}"


def number(value: Any) -> str:
    r"""A whole number or a short fraction as it is, and any other number to three digits.

    >>> print(number(Fraction(1, 646)), number(1 - Fraction(1, 10**9)), number(0.39972))
    1/646 1 - 1 \cdot 10^{-9} 0.4
    """
    if not isinstance(value, float) and len(str(value)) <= 9:
        return str(value)
    if 0.9995 < value < 1:
        return f"1 - {number(float(1 - Fraction(value)))}"
    return scientific(f"{float(value):.3g}")


def scientific(text: str) -> str:
    """A number that may be written as 1.5e-07."""
    digits, _, power = text.partition("e")
    return rf"{digits} \cdot 10^{{{int(power)}}}" if power else digits


def compared(left: Any, right: Any) -> str:
    """How one number stands to another, in words."""
    return "below" if left < right else "above" if left > right else "equal to"


def function(f: Json) -> Given:
    """The function of a witness, as `engines.functions` describes it."""
    if "ones" in f:
        ones = f"on {each(f['ones'])}, written with $x_0$ first" if f["ones"] else "nowhere"
        return Given(f"$f$ is 1 {ones}. On every other string it is 0.")
    rules = [f"if {'' if w else 'not '}$x_{{{i}}}$ then {b}, else " for i, w, b in f["rules"]]
    return Given(f"$f$ is the list: {''.join(rules)}{f['default']}.")


def no_monotone_list(
    rows: Sequence[tuple[Bits, int]], n: int, name: Callable[[Bits], str] = bare
) -> str:
    """Whether a monotone list gives these values, and if not, why."""
    if not (core := minimal_conflict(rows, n, monotone=True)):
        return "Some monotone list gives all these values."
    return (
        f"No monotone list gives {each(f'f({name(x)}) = {y}' for x, y in core)}. Each variable of "
        "these strings occurs with both values, so no rule can be the first to fire on them."
    )
