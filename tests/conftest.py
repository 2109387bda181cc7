import fcntl
import gc
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from dlaudit.claims import all_checks
from dlaudit.runner.job import Job, Options
from dlaudit.runner.outcome import check_record, settled

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle threads cost each command that we start.


def pytest_collection_finish():
    """Checks run here with the collector of a worker, which need not look at what pytest holds."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def dlaudit(tmp_path):
    """Run the command line in a scratch folder."""

    def run(*arguments, cwd=tmp_path, **options):
        command = [sys.executable, "-m", "dlaudit", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def made_once(tmp_path_factory):
    """The folder of a name, filled once for all of xdist's workers. No test may change it."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def folder_of(name, fill):
        with (base / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (base / name).exists():
                fill(draft := tmp_path_factory.mktemp(name))
                draft.rename(base / name)
        return base / name

    return folder_of


@pytest.fixture(scope="session")
def vector_folder(made_once):
    """What `dlaudit vectors` wrote, in a folder that it had to make."""

    def fill(folder):
        command = [sys.executable, "-m", "dlaudit", "vectors", "--out", "a/b", "--json"]
        env = os.environ | {"PYTHONHASHSEED": "7"}
        said = subprocess.check_output(command, cwd=folder, env=env)
        assert json.loads(said)["vectors"] > 80

    return made_once("vectors", fill) / "a" / "b"


@pytest.fixture(scope="module")
def vectors(vector_folder):
    return json.loads((vector_folder / "vectors.json").read_bytes())["vectors"]


@pytest.fixture
def public_data():
    """The folder of public data sets, which is not part of the project."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data sets are absent")
    return folder


@pytest.fixture
def expected_checks():
    """Every check's record by id, with the verdict that it expects. Nothing is run."""
    records = [check_record(Job(check, Options())) for check in all_checks().values()]
    for record in records:
        record |= {"verdict": record["expected"], "reason": None}
        record["witness"] = {"case": {}} if record["expected"] == "refuted" else None
    return {record["id"]: record for record in settled(records)}
