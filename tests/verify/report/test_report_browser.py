"""The page in headless Chromium. Each visit also checks that it logs and requests nothing."""

import re

import pytest

from dlaudit import catalogue
from dlaudit.report.algorithms import ALGORITHMS

HOSTILE = """</title></pre></script>"'><img src=x onerror=alert(1)><em>{{ 7 * 7 }}&amp;"""
OPEN_ALL = "document.querySelectorAll('details').forEach(row => row.open = true)"
VISIBLE = "kind => [...document.querySelectorAll(kind)].filter(e => e.checkVisibility())"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture
def visit(chromium, stored, written):
    pages, requests, noise = [], [], []

    def open_page(*edit, width=1200, fragment="", color_scheme="light", **options):
        page = chromium.browser.new_page(**options) if options else chromium.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=color_scheme)
        page.on("request", lambda request: requests.append(request.url))
        for event in "console", "pageerror", "dialog":
            page.on(event, lambda message: noise.append(str(message)))
        address = written(stored(*edit)).as_uri()
        page.goto(address + fragment)
        pages.append((page, address))
        return page

    yield open_page
    for page, _ in pages:
        page.close()
    assert [url.split("#")[0] for url in requests] == [address for _, address in pages]
    assert not noise


@pytest.fixture(scope="module")
def whole(chromium, address):
    """The page of a whole run. Tests share it, and leave its rows closed and unfiltered."""
    page = chromium.new_page()
    page.goto(address)
    return page


def showing(page):
    ids = page.evaluate(VISIBLE + ".map(row => row.id)", ".result")
    return [id.removeprefix("result-") for id in ids]


def fact(page, number, title):
    """The lines under one heading of a row."""
    items = page.locator(f"[id='result-{number}'] .evidence > dl > *")
    pairs = items.evaluate_all("all => all.map(e => [e.tagName, e.textContent])")
    facts = {}
    for tag, text in pairs:
        if tag == "DT":
            lines = facts[text] = []
        else:
            lines.append(" ".join(text.split()))
    return facts.get(title)


def found(page, words):
    """The results and errata that a search leaves. It is undone before the page is drawn again."""
    search = """words => {
        const field = document.querySelector("[name=words]");
        const type = text => {
            field.value = text;
            field.dispatchEvent(new Event("input", {bubbles: true}));
            return ["result", "erratum"].map(kind =>
                [...document.querySelectorAll(`.${kind}:not([hidden])`)]
                    .map(row => row.id.slice(kind.length + 1)));
        };
        return [type(words), type("")][0];
    }"""
    return tuple(page.evaluate(search, words))


@pytest.mark.parametrize(
    ("words", "results", "errata"),
    [
        ("Algorithm 11", ["4.10"], ["maxindex-empty-set"]),
        ("algorithm 19", ["5.1"], ["testdl-threshold", "general-notation"]),
        ("Alg. 15", ["4.19"], ["nil-in-testtypes"]),
        ("Algorithm 1", ["3.3"], []),
        ("Algorithm 23", [], []),
        ("Lemma 4.10", ["4.10"], ["maxindex-proof-u", "maxindex-empty-set"]),
        ("Claim 2", ["claim-2"], ["general-notation", "checkdl-query-set"]),
        ("order-lower-bound", ["1.4"], ["order-lower-bound"]),
    ],
)
def test_search_finds_algorithms_and_errata(whole, words, results, errata):
    assert found(whole, words) == (results, errata)


def test_search_finds_a_formula_however_it_is_spelt(whole):
    assert "1.1" in found(whole, "n^(11/12)")[0]
    assert found(whole, "n^{11/12}") == found(whole, "n^(11/12)")
    spellings = "eps", "ε", r"\varepsilon", "\N{MATHEMATICAL ITALIC SMALL EPSILON}"
    first, *others = (found(whole, words) for words in spellings)
    assert others == [first] * 3
    assert "1.1" in first[0]
    assert "4.22" not in first[0]


def test_each_algorithm_is_in_a_row(whole):
    rows = whole.locator(".result").evaluate_all("all => all.map(e => e.dataset.algorithms)")
    assert {int(n) for n in " ".join(rows).split()} == set(ALGORITHMS) == set(range(1, 23))


def test_a_row_has_its_gap_and_repair_even_with_no_counterexample(whole):
    assert "has a gap" in whole.inner_text("[id='result-1.4'] > summary")
    repair = catalogue.errata()["order-lower-bound"].repair
    assert f"Repair. {repair[:30]}" in whole.text_content("[id='result-1.4'] .fault")
    whole.select_option("[name=state]", "gap")
    gaps = showing(whole)
    whole.select_option("[name=state]", "")
    assert {"1.4", "4.21"} <= set(gaps)
    assert "4.22" not in gaps


def test_a_row_leads_down_and_up_with_verdicts(whole):
    assert "Claim 1 CheckDL is sound refuted as printed supported once repaired" in fact(
        whole, "1.1", "Rests on"
    )
    assert "Theorem 1.1 Tester for decision lists supported" in fact(whole, "claim-1", "Used by")
    assert re.fullmatch("Lemma 8.2 .* cited", *fact(whole, "1.3", "Weakest link"))
    assert any("Lemma 4.13" in line for line in fact(whole, "1.1", "Left by hand"))
    check = whole.text_content("[id='check-4.21-one-sided'] p")
    assert "holds for the clause “one-sided” only" in " ".join(check.split())


def test_printing_keeps_statements_and_repairs(whole):
    assert whole.evaluate(VISIBLE + ".length", ".statement") == 0
    whole.emulate_media(media="print")
    kinds = ".statement", ".erratum .body > dl", "nav, .copy, .checks"
    counts = [whole.evaluate(VISIBLE + ".length", kind) for kind in kinds]
    whole.emulate_media(media="screen")
    assert counts == [48, len(catalogue.errata()), 0]


