import json

import pytest

from dlaudit.cli.budget import command
from dltest import InputError


def figures(capsys, n, eps=0.1, kind="order"):
    command(n, eps, kind, as_json=True)
    return json.loads(capsys.readouterr().out)


def test_it_prints_every_class_at_an_astronomical_size(dlaudit):
    done = dlaudit("budget", "--n", "2^300", "--eps", "0.1")
    assert done.returncode == 0
    for text in "Decision lists, n = 2.04e+90", "type-5", "local-cycles", "learner, bound":
        assert text in done.stdout


def test_the_calls_are_the_sum_of_the_stages(capsys):
    testers = figures(capsys, "2**300", kind="monotone")["classes"]["monotone"]
    assert list(testers) == ["practical", "paper", "proved", "learner"]
    for totals in (totals for readings in testers.values() for totals in readings.values()):
        assert totals["calls"] == sum(s["queries"] + s["samples"] for s in totals["stages"])
    for name in "practical", "paper", "proved":
        estimate = testers[name]["estimate"]
        assert estimate["calls"] <= testers[name]["bound"]["calls"]
        wins = estimate["calls"] < testers["learner"]["bound"]["calls"]
        assert wins == (estimate["crossover_log2_n"] <= 300)


@pytest.mark.parametrize("text", ["1000000", "1,000,000", "1_000_000", "1e6", "10^6", " 10**6 "])
def test_n_may_be_written_as_people_do(capsys, text):
    assert figures(capsys, text)["n"] == 10**6


@pytest.mark.parametrize("text", ["", "0", "-4", "1.5", "1,5", "n", "2^4097", "9" * 1000 + "^9999"])
def test_any_other_n_is_an_error(text):
    with pytest.raises(InputError, match="n must be"):
        command(text, 0.1)


def test_the_extremes_still_print(capsys):
    paper = figures(capsys, "2^4096", 1e-299, "dl")["classes"]["dl"]["paper"]
    assert paper["bound"]["crossover_log2_n"] is None
