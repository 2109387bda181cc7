"""The `dlaudit` command. Each subcommand is the function `command` of the module of its name."""

import os
import sys
from importlib import import_module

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
        _run(sys.argv[1:])
    except KeyboardInterrupt:
        print("dlaudit: interrupted", file=sys.stderr)
        sys.exit(130)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)


def _run(arguments: list[str]) -> None:
    # Imports wait until here so that Ctrl-C is clean during start-up too.
    import typer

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
        print(f"dlaudit: {error}", file=sys.stderr)
        sys.exit(Status.BAD_INPUT)
