"""The share of mutants of `reference/` that the audit's checks kill, leaving crashes out.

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
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from functools import cache, partial
from hashlib import sha256
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from killers import KILLS, first_kill, load, plan, profile, swappable
from mutants import Mutant, all_mutants

TARGET = 0.95
PATIENCE = 8  # A mutant that no entry explains gets this many times the effort.
LAST_RESORT = "1.1/measured-sizes"  # It fails on any new practical size, so its kills stand apart.
PRACTICAL_SITES = ("constants.PRACTICAL", "constants._CHECKS")
SURVIVORS = Path(__file__).with_name("survivors.toml")
JOURNAL = Path(".dlaudit/mutation.jsonl")
AREAS = ("monotone", "ordering", "general", "constants", "instances")
Outcomes = Mapping[Mutant, Any]


class Journal:
    """Results by a hash of the source that they are about, written down as they come."""

    def __init__(self, *, resume: bool) -> None:
        lines = JOURNAL.read_text("utf-8").splitlines() if resume and JOURNAL.exists() else []
        rows = [json.loads(line) for line in lines if line.endswith("}")]
        self._known = {row["key"]: row["result"] for row in rows if row["schema"] == 2}
        JOURNAL.parent.mkdir(exist_ok=True)

    def result(self, about: str, compute: Callable[[], Any], stands: Callable[[Any], Any]) -> Any:
        """The earlier result if it `stands`, and otherwise a new one."""
        key = sha256(about.encode()).hexdigest()
        if key not in self._known or not stands(self._known[key]):
            self._known[key] = compute()
            row = json.dumps({"schema": 2, "key": key, "result": self._known[key]})
            with JOURNAL.open("ab", buffering=0) as file:
                file.write(f"{row}\n".encode())
        return self._known[key]


@cache
def explanations() -> list[Any]:
    return [e for e in tomllib.loads(SURVIVORS.read_text("utf-8"))["survivor"] if e["why"]]


def explaining(mutant: Mutant) -> Any:
    """The first entry that fits, or None."""
    for entry in explanations():
        is_here = any(fnmatchcase(mutant.site, pattern) for pattern in entry["sites"])
        if is_here and any(part in mutant.line for part in entry["lines"]):
            return entry
    return None


class Campaign:
    """One run. Its workers inherit it by `fork`."""

    current: "Campaign"

    def __init__(self, prefix: str, effort: float, *, resume: bool) -> None:
        self.sites, self.effort, self.journal = all_mutants(prefix), effort, Journal(resume=resume)
        self.profiles = dict[str, Any]()
        # A proof fails on a harmless change too, so its failure would show nothing here.
        self.checks = {id: c for id, c in load().items() if c.engine.name not in ("source", "none")}
        self.kills = Counter[str]()
        Campaign.current = self
        gc.freeze()

    def profile(self, id: str) -> Any:
        about = id + Path(inspect.getfile(self.checks[id].claim)).read_text("utf-8")
        return self.journal.result(about, partial(profile, id), lambda p: not p["failure"])

    def attack(self, site: str) -> list[Any]:
        kills, here = [], Counter[str]()
        for mutant in self.sites[site]:
            is_explained = bool(explaining(mutant))
            effort = self.effort * (
                1 if is_explained or mutant.site in PRACTICAL_SITES else PATIENCE
            )
            kill = self.journal.result(
                mutant.text,
                partial(self._kill, mutant, here, effort),
                lambda kill, otherwise=is_explained: kill or otherwise,
            )
            kills.append(kill)
            if kill and kill["how"] != "crash":
                here[kill["by"]] += 1
                self.kills[f"{mutant.file} {kill['by']}"] += 1
        print(f"{site}: {sum(map(bool, kills))} of {len(kills)}", file=sys.stderr, flush=True)
        return kills

    def _kill(self, mutant: Mutant, here: Counter[str], effort: float) -> Any:
        kill = first_kill(mutant, self._steps(mutant, here), effort)
        return kill or first_kill(mutant, plan(self.profiles, {LAST_RESORT: 1}), effort)

    def _steps(self, mutant: Mutant, here: Counter[str]) -> Any:
        """The checks that run its line, or else its site. What runs on import may reach any."""
        numbers = [m.number for m in self.sites[mutant.site]]
        is_table = swappable(mutant) is None
        around = range(999) if is_table else range(min(numbers) - 8, max(numbers) + 1)
        near = {f"{mutant.file}:{number}" for number in around}
        line = f"{mutant.file}:{mutant.number}"
        ids = [id for id, p in self.profiles.items() if not is_table and line in p["lines"]]
        ids = ids or [id for id, p in self.profiles.items() if near & p["lines"]]
        weights, package = {}, f"dltest.{mutant.site.split('.')[0]}"
        for id in (self.profiles.keys() if is_table else {*ids}) - {LAST_RESORT}:
            covered = [f for f in self.checks[id].covers if f.__module__.startswith(package)]
            is_named = any(getattr(f, "__name__", "") in mutant.site.split(".") for f in covered)
            earlier = 10 * bool(here[id]) + 4 * bool(self.kills[f"{mutant.file} {id}"])
            weights[id] = 0.05 + (id in ids) + 10 * bool(covered) + 10 * is_named + earlier
        return plan(self.profiles, weights)


def _call(method: str, argument: str) -> Any:
    return getattr(Campaign.current, method)(argument)


def in_parallel(method: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    with ProcessPoolExecutor(mp_context=get_context("fork")) as pool:
        return dict(zip(arguments, pool.map(partial(_call, method), arguments), strict=True))


def print_table(outcomes: Outcomes) -> float:
    """The counts and scores of each area. It returns the headline."""
    columns = {area: Counter[str]() for area in (*AREAS, "the rest")}
    for mutant, kill in outcomes.items():
        kind = (explaining(mutant) or {"kind": "unexplained"})["kind"]
        row = f"killed: {_how(kill)}" if kill else f"survived: {kind}"
        columns.get(mutant.site.split(".")[0], columns["the rest"]).update(["mutants", row])
    total = columns["all"] = sum(columns.values(), Counter())
    survived = sorted(row for row in total if row.startswith("survived"))
    print("| |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    for row in ["mutants", *(f"killed: {how}" for how in (*KILLS, "stale rates")), *survived]:
        print(f"| {row} |", " | ".join(str(column[row]) for column in columns.values()), "|")
    harmless = ["killed: crash", "survived: equivalent", "survived: valid"]
    for row, left_out in {
        "score without crashes": harmless[:1],
        "and without equivalent or valid mutants": harmless,
    }.items():
        print(f"| {row} |", " | ".join(f"{_score(c, left_out):.1%}" for c in columns.values()), "|")
    return _score(total, harmless[:1])


def _how(kill: Any) -> str:
    is_stale = kill["by"] == LAST_RESORT and kill["how"] == "refutation"
    return "stale rates" if is_stale else str(kill["how"])


def _score(column: Counter[str], left_out: list[str]) -> float:
    kept = {row: n for row, n in column.items() if row not in ("mutants", *left_out)}
    return sum(n for row, n in kept.items() if row.startswith("killed")) / max(
        sum(kept.values()), 1
    )


def problems(outcomes: Outcomes, prefix: str) -> list[str]:
    survivors = {mutant: explaining(mutant) for mutant, kill in outcomes.items() if not kill}
    found = [f"unexplained in {m.site}: {m.line}" for m, entry in survivors.items() if not entry]
    unused = [e for e in explanations() if e not in survivors.values() and not prefix]
    return found + [f"stale explanation: {entry['why']}" for entry in unused]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefix", nargs="?", default="", help="such as monotone.blocks")
    parser.add_argument(
        "--effort", type=float, default=2.5, help="CPU seconds of checks per mutant"
    )
    parser.add_argument("--resume", action="store_true", help="rerun only the new or unexplained")
    given = parser.parse_args()
    campaign = Campaign(given.prefix, given.effort, resume=given.resume)
    if not campaign.sites:
        parser.error(f"nothing has a name that starts with {given.prefix!r}")
    profiles = in_parallel("profile", campaign.checks)
    campaign.profiles = {
        id: p | {"lines": set(p["lines"])} for id, p in profiles.items() if not p["failure"]
    }
    outcomes = {
        mutant: kill
        for site, kills in in_parallel("attack", campaign.sites).items()
        for mutant, kill in zip(campaign.sites[site], kills, strict=True)
    }
    score, found = print_table(outcomes), problems(outcomes, given.prefix)
    found += [f"{id} fails on the unmutated code" for id, p in profiles.items() if p["failure"]]
    found += [f"the score without crashes is under {TARGET:.0%}"] * (score < TARGET)
    print(*found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
