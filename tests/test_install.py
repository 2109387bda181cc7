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


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in "reference", "verify":
        shutil.copytree(ROOT / name, folder / name)
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, folder)
    identity = ["-c", "user.name=dlaudit", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for arguments in ["init"], ["add", "."], [*identity, "commit", "-m", "All"]:
        subprocess.run(["git", *arguments], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_copy_runs_the_audit(repository, tmp_path, way):
    source, options = f"git+{repository.as_uri()}", ["--no-deps", "--no-build-isolation"]
    if way == "wheel":
        subprocess.run([*PIP, "wheel", *options, "-w", tmp_path, repository], check=True)
        (source,) = tmp_path.glob("*.whl")
    target = tmp_path / "site"
    subprocess.run([*PIP, "install", *options, "--target", target, source], check=True)
    assert all((target / name / "py.typed").exists() for name in ("dltest", "dlaudit"))
    lean = ROOT / "verify" / "dlaudit" / "lean"
    sources = {file.relative_to(lean) for pattern in FILES for file in lean.glob(pattern)}
    installed = target / "dlaudit" / "lean"
    assert {f.relative_to(installed) for f in installed.rglob("*") if f.is_file()} == sources
    # -S skips the .pth file that points to the checkout, and keeps the libraries within reach.
    path = {"PYTHONPATH": ":".join([str(target), *site.getsitepackages()])}

    def run(*arguments):
        command = [sys.executable, "-S", target / "bin" / "dlaudit", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=path, check=True, capture_output=True)

    checks = json.loads(run("check", "4.5", "7.1", "--json").stdout)["checks"]
    assert {check["verdict"] for check in checks} == {"holds", "proved", "supported"}
    run("report", "7.1", "--out", "page")
    assert "<h2>Corrigendum</h2>" in (tmp_path / "page" / "index.html").read_text("utf-8")
    run("vectors", "--out", "vectors")
