"""No value of a bound makes the audit accuse the paper or the code, or makes it break."""

import pytest

from dlaudit.claims import all_checks
from dlaudit.runner.job import Job, Options
from dlaudit.runner.outcome import run_here
from dlaudit.runner.selection import out_of_range
from dltest import InputError

HUGE = 10**18 - 1  # The most that the command line reads.
each_check = pytest.mark.parametrize(
    "check", [check for check in all_checks().values() if check.bounds], ids=lambda check: check.id
)


def spans(check):
    return {name: check.span(name) for name in check.bounds}


def test_a_range_starts_at_the_first_case():
    assert all_checks()["7.6/bijection"].span("n")[0] == 16


@each_check
def test_a_value_out_of_range_is_never_run(check):
    assert check.legal.keys() == check.bounds.keys()
    for name, (least, most) in spans(check).items():
        assert all(check.allows(name, value) for value in check.bounds[name])
        for value in [least - 1, most + 1] if most is not None else [least - 1]:
            with pytest.raises(InputError, match=f"{name} must be"):
                out_of_range([check], {name: value})
            assert Job(check, Options(bounds={name: value})).bounds == check.bounds_at()


@each_check
def test_the_ends_of_each_range_give_no_false_finding(check):
    """Running out of time is allowed, so a slow machine sees less and fails no more."""
    lowest = {name: least for name, (least, _) in spans(check).items()}
    tries = [(lowest, 1.0)]
    for name, (least, most) in spans(check).items():
        tries.append((lowest | {name: min(least + 1, most or HUGE)}, 0.1))
        tries.append((lowest | {name: most or HUGE}, 0.03))
    for bounds, seconds in tries:
        record = run_here(check, Options(bounds=bounds, budget=seconds))
        assert not record["fault"], (bounds, record["reason"])
        assert record["verdict"] != "refuted" or check.expected == "refuted", (
            bounds,
            record["reason"],
        )
        assert "raised" not in (record["reason"] or ""), (bounds, record["reason"])


def test_the_weights_of_a_wide_graph_stay_a_distribution():
    wide = Options(bounds={"side": 5, "weight": 1})
    assert run_here(all_checks()["2.1/coupling"], wide)["verdict"] == "holds"
