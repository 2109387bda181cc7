import json
import os
import shutil
from pathlib import Path

import pytest
from marionette_driver.marionette import Marionette
from playwright.sync_api import sync_playwright

from dlaudit.report.findings import Findings
from dlaudit.report.folder import write_report
from dlaudit.report.page import render_page
from dlaudit.report.reading import read_run
from dlaudit.runner.job import Options
from dlaudit.runner.outcome import run_here
from dlaudit.runner.results import run_record
from dlaudit.runner.selection import select, with_givens

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
WHOLE = ["1.3", "3.4", "7.1", "8.2"]
SINGLE = [
    "3.1/without-long-cycles",
    "4.1/without-nil",
    "4.8/printed",
    "4.10/printed",
    "4.21/edge-rejects",
    "claim-1/zero-query",
]


@pytest.fixture(scope="session")
def records():
    """A real partial run, with a witness of each shape."""
    return json.dumps([run_here(check) for check in with_givens(select(WHOLE + SINGLE))])


@pytest.fixture
def checks(records):
    """Its checks by id, for a test to change."""
    return {check["id"]: check for check in json.loads(records)}


@pytest.fixture
def stored(checks, tmp_path):
    """Save `checks` as `dlaudit check --json` would, after an `edit` of the whole run."""

    def save(edit=lambda run: None):
        run = {"schema": 1} | run_record(list(checks.values()), Options(), 1.0)
        edit(run)
        path = tmp_path / "results.json"
        path.write_text(json.dumps(run), "utf-8")
        return path

    return save


@pytest.fixture
def written(tmp_path):
    """Write the report of a stored run, and return the path of its page."""
    return lambda path: write_report(Findings(read_run(path), stored=True), tmp_path / "out")[0]


@pytest.fixture(scope="session")
def address(made_once):
    """The page of a whole run that an earlier release stored, without its folder of witnesses."""
    path = Path(__file__).parents[2] / "stored" / "results-1-clauses.json"

    def fill(folder):
        page = render_page(Findings(read_run(path), stored=True))
        (folder / "index.html").write_text(page, "utf-8")

    return (made_once("page", fill) / "index.html").as_uri()


def on_path(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        stop = pytest.fail if os.environ.get("DLAUDIT_REQUIRE_BROWSER") == "1" else pytest.skip
        stop(f"{names[0]} is not on PATH")
    return path


@pytest.fixture(scope="module")
def chromium():
    path = on_path("chromium", "chromium-browser")
    with sync_playwright() as playwright:
        window = playwright.chromium.launch(executable_path=path, args=FLAGS).new_context()
        window.set_default_timeout(120_000)
        yield window


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    """A Firefox of its own, on a free port, with the folder that it downloads to."""
    path, folder = on_path("firefox-esr", "firefox"), tmp_path_factory.mktemp("firefox")
    prefs = {"browser.download.folderList": 2, "browser.download.dir": str(folder)}
    prefs |= {"fission.autostart": False, "dom.ipc.processPrelaunch.enabled": False}
    log = str(folder / "gecko.log")
    driver = Marionette(
        bin=path, app="fxdesktop", port=0, headless=True, prefs=prefs, gecko_log=log
    )
    try:
        driver.start_session()
        yield driver, folder
    finally:
        driver.cleanup()
