"""The package works away from its checkout."""

import json
import shutil
import site
import subprocess
import sys
from pathlib import Path

import pytest

from dlaudit.engines.lean import FILES

ROOT = Path(__file__).parents[1]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


@pytest.fixture
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in "reference", "verify":
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, folder)
    identity = ["-c", "user.name=dlaudit", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for arguments in ["init"], ["add", "."], [*identity, "commit", "-m", "All"]:
        subprocess.run(["git", *arguments], cwd=folder, check=True, capture_output=True)
    return folder


def contents(folder):
    """The files, but for pip's notes on where they came from."""
    files = (f for f in folder.rglob("*") if f.is_file())
    notes = "RECORD", "direct_url.json"
    return {f.relative_to(folder): f.read_bytes() for f in files if f.name not in notes}


def test_an_installed_copy_runs_the_audit(repository, vector_folder, tmp_path):
    options, target = ["--no-deps", "--no-build-isolation"], tmp_path / "site"
    subprocess.run([*PIP, "wheel", *options, "-w", tmp_path, repository], check=True)
    install, (wheel,) = [*PIP, "install", *options, "--no-compile"], tmp_path.glob("*.whl")
    for folder, source in (target, wheel), (tmp_path / "git", f"git+{repository.as_uri()}"):
        subprocess.run([*install, "--target", folder, source], check=True)
    assert contents(tmp_path / "git") == contents(target)  # So what follows holds of both.
    assert all((target / name / "py.typed").exists() for name in ("dltest", "dlaudit"))
    lean = ROOT / "verify" / "dlaudit" / "lean"
    sources = {file.relative_to(lean) for pattern in FILES for file in lean.glob(pattern)}
    installed = target / "dlaudit" / "lean"
    assert {f.relative_to(installed) for f in installed.rglob("*") if f.is_file()} == sources
    # -S skips the .pth file that points to the checkout, and keeps the libraries within reach.
    env = {"PYTHONPATH": ":".join([str(target), *site.getsitepackages()]), "PYTHONHASHSEED": "8"}

    def run(*arguments):
        command = [sys.executable, "-S", target / "bin" / "dlaudit", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=env, check=True, capture_output=True)

    checks = json.loads(run("check", "4.5", "7.1", "--json").stdout)["checks"]
    assert {check["verdict"] for check in checks} == {"holds", "proved", "supported"}
    run("report", "7.1", "--out", "page")
    assert "<h2>Corrigendum</h2>" in (tmp_path / "page" / "index.html").read_text("utf-8")
    run("vectors", "--out", "vectors")  # The same bytes, under another seed of hashes.
    assert contents(tmp_path / "vectors") == contents(vector_folder)
