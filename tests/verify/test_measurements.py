import json
from dataclasses import fields
from importlib.resources import files
from pathlib import Path

import pytest

from dltest import cost
from dltest.constants import PAPER, PRACTICAL
from dltest.instances import families_for

MANUAL = Path(__file__).parents[2] / "docs" / "constants.md"


def load(name):
    return json.loads((files("dlaudit") / "measurements" / f"{name}.json").read_text("utf-8"))


@pytest.mark.parametrize("name", ["error_rates", "query_growth", "lower_bound_success"])
def test_a_measurement_was_made_with_todays_constants(name):
    constants = {field.name: str(getattr(PRACTICAL, field.name)) for field in fields(PRACTICAL)}
    measured = load(name)
    assert measured["constants"] == constants, f"stale: run {measured['command']}"


@pytest.mark.parametrize("kind", ["dl", "monotone", "order"])
def test_every_family_has_a_measured_error_rate_of_at_most_five_percent(kind):
    rows = [row for row in load("error_rates")["by_family"] if row["tester"] == kind]
    assert {row["family"] for row in rows} == {f.name for f in families_for(kind, 64, 0.1)}
    assert max(row["high"] for row in rows) <= 0.05


def test_every_cell_but_the_spot_checks_shows_five_percent_for_each_family():
    cells = [row for row in load("error_rates")["plan"] if row["tester"] != "stage"]
    full = [row for row in cells if row["trials"] >= 72]
    assert max(row["high"] for row in full) <= 0.05
    assert f"In {len(full)} of the {len(cells)} cells" in MANUAL.read_text("utf-8")


def test_the_cost_model_is_the_one_that_was_held_against_counted_runs():
    for point in load("query_growth")["points"]:
        if point["method"] == "sublinear":
            kind, n = point["tester"], point["n"]
            stages = cost.sublinear_costs(kind, n, point["eps"], PRACTICAL)
            assert point["estimate"] == cost.calls(kind, n, stages)
            assert point["queries"] + point["samples"] <= point["bound"]


def test_the_manual_lists_todays_constants():
    page = MANUAL.read_text("utf-8")
    page = page.partition("## The proved set")[0]
    for field in fields(PRACTICAL):
        (row,) = (line for line in page.splitlines() if line.startswith(f"| `{field.name}` |"))
        assert all(
            f"| {getattr(constants, field.name)} |" in row for constants in (PAPER, PRACTICAL)
        )
