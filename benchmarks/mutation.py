"""The share of mutants of dltest's deterministic cores that the audit's checks kill.

It fails under 95%, on a survivor that survivors.toml does not explain, and on an explanation
that fits no survivor. docs/mutation.md gives the method. Needs the `bench` extra and `fork`.
"""

import argparse
import gc
import inspect
import json
import sys
import tomllib
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from hashlib import sha256
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any

from killers import KILLS, Profiler, first_kill, plan
from mutants import Mutant, compiled, cores, mutants_of

from dlaudit.claims import all_checks
from dlaudit.engines.base import Json
from dlaudit.runner.tasks import fingerprint

TARGET = 0.95
SURVIVORS = Path(__file__).with_name("survivors.toml")
JOURNAL = Path(".dlaudit/mutation.jsonl")


class Journal:
    """Results by a hash of the source that they are about, written down as they come."""

    def __init__(self, *, resume: bool) -> None:
        lines = JOURNAL.read_text("utf-8").splitlines() if resume and JOURNAL.exists() else []
        rows = [json.loads(line) for line in lines if line.endswith("}")]
        self._known = {row["key"]: row["result"] for row in rows if row["schema"] == 1}
        JOURNAL.parent.mkdir(exist_ok=True)

    def result(self, about: str, compute: Callable[[], Any], stands: Callable[[Any], Any]) -> Any:
        """The earlier result if it `stands`, and otherwise a new one."""
        key = sha256(about.encode()).hexdigest()
        if key not in self._known or not stands(self._known[key]):
            self._known[key] = compute()
            with JOURNAL.open("a", encoding="utf-8") as file:
                print(json.dumps({"schema": 1, "key": key, "result": self._known[key]}), file=file)
        return self._known[key]


def explanations() -> dict[tuple[str, str], str]:
    """The kind of each explained survivor, by its core and its changed line."""
    entries = tomllib.loads(SURVIVORS.read_text("utf-8")).get("survivor", [])
    return {(e["core"], line): e["kind"] for e in entries if e["why"] for line in e["lines"]}


def profile_checks(functions: Mapping[str, FunctionType], journal: Journal) -> dict[str, Json]:
    profiler, profiles = Profiler(functions), {}
    for name, check in all_checks().items():
        about = name + Path(inspect.getfile(check.claim)).read_text("utf-8")
        profile = journal.result(about, partial(profiler.profile, name), lambda p: not p["failure"])
        if profile["failure"]:
            print(f"{name} fails on the unmutated code", file=sys.stderr)
        profiles[name] = profile
    return profiles


def run_mutants(
    functions: Mapping[str, FunctionType], killers: dict[str, Json], effort: float, journal: Journal
) -> dict[Mutant, Json | None]:
    outcomes, explained = {}, explanations()
    for name, core in functions.items():
        steps, mutants = plan(name, killers, effort), list(mutants_of(name, core))
        for mutant in mutants:
            is_explained = (name, mutant.line) in explained
            outcomes[mutant] = journal.result(
                name + mutant.source,
                partial(first_kill, core, compiled(core, mutant.source), steps),
                lambda kill, otherwise=is_explained: kill["by"] in killers if kill else otherwise,
            )
        killed = sum(outcomes[mutant] is not None for mutant in mutants)
        print(f"{name}: {killed} of {len(mutants)}", file=sys.stderr)
    return outcomes


def print_table(outcomes: Mapping[Mutant, Json | None]) -> None:
    explained, columns = explanations(), dict[str, Counter[str]]()
    for mutant, kill in outcomes.items():
        kind = explained.get((mutant.core, mutant.line), "unexplained")
        row = f"killed: {kill['how']}" if kill else f"survived: {kind}"
        columns.setdefault(mutant.core.split(".")[0], Counter()).update(["mutants", row])
    total = columns["all"] = sum(columns.values(), Counter())
    survived = sorted(row for row in total if row.startswith("survived"))
    print("| |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    for row in ["mutants", *(f"killed: {how}" for how in KILLS), *survived]:
        print(f"| {row} |", " | ".join(str(column[row]) for column in columns.values()), "|")
    for row, left_out in {
        "raw score": [],
        "without equivalent mutants": ["survived: equivalent"],
        "without those and crashes": ["survived: equivalent", "killed: crash"],
    }.items():
        print(f"| {row} |", " | ".join(_score(c, left_out) for c in columns.values()), "|")


def _score(column: Counter[str], left_out: list[str]) -> str:
    kept = {row: n for row, n in column.items() if row not in ("mutants", *left_out)}
    killed = sum(n for row, n in kept.items() if row.startswith("killed"))
    return f"{killed / sum(kept.values()):.1%}" if kept else "none"


def problems(outcomes: Mapping[Mutant, Json | None], prefix: str) -> list[str]:
    """Why the run fails. The target is for the raw score, in which every survivor counts."""
    survivors = {(mutant.core, mutant.line) for mutant, kill in outcomes.items() if not kill}
    explained = {key for key in explanations() if key[0].startswith(prefix)}
    found = [f"unexplained survivor in {c}: {line}" for c, line in sorted(survivors - explained)]
    found += [f"stale explanation in {c}: {line}" for c, line in sorted(explained - survivors)]
    if len(outcomes) - len(survivors) < TARGET * len(outcomes):
        found.append(f"the raw score is under {TARGET:.0%}")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", nargs="?", default="", help="such as monotone.blocks")
    parser.add_argument("--effort", type=float, default=4, help="CPU seconds of checks per mutant")
    parser.add_argument(
        "--resume", action="store_true", help="rerun only what is new or unexplained"
    )
    arguments, functions = parser.parse_args(), cores()
    chosen = {name: core for name, core in functions.items() if name.startswith(arguments.prefix)}
    if not chosen:
        parser.error(f"no core has a name that starts with {arguments.prefix!r}")
    # What every child needs is loaded once, here.
    all_checks(), fingerprint(), import_module("z3"), import_module("numpy.random"), gc.freeze()
    journal = Journal(resume=arguments.resume)
    profiles = profile_checks(functions, journal)
    killers = {name: p for name, p in profiles.items() if p["cores"] and not p["failure"]}
    outcomes = run_mutants(chosen, killers, arguments.effort, journal)
    print_table(outcomes)
    found = problems(outcomes, arguments.prefix)
    found += [f"{name} fails on the unmutated code" for name, p in profiles.items() if p["failure"]]
    print(f"\n{len(killers)} of {len(profiles)} checks took part.", *found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
