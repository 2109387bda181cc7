import json
import os
import signal
import sqlite3
from contextlib import closing

import psutil
import pytest

from programs import local_cluster, started, wait_for

LONG = ["check", "4.4/succeeds", "--bound", "strings=7", "--decider", "greedy", "--json"]
FIELDS = {"id", "result", "reading", "engine", "verdict", "expected", "scope", "cases", "witness"}


def timeless(run):
    return [check | {"seconds": 0} for check in run["checks"]]


def workers_of(process):
    children = psutil.Process(process.pid).children()
    return [child for child in children if "dlaudit.child" in " ".join(child.cmdline())]


def test_the_table_gives_each_verdict_its_scope(dlaudit):
    done = dlaudit("check", "Lemma 4.5", "4.10/printed")
    assert done.returncode == 0
    assert "4.5 FindBlock: proved" in done.stdout
    assert "k <= 8" in done.stdout
    assert "4.10 MaxIndex: some checks only" in done.stdout
    assert "Lemma 4.22" in done.stdout
    assert "authors have not confirmed" in " ".join(done.stdout.split())


def test_json_is_the_same_for_any_number_of_workers(dlaudit):
    names = ["4.5", "4.18/one-sided", "4.1/without-type-1", "4.18/rejects-at-every-n"]
    one, three = (
        json.loads(dlaudit("check", *names, "--json", "--jobs", j).stdout) for j in (1, 3)
    )
    assert one["schema"] == 1
    assert all(set(check) >= FIELDS | {"seconds"} for check in one["checks"])
    assert timeless(one) == timeless(three)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["4.23"], "the nearest are 4.20, 4.21, 4.22"),
        (["4.3/representive"], "4.3/representative"),
        (["4.3", "--bound", "k=3"], "theirs are size, strings"),
        (["4.3", "--bound", "strings=-1"], "whole number"),
        (["4.4/succeeds", "--bound", "strings=1"], "for 4.4/succeeds, strings must be 2 "),
        (["4.3", "--budget", "0"], "positive number"),
        (["4.3", "--jobs", "0"], "--jobs"),
        (["4.3", "--jobs", "2", "--scheduler", "x"], "does not go with"),
    ],
)
def test_bad_usage_names_its_cause(dlaudit, arguments, words):
    done = dlaudit("check", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


def test_a_bound_skips_the_checks_that_cannot_take_it(dlaudit):
    names = ["4.22/every-labelling", "3.1/sketch-never-rejects"]
    done = dlaudit("check", *names, "--bound", "k=1")
    assert done.returncode == 0
    assert "Skipped 4.22/every-labelling: k must be " in done.stdout
    run = json.loads(dlaudit("check", *names, "--bound", "k=1", "--json").stdout)
    assert [check["id"] for check in run["checks"]] == ["3.1/sketch-never-rejects"]
    assert list(run["skipped"]) == ["4.22/every-labelling"]


def test_a_check_brings_what_it_is_given(dlaudit):
    checks = json.loads(dlaudit("check", "3.9/chance", "--json").stdout)["checks"]
    given = {check["id"]: check["given"] for check in checks}
    assert "3.9/finds-long-edges" in given["3.9/chance"]
    assert given.keys() >= set(given["3.9/chance"])


def test_fail_fast_stops_at_the_first_surprise(dlaudit):
    hopeless = ["--bound", "strings=999999", "--budget", "1", "--jobs", "1", "--fail-fast"]
    done = dlaudit("check", "4.4/succeeds", "8.3/every-d", *hopeless)
    assert done.returncode == 3
    assert "Stopped early: 1 more did not finish" in done.stdout


def test_a_bound_that_cannot_finish_is_unknown(dlaudit):
    done = dlaudit("check", "4.4/succeeds", "--bound", "strings=999999", "--budget", "2", "--json")
    assert done.returncode == 3
    assert json.loads(done.stdout)["checks"][0]["verdict"] == "unknown"


def test_obligations_are_exported_and_never_overwritten(dlaudit, tmp_path):
    arguments = ["check", "4.22/shortening", "--cross-check", "--export-smt", "smt"]
    assert "cvc5 agreed with Z3 on 5 SMT obligations" in dlaudit(*arguments).stdout
    assert len(list(tmp_path.glob("smt/*.smt2"))) == 5
    assert dlaudit(*arguments).returncode == 2


def test_ctrl_c_is_clean_and_leaves_no_worker(tmp_path):
    with started(tmp_path, *LONG, "--jobs", "2") as process:
        workers = wait_for(lambda: workers_of(process))
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, out) == (130, "")
    assert "Traceback" not in err
    assert not psutil.wait_procs(workers, timeout=30)[1]


def test_a_killed_worker_changes_nothing(dlaudit, tmp_path):
    arguments = ["check", "4.4/succeeds", "--bound", "strings=6", "--json", "--jobs", "1"]
    with started(tmp_path, *arguments) as process:
        wait_for(lambda: workers_of(process))[0].kill()
        out, _ = process.communicate(timeout=300)
    assert process.returncode == 0
    assert timeless(json.loads(out)) == timeless(json.loads(dlaudit(*arguments).stdout))


def test_an_interrupted_deep_run_resumes_and_says_so(dlaudit, tmp_path):
    def stored():
        for path in tmp_path.glob(".dlaudit/resume-*.sqlite"):
            with closing(sqlite3.connect(path)) as db:
                tables = db.execute("select name from sqlite_master").fetchall()
                return tables and db.execute("select key from done").fetchall()
        return None

    with started(tmp_path, *LONG, "--deep") as process:
        wait_for(stored)
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(60) == 130
    shorter = ["check", "4.4/succeeds", "--bound", "strings=4", "--decider", "greedy", "--deep"]
    assert "Tasks reused from an interrupted run" in dlaudit(*shorter).stdout
    assert "reused" not in dlaudit(*shorter).stdout


def test_a_dask_cluster_gives_the_same_results(dlaudit):
    arguments = ["check", "4.5", "4.10/printed", "4.22/shortening", "--json"]
    with local_cluster(2) as cluster:
        there = dlaudit(*arguments, "--scheduler", cluster.scheduler_address)
    assert there.returncode == 0
    assert timeless(json.loads(there.stdout)) == timeless(json.loads(dlaudit(*arguments).stdout))


def test_explain_gives_parts_code_and_errata(dlaudit):
    told = json.loads(dlaudit("explain", "4.5", "--json").stdout)
    verdicts = [part["outcome"]["verdict"] for part in told["parts"]]
    assert verdicts == [*["proved"] * 3, "holds", "holds", "supported"]
    assert told["code"] == ["dltest.monotone.blocks.find_block"]
    assert "4.10" in told["used_by"]
    text = dlaudit("explain", "maxindex-empty-set", "--no-run").stdout
    assert "MaxIndex: not run" in text
    assert "Repair: In Algorithm 11, also stop the loop" in text
    assert dlaudit("explain", "9.9").returncode == 2
