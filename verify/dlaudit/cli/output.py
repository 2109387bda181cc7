"""What every subcommand shares: exit statuses, consoles and the JSON envelope."""

import json
from enum import IntEnum
from importlib.metadata import version
from typing import Annotated, Any

import typer
from rich.console import Console

# Markup is off, so that users' text stays text. Style with `rich.text.Text`.
out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, stderr=True)

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object on stdout.")]


class Status(IntEnum):
    """Exit statuses."""

    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


STATUSES = {True: Status.OK, False: Status.FAILED, None: Status.UNDECIDED}


def print_json(fields: dict[str, Any]) -> None:
    """Print a command's result as one versioned object."""
    print(json.dumps({"schema": 1, **fields}, indent=2, allow_nan=False))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"dlaudit {version('dlaudit')}")
        raise typer.Exit


def show_version(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass
