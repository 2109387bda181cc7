"""The `dlaudit` command. Each subcommand is the function `command` of the module of its name."""

import sys
import traceback
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from dlaudit.streams import OutputLost, guard_streams

NOT_WRITTEN, OUR_BUG, INTERRUPTED, CLOSED_PIPE = 2, 70, 130, 141

COMMANDS = (
    "check",
    "explain",
    "replay",
    "report",
    "test",
    "distance",
    "budget",
    "conform",
    "vectors",
)


def main() -> None:
    """Run the command line and exit with the status that docs/commands.md gives."""
    try:
        guard_streams()
        try:
            _run(sys.argv[1:])
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        _stop(INTERRUPTED, "interrupted")
    except OutputLost as lost:
        if isinstance(lost.error, BrokenPipeError):
            sys.exit(CLOSED_PIPE)
        _stop(NOT_WRITTEN, f"cannot write the output: {lost.error.strerror}")
    except OSError as error:
        _stop(
            NOT_WRITTEN, ": ".join(str(s) for s in (error.filename, error.strerror or error) if s)
        )
    except Exception:  # Python would exit with 1, which is a verdict.
        _stop(OUR_BUG, f"this is a bug in dlaudit, and no verdict:\n{traceback.format_exc()}")


def _stop(status: int, message: str) -> NoReturn:
    with suppress(OutputLost, OSError):
        print(f"dlaudit: {message}", file=sys.stderr, flush=True)
    sys.exit(status)


def _run(arguments: list[str]) -> None:
    # Imports wait until here so that Ctrl-C is clean during start-up too.
    import typer

    from dlaudit.child import dismiss
    from dlaudit.cli.output import Status, show_version
    from dltest.errors import InputError

    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        help="Audit, run and port the decision list tester of arXiv:2404.11103.",
    )
    app.callback()(show_version)
    for name in [name for name in COMMANDS if [name] == arguments[:1]] or COMMANDS:
        command = import_module(f"dlaudit.cli.{name}").command
        app.command(name, short_help=(command.__doc__ or "").partition("\n")[0])(command)
    try:
        app(arguments, prog_name="dlaudit")
    except InputError as error:
        _stop(Status.BAD_INPUT, str(error))
    finally:
        dismiss()
