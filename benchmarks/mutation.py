"""The share of mutants of `reference/` that the checks and unit tests kill, leaving crashes out.

It fails on a survivor that survivors.toml does not explain, and on an explanation that is stale.
A whole run also fails under 95%. docs/mutation.md gives the method. Needs `fork`, and the extras
`bench` and `test`.
"""

import argparse
import gc
import inspect
import json
import sys
import tomllib
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from functools import cache, partial
from hashlib import sha256
from multiprocessing import get_context
from pathlib import Path
from random import Random
from typing import Any

from killers import KILLS, first_kill, load, plan, profile, swappable, unit_tests
from measuring import interval
from mutants import ROOT, Mutant, all_mutants
from unit_tests import file_of

TARGET = 0.95
PATIENCE = 8  # A mutant that no entry explains gets this many times the effort.
LAST_RESORT = "1.1/measured-sizes"  # It fails on any new practical size, so its kills stand apart.
PRACTICAL_SITES = ("constants.PRACTICAL", "constants._CHECKS")
SURVIVORS = Path(__file__).with_name("survivors.toml")
JOURNAL = Path(".dlaudit/mutation.jsonl")
AREAS = ("monotone", "ordering", "general", "constants", "instances")
KINDS = ("paper", "fidelity", "self", "unit-test")
Outcomes = Mapping[Mutant, Any]


class Journal:
    """Results by a hash of the source that they are about, written down as they come."""

    def __init__(self, *, resume: bool) -> None:
        lines = JOURNAL.read_text("utf-8").splitlines() if resume and JOURNAL.exists() else []
        rows = [json.loads(line) for line in lines if line.endswith("}")]
        self._known = {row["key"]: row["result"] for row in rows if row["schema"] == 3}
        JOURNAL.parent.mkdir(exist_ok=True)

    def result(self, about: str, compute: Callable[[], Any], stands: Callable[[Any], Any]) -> Any:
        """The earlier result if it `stands`, and otherwise a new one."""
        key = sha256(about.encode()).hexdigest()
        if key not in self._known or not stands(self._known[key]):
            self._known[key] = compute()
            row = json.dumps({"schema": 3, "key": key, "result": self._known[key]})
            with JOURNAL.open("ab", buffering=0) as file:
                file.write(f"{row}\n".encode())
        return self._known[key]


@cache
def explanations() -> list[Any]:
    return [e for e in tomllib.loads(SURVIVORS.read_text("utf-8"))["survivor"] if e["why"]]


def fits(entry: Any, mutant: Mutant) -> bool:
    is_here = any(fnmatchcase(mutant.site, pattern) for pattern in entry["sites"])
    return is_here and any(part in mutant.line for part in entry["lines"])


def explaining(mutant: Mutant) -> Any:
    """The first entry that fits, or None."""
    return next((entry for entry in explanations() if fits(entry, mutant)), None)


