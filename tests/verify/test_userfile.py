import json
import pickle
import statistics
import sys

import pytest

from dlaudit.userfile import as_script, load_module

XOR = "def median(x):\n    return (x ^ x >> 1) & 1\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Write files into a folder of their own, and return the path of the last."""
    monkeypatch.setattr(sys, "path", list(sys.path))

    def write(files, name="work"):
        for file, source in files.items():
            (path := tmp_path / name / file).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(source)
        return path

    return write


@pytest.mark.parametrize(
    "source",
    [
        "from statistics import median as f",
        "import importlib\nf = importlib.import_module('statistics').median",
        "from relay_module import f",
        "from json.rules import median as f",
        "from sched import median as f",
    ],
)
def test_a_neighbour_wins_over_a_library_and_only_for_the_file(folder, source):
    neighbours = dict.fromkeys(["statistics.py", "json/rules.py", "sched.py"], XOR)
    neighbours |= {"json/__init__.py": "", "relay_module.py": "from statistics import median as f"}
    module = load_module(folder(neighbours | {"mine.py": source}))
    assert [module.f(x) for x in range(4)] == [0, 1, 1, 0]
    assert (__import__("statistics"), __import__("json")) == (statistics, json)
    assert hasattr(__import__("sched"), "scheduler")


def test_no_neighbour_replaces_what_is_built_into_python(folder):
    files = {"time.py": "1/0", "os.py": "1/0", "mine.py": "import os, time"}
    assert load_module(folder(files)).os is sys.modules["os"]


def test_two_files_each_get_their_own_neighbour(folder):
    for name in "ab":
        files = {"twin_module.py": f"name = {name!r}", "mine.py": "from twin_module import name"}
        assert load_module(folder(files, name)).name == name


def test_a_later_import_gets_the_same_neighbour(folder):
    source = "import statistics as early\ndef late():\n    import statistics\n    return statistics"
    module = load_module(path := folder({"statistics.py": XOR, "mine.py": source}))
    with as_script(path):
        assert module.late() is module.early is not statistics


def test_the_file_sees_its_own_arguments_and_is_not_main(folder):
    path = folder({"mine.py": "import sys\nseen = sys.argv\nif __name__ == '__main__':\n    1/0"})
    before = list(sys.argv)
    assert load_module(path).seen == [str(path)]
    assert load_module(path, ["--n", "5"]).seen == [str(path), "--n", "5"]
    assert sys.argv == before


def test_a_model_that_the_script_pickled_loads(folder):
    saved = pickle.GLOBAL + b"__main__\nModel\n" + pickle.EMPTY_TUPLE + pickle.REDUCE + pickle.STOP
    source = f"import pickle\nclass Model: pass\nmodel = pickle.loads({saved!r})"
    module = load_module(folder({"mine.py": source}))
    assert isinstance(module.model, module.Model)


def test_conform_loads_a_file_the_same_way(folder, dlaudit):
    source = "import argparse\nargparse.ArgumentParser().parse_args()\nfrom code import find_rep"
    port = "import dltest\nfind_rep = lambda *given: dltest.find_rep(*given)"
    path = folder({"code.py": port, "mine.py": source})
    assert dlaudit("conform", path, "--examples", 5).returncode == 0
