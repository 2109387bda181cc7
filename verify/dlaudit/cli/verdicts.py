"""How a run of checks looks in a terminal: its progress, its verdicts and a summary."""

import shlex
import textwrap
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from dlaudit import catalogue
from dlaudit.cli.output import err, out
from dlaudit.engines.base import Json
from dlaudit.prose import counted
from dlaudit.runner import evidence
from dlaudit.runner.answer import THEOREMS
from dlaudit.runner.by_hand import unchecked_in
from dlaudit.runner.evidence import clause_verdicts, headlines, result_verdict
from dlaudit.runner.job import Job
from dlaudit.runner.outcome import is_surprise
from dlaudit.runner.witness import facts
from dltest.oracles import printable

COLOURS = {"proved": "bold green", "holds": "green", "supported": "cyan", "refuted": "magenta"}
WHERE_NEXT = "`dlaudit report` has the corrigendum. `dlaudit explain 1.1` lists what is left."


class Display:
    """On stderr: a bar on a terminal. A log gets each check if verbose, and else each fifth."""

    def __init__(self, total: int, *, verbose: bool) -> None:
        label = TextColumn("{task.description}", markup=False)
        columns = BarColumn(20), MofNCompleteColumn(), TimeElapsedColumn(), label
        self.bar = Progress(*columns, console=err, transient=True, disable=not err.is_terminal)
        self._task = self.bar.add_task("starting", total=total)
        self._total, self._verbose, self._done = total, verbose, set[str]()

    def running(self, jobs: Sequence[Job]) -> None:
        now = ", ".join(f"{job.check.id} ({job.tally.cases:,})" for job in jobs[:2])
        self.bar.update(self._task, description=now)

    def finished(self, records: Mapping[str, Json]) -> None:
        """Take note of those records that are new."""
        for id in [id for id in records if id not in self._done]:
            self._done.add(id)
            self.bar.advance(self._task)
            done, total = len(self._done), self._total
            if err.is_terminal:
                continue
            if self._verbose or is_surprise(records[id]):
                err.print(f"[{done}/{total}] {id}: {records[id]['verdict']}", soft_wrap=True)
            elif 5 * done // total > 5 * (done - 1) // total:
                err.print(f"[{done}/{total}] checks done", soft_wrap=True)


def print_overview(run: Json) -> None:
    """Print what most readers come for, then a line for each result and any surprise in full."""
    _print_answer(run, THEOREMS)
    if claims := list(headlines(run["results"])):
        say("The main claims, each with the verdict of one clause of its lemma", style="bold")
    for number, words, verdict, _ in claims:
        colour = COLOURS.get(verdict.split()[0], "")
        out.print(Text.assemble(f"  {number:<6}{words}: ", (verdict, colour)))
    shown = {c["erratum"] for c in run["checks"] if c["witness"] and not is_surprise(c)}
    if faults := [e for e in catalogue.errata().values() if e.to_implement and e.id in shown]:
        heading("To implement the paper, make these repairs. This run reproduced each fault.")
    for fault in faults:
        out.print(Text.assemble(f"  {fault.to_implement} ", (f"[{fault.id}]", "dim")))
    out.print()
    for number in dict.fromkeys(check["result"] for check in run["checks"]):
        title, outcome = _title(number, run)
        clauses = _other_clauses(outcome) if outcome else ""
        out.print(Text.assemble(f"{number:<8}", title, (clauses and f" ({clauses})", "dim")))
        for check in run["checks"]:
            if check["result"] == number and is_surprise(check):
                print_check(check, len(check["id"]))
    out.print()
    _print_summary(run)
    say("For checks and scopes, name a result, such as 4.19, or add --verbose.", style="dim")


def _print_answer(run: Json, numbers: Collection[str]) -> None:
    """The answer on those of the main theorems that are among `numbers`."""
    if texts := [entry["text"] for entry in run["answer"] if entry["result"] in numbers]:
        for text in texts:
            out.print(Text(textwrap.fill(text, 80, subsequent_indent="  ")))
        say(WHERE_NEXT, style="dim")
        out.print()


def _other_clauses(outcome: Json) -> str:
    """The clauses whose verdict is not that of their result."""
    whole = result_verdict(outcome | {"proof_gap": False})
    verdicts = {clause["name"]: result_verdict(clause) for clause in outcome["clauses"]}
    return "; ".join(f"{name}: {words}" for name, words in verdicts.items() if words != whole)


def _title(number: str, run: Json) -> tuple[Text, Json | None]:
    """A result's title with its verdict, and its record if it has one."""
    title = f"{catalogue.results()[number].title}: "
    if outcome := next((each for each in run["results"] if each["result"] == number), None):
        verdict = result_verdict(outcome), COLOURS.get(outcome["verdict"], "bold")
        return Text.assemble(title, verdict), outcome
    return Text(f"{title}some checks only"), None


