"""`dlaudit test`: run a tester on a user's function or comparator."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from dlaudit import catalogue, child
from dlaudit.certificates import certificate_fault
from dlaudit.cli.output import JsonFlag, Status, WithVariant, err, out, print_json
from dlaudit.cli.progress import progress
from dlaudit.instance import InstanceFile
from dlaudit.printed.testers import as_printed
from dlaudit.trace.observers import observing
from dlaudit.trace.run import close
from dlaudit.trace.steps import Trace
from dlaudit.trace.text import outcome_lines, trace_lines
from dlaudit.userfile import as_script, place
from dltest import InputError, Outcome, OverBudget, run_tester
from dltest.errors import OutOfMemory
from dltest.oracles import printable, show
from dltest.run import CONSTANTS, KINDS, METHODS, estimate, one_of, proximity


def command(
    instance: Annotated[
        Path, typer.Argument(help="A Python file that defines n, sample(rng), and f or less.")
    ],
    kind: Annotated[str, typer.Option("--class", metavar="|".join(KINDS), help="The class.")],
    eps: Annotated[float, typer.Option(help="The distance from the class that must be rejected.")],
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[-- ARGUMENT...]", help="The file's own, as its sys.argv."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same run.")] = 0,
    method: Annotated[
        str, typer.Option(metavar="|".join(METHODS), help="The paper's tester, or learn and check.")
    ] = "sublinear",
    constants: Annotated[
        str, typer.Option(metavar="|".join(CONSTANTS), help="Calibrated, printed or proved.")
    ] = "practical",
    budget: Annotated[
        int | None, typer.Option(min=1, help="The most queries plus samples to spend.")
    ] = None,
    cross_check: Annotated[
        bool | None,
        typer.Option(
            "--cross-check/--no-cross-check",
            help="Also reject whenever the answers seen fit no member of the class. "
            "Default: yes, unless --printed.",
        ),
    ] = None,
    variant_file: WithVariant = None,
    printed: Annotated[
        bool, typer.Option("--printed", help="Run the algorithms without their repairs.")
    ] = False,
    traced: Annotated[bool, typer.Option("--trace", help="Show the run stage by stage.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Test your own function or comparator. Exits 0 to accept, 1 to reject, 3 if over budget."""
    one_of("--class", kind, KINDS)
    options: dict[str, Any] = {
        "eps": proximity(eps),
        "seed": seed,
        "method": one_of("--method", method, METHODS),
        "constants": one_of("--constants", constants, CONSTANTS),
    }
    if printed and (variant_file or method != "sublinear"):
        raise InputError("--printed runs the paper's own lines, so it takes no --with or --method")
    cross_check = not printed if cross_check is None else cross_check
    run = {"budget": budget, "cross_check": cross_check, **options}
    request = instance, _after_dashes(arguments or []), kind, traced, run, variant_file, printed
    outcome, n, notes, steps, changed = child.call(_examine, *request, owner=instance)
    for note in notes:
        err.print(f"dlaudit: {place(instance, None)}: {note}", soft_wrap=True)
    extra = {"notes": notes} | ({"trace": steps} if traced else {}) | changed
    lines = list(trace_lines(steps)) if traced else []
    if isinstance(outcome, OverBudget):
        advice = _cheaper(kind, n, options) or "raise --budget or --eps"
        if isinstance(outcome, OutOfMemory):
            advice = "raise --eps, or try the other --method"
        err.print(f"dlaudit: {outcome}\ndlaudit: {advice}; see `dlaudit budget`", soft_wrap=True)
        answer: dict[str, Any] = dict.fromkeys(["accept", "queries", "samples", "certificate"])
        answer |= {"stage": "over-budget", "cost": outcome.cost, "budget": outcome.budget}
        status = Status.UNDECIDED
    else:
        answer = {"n": n, **asdict(outcome), "statistical": outcome.statistical}
        lines += outcome_lines(outcome, kind, eps, is_ours=not changed, is_checked=True)
        status = Status.OK if outcome.accept else Status.FAILED
    lines += _changes(**changed)
    if as_json:
        print_json({"class": kind, **options, **answer, **extra})
    elif lines:
        out.print("\n".join(lines))
    raise typer.Exit(status)


