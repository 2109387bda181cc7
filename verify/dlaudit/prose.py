r"""Our prose, which is written once, with LaTeX between dollar signs and code between backticks.

A `Prose` is a string of readable ASCII, so the terminal and JSON take it as it is. `html` and
`markdown` typeset its source. To them any other string, such as a user's, is mere text.

>>> bound = Prose(r"It makes $O(n^{11/12} / \varepsilon^2)$ queries.")
>>> print(bound)
It makes O(n^(11/12) / eps^2) queries.
>>> print(markdown(bound))
It makes $`O(n^{11/12} / \varepsilon^2)`$ queries.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from html import escape, unescape
from typing import TYPE_CHECKING, Self, TypeAlias

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

SPELLINGS = {
    **{"varepsilon": "eps", "ell": "l", "infty": "infinity", "emptyset": "{}", "dots": "..."},
    **{"le": "<=", "ge": ">=", "ne": "!=", "to": "->", "approx": "~", "succ": ">", "prec": "<"},
    **{"vee": "or", "wedge": "and", "oplus": "xor", "neg": "not", "cdot": "*", "times": "x"},
    **{"cup": "union", "cap": "intersect", "setminus": "minus", "notin": "not in", "mid": "|"},
    **{"lceil": "ceil(", "rceil": ")", "lfloor": "floor(", "rfloor": ")", "subseteq": "within"},
    **{"cdots": "...", "colon": ":", ",": " ", "ast": "*"},
}
"""How the terminal spells a command. Any other, such as `log` or `pi`, is spelt by its name."""

_Forms: TypeAlias = dict[str, Callable[[str], str]]
_SPANS = re.compile(r"\$`(?P<fenced>[^`]+)`\$|`(?P<code>[^`]+)`|\$(?P<math>[^$]+)\$")
_TOKENS = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_FUNCTIONS = "log", "ln", "exp", "min", "max", "Pr"
_TIGHT, _UPRIGHT, _THIN = {*"|/⌈⌉⌊⌋"}, {*"ΓΔΘΠΩ"}, "0.17em"


class Prose(str):
    """Readable text that keeps its `source`. Joining or formatting it gives a plain string."""

    source: str

    def __new__(cls, source: str) -> Self:
        shown = _SPANS.sub(
            lambda s: s[0] if s["code"] else _spelt(s["math"] or s["fenced"]), source
        )
        prose = super().__new__(cls, shown)
        prose.source = source
        return prose


def source_of(text: str) -> str:
    """What to build a longer `Prose` from. The text must be our own."""
    return text.source if isinstance(text, Prose) else text


def counted(count: int, noun: str, plural: str = "") -> str:
    """A number with its noun, such as "1 query" or "1,024 queries"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def html(text: str) -> str:
    """Escaped HTML, with MathML for the formulas of a `Prose`."""
    forms: _Forms = {
        "text": escape,
        "code": lambda code: f"<code>{escape(code)}</code>",
        "math": mathml,
    }
    return "".join(forms[kind](piece) for kind, piece in pieces(text))


def markdown(text: str) -> str:
    """Markdown as GitHub renders it, in a paragraph or in a cell of a table."""
    forms: _Forms = {
        "text": lambda words: re.sub(r"([|*$]|<(?=\w))", r"\\\1", words),
        "code": lambda code: "`" + code.replace("|", r"\|") + "`",
        "math": lambda latex: "$`" + latex.replace("|", r"\vert ").strip() + "`$",
    }
    return "".join(forms[kind](piece) for kind, piece in pieces(text))


def pieces(text: str) -> Iterator[tuple[str, str]]:
    """The runs of "text", "code" and "math", in order and without their delimiters."""
    source, done = source_of(text), 0
    for span in _SPANS.finditer(source) if isinstance(text, Prose) else ():
        yield "text", source[done : span.start()]
        yield ("code", span["code"]) if span["code"] else ("math", span["math"] or span["fenced"])
        done = span.end()
    yield "text", source[done:]


@cache
def mathml(latex: str) -> str:
    """One formula as a `math` element."""
    from xml.etree.ElementTree import tostring

    from latex2mathml.converter import convert_to_element

    math = convert_to_element(latex)
    math.attrib.clear()
    for part in math.iter():
        part.text = part.text and unescape(part.text)  # The library writes signs as entities.
    for row in math.iter():
        for before, part, after in zip([None, *row], row, [*row[1:], None], strict=False):
            _set_as_tex_would(before, part, after)
    return tostring(math, encoding="unicode", short_empty_elements=False)


def _set_as_tex_would(before: "Element | None", part: "Element", after: "Element | None") -> None:
    """Left to itself, a browser runs `log` into its argument and puts wide gaps round a bar."""
    base = part[0] if part.tag in ("msub", "msup") else part
    follows_factor = before is not None and (before.tag != "mo" or before.text == ")")
    if base.text in _FUNCTIONS:
        base.tag = "mo"
        base.set("lspace", _THIN if follows_factor else "0")
        base.set("rspace", "0" if after is not None and after.text == "(" else _THIN)
    elif base.text in _TIGHT or (base.text == "\N{MINUS SIGN}" and _opens(before)):
        base.tag = "mo"
        base.attrib |= {"lspace": "0", "rspace": "0", "stretchy": "false"}
    elif base.text in _UPRIGHT:
        base.set("mathvariant", "normal")
    elif part.tag == "msup" and part[1].text == "\N{PRIME}":  # The sign is raised already.
        part.tag = "mrow"


def _opens(part: "Element | None") -> bool:
    return part is not None and part.text in ("(", "=")


@cache
def _spelt(latex: str) -> str:
    return _group(iter(_TOKENS.findall(latex))).replace("( ", "(").replace(" )", ")")


def _group(tokens: Iterator[str]) -> str:
    """The tokens up to the closing brace, or the end."""
    return "".join(_term(token, tokens) for token in iter(lambda: next(tokens, "}"), "}"))


def _term(token: str, rest: Iterator[str]) -> str:
    def argument() -> str:
        return _term(next((each for each in rest if each != " "), ""), rest)

    match token:
        case "{":
            return _group(rest)
        case "^" | "_":
            script = argument()
            return script if script == "*" else token + _bracketed(script)
        case r"\frac":
            return f"{_bracketed(argument())}/{_bracketed(argument())}"
        case r"\binom":
            return f"C({argument()}, {argument()})"
        case r"\sqrt":
            return f"sqrt({argument()})"
        case r"\tilde":
            return f"{argument()}~"
        case r"\mathrm" | r"\text":
            return argument()
    return SPELLINGS.get(token[1:], token[1:]) if token.startswith("\\") else token


def _bracketed(text: str) -> str:
    return text if re.fullmatch(r"-?[\w.]+|\([^()]*\)", text) else f"({text})"
