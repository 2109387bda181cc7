"""A reader's way through the page of a whole run, in Chromium and in Firefox."""

import json
import shlex
import time

import pytest
from marionette_driver.keys import Keys


class Chromium:
    def __init__(self, browser, folder):
        self.page, self.folder = browser.new_page(), folder
        self.go, self.reload, self.click = self.page.goto, self.page.reload, self.page.click
        self.value = self.page.evaluate

    def press(self, key):
        self.page.keyboard.press(key)

    def paste(self, selector):
        self.page.press(selector, "Control+v")

    def download(self, selector):
        with self.page.expect_download() as started:
            self.click(selector)
        started.value.save_as(self.folder / started.value.suggested_filename)


class Firefox:
    def __init__(self, driver, folder):
        self.driver, self.folder = driver, folder
        self.go, self.reload, self.download = driver.navigate, driver.refresh, self.click

    def value(self, expression):
        return self.driver.execute_script(f"return {expression}", sandbox=None)

    def click(self, selector):
        of(self, selector, "scrollIntoView({block: 'nearest'})")
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.click(self.driver.find_element("css selector", selector)).perform()

    def press(self, key):
        key = getattr(Keys, key.upper())
        self.driver.actions.sequence("key", "keys").key_down(key).key_up(key).perform()

    def paste(self, selector):
        self.driver.find_element("css selector", selector).send_keys(Keys.CONTROL, "v")


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def window(request, address, tmp_path_factory):
    found = request.getfixturevalue(request.param)
    if request.param == "firefox":
        window = Firefox(*found)
    else:
        window = Chromium(found, tmp_path_factory.mktemp("downloads"))
    window.go(address)
    return window


@pytest.fixture
def tab(window):
    """The page with no filter and no open row. To load it again would take far longer."""
    of(window, "#narrowed a", "click()")
    window.value("document.querySelectorAll('details').forEach(row => row.open = false)")
    return window


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def of(tab, selector, expression):
    return tab.value(f"document.querySelector({json.dumps(selector)}).{expression}")


def top(tab, selector):
    return of(tab, selector, "getBoundingClientRect().top")


def row(number):
    return f"[id='result-{number}']"


def travel(tab, step, fragment):
    tab.value(f"history.go({step})")
    until(lambda: tab.value("location.hash") == fragment)


def there_and_back(tab, link):
    """Follow a link, and find it again by Back where it was, with the keyboard on it."""
    of(tab, link, "scrollIntoView({block: 'center'})")
    start, was, end = (
        tab.value("location.hash"),
        top(tab, link),
        of(tab, link, "getAttribute('href')"),
    )
    target = f"[id='{end[1:]}']"
    tab.click(link)
    assert tab.value("location.hash") == end
    assert 0 < top(tab, target) < 100
    assert of(tab, target, "checkVisibility()")
    travel(tab, -1, start)
    assert top(tab, link) == pytest.approx(was, abs=2)
    assert of(tab, link, "matches(':focus')")
    travel(tab, 1, end)
    assert 0 < top(tab, target) < 100
    travel(tab, -1, start)


def test_back_returns_to_a_row_the_graph_and_the_repairs(tab):
    there_and_back(tab, "#summary a[href='#erratum-testdl-threshold']")
    there_and_back(tab, ".box[data-result='4.10']")
    tab.click(f"{row('1.1')} > summary")
    there_and_back(tab, f"{row('1.1')} dd a[href='#result-claim-1']")
    there_and_back(tab, f"{row('1.1')} dd a[href='#check-1.1-correct']")


def test_back_restores_a_filter_that_a_link_had_to_clear(tab):
    tab.click(".tally [data-show=refuted-as-printed]")
    tab.click(f"{row('claim-1')} > summary")
    there_and_back(tab, f"{row('claim-1')} dd a[href='#result-4.1']")
    assert of(tab, "output", "value") == "6 of 48 results"


def test_the_address_follows_the_open_row_and_the_keyboard_survives_a_reload(tab, address):
    summary = f"{row('4.10')} > summary"
    tab.click(summary)
    assert tab.value("location.hash") == "#result-4.10"
    was = top(tab, summary)
    tab.reload()
    until(lambda: of(tab, summary, "matches(':focus')"))
    assert top(tab, summary) == pytest.approx(was, abs=2)
    tab.press("Enter")
    assert tab.value("location.href") == address
    tab.press("Enter")
    tab.press("Tab")
    assert of(tab, f"{row('4.10')} .body a", "matches(':focus')")
    tab.go(f"{address}#check-4.5-sketch-order")
    until(lambda: tab.value("document.activeElement.id") == "check-4.5-sketch-order")
    assert 0 < top(tab, "[id='check-4.5-sketch-order']") < 100


def test_a_copied_command_replays_the_downloaded_witness(tab, dlaudit):
    erratum = "#erratum-maxindex-empty-set"
    tab.click(f"{erratum} > summary")
    tab.download(f"{erratum} a[download]")
    tab.click(f"{erratum} .copy")
    until(lambda: of(tab, f"{erratum} .copy", "textContent") == "Copied")
    tab.paste("[name=words]")
    program, *arguments = shlex.split(of(tab, "[name=words]", "value"))
    file = tab.folder / arguments[-1]
    until(lambda: file.exists() and file.stat().st_size)
    done = dlaudit(*arguments, cwd=tab.folder)
    assert (program, done.returncode) == ("dlaudit", 0)
    assert "Reproduced" in done.stdout
