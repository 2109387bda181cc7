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


@pytest.fixture
def dlaudit(tmp_path):
    """Run the command line in a scratch folder."""

    def run(*arguments, cwd=tmp_path, **options):
        command = [sys.executable, "-m", "dlaudit", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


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