def test_no_source_notation_is_left_in_the_prose(whole):
    text = whole.evaluate("""() => {
        const copy = document.querySelector("main").cloneNode(true);
        copy.querySelectorAll("code, pre, title").forEach(e => e.remove());
        return copy.textContent;
    }""")
    raw = re.finditer(r"[`$^\\]|\beps\b|<math|from (\d+) to \1\b(?![.,]\d)", text)
    assert not [text[each.start() - 30 : each.end() + 30] for each in raw]
    assert whole.locator("[id='result-1.1'] .statement math msup").count()


def test_the_filter(visit):
    page = visit()
    assert showing(page) == list(catalogue.results())
    page.fill("[name=words]", "4.1")
    assert showing(page) == ["4.1"]
    page.fill("[name=words]", " BIRTHDAY  paradox")
    assert showing(page) == ["2.1", "2.2", "6.2", "6.5"]
    page.select_option("[name=section]", "6")
    assert showing(page) == ["6.2", "6.5"]
    assert page.locator(".group:visible").count() == 1
    page.select_option("[name=state]", "proved")
    assert showing(page) == []
    assert page.inner_text("output") == "0 of 48 results"
    page.click(".tally [data-show=proved]")
    assert showing(page) == ["7.1"]
    page.select_option("[name=state]", "gap")
    assert showing(page) == ["1.3"]


def test_a_link_opens_its_result_even_if_the_filter_hid_it(visit):
    page = visit(fragment="#erratum-type5-hypergraph")
    assert page.is_visible("#erratum-type5-hypergraph .story")
    page.select_option("[name=state]", "proved")
    page.click(".box[data-result='3.4']")
    assert page.is_visible("[id='check-3.4-block']")
    page.focus(".box[data-result='3.6']")
    assert page.get_attribute(".edge.lit", "data-ends") == "3.8 3.6"


def test_ids_are_unique_and_every_link_within_the_page_has_a_target(whole):
    ids = whole.locator("[id]").evaluate_all("all => all.map(e => e.id)")
    links = whole.locator("[href^='#']").evaluate_all("all => all.map(e => e.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert len(links) > 200
    assert {link[1:] for link in links} <= set(ids)


def test_nothing_overflows_a_phone(visit):
    page = visit(width=360)
    assert page.evaluate(OVERFLOW) == 0
    ends = page.locator("nav a").evaluate_all(
        "all => all.map(e => e.getBoundingClientRect().right)"
    )
    assert max(ends) <= 360
    page.evaluate(OPEN_ALL)
    assert page.evaluate(OVERFLOW) == 0
    for drawing in ".chain", ".grid", ".tournament", ".data", ".plot":
        assert page.locator(f"{drawing}:visible").count()


def test_without_scripts_or_colour_each_verdict_and_scope_is_in_words(visit, checks):
    page = visit(java_script_enabled=False)
    assert len(showing(page)) == 48
    assert not page.is_visible("#filter")
    row = page.inner_text("[id='result-3.4'] > summary")
    for words in "refuted as printed", "proved once repaired", checks["3.4/every-k"]["scope"][-30:]:
        assert words in row
    assert "basis: code" in row
    assert "Basis: mathematics." in page.text_content("[id='check-1.3-negated-halfspaces']")
    assert "Basis" not in page.text_content("[id='check-3.4-block']")
    assert "not run" in page.inner_text("[id='result-4.22'] > summary")
    for number, verdict in ("7.1", "proved"), ("4.10", "partly run"), ("4.22", "not run"):
        assert page.text_content(f".box[data-result='{number}'] text:last-child") == verdict


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_surprise_is_on_the_first_screen_and_in_the_graph(visit, checks, scheme):
    checks["4.10/printed"] |= {"verdict": "unknown", "witness": None, "reason": "out of time"}
    page = visit(lambda run: run.update(code="0" * 64), width=360, color_scheme=scheme)
    assert "4.10/printed: unknown, expected refuted (out of time)" in page.inner_text("#surprises")
    assert page.locator("#surprises").bounding_box()["y"] < 500
    assert "That run came from other code" in page.inner_text("#stored")
    fills = page.locator(".box.alarm :is(rect, .number)")
    box, text = fills.evaluate_all("all => all.map(e => getComputedStyle(e).fill)")
    assert box != text
    page.select_option("[name=state]", "surprise")
    assert showing(page) == ["4.10"]


def test_hostile_text_stays_text(visit, checks):
    def marked(field):
        return f"{field}{HOSTILE}"

    check, undecided = checks["3.4/mid-unset"], checks["3.4/block"]
    check |= {field: marked(field) for field in ("statement", "scope", "engine", "erratum")}
    check |= {"figures": {marked("figure"): marked("amount")}, "work": {marked("work"): 1}}
    check["witness"]["message"] = marked("message")
    check["witness"]["detail"] |= {
        marked("name"): marked("value"),
        marked("grid"): {"01": marked("note")},
        marked("table"): [{marked("column"): marked("cell")}],
    }
    undecided |= {"verdict": "unknown", "reason": marked("reason") + "\u202e\0" + "x" * 3000}
    edits = {"code": marked("code"), "versions": {marked("library"): marked("version")}}
    page = visit(lambda run: run.update(edits), width=360)
    page.evaluate(OPEN_ALL)
    text = page.inner_text("body")
    fields = "statement scope engine figure amount work message name value grid note table column"
    for field in [*fields.split(), "cell", "reason", "code", "library", "version"]:
        assert marked(field) in text
    assert "\\u202e\\x00" in text
    assert page.locator("img, em").count() == 0
    assert page.locator("script").count() == 1
    assert page.evaluate(OVERFLOW) == 0
