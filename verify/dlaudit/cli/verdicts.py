"""How a run of checks looks in a terminal: progress, every check, and the summary."""

import shlex
import textwrap
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from dlaudit import catalogue
from dlaudit.cli.output import err, out
from dlaudit.engines.base import Json
from dlaudit.engines.trials import RATE
from dlaudit.runner.evidence import DECIDING, ERRATA, by_role, conditions, reasons
from dlaudit.runner.job import Job
from dlaudit.runner.outcome import is_surprise
from dlaudit.runner.results import clause_verdicts, result_verdict
from dlaudit.runner.witness import facts
from dltest.oracles import printable

COLOURS = {"proved": "bold green", "holds": "green", "supported": "cyan", "refuted": "magenta"}


class Display:
    """A bar on a terminal. A log gets a line for each check if verbose, and else for each tenth."""

    def __init__(self, progress: Progress, total: int, verbose: bool) -> None:
        self._progress, self._total, self._verbose = progress, total, verbose
        self._bar = progress.add_task("starting", total=total)
        self._done: set[str] = set()

    def running(self, jobs: Sequence[Job]) -> None:
        now = ", ".join(f"{job.check.id} ({job.tally.cases:,})" for job in jobs[:2])
        self._progress.update(self._bar, description=now)

    def finished(self, records: Mapping[str, Json]) -> None:
        """Take note of those records that are new."""
        for id in [id for id in records if id not in self._done]:
            self._done.add(id)
            self._progress.advance(self._bar)
            done, total = len(self._done), self._total
            if err.is_terminal:
                continue
            if self._verbose or is_surprise(records[id]):
                err.print(f"[{done}/{total}] {id}: {records[id]['verdict']}", soft_wrap=True)
            elif 10 * done // total > 10 * (done - 1) // total:
                err.print(f"[{done}/{total}] checks done", soft_wrap=True)


@contextmanager
def progress_display(total: int, *, verbose: bool) -> Iterator[Display]:
    """Show progress on stderr."""
    columns = BarColumn(20), MofNCompleteColumn(), TimeElapsedColumn()
    label = TextColumn("{task.description}", markup=False)
    with Progress(*columns, label, console=err, transient=True, disable=not err.is_terminal) as bar:
        yield Display(bar, total, verbose)


def print_run(run: Json, asked: Collection[str], unfolded: Collection[str]) -> None:
    """Print the `asked` checks under their results, count those that they rest on, and sum up."""
    results = {record["result"]: record for record in run["results"]}
    shown = [c for c in run["checks"] if c["id"] in {*asked, *unfolded} or is_surprise(c)]
    width = max((len(check["id"]) for check in shown), default=0)
    header = f"  {'check':<{width}}  {'reading':<8}  {'verdict':<9}  {'cases':>11}  {'time':>7}"
    out.print(header, style="dim", soft_wrap=True)
    for number in dict.fromkeys(check["result"] for check in shown if not check["own"]):
        entry = catalogue.results()[number]
        verdict = result_verdict(results[number]) if number in results else "some checks only"
        out.print(Text(f"{number} {entry.title}: {verdict}", "bold"), soft_wrap=True)
        say(clause_verdicts(results.get(number, {})), indent=2)
        say(entry.pointer, indent=2, style="italic")
        checks = [check for check in shown if check["result"] == number and not check["own"]]
        print_by_role(checks, unfolded, lambda check: print_check(check, width))
        say(entry.unchecked and f"not checked: {entry.unchecked}", indent=2, style="dim")
    if own := [check for check in shown if check["own"]]:
        out.print(Text(printable(run["file"]), "bold"), soft_wrap=True)
    for check in own:
        print_check(check, width, run["file"])
    out.print()
    if givens := [check["result"] for check in run["checks"] if check not in shown]:
        numbers = ", ".join(dict.fromkeys(givens))
        say(f"These rest on other checks, of {numbers}, which ran as expected: see --verbose.")
    print_summary(run)


