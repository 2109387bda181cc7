"""`dlaudit check`."""

import sys
import time
from collections.abc import Iterator
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from dlaudit.claims.declare import Check
from dlaudit.cli.changes import print_changes
from dlaudit.cli.output import JsonFlag, Status, WithVariant, err, print_json
from dlaudit.cli.progress import progress
from dlaudit.cli.verdicts import Display, print_overview, print_run
from dlaudit.engines.base import Decider, Json
from dlaudit.engines.lean import require_toolchain
from dlaudit.runner import selection
from dlaudit.runner.changes import is_refuted, with_changes
from dlaudit.runner.cluster import DaskWorkers
from dlaudit.runner.job import Job, Options
from dlaudit.runner.journal import Journal
from dlaudit.runner.outcome import check_record, finish_here, is_surprise, settled
from dlaudit.runner.outline import outline
from dlaudit.runner.own import Source
from dlaudit.runner.results import run_record
from dlaudit.runner.schedule import run_jobs
from dlaudit.runner.stored import write_files, writing
from dlaudit.runner.variant import Outline
from dlaudit.runner.witness import try_saving
from dlaudit.runner.workers import LocalWorkers, Workers, WorkersLost
from dltest.errors import InputError
from dltest.oracles import printable

STATE = Path(".dlaudit")
BUDGET, DEEP_BUDGET = 300, 3600

Deep = Annotated[bool, typer.Option("--deep", help="Use the larger bounds. Resumes if stopped.")]
WithLean = Annotated[bool, typer.Option("--lean", help="Add the proofs in Lean, and build them.")]
Verbose = Annotated[bool, typer.Option("--verbose", "-v", help="Print every check.")]
Jobs = Annotated[
    int | None, typer.Option(min=1, max=1024, help="Worker processes. Default: one for each core.")
]


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILE.py] [RESULT]...",
            help="Results (4.22), checks or errata, or a file of your own claims. Default: all.",
        ),
    ] = None,
    variant_file: WithVariant = None,
    deep: Deep = False,
    with_self: Annotated[
        bool, typer.Option("--self", help="Add the checks of our own code around the algorithms.")
    ] = False,
    with_lean: WithLean = False,
    jobs: Jobs = None,
    bound: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help="Set a bound; `dlaudit explain` lists them."),
    ] = None,
    budget: Annotated[
        float | None,
        typer.Option(
            help=f"Seconds for each check. Default: {BUDGET}, or {DEEP_BUDGET} if deep or in Lean."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="Seed of the trials.")] = 0,
    decider: Annotated[
        Decider | None,
        typer.Option(help="Default: both within the default bounds, greedy beyond them."),
    ] = None,
    cross_check: Annotated[
        bool, typer.Option("--cross-check", help="Have cvc5 decide every SMT obligation again.")
    ] = False,
    export_smt: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the SMT obligations as SMT-LIB 2.")
    ] = None,
    witnesses: Annotated[Path, typer.Option(metavar="DIR", help="Where to save witnesses.")] = STATE
    / "witnesses",
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Reuse nothing from an interrupted deep run.")
    ] = False,
    fail_fast: Annotated[
        bool, typer.Option("--fail-fast", help="Stop at the first verdict that is not expected.")
    ] = False,
    verbose: Verbose = False,
    as_json: JsonFlag = False,
) -> None:
    """Check the paper's results, or your own claims, and print their verdicts."""
    if budget is not None and not budget > 0:
        raise InputError(f"--budget takes a positive number of seconds, not {budget}")
    names, seconds = names or [], budget or (DEEP_BUDGET if deep else BUDGET)
    file, *words = sorted(names or [""], key=selection.is_file_of_claims, reverse=True)
    variant, source, own = None, None, dict[str, Check]()
    if variant_file:
        if with_lean or with_self or selection.is_file_of_claims(file):
            raise InputError(
                "--with runs the checks of the paper on your code. It does not go with --lean, "
                "--self or a file of claims, which say nothing of that code"
            )
        with progress(lambda: f"loading {printable(str(variant_file))}"):
            variant = Outline.of(variant_file, seconds)
        asked, own = variant.select(names)
    elif selection.is_file_of_claims(file):
        with progress(lambda: f"loading {printable(file)}"):
            own = outline(source := Source.of(Path(file)), seconds)
        asked = selection.select_own(own, words)
    else:
        asked = selection.select(names, with_self=with_self, with_lean=with_lean)
    bounds = selection.parse_bounds(bound or [], asked)
    skipped = selection.out_of_range(asked, bounds)
    checks = selection.with_givens([check for check in asked if check.id not in skipped], own)
    if cross_check and not find_spec("cvc5"):
        raise InputError("--cross-check needs the cvc5 extra: pip install '.[cvc5]'")
    if scheduler and jobs:
        raise InputError("--jobs sets local workers, so it does not go with --scheduler")
    options = Options(
        deep=deep,
        bounds=bounds,
        budget=seconds,
        lean_budget=budget or DEEP_BUDGET,
        seed=seed,
        decider=decider,
        cross_check=cross_check,
        export=export_smt is not None,
        fail_fast=fail_fast,
        source=source,
        variant=variant.source if variant else None,
    )
    if export_smt:
        with writing(export_smt):
            export_smt.mkdir(parents=True, exist_ok=True)
        if any(export_smt.glob("*.smt2")):
            name = printable(str(export_smt))
            raise InputError(f"--export-smt: {name} already holds .smt2 files; name another")
    # No key could cover all that a user's code reads, so none of its tasks is ever reused.
    journal = Journal(STATE) if deep and not (source or variant) else None
    if journal and fresh:
        journal.forget(check.id for check in checks)
    workers = DaskWorkers(scheduler) if scheduler else LocalWorkers(jobs)
    scripts = dict[str, list[str]]()
    run = audit(checks, options, workers, journal, scripts, verbose=verbose or bool(names))
    if variant:
        run = _about_a_variant(run, variant, names, options, witnesses)
    mistakes = [c["reason"] for c in run["checks"] if c["own"] and c["fault"]]
    try:
        write_files(_exports(scripts, export_smt) if export_smt else {})
    except InputError as error:  # The run is still delivered.
        mistakes.append(f"--export-smt: {error}")
    run |= {"skipped": skipped, "file": source and source.typed}
    for part in (part for record in run["checks"] for part in (record, *record["by_clause"])):
        part["witness_file"] = part["witness"] and try_saving(part["witness"], witnesses)
    if as_json:
        print_json(run | {"checks": selection.under_old_ids(run["checks"], names)})
    elif variant:
        print_changes(run, verbose=verbose)
    elif verbose or source:
        print_run(run, [], [check.id for check in checks])
    elif names:
        print_run(run, [check.id for check in asked], set(map(selection.normal, names)))
    else:
        print_overview(run)
    release(journal, run)
    if mistakes:
        raise InputError("\ndlaudit: ".join(dict.fromkeys(mistakes)))
    raise typer.Exit(status_of(run))


