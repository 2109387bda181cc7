import json
import re
import shlex
from pathlib import Path

import pytest

from dlaudit.cli import report
from dltest import InputError


@pytest.fixture
def no_audit(monkeypatch):
    monkeypatch.setattr(report, "audit", lambda *_: pytest.fail("the audit started"))


def test_it_runs_the_audit_and_each_replay_command_works(dlaudit, tmp_path):
    done = dlaudit("report", "3.4", "--out", "new folder/report", "--jobs", 1, "--json")
    assert done.returncode == 0
    answer = json.loads(done.stdout)
    assert answer["results"] == {"refuted as printed": 1, "not run": 47}
    assert not answer["stored"]
    moved = (tmp_path / answer["page"]).parent.rename(tmp_path / "moved")
    assert sorted(path.name for path in moved.iterdir()) == ["index.html", "witnesses"]
    page = (moved / "index.html").read_text("utf-8")
    assert 'id="stored"' not in page
    commands = [re.sub("<.*?>", "", c) for c in re.findall('<pre class="replay">(.*?)</pre>', page)]
    assert len(commands) == len(answer["witnesses"]) == 2
    for command in commands:
        replay = dlaudit(*shlex.split(command)[1:], cwd=moved)
        assert replay.returncode == 0
        assert "Reproduced" in replay.stdout


def test_it_reads_what_check_printed(dlaudit, tmp_path):
    (tmp_path / "run.json").write_text(dlaudit("check", "7.1", "--jobs", 1, "--json").stdout)
    done = dlaudit("report", "--results", "run.json", "--out", "out")
    assert done.returncode == 0
    assert "48 results: 1 proved, 2 partly run, 45 not run." in done.stdout
    assert "Made from a stored run" in (tmp_path / "out" / "index.html").read_text("utf-8")


@pytest.mark.parametrize(("verdict", "status"), [("vacuous", 1), ("unknown", 3)])
def test_a_run_that_did_not_pass_gets_its_page_and_its_status(
    checks, stored, dlaudit, tmp_path, verdict, status
):
    checks["3.4/block"]["verdict"] = verdict
    done = dlaudit("report", "--results", stored(), "--out", "out")
    assert done.returncode == status
    assert "NOT AS EXPECTED: 3.4/block" in done.stdout
    assert "This run is not a pass" in (tmp_path / "out" / "index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "message"), [("index.html", "not written by dlaudit"), ("witnesses", "not a folder")]
)
def test_another_file_is_refused_before_the_audit_starts(no_audit, tmp_path, name, message):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=message):
        report.command(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_folder_that_cannot_be_made_is_refused_before_the_audit_starts(no_audit, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot write to"):
        report.command(tmp_path / "file" / "out")


@pytest.mark.parametrize("options", [{"names": ["3.4"]}, {"deep": True}, {"jobs": 2}])
def test_a_stored_run_takes_no_options_for_running(stored, tmp_path, options):
    with pytest.raises(InputError, match="--results runs nothing"):
        report.command(tmp_path / "out", results=stored(), **options)


def test_a_bad_results_file_leaves_nothing_behind(no_audit, tmp_path):
    (tmp_path / "run.json").write_text("{}")
    with pytest.raises(InputError, match="not the output of"):
        report.command(tmp_path / "out", results=tmp_path / "run.json")
    assert not (tmp_path / "out").exists()


def test_its_own_page_is_replaced_whole_or_not_at_all(stored, written, monkeypatch):
    first = written(stored()).read_bytes()
    assert written(stored()).read_bytes() == first
    page = written(stored(lambda run: run.update(seed=77)))
    second = page.read_bytes()
    assert b"<dd>77</dd>" in second
    whole = Path.write_bytes
    monkeypatch.setattr(Path, "write_bytes", lambda path, data: whole(path, data[:9]) / 0)
    with pytest.raises(ZeroDivisionError):
        written(stored())
    assert page.read_bytes() == second
    assert sorted(path.name for path in page.parent.iterdir()) == ["index.html", "witnesses"]
