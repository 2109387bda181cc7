"""Writing the page and its witnesses, without harm to what the folder already holds."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from dlaudit.report.findings import Findings
from dlaudit.report.page import GENERATOR, render_page
from dlaudit.runner import witness
from dlaudit.runner.stored import write_files, writing
from dltest.errors import InputError
from dltest.oracles import printable

PAGE, WITNESSES = "index.html", "witnesses"


def prepare(folder: Path) -> None:
    """Make the folder, and fail now if a report could not go there."""
    with writing(folder):
        for path in folder, folder / WITNESSES:
            if os.path.lexists(path) and not path.is_dir():
                raise InputError(f"{printable(str(path))} exists and is not a folder")
        page = folder / PAGE
        if os.path.lexists(page) and not _is_report(page):
            name = printable(str(page))
            raise InputError(f"{name} was not written by dlaudit; move it, or choose another --out")
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryDirectory(dir=folder).cleanup()


def write_report(findings: Findings, folder: Path) -> tuple[Path, list[Path]]:
    """Write the witnesses and the page, or else leave the folder as it is."""
    prepare(folder)
    found = witness.in_run(findings.run["checks"])
    saved = {folder / WITNESSES / witness.file_name(each): witness.to_text(each) for each in found}
    write_files(saved | {folder / PAGE: render_page(findings)})
    return folder / PAGE, list(saved)


def _is_report(page: Path) -> bool:
    if not page.is_file():
        return False
    with page.open("rb") as file:
        return GENERATOR.encode() in file.read(512)