class Campaign:
    """One run. Its workers inherit it by `fork`."""

    current: "Campaign"

    def __init__(self, given: argparse.Namespace) -> None:
        self.given, self.journal = given, Journal(resume=given.resume)
        self.sites = all_mutants(given.prefix)
        self.mutants = [mutant for site in self.sites.values() for mutant in site]
        size = min(given.sample or len(self.mutants), len(self.mutants))
        self.chosen = set(Random(given.seed).sample(self.mutants, size))
        # A proof fails on a harmless change too, so its failure would show nothing here.
        self.checks = {id: c for id, c in load().items() if c.engine.name not in ("source", "none")}
        kinds = {id: check.subject for id, check in self.checks.items()}
        kinds |= dict.fromkeys(unit_tests(), "unit-test")
        self.kinds = {id: kind for id, kind in kinds.items() if kind in given.killers}
        self.source = "".join(file.read_text("utf-8") for file in sorted(ROOT.rglob("*.py")))
        self.profiles, self.kills = dict[str, Any](), Counter[str]()
        Campaign.current = self
        gc.freeze()

    def profile(self, id: str) -> Any:
        file = Path(inspect.getfile(self.checks[id].claim)) if id in self.checks else file_of(id)
        about = id + file.read_text("utf-8") + self.source
        return self.journal.result(about, partial(profile, id), lambda p: not p["failure"])

    def attack(self, site: str) -> Outcomes:
        kills, here = {}, Counter[str]()
        for mutant in filter(self.chosen.__contains__, self.sites[site]):
            is_explained = bool(explaining(mutant))
            patience = 1 if is_explained or mutant.site in PRACTICAL_SITES else PATIENCE
            kill = kills[mutant] = self.journal.result(
                f"{sorted(self.given.killers)} {mutant.text}",
                partial(self._kill, mutant, here, self.given.effort * patience),
                lambda kill, otherwise=is_explained: kill or otherwise,
            )
            if kill and kill["how"] != "crash":
                here[kill["by"]] += 1
                self.kills[f"{mutant.file} {kill['by']}"] += 1
        killed = sum(map(bool, kills.values()))
        print(f"{site}: {killed} of {len(kills)}", file=sys.stderr, flush=True)
        return kills

    def _kill(self, mutant: Mutant, here: Counter[str], effort: float) -> Any:
        """The checks try first, then the unit tests, and then the last resort."""
        ids, checks = self.profiles.keys(), self.checks.keys()
        for killers in (ids & checks) - {LAST_RESORT}, ids - checks, ids & {LAST_RESORT}:
            if kill := first_kill(mutant, self._steps(mutant, killers, here), effort):
                return kill | {"kind": self.kinds.get(kill["by"])}
        return None

    def _steps(self, mutant: Mutant, killers: Collection[str], here: Counter[str]) -> Any:
        """The killers that run its line, or else its site. What runs on import may reach any."""
        numbers = [m.number for m in self.sites[mutant.site]]
        is_table = swappable(mutant) is None
        around = range(999) if is_table else range(min(numbers) - 8, max(numbers) + 1)
        near = {f"{mutant.file}:{number}" for number in around}
        line, lines = (
            f"{mutant.file}:{mutant.number}",
            {id: self.profiles[id]["lines"] for id in killers},
        )
        ids = [id for id in killers if not is_table and line in lines[id]]
        ids = ids or [id for id in killers if near & lines[id]]
        weights, package = {}, f"dltest.{mutant.site.split('.')[0]}"
        for id in killers if is_table else ids:
            covers = self.checks[id].covers if id in self.checks else []
            covered = [f for f in covers if f.__module__.startswith(package)]
            is_named = any(getattr(f, "__name__", "") in mutant.site.split(".") for f in covered)
            earlier = 10 * bool(here[id]) + 4 * bool(self.kills[f"{mutant.file} {id}"])
            weights[id] = 0.05 + (id in ids) + 10 * bool(covered) + 10 * is_named + earlier
        return plan(self.profiles, weights)

    def in_parallel(self, method: str, arguments: Iterable[str]) -> list[Any]:
        with ProcessPoolExecutor(self.given.jobs, get_context("fork")) as pool:
            return list(pool.map(partial(_call, method), arguments))


def _call(method: str, argument: str) -> Any:
    return getattr(Campaign.current, method)(argument)


