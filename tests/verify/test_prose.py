import copy
import re
import subprocess
import sys
from dataclasses import replace
from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit import catalogue
from dlaudit.claims import all_checks
from dlaudit.prose import SPELLINGS, Prose, html, markdown, mathml, pieces
from dlaudit.runner.evidence import typeset
from dlaudit.runner.outcome import described

CHECKS = [check for check in all_checks().values() if check.subject != "self"]
ENTRIES = catalogue.results() | catalogue.errata()
TEXTS = [
    *((key, t) for key, e in ENTRIES.items() for t in vars(e).values() if isinstance(t, Prose)),
    *((check.id, check.statement) for check in CHECKS),
    *((c.id, c.scope_at(c.bounds_at(deep=deep))) for c in CHECKS for deep in (False, True)),
]
SPELT_BY_NAME = "log ln exp min max Pr in alpha beta delta mu nu pi rho tau phi Gamma Omega Pi"


def runs_of(kind):
    return {(key, piece) for key, text in TEXTS for each, piece in pieces(text) if each == kind}


@pytest.mark.parametrize(
    ("source", "readable"),
    [
        (r"$n^{11/12} / \varepsilon^2$", "n^(11/12) / eps^2"),
        (r"$\sqrt n + \sqrt{\log n}$", "sqrt(n) + sqrt(log n)"),
        (r"$u_{i+1} \le \lceil \log |X| \rceil$", "u_(i+1) <= ceil(log |X|)"),
        (r"$s^{(1)}, D^*, 2^{-13}, \{0\}$", "s^(1), D*, 2^-13, {0}"),
        (r"$\frac{a + b}{2}$", "(a + b)/2"),
        (r"$`\Pi_\text{no}`$ and `$HOME $x`", "Pi_no and `$HOME $x`"),
    ],
)
def test_the_terminal_keeps_the_grouping_of_a_formula(source, readable):
    assert Prose(source) == readable
    assert copy.deepcopy(Prose(source)).source == source


def test_html_escapes_words_code_and_formulas():
    text = Prose(r"<b> `<i>` $x < y$ $\text{<u>}$")
    page = fromstring(f"<p>{html(text)}</p>")
    assert [part.tag for part in page] == ["code", "math", "math"]
    assert "".join(page.itertext()) == "<b> <i> x<y <u>"


def test_a_formula_in_markdown_cannot_end_a_cell_of_a_table():
    assert markdown(Prose("a|b $|T|$")) == r"a\|b $`\vert T\vert`$"


@given(st.text("$`\\^<&{}x "))
def test_any_other_string_stays_text(text):
    assert "".join(piece for kind, piece in pieces(text) if kind == "text") == text
    assert (fromstring(f"<p>{html(text)}</p>").text or "") == text


def test_a_users_claim_keeps_its_dollar_signs():
    def costs():
        """It costs $5, or $x^2$."""

    own = replace(CHECKS[0], claim=costs, scope="$1 to $1, 2^-3", own="mine.py:1")
    assert html(own.statement) == "It costs $5, or $x^2$."
    assert html(own.scope_at({})) == "$1 to $1, 2^-3"


def test_a_stored_record_is_typeset_only_where_it_has_our_words():
    check = all_checks()["4.5/block"]
    record = described(check) | {"bounds": {"k": 3}, "scope": f"{check.scope_at({'k': 3})} (more)"}
    record["statement"] = str(record["statement"])
    assert "<math>" in html(typeset(record)["statement"])
    assert "<math>" in html(typeset(record)["scope"])
    assert typeset(record) == record
    for change in {"bounds": {"k": "$x$"}}, {"bounds": 1}, {"scope": record["scope"] + "$x$"}:
        assert "<math>" not in html(typeset(record | change)["scope"])
    assert html(typeset(record | {"statement": "$x$"})["statement"]) == "$x$"


def test_all_our_latex_converts_with_no_unknown_command():
    known = {*SPELLINGS, *SPELT_BY_NAME.split(), "sqrt", "text", "frac", "dagger"}
    for key, latex in runs_of("math"):
        assert set(re.findall(r"\\([A-Za-z]+)", latex)) <= known, key
        assert latex.count("{") == latex.count("}"), key
        assert not re.search(r"[\^_](-|\w\w)|\beps\b", latex), f"{key}: {latex}"
        assert not re.search(r"[\\^_]", "".join(fromstring(mathml(latex)).itertext())), key


def test_no_formula_is_left_outside_dollar_signs():
    bare = re.compile(r"\beps\b|\bsqrt\b|[$^`\\]|<=|>=|\*\*")
    assert [(key, words) for key, words in sorted(runs_of("text")) if bare.search(words)] == []


def test_the_terminal_gets_ascii_with_no_latex():
    every_scope = [(c.id, c.scope_at(c.bounds_at())) for c in all_checks().values()]
    for key, text in TEXTS + every_scope:
        assert text.isascii() and text.isprintable() and not re.search(r"[$\\]|\^\{", text), key


@pytest.mark.parametrize(
    ("scope", "words"),
    [
        ("$n$ from 8 to {n}: all", "n equal to 8: all"),
        ("$n = 2^8$ to $2^{n}$, all", "n = 2^8, all"),
        ("8 to {n} triples", "8 triples"),
        ("from 8 to {n}0, 18 to {n}, 8 to $8^2$", "from 8 to 80, 18 to 8, 8 to 8^2"),
    ],
)
def test_a_range_of_one_value_is_given_as_that_value(scope, words):
    assert replace(CHECKS[0], scope=scope).scope_at({"n": 8}) == words


def test_only_html_imports_the_library():
    code = "import sys, dlaudit.cli.explain as e; e.catalogue.results(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "dlaudit.prose" in loaded and "latex2mathml" not in loaded
