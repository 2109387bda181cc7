"""`dlaudit vectors`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from dlaudit.cli.output import JsonFlag, out, print_json
from dlaudit.conform.vectors import vector_files
from dlaudit.runner.stored import write_files, writing
from dltest.errors import InputError
from dltest.oracles import printable


def command(
    folder: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to write them.")],
    as_json: JsonFlag = False,
) -> None:
    """Write test vectors and their schema as JSON, for a test suite in any language."""
    contents = {folder / name: data for name, data in vector_files().items()}
    with writing(folder):
        for path, data in contents.items():
            if path.exists() and not (path.is_file() and path.read_bytes() == data):
                raise InputError(f"{printable(str(path))} exists and differs; remove it first")
    write_files({path: data for path, data in contents.items() if not path.exists()})
    count = len(json.loads(contents[folder / "vectors.json"])["vectors"])
    if as_json:
        print_json({"vectors": count, "files": list(map(str, contents))})
    else:
        names = " and ".join(printable(str(path)) for path in contents)
        out.print(f"Wrote {count} vectors: {names}")
        out.print("They test single procedures. For a whole tester, use dlaudit conform.")