def print_run(run: Json, asked: Collection[str], unfolded: Collection[str]) -> None:
    """Print the `asked` checks under their results, count those that they rest on, and sum up."""
    shown = [c for c in run["checks"] if c["id"] in {*asked, *unfolded} or is_surprise(c)]
    _print_answer(run, {c["result"] for c in shown} & {r["result"] for r in run["results"]})
    width = max((len(check["id"]) for check in shown), default=0)
    header = f"  {'check':<{width}}  {'reading':<8}  {'verdict':<9}  {'cases':>11}  {'time':>7}"
    out.print(header, style="dim")
    for number in dict.fromkeys(check["result"] for check in shown if not check["own"]):
        entry, (title, outcome) = catalogue.results()[number], _title(number, run)
        out.print(Text.assemble(f"{number} ", title), style="bold")
        say(clause_verdicts(outcome or {}), indent=2)
        say(entry.pointer, indent=2, style="italic")
        checks = [check for check in shown if check["result"] == number and not check["own"]]
        print_by_role(checks, unfolded, lambda check: print_check(check, width))
        left = unchecked_in(number, run)
        say(left and f"not checked: {left}", indent=2, style="dim")
    if own := [check for check in shown if check["own"]]:
        out.print(Text(printable(run["file"]), "bold"))
    for check in own:
        print_check(check, width, run["file"])
    out.print()
    if givens := [check["result"] for check in run["checks"] if check not in shown]:
        numbers = ", ".join(dict.fromkeys(givens))
        say(f"These rest on other checks, of {numbers}, which ran as expected: see --verbose.")
    _print_summary(run)


def print_by_role(
    checks: Sequence[Json], unfolded: Collection[str], print_one: Callable[[Json], None]
) -> None:
    """Print what decides a result, its errata, any surprise and `unfolded`. Count the rest."""
    folded: dict[str, list[str]] = {}
    for role, group in evidence.by_role(checks).items():
        is_headed = False
        for check in group:
            is_odd = "verdict" in check and is_surprise(check)
            if role in (evidence.DECIDING, evidence.ERRATA) or check["id"] in unfolded or is_odd:
                say("" if is_headed else f"{role.capitalize()}:", indent=2, style="underline")
                is_headed = True
                print_one(check)
            else:
                folded.setdefault(role, []).append(check["id"])
    if folded:
        counts = "; ".join(f"{role.partition(',')[0]} ({len(ids)})" for role, ids in folded.items())
        example = next(iter(folded.values()))[0]
        say(f"Not shown: {counts}. Add --verbose, or name one, such as {example}.", indent=2)


def print_check(check: Json, width: int, file: str | None = None) -> None:
    """Print one row, with its scope and what else a reader needs below it."""
    surprise = is_surprise(check)
    row = Text(f"  {check['id']:<{width}}  {'own' if check['own'] else check['reading']:<8}  ")
    row.append(f"{check['verdict']:<9}", "bold red" if surprise else COLOURS.get(check["verdict"]))
    row.append(f"  {check['cases']:>11,}  {check['seconds']:>6.1f}s")
    if surprise:
        row.append(f"  EXPECTED {check['expected']}", "bold red")
    out.print(row)
    for line in evidence.scope_lines(check):
        say(line, indent=6, style="dim")
    for reason, part in evidence.reasons(check):
        found = "; ".join(f"{name} = {text}" for name, text in facts(part["witness"] or {}))
        say(reason + (f" ({found})" if 0 < len(found) < 200 else ""), indent=6)
        if path := part.get("witness_file"):
            command = shlex.join(["dlaudit", "replay", path, *([file] if file else [])])
            out.print(f"      {command}", style="dim")


def say(text: str, *, indent: int = 0, hang: int = 0, style: str | None = None) -> None:
    """Print a wrapped paragraph, if there is any text. Its later lines `hang` further in."""
    margin, width = " " * indent, min(out.width, 110) if out.is_terminal else 110
    wrapper = textwrap.TextWrapper(width, margin, margin + " " * hang, break_on_hyphens=False)
    for line in wrapper.wrap(printable(text.replace("\n", " "))):
        out.print(line, style=style)


def heading(title: str) -> None:
    """Start a part of the output."""
    out.print()
    say(title, style="bold")


def _print_summary(run: Json) -> None:
    summary, checks = run["summary"], run["checks"]
    verdicts = Counter(check["verdict"] for check in checks)
    tally = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common())
    say(f"{counted(len(checks), 'check')} in {run['seconds']:.0f} s: {tally or 'none decided'}.")
    for id, why in run["skipped"].items():
        if any(check["id"] == id for check in checks):
            say(f"{id} kept its own bound, as others rest on it: {why}.")
        else:
            say(f"Skipped {id}: {why}.")
    if unfinished := run["unfinished"]:
        cause = f", since {run['lost']}" if run["lost"] else ""
        say(f"Stopped early{cause}: {len(unfinished)} more did not finish.")
    if off := [check["id"] for check in checks if is_surprise(check)]:
        counts = f"{summary['unexpected']} unexpected, {summary['undecided']} undecided"
        say(f"NOT AS EXPECTED ({counts}): {', '.join(off)}.")
    elif not unfinished:
        say("Every verdict is the one expected.")
    if results := len({id.split("/")[0] for id in run["lean_unchecked"]}):
        some = counted(results, "result")
        say(f"The Lean proofs of {some} were not checked: add --lean or run `make theorems`.")
    if comparisons := summary["statistical_comparisons"]:
        confidence = f"together at confidence {summary['confidence']:.3%} (seed {run['seed']})"
        say(f"Clopper-Pearson bounds on {comparisons} probabilities hold {confidence}.")
    if again := summary["work"].get("cvc5 obligations"):
        say(f"cvc5 agreed with Z3 on {again:,} SMT obligations.")
    if reused := [f"{c['id']} ({c['reused_tasks']})" for c in checks if c["reused_tasks"]]:
        say(f"Tasks reused from an interrupted run of the same code: {', '.join(reused)}.")
    if any(check["erratum"] for check in checks):
        say(catalogue.UNCONFIRMED)
