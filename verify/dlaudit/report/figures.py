"""The page's plots. They come from stored measurements and the cost model, not from the run."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from math import log10, sqrt
from typing import NamedTuple

from dlaudit.engines.base import Json
from dlaudit.report.drawings import Table, as_text
from dlaudit.report.plots import Plot, Point, Series, Tick, log_axis, percent_axis, power_axis
from dltest import cost
from dltest.run import CONSTANTS

CLASSES = {
    "order": "Total orders (Algorithm 5)",
    "monotone": "Monotone lists (Algorithm 12)",
    "dl": "Decision lists (Algorithm 18)",
}
METHODS = {"sublinear": "sublinear tester", "learner": "learner"}
MODEL_EPS = 0.1
MODEL_SETS = "practical", "paper"


class Figure(NamedTuple):
    """Panels, with what they show and their numbers. `stored` is the measurement, if any."""

    title: str
    caption: str
    plots: Sequence[Plot]
    table: Table
    stored: Json | None = None


def all_figures() -> list[Figure]:
    """The figures, in the order of the page."""
    return [query_growth(), modelled_cost(), error_rates(), lower_bound_success()]


def query_growth() -> Figure:
    """Counted queries against n."""
    stored, plots = _load("query_growth"), []
    for kind, title in CLASSES.items():
        rows, series = _where(stored["points"], tester=kind), []
        for fit in _where(stored["fits"], tester=kind):
            points = [Point(r["n"], r["queries"]) for r in _where(rows, method=fit["method"])]
            series.append(Series(f"{METHODS[fit['method']]}, slope {fit['exponent']:.2f}", points))
        x = log_axis("n", 2, [row["n"] for row in rows])
        plots.append(Plot(title, x, log_axis("queries", 10, [r["queries"] for r in rows]), series))
    caption = (
        f"Mean queries to accept a member, counted at eps = {stored['points'][0]['eps']} with the"
        " practical constants. A slope is the fitted exponent of n."
    )
    table = _table(stored["points"], "tester", "method", "n", "runs", "queries", "samples")
    return Figure("Queries against n", caption, plots, table, stored)


@cache
def modelled_cost() -> Figure:
    """The cost of the paper's tester as a multiple of the learner's, out to where it wins."""
    plots, rows = [], []
    for kind, title in CLASSES.items():
        wins = {name: cost.crossover(kind, MODEL_EPS, CONSTANTS[name]) for name in MODEL_SETS}
        last = 5 * max(k or cost.MAX_LOG_N for k in wins.values()) // 4
        powers = [*range(6, last, max(1, last // 40)), last]
        series = []
        for name, k in wins.items():
            points = [Point(power, _log_ratio(kind, name, 2**power)) for power in powers]
            series.append(Series(f"{name} constants: wins from {_size(k)}", points, marked=False))
            worst = cost.crossover(kind, MODEL_EPS, CONSTANTS[name], worst=True)
            rows.append((kind, name, _size(k), _size(worst)))
        y = power_axis("calls / learner's calls", 10, [p.y for s in series for p in s.points])
        plots.append(Plot(title, power_axis("n", 2, powers), y, series, (0, "equal cost")))
    caption = (
        f"Estimated calls (queries plus samples) to accept an easy member at eps = {MODEL_EPS},"
        " over the bound on the learner's. Below the line the sublinear tester is cheaper."
        " These are the formulas of `dlaudit budget`, carried far beyond any n that was run."
    )
    table = Table("", ("tester", "constants", "estimate wins from", "worst case wins from"), rows)
    return Figure("Where the sublinear tester wins", caption, plots, table)


def error_rates() -> Figure:
    """The most that the chance of a wrong answer can be, given the trials, against n."""
    stored, plots = _load("error_rates"), []
    rows = [row for row in stored["by_n"] if row["tester"] in CLASSES]
    y = log_axis("error rate, upper limit", 10, [1 / 3, *(row["high"] for row in rows)])
    y = y._replace(ticks=[Tick(tick.value, f"{100 * tick.value:g}%") for tick in y.ticks])
    for kind, title in CLASSES.items():
        if own := _where(rows, tester=kind):
            series = [_errors(_where(own, far=False), "members rejected")]
            series.append(_errors(_where(own, far=True), "far ones accepted"))
            x = log_axis("n", 2, [row["n"] for row in own])
            plots.append(Plot(title, x, y, series, (1 / 3, "a tester is allowed 1/3")))
    families = [row for row in stored["by_family"] if row["tester"] in CLASSES]
    worst = max(families, key=lambda row: row["errors"] / row["trials"])
    caption = (
        "Seeded trials with the practical constants, pooled over families of instances and values"
        " of eps. A point is the upper end of a 95% interval for the mean error rate, so it rises"
        " where the trials are fewer. The legends count the errors seen. The family with the"
        f" largest share is `{worst['family']}` under the `{worst['tester']}` tester:"
        f" {worst['errors']:,} of {worst['trials']:,}."
    )
    table = _table(stored["by_n"], "tester", "far", "n", "trials", "errors", "low", "high")
    return Figure("Error rates", caption, plots, table, stored)


def lower_bound_success() -> Figure:
    """Success on the hard instances of Section 7, against calls in units of the lower bound."""
    stored, plots = _load("lower_bound_success"), []
    y = percent_axis("right answers", [1, *(row["low"] for row in stored["points"])])
    for tester, title in ("monotone", CLASSES["monotone"]), ("collision", "Collision test"):
        rows = _where(stored["points"], tester=tester)
        series = [_successes(rows, n) for n in sorted({row["n"] for row in rows})]
        x = log_axis("calls / √n", 2, [point.x for line in series for point in line.points])
        plots.append(Plot(title, x, y, series, (0.5, "guessing")))
    caption = (
        "How often the YES and NO instances of Section 7 are told apart, with 95% intervals, as"
        " the sample sizes grow. The collision test is made for these instances alone."
    )
    table = _table(stored["points"], "tester", "n", "calls", "trials", "success", "low", "high")
    return Figure("Success on the lower bound's instances", caption, plots, table, stored)


def _size(power: int | None) -> str:
    return f"beyond 2^{cost.MAX_LOG_N}" if power is None else f"n = 2^{power}"


def _log_ratio(kind: str, constants: str, n: int) -> float:
    tester = cost.calls(kind, n, cost.sublinear_costs(kind, n, MODEL_EPS, CONSTANTS[constants]))
    return log10(tester) - log10(cost.calls(kind, n, cost.learner_costs(kind, n, MODEL_EPS)))


def _errors(rows: Sequence[Json], label: str) -> Series:
    errors, trials = (sum(row[name] for row in rows) for name in ("errors", "trials"))
    points = [Point(row["n"], row["high"]) for row in rows]
    return Series(f"{label}: {errors:,} of {trials:,}", points)


def _successes(rows: Sequence[Json], n: int) -> Series:
    own = _where(rows, n=n)
    points = [Point(r["calls"] / sqrt(n), r["success"], (r["low"], r["high"])) for r in own]
    return Series(f"n = {n:,}", points)


def _load(name: str) -> Json:
    stored: Json = json.loads((files("dlaudit") / "measurements" / f"{name}.json").read_bytes())
    return stored


def _where(rows: Sequence[Json], **wanted: object) -> list[Json]:
    return [row for row in rows if wanted.items() <= row.items()]


def _table(rows: Sequence[Json], *columns: str) -> Table:
    return Table("", columns, [[as_text(row[column]) for column in columns] for row in rows])
