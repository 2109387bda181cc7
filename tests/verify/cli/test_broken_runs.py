"""A lost cluster, a damaged journal or lost output ends in a plain word, and never in a verdict."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from dlaudit.runner import cluster
from programs import local_cluster, started, wait_for

ENDLESS = ["3.4/mid-unset", "4.4/succeeds", "--bound", "strings=12", "--budget", "3000", "--json"]
DEEP = ["check", "4.3/representative", "--deep", "--bound", "strings=3"]


@pytest.mark.parametrize("lost", ["workers", "scheduler"])
def test_a_lost_cluster_ends_the_run_and_keeps_what_finished(lost, tmp_path):
    with (
        local_cluster(1) as dask,
        started(tmp_path, "check", *ENDLESS, "--scheduler", dask.scheduler_address) as process,
    ):
        assert "3.4/mid-unset: refuted" in process.stderr.readline()
        dask.scale(0) if lost == "workers" else dask.sync(dask.scheduler.close)
        out, err = process.communicate(timeout=300)
    assert process.returncode == 3
    assert "the Dask scheduler at" in err and "Traceback" not in err
    assert json.loads(out)["checks"][0]["verdict"] == "refuted"


def test_workers_that_join_late_are_used():
    with local_cluster(1) as dask:
        workers = cluster.DaskWorkers(dask.scheduler_address)
        assert workers.size == 1
        dask.scale(2)
        wait_for(lambda: workers.size == 2)
        workers.close()


@pytest.mark.parametrize("flags", [[], ["--fresh"]])
@pytest.mark.parametrize("damage", ["cut", "folder", "file above"])
def test_a_journal_never_blocks_a_run(dlaudit, tmp_path, damage, flags):
    journal = tmp_path / ".dlaudit" / "resume-1.sqlite"
    if damage == "cut":
        assert dlaudit(*DEEP).returncode == 0
        journal.write_bytes(journal.read_bytes()[:150])
    elif damage == "folder":
        journal.mkdir(parents=True)
    else:
        journal.parent.touch()
    done = dlaudit(*DEEP, *flags)
    assert (done.returncode, "the journal" in done.stderr) == (0, True)


def printing_to(out):
    command = [sys.executable, "-m", "dlaudit", "budget", "--n", "64", "--eps", "0.1"]
    return subprocess.run(command, stdout=out, stderr=subprocess.PIPE, text=True)


def test_a_closed_pipe_is_no_rejection():
    reader, writer = os.pipe()
    os.close(reader)
    done = printing_to(writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="no device is always full")
def test_a_full_disk_is_named():
    with Path("/dev/full").open("w") as full:
        done = printing_to(full)
    assert done.returncode == 2
    assert "No space left" in done.stderr and "Traceback" not in done.stderr