def _about_a_variant(
    run: Json, variant: Outline, names: list[str], options: Options, witnesses: Path
) -> Json:
    """The run's changes, with the findings of `conform` and the cost."""
    from dlaudit.conform.variant import with_conform

    run, named = with_changes(run, variant), [*map(selection.normal, names)]
    with progress(lambda: "trying the cases of conform"):
        run = with_conform(run, named, options.seed, options.budget)
    for found in run["conform"]:
        found["witness_file"] = found["witness"] and try_saving(found["witness"], witnesses)
    with progress(lambda: "measuring the cost"):
        return run | {"cost": variant.costs(seed=options.seed, seconds=options.budget)}


def audit(
    checks: list[Check],
    options: Options,
    workers: Workers,
    journal: Journal | None = None,
    scripts: dict[str, list[str]] | None = None,
    *,
    verbose: bool = False,
) -> Json:
    """Run the checks with progress on stderr, close the workers, and return the run's record.

    `scripts` receives the SMT obligations of each check that exports them.
    """
    start, alone, records = time.monotonic(), list[Json](), dict[str, Json]()
    lost, display = None, Display(len(checks), verbose=verbose)
    ends_a_run = is_refuted if options.variant else is_surprise
    try:
        with closing(workers), display.bar:
            jobs = [Job(check, options) for check in checks]
            for job in _finished(jobs, workers, journal, display):
                alone.append(check_record(job))
                records = {record["id"]: record for record in settled(alone)}
                display.finished(records)
                if scripts is not None:
                    scripts[job.check.id] = [s for tally in job.passes for s in tally.scripts]
                if options.fail_fast and any(map(ends_a_run, records.values())):
                    break
    except WorkersLost as cause:
        lost = str(cause)
        err.print(f"dlaudit: {lost}, so the run ends here", soft_wrap=True)
    ran = [records[check.id] for check in checks if check.id in records]
    ending = {"unfinished": [c.id for c in checks if c.id not in records], "lost": lost}
    return run_record(ran, options, time.monotonic() - start) | ending


def _finished(
    jobs: list[Job], workers: Workers, journal: Journal | None, display: Display
) -> Iterator[Job]:
    """The proofs in Lean run last, in this process. They share a build, and none is stored."""
    if proofs := [job for job in jobs if job.check.needs_lean]:
        require_toolchain()
    yield from run_jobs([j for j in jobs if j not in proofs], workers, journal, display.running)
    for job in proofs:
        display.running([job])
        yield finish_here(job)


def release(journal: Journal | None, run: Json) -> None:
    """Once a run has come to its end and been delivered, its decided checks need no resuming."""
    if journal and not run["lost"]:
        sys.stdout.flush()
        journal.forget(check["id"] for check in run["checks"] if check["verdict"] != "unknown")


def status_of(run: Json) -> Status:
    """An unexpected verdict outranks an undecided one."""
    summary = run["summary"]
    if summary["unexpected"]:
        return Status.FAILED
    return Status.UNDECIDED if summary["undecided"] or run.get("unfinished") else Status.OK


def _exports(scripts: dict[str, list[str]], folder: Path) -> dict[Path, str]:
    """Where two ids would give one name, even to a disk that ignores case, the later gets a ~."""
    files, taken = dict[Path, str](), set[str]()
    for id in sorted(scripts):
        stem = id.replace("/", "-")
        while stem.lower() in taken:
            stem += "~"
        taken.add(stem.lower())
        for number, script in enumerate(scripts[id], 1):
            files[folder / f"{stem}-{number:04}.smt2"] = f"; dlaudit check {id}\n{script}"
    return files
