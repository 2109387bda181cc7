"""Writing the page and its witnesses, without harm to what the folder already holds."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from dlaudit.report.findings import Findings
from dlaudit.report.page import GENERATOR, render_page
from dlaudit.runner import witness
from dltest.errors import InputError
from dltest.oracles import printable

PAGE, WITNESSES = "index.html", "witnesses"


def prepare(folder: Path) -> None:
    """Make the folder, and fail now if a report could not go there."""
    with _writing(folder):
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
    """Write the witnesses and then the page, which appears whole or not at all."""
    prepare(folder)
    with _writing(folder), TemporaryDirectory(dir=folder) as scratch:
        saved = {
            check["id"]: witness.save(check["witness"], folder / WITNESSES, check["id"])
            for check in findings.run["checks"]
            if check["witness"]
        }
        links = {id: path.relative_to(folder).as_posix() for id, path in saved.items()}
        draft = Path(scratch, PAGE)
        draft.write_text(render_page(findings, links), "utf-8", newline="\n")
        return draft.replace(folder / PAGE), list(saved.values())


def _is_report(page: Path) -> bool:
    if not page.is_file():
        return False
    with page.open("rb") as file:
        return GENERATOR.encode() in file.read(512)


@contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write to {printable(str(folder))}: {error.strerror}") from None
