"""What every subcommand shares: exit statuses, consoles and the JSON envelope."""

import json
from collections.abc import Iterator
from enum import IntEnum
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console, ConsoleOptions, RenderableType
from rich.segment import Segment

from dlaudit.streams import inert


class _Console(Console):
    """It makes its text inert by itself, so that its own styles can pass the stream's guard."""

    @property
    def file(self) -> Any:
        return getattr(super().file, "verbatim", super().file)

    @file.setter
    def file(self, file: Any) -> None:
        self._file = file

    def render(
        self, renderable: RenderableType, options: ConsoleOptions | None = None
    ) -> Iterator[Segment]:
        for part in super().render(renderable, options):
            yield part if part.control else Segment(inert(part.text), part.style)


# Markup is off, so that users' text stays text. Style with `rich.text.Text`.
out = _Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = _Console(markup=False, highlight=False, emoji=False, stderr=True)

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object on stdout.")]
WithVariant = Annotated[
    Path | None,
    typer.Option("--with", metavar="FILE.py", help="Run its procedures and constants, not ours."),
]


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