def _after_dashes(arguments: list[str]) -> list[str]:
    """A stray word, such as a second file from a glob, must not pass for the file's argument."""
    own = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    if len(arguments) > len(own):
        raise InputError(f"unexpected argument {show(arguments[0])}; the file's own go after --")
    return arguments


def _examine(
    path: Path,
    arguments: list[str],
    kind: str,
    traced: bool,
    options: dict[str, Any],
    variant_file: Path | None,
    printed: bool,
) -> tuple[Outcome | OverBudget, int, list[str], list[Any], dict[str, Any]]:
    """In a child: load the file and test it. Returns the outcome, n, the notes, the trace and the
    fields that say how the tester differed from ours."""
    changed, changing = dict[str, Any](), ExitStack()
    if variant_file:
        changed["variant"] = changing.enter_context(_with_variant(variant_file, options))
    if printed:
        changed["errata"] = changing.enter_context(as_printed())
    child.begin(loading := f"loading {place(path, None)}")
    with progress(lambda: loading):
        file = InstanceFile(path, kind, arguments)
    child.begin(f"calling the functions of {place(path, None)}")
    trace = Trace(file.n, file) if traced else None
    with changing, as_script(path, arguments), observing(trace) if trace else nullcontext():
        outcome = _run(path, file, kind, **options)
    if trace:
        close(trace, outcome, options["cross_check"])
    return outcome, file.n, file.notes, trace.steps if trace else [], changed


@contextmanager
def _with_variant(path: Path, options: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Load a variant and put it in place. Its record is complete once the block has ended."""
    from dlaudit.variants.variant import Variant, blamed  # Slow, as it loads the solvers.

    child.begin(f"loading {place(path, None)}")
    variant = Variant(path)
    if "constants" in variant.names and options["constants"] != "practical":
        raise InputError(f"{place(path, None)} defines constants, so leave out --constants")
    record = {"file": str(path), "names": variant.names, "notes": variant.notes}
    try:
        with variant.in_place():
            yield record
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{place(path, None)}: {blamed(error)}") from None
    record["unused"] = [name for name in variant.names if not variant.uses[name]]


def _changes(variant: Any = None, errata: Any = None) -> Iterator[str]:
    """What a reader must know of a run that was not our tester's."""
    if variant:
        yield from variant["notes"]
        if used := [name for name in variant["names"] if name not in variant["unused"]]:
            yield f"with {', '.join(used)} of {printable(variant['file'])} in the place of ours"
        if variant["unused"]:
            yield f"this run never used your {', '.join(variant['unused'])}"
    if errata is not None:
        yield "as printed, and " + ("it met these errata:" if errata else "it met no erratum")
        for id, ways in errata.items():
            yield from (f"  {id} ({catalogue.errata()[id].where}): {way}" for way in ways)


def _run(path: Path, file: InstanceFile, kind: str, **options: Any) -> Outcome | OverBudget:
    method, eps, constants = options["method"], options["eps"], CONSTANTS[options["constants"]]
    expected = _figure(estimate(kind, method, file.n, eps, constants))
    advice = _cheaper(kind, file.n, options)

    def status() -> str:
        return f"{file.queries:,} queries and {file.samples:,} samples, of an estimated {expected}"

    try:
        with progress(status, advice):
            outcome = run_tester(file.oracle, file.sample, file.n, kind=kind, **options)
    except OverBudget as error:
        return error
    except InputError as error:
        raise InputError(f"{place(path, error.__cause__)}: {error}") from error
    proof = outcome.certificate
    if proof and (fault := certificate_fault(proof, kind, file.n, file.latest.recall)):
        raise AssertionError(f"a bug in dlaudit: the certificate fails its check, as {fault}")
    return outcome


def _cheaper(kind: str, n: int, options: dict[str, Any]) -> str:
    """A word on the other method, if our estimates say that it is the cheaper."""
    constants = CONSTANTS[options["constants"]]
    costs = {method: estimate(kind, method, n, options["eps"], constants) for method in METHODS}
    best = min(costs, key=costs.__getitem__)
    if costs[best] == costs[options["method"]]:
        return ""
    bound = "at most" if best == "learner" else "about"
    return f"--method {best} should be cheaper: {bound} {_figure(costs[best])} queries and samples"


def _figure(count: int) -> str:
    return f"{count:,}" if count < 10**12 else f"{Decimal(count):.2g}"
