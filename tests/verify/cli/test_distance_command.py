import csv
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def predict(nearest, row):
    fired = (
        rule["label"] for rule in nearest["rules"] if row[rule["column"]] == str(rule["equals"])
    )
    return next(fired, nearest["default"])


@pytest.fixture
def hard(tmp_path):
    """A random tournament, with a title so that a note on stderr shows when it has been read."""
    rng = Random(0)
    pairs = ["{},{}\n".format(*rng.sample(pair, 2)) for pair in combinations(range(90), 2)]
    (path := tmp_path / "hard.csv").write_text("Noise\n" + "".join(pairs))
    return path


@pytest.mark.parametrize("kind", ["dl", "monotone"])
def test_the_nearest_list_has_the_distance_under_the_users_names(dlaudit, kind):
    path = EXAMPLES / "commute.csv"
    done = dlaudit("distance", path, "--weight", "days", "--class", kind, "--json")
    answer, rows = json.loads(done.stdout), list(csv.DictReader(path.read_text().splitlines()))
    wrong = sum(
        int(row["days"]) for row in rows if predict(answer["nearest"], row) != row["travel"]
    )
    assert (done.returncode, done.stderr, answer["schema"], answer["exact"]) == (0, "", 1, True)
    assert answer["distance"] == answer["lower_bound"] == str(Fraction(wrong, 200)) == "3/100"


def test_a_conjunction_is_a_list_but_not_a_monotone_one(dlaudit, tmp_path):
    (tmp_path / "and.txt").write_text("0 0 0\n0 1 0\n1 0 0\n1 1 1\n")
    assert "exactly 0\n" in dlaudit("distance", "and.txt").stdout
    assert "exactly 1/4 " in dlaudit("distance", "and.txt", "--class", "monotone").stdout


@pytest.mark.parametrize(
    ("content", "arguments", "said", "fields"),
    [
        (
            "losing_team,winning_team,games\nash,birch,2\nbirch,cedar,1\n",
            ["--class", "order", "--weight", "games"],
            "winners in winning_team, losers in losing_team, weights in games, header in row 1",
            {"winner": "winning_team", "weight": "games", "nearest": ["cedar", "birch", "ash"]},
        ),
        (
            "left,right,winner\nash,birch,right\nbirch,cedar,right\nash,cedar,right\n",
            ["--class", "order"],
            "winner says which of left and right won",
            {"between": ["left", "right"], "nearest": ["cedar", "birch", "ash"]},
        ),
        (
            "ash birch\nbirch cedar\ncedar ash\n# rematch\nash birch\n",
            ["--class", "order"],
            "winners in column 1, losers in column 2, no header",
            {"distance": "1/4", "header_row": None},
        ),
        (
            "sex,y\nF,no\nM,yes\nX,yes\nF,no\n",
            ["--class", "monotone"],
            "if sex = F then no\n  else yes",
            {
                "label": "y",
                "categories": {"sex": ["F", "M", "X"]},
                "nearest": {
                    "rules": [{"column": "sex=F", "equals": 1, "label": "0"}],
                    "default": "1",
                },
            },
        ),
    ],
)
def test_text_and_json_say_how_the_table_was_read(
    dlaudit, tmp_path, content, arguments, said, fields
):
    (tmp_path / "t.csv").write_text(content)
    assert said in dlaudit("distance", "t.csv", *arguments).stdout
    done = dlaudit("distance", "t.csv", *arguments, "--json")
    answer = json.loads(done.stdout)
    assert {name: answer[name] for name in fields} == fields
    assert all(note in done.stderr for note in answer["notes"])


def test_a_slow_search_shows_progress(hard):
    command = [sys.executable, "-m", "dlaudit", "distance", hard, "--class", "order"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert any(b"searching; at --time-limit 60" in line for line in process.stderr)
        process.kill()


def test_the_time_limit_gives_both_bounds(dlaudit, hard):
    done = dlaudit("distance", hard, "--class", "order", "--time-limit", 0.5, "--json")
    answer = json.loads(done.stdout)
    place = answer["nearest"].index
    pairs = [line.split(",") for line in hard.read_text().splitlines()[1:]]
    against = Fraction(sum(place(u) > place(v) for u, v in pairs), len(pairs))
    assert (done.returncode, answer["exact"]) == (3, False)
    assert Fraction(answer["lower_bound"]) < Fraction(answer["distance"]) == against
    done = dlaudit("distance", hard, "--class", "order", "--time-limit", 0)
    assert done.returncode == 3 and "not exact" in done.stdout and "exactly" not in done.stdout


def test_ctrl_c_is_clean(hard):
    command = [sys.executable, "-m", "dlaudit", "distance", hard, "--class", "order", "--json"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert "title" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        stdout, stderr = process.communicate()
    assert (process.returncode, stdout) == (130, "")
    assert "Traceback" not in stderr


def test_names_stay_text(dlaudit, tmp_path):
    (tmp_path / "t.csv").write_bytes('winner,loser\n[red]é[/],"\x1b[2J\nb"\n'.encode())
    done = dlaudit(
        "distance", "t.csv", "--class", "order", env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert done.stdout.endswith("  1. [red]\\xe9[/]\n  2. \\x1b[2J\\nb\n")
    done = dlaudit("distance", "t.csv", "--class", "order", "--json")
    assert json.loads(done.stdout)["nearest"] == ["[red]é[/]", "\x1b[2J\nb"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.csv"], "absent.csv: cannot read it"),
        ([EXAMPLES / "commute.csv"], "row 2, column 5 ('days')"),
        (["absent.csv", "--class", "tree"], "--class must be one of"),
        (["absent.csv", "--time-limit", "nan"], "--time-limit must be"),
    ],
)
def test_bad_input_exits_2(dlaudit, arguments, message):
    done = dlaudit("distance", *arguments, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