def print_table(outcomes: Outcomes) -> tuple[int, int]:
    """The counts and scores of each area. It returns the two counts of the headline."""
    columns = {area: Counter[str]() for area in (*AREAS, "the rest")}
    for mutant, kill in outcomes.items():
        kind = (explaining(mutant) or {"kind": "unexplained"})["kind"]
        row = f"killed: {_how(kill)}" if kill else f"survived: {kind}"
        by = [f"first killer: {kill['kind']}"] if kill and kill["how"] != "crash" else []
        columns.get(mutant.site.split(".")[0], columns["the rest"]).update(["mutants", row, *by])
    total = columns["all"] = sum(columns.values(), Counter())
    survived = sorted(row for row in total if row.startswith("survived"))
    print("| |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    killed = [f"killed: {how}" for how in (*KILLS, "stale rates")]
    for row in ["mutants", *killed, *survived, *(f"first killer: {kind}" for kind in KINDS)]:
        print(f"| {row} |", " | ".join(str(column[row]) for column in columns.values()), "|")
    harmless = ["killed: crash", "survived: equivalent", "survived: valid"]
    for row, left_out in {
        "score without crashes": harmless[:1],
        "and without equivalent or valid mutants": harmless,
    }.items():
        scores = [_score(column, left_out) for column in columns.values()]
        print(f"| {row} |", " | ".join(f"{k / n:.1%}" if n else "-" for k, n in scores), "|")
    return _score(total, harmless[:1])


def _how(kill: Any) -> str:
    is_stale = kill["by"] == LAST_RESORT and kill["how"] == "refutation"
    return "stale rates" if is_stale else str(kill["how"])


def _score(column: Counter[str], left_out: list[str]) -> tuple[int, int]:
    """How many were killed, and out of how many."""
    killed, survived = (
        sum(n for row, n in column.items() if row.startswith(fate) and row not in left_out)
        for fate in ("killed", "survived")
    )
    return killed, killed + survived


def stale(mutants: Collection[Mutant]) -> list[str]:
    """The entries of survivors.toml that fit none of these mutants."""
    unused = [entry for entry in explanations() if not any(fits(entry, m) for m in mutants)]
    return [f"stale explanation: {entry['why']}" for entry in unused]


def arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("prefix", nargs="?", default="", help="such as monotone.blocks")
    add("--sample", type=positive, metavar="N", help="try only N mutants, chosen at random")
    add("--seed", type=int, default=0, help="of that choice")
    add("--killers", nargs="+", choices=KINDS, default=KINDS, help="use only these kinds")
    add("--effort", type=float, default=2.5, help="CPU seconds of checks, and of tests, per mutant")
    add("--jobs", type=positive, help="processes; one for each core by default")
    add("--resume", action="store_true", help="rerun only the new or unexplained")
    return parser


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def main() -> int:
    given = (parser := arguments()).parse_args()
    run = Campaign(given)
    if not run.sites:
        parser.error(f"nothing has a name that starts with {given.prefix!r}")
    profiles = dict(zip(run.kinds, run.in_parallel("profile", run.kinds), strict=True))
    run.profiles = {
        id: p | {"lines": set(p["lines"])} for id, p in profiles.items() if not p["failure"]
    }
    if idle := [id for id, p in profiles.items() if not p["seconds"]]:
        print("Too slow to take part:", *idle, file=sys.stderr)
    sites = [site for site, mutants in run.sites.items() if run.chosen.intersection(mutants)]
    outcomes = {m: kill for kills in run.in_parallel("attack", sites) for m, kill in kills.items()}
    killed, scored = print_table(outcomes)
    print(f"\nTried {len(outcomes)} of {len(run.mutants)}. Killed {killed} of {scored} scored.")
    if given.sample and scored:
        print("The 95% interval is {low:.1%} to {high:.1%}.".format(**interval(killed, scored)))
    survivors = [m for m, kill in outcomes.items() if not kill]
    found = [f"{id} fails on the unmutated code" for id, p in profiles.items() if p["failure"]]
    if {*given.killers} == {*KINDS}:  # The explanations and the target are about all the killers.
        found += [f"unexplained in {m.site}: {m.line}" for m in survivors if not explaining(m)]
        if not given.prefix:
            found += stale([*survivors, *(m for m in run.mutants if m not in outcomes)])
        if not (given.prefix or given.sample) and (not scored or killed < TARGET * scored):
            found.append(f"the score without crashes is under {TARGET:.0%}")
    print(*found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
