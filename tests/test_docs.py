"""The examples in the README and the manual run, and print what they are shown to print."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text())


def pages_with(language):
    chosen = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", chosen, ids=lambda page: page.name)


def timeless(text):
    return " ".join(re.sub(r"\b[\d.]+ ?s\b", "", text).split())


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(ROOT / "proofs_notes", tmp_path / "proofs_notes")
    return tmp_path


@pages_with("python")
def test_python_examples_run(page, folder):
    (folder / "example.py").write_text("\n".join(blocks(page, "python")))
    done = subprocess.run([sys.executable, "example.py"], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


@pages_with("console")
def test_commands_print_what_is_shown(page, folder, dlaudit):
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, _, shown = example.partition("\n")
        program, *arguments = shlex.split(command, comments=True)
        if program != "dlaudit":
            subprocess.run(command, shell=True, cwd=folder, check=True)
            continue
        done = dlaudit(*arguments, cwd=folder)
        assert shown or done.returncode in (0, 1), done.stderr
        for part in shown.split("..."):
            assert timeless(part) in timeless(done.stdout + done.stderr), command


@pytest.mark.parametrize(
    "page", [*PAGES, *sorted(ROOT.glob("proofs_notes/*.md"))], ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text()):
        assert (page.parent / target).exists(), target
