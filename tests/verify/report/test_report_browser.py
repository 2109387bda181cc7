"""The page in headless Chromium. Each visit also checks that it logs and requests nothing."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from dlaudit import catalogue

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
HOSTILE = """</title></pre></script>"'><img src=x onerror=alert(1)><em>{{ 7 * 7 }}&amp;"""
OPEN_ALL = "document.querySelectorAll('details').forEach(row => row.open = true)"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        stop = pytest.fail if os.environ.get("DLAUDIT_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture
def visit(browser, stored, written):
    pages, requests, noise = [], [], []

    def open_page(*edit, width=1200, fragment="", **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, **options)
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


def showing(page):
    ids = page.locator(".result:visible").evaluate_all("rows => rows.map(row => row.id)")
    return [id.removeprefix("result-") for id in ids]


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
    assert page.is_visible("#erratum-type5-hypergraph .grid")
    page.select_option("[name=state]", "proved")
    page.click(".box[data-result='3.4']")
    assert page.is_visible("[id='check-3.4-block']")
    page.focus(".box[data-result='3.6']")
    assert page.get_attribute(".edge.lit", "data-ends") == "3.8 3.6"


def test_ids_are_unique_and_every_link_within_the_page_has_a_target(visit):
    page = visit()
    ids = page.locator("[id]").evaluate_all("all => all.map(e => e.id)")
    links = page.locator("[href^='#']").evaluate_all("all => all.map(e => e.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert len(links) > 200
    assert {link[1:] for link in links} <= set(ids)


def test_nothing_overflows_a_phone(visit):
    page = visit(width=360)
    assert page.evaluate(OVERFLOW) == 0
    page.evaluate(OPEN_ALL)
    assert page.evaluate(OVERFLOW) == 0
    for drawing in ".chain", ".grid", ".tournament", ".data", ".plot":
        assert page.locator(f"{drawing}:visible").count()


def test_without_scripts_or_colour_each_verdict_and_scope_is_in_words(visit, checks):
    page = visit(java_script_enabled=False)
    assert len(showing(page)) == 48
    assert not page.is_visible("#filter")
    row = page.inner_text("[id='result-3.4'] > summary")
    for words in "refuted as printed", "proved once repaired", checks["3.4/every-k"]["scope"]:
        assert words in row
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