def print_by_role(
    checks: Sequence[Json], unfolded: Collection[str], print_one: Callable[[Json], None]
) -> None:
    """Print what decides a result, its errata, any surprise and `unfolded`. Count the rest."""
    folded: dict[str, list[str]] = {}
    for role, group in by_role(checks).items():
        for check in group:
            is_odd = "verdict" in check and is_surprise(check)
            if not (role in (DECIDING, ERRATA) or check["id"] in unfolded or is_odd):
                folded.setdefault(role, []).append(check["id"])
        for place, check in enumerate(c for c in group if c["id"] not in folded.get(role, ())):
            say(f"{role.capitalize()}:" * (place == 0), indent=2, style="underline")
            print_one(check)
    if folded:
        counts = "; ".join(f"{role.partition(',')[0]} ({len(ids)})" for role, ids in folded.items())
        example = next(iter(folded.values()))[0]
        say(f"Not shown: {counts}. Add --verbose, or name one, such as {example}.", indent=2)


def print_summary(run: Json) -> None:
    """Print what ran and what did not, and whether it was all as expected."""
    for line in _summary(run):
        say(line)


def print_check(check: Json, width: int, file: str | None = None) -> None:
    """Print one row, with its scope and what else a reader needs below it."""
    surprise = is_surprise(check)
    row = Text(f"  {check['id']:<{width}}  {'own' if check['own'] else check['reading']:<8}  ")
    row.append(f"{check['verdict']:<9}", "bold red" if surprise else COLOURS.get(check["verdict"]))
    row.append(f"  {check['cases']:>11,}  {check['seconds']:>6.1f}s")
    if surprise:
        row.append(f"  EXPECTED {check['expected']}", "bold red")
    out.print(row, soft_wrap=True)
    figures = (f"{k}: {v}" for k, v in check["figures"].items() if not k.startswith(RATE))
    for line in f"{check['engine']}: {check['scope']}", *conditions(check), *figures:
        say(line, indent=6, style="dim")
    for reason, part in reasons(check):
        found = "; ".join(f"{name} = {text}" for name, text in facts(part["witness"] or {}))
        say(reason + (f" ({found})" if 0 < len(found) < 200 else ""), indent=6)
        if path := part.get("witness_file"):
            command = shlex.join(["dlaudit", "replay", path, *([file] if file else [])])
            out.print(f"      {command}", style="dim", soft_wrap=True)


def say(text: str, *, indent: int = 0, style: str | None = None) -> None:
    """Print a wrapped paragraph, if there is any text."""
    margin, width = " " * indent, min(out.width, 110) if out.is_terminal else 110
    wrapper = textwrap.TextWrapper(width, margin, margin, break_on_hyphens=False)
    for line in wrapper.wrap(printable(text.replace("\n", " "))):
        out.print(line, style=style, soft_wrap=True)


def _summary(run: Json) -> Iterator[str]:
    summary, checks = run["summary"], run["checks"]
    verdicts = Counter(check["verdict"] for check in checks)
    tally = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    noun = "check" if len(checks) == 1 else "checks"
    yield f"{len(checks)} {noun} in {run['seconds']:.0f} s: {tally or 'none decided'}."
    ran = {check["id"] for check in checks}
    for id, why in run["skipped"].items():
        yield (
            f"{id} kept its own bound, as others rest on it: {why}."
            if id in ran
            else f"Skipped {id}: {why}."
        )
    if unfinished := run["unfinished"]:
        cause = f", since {run['lost']}" if run["lost"] else ""
        yield f"Stopped early{cause}: {len(unfinished)} more did not finish."
    if off := [check["id"] for check in checks if is_surprise(check)]:
        counts = f"{summary['unexpected']} unexpected, {summary['undecided']} undecided"
        yield f"NOT AS EXPECTED ({counts}): {', '.join(off)}."
    elif not unfinished:
        yield "Every verdict is the one expected."
    if comparisons := summary["statistical_comparisons"]:
        confidence = f"together at confidence {summary['confidence']:.3%} (seed {run['seed']})"
        yield f"Clopper-Pearson bounds on {comparisons} probabilities hold {confidence}."
    if again := summary["work"].get("cvc5 obligations"):
        yield f"cvc5 agreed with Z3 on {again:,} SMT obligations."
    if reused := [f"{c['id']} ({c['reused_tasks']})" for c in checks if c["reused_tasks"]]:
        yield f"Tasks reused from an interrupted run of the same code: {', '.join(reused)}."
    if any(check["erratum"] for check in checks):
        yield catalogue.UNCONFIRMED
