"""The engine `lean`: build a proof in `dlaudit/lean/`, and compare its model with the Python.

A process builds in a new temporary folder of its own, from the sources alone. So nothing that an
earlier build left behind can count, and the installed files may be read-only.
"""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from dlaudit.child import Process
from dlaudit.engines.assertions import Run, Undecided, attempt
from dlaudit.engines.base import Claim, Json, Settings, Tally, Verdict
from dltest.errors import InputError

SOURCES = Path(__file__).parents[1] / "lean"
AXIOMS = {"propext", "Classical.choice", "Quot.sound"}
"""Lean's standard axioms. A `sorry` or a `native_decide` would show as one more."""
FILES = "*.lean", "[A-Z]*/**/*.lean", "lakefile.toml", "lake-manifest.json", "lean-toolchain"
MOST_LINES = 30

Line: TypeAlias = Sequence[Sequence[int]]
"""A case for a model, or its answer: see `Replay/Lines.lean`."""


@dataclass(frozen=True)
class Lean:
    """Theorems in Lean. The claim holds the Python to their model, if they have one."""

    spec: str
    """The module of the statements."""
    module: str
    """The module of the proofs."""
    proofs: Mapping[str, str]
    """The name of each statement, with that of its proof."""
    basis: str
    beside: Mapping[str, str] = field(default_factory=dict)
    """Other proofs of these modules. They are audited in one go, since they share most lemmas."""
    name: str = "lean"
    success: Verdict = Verdict.PROVED

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        self._audit()
        run = Run(settings.seed)
        if failure := attempt(run, lambda: claim(**case)):
            # Either side may be the wrong one, so this refutes nothing.
            detail = "".join(f"; {name} = {value}" for name, value in failure["detail"].items())
            raise Undecided(f"the Python differs from the model: {failure['message']}{detail}")
        cases = run.cases if self.basis == "model" else len(self.proofs)
        return Tally(cases, sorted(run.reached), {"lean theorems": len(self.proofs)}, run.figures)

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        raise InputError("a proof in Lean has no witness")

    @property
    def file(self) -> Path:
        """The file of the statements."""
        return SOURCES.joinpath(*self.spec.split(".")).with_suffix(".lean")

    def formal(self) -> str:
        """The statements as they are written, after the definitions of their file that they use."""
        words, shown = set(re.findall(r"\w+", " ".join(self.proofs))), list[str]()
        for paragraph in reversed(self.file.read_text("utf-8").strip().split("\n\n")):
            code = re.sub(r"(?s)/-.*?-/", "", paragraph)
            if words & {*re.findall(r"(?:def|abbrev|structure) (?:\w+\.)*(\w+)", code)}:
                words |= {*re.findall(r"\w+", code)}
                shown.insert(0, paragraph)
        return "\n\n".join(shown)

    def _audit(self) -> None:
        _lake(SOURCES, "build", self.spec, self.module)
        proofs = {**self.beside, **self.proofs}
        names = [name for pair in proofs.items() for name in pair]
        said = _lake(SOURCES, "env", "lean", "--run", "Audit.lean", self.spec, self.module, *names)
        rows = [line.split() for line in said.splitlines()]
        if [row[:1] for row in rows] != [[statement] for statement in proofs]:
            raise Undecided(f"Lean did not confirm each statement: {said}")
        for statement, *axioms in rows:
            if statement in self.proofs and (others := ", ".join(sorted({*axioms} - AXIOMS))):
                raise Undecided(f"the proof of {statement} rests on more axioms: {others}")


def ask_model(module: str, cases: Iterable[Line]) -> list[Line]:
    """The answers of a program in `Replay/`, one for each case."""
    lines = [";".join(" ".join(map(str, part)) for part in case) + "\n" for case in cases]
    _lake(SOURCES, "build", module)
    said = _lake(
        SOURCES, "env", "lean", "--run", f"{module.replace('.', '/')}.lean", text="".join(lines)
    )
    if len(answers := said.splitlines()) != len(lines):
        raise Undecided(f"{module} answered {len(answers)} cases of {len(lines)}")
    return [[[*map(int, part.split())] for part in line.split(";")] for line in answers]


def require_toolchain() -> None:
    """Say how to get Lean, if it is missing."""
    if not shutil.which("lake"):
        version = (SOURCES / "lean-toolchain").read_text("utf-8").strip().partition(":v")[2]
        raise InputError(
            f"the proofs need Lean {version}, and its `lake` is not on the PATH. In a checkout, "
            "`make theorems` installs it. Or run `micromamba create -p DIR -c conda-forge "
            f"lean4={version}` and add DIR/bin to the PATH, or see https://lean-lang.org/install"
        )


@cache
def _copy_of(sources: Path) -> TemporaryDirectory[str]:
    """The folder lasts until the process ends."""
    copy = TemporaryDirectory(prefix="dlaudit-lean-", ignore_cleanup_errors=True)
    for file in (file for pattern in FILES for file in sources.glob(pattern)):
        target = Path(copy.name, file.relative_to(sources))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)
    return copy


@cache
def _lake(sources: Path, *arguments: str, text: str = "") -> str:
    """Run Lake. Settings that could point it at other modules or at a cache are dropped."""
    environment = {
        name: value
        for name, value in os.environ.items()
        if name == "LEAN_NUM_THREADS" or not name.startswith(("LEAN_", "LAKE_"))
    }
    try:
        process = Process(
            [str(Path(shutil.which("lake") or "lake").absolute()), *arguments],
            cwd=_copy_of(sources).name,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise Undecided(f"Lean could not be started: {error}") from None
    with process:
        try:
            said: str = process.communicate(text)[0]
        finally:  # On Ctrl-C or at the end of the budget, stop the compilers that Lake started.
            process.stop()
    if process.returncode:
        lines = [line for line in said.splitlines() if not re.match(r"✔|trace:|[\d ;]*$", line)]
        message = "\n".join(lines[:MOST_LINES]) or f"exit status {process.returncode}"
        raise Undecided(f"`lake {' '.join(arguments[:4])}` failed: {message}")
    return said
