"""What all engines share: verdicts, the settings of a run and the tally it returns."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import chain, count
from typing import Any, Protocol, TypeAlias

from dltest.oracles import printable

Json: TypeAlias = dict[str, Any]
Claim: TypeAlias = Callable[..., None]

RATE = "rate: "
"""Starts the name of the figure that each statistical comparison records."""


def free_name(name: str, figures: Json) -> str:
    """A run's confidence is counted from its rates, so none may take the place of another."""
    names = chain([name], (f"{name} ({number})" for number in count(2)))
    return next(each for each in names if each not in figures or not name.startswith(RATE))


class Verdict(StrEnum):
    """The outcome of a check, from weakest to strongest."""

    REFUTED = "refuted"
    """A counterexample was found, shrunk and replayed in plain Python."""
    VACUOUS = "vacuous"
    """The conclusion, or a branch that the check names, was never reached. A failure."""
    UNKNOWN = "unknown"
    """The check was not decided, as when its budget ran out. Never a pass."""
    CITED = "cited"
    """Taken from another paper and not checked."""
    SUPPORTED = "supported"
    """Seeded trials or numerics agree, with a stated confidence."""
    HOLDS = "holds"
    """True in every case of the stated scope."""
    PROVED = "proved"
    """True for every size. The result's note gives any step that the solver did not check."""

    @cached_property
    def strength(self) -> int:
        """The place of this verdict in the order above."""
        return list(Verdict).index(self)


class Decider(StrEnum):
    """Who tells the path explorer which answers are still possible."""

    Z3 = "z3"
    GREEDY = "greedy"
    BOTH = "both"


@dataclass(frozen=True)
class Settings:
    """How to run one case. `resume` is an entry of an earlier tally's `remaining`."""

    seed: int = 0
    decider: Decider = Decider.GREEDY
    cross_check: bool = False
    export: bool = False
    resume: list[Any] = field(default_factory=list)
    waived: list[str] = field(default_factory=list)
    """Clauses that are known to fail, and so are not judged again."""
    thorough: bool = False
    """Whether to confirm a pass on many plain values, and to look for vacuous lines."""


@dataclass
class Tally:
    """What running a case, or a part of one, found. It holds plain data only."""

    cases: int = 0
    reached: list[str] = field(default_factory=list)
    work: dict[str, int] = field(default_factory=dict)
    """Counts by method, such as paths under each decider and obligations under each solver."""
    figures: Json = field(default_factory=dict)
    counterexample: Json | None = None
    undecided: str | None = None
    clause: str | None = None
    """The one clause that the counterexample, or the lack of a proof, is charged to."""
    fault: str | None = None
    """The checker contradicted itself, as when two solvers disagree. It fails the run."""
    remaining: list[Any] = field(default_factory=list)
    """Parts of the case that are still to run, in order."""
    scripts: list[str] = field(default_factory=list)
    notes: dict[str, bool] = field(default_factory=dict)
    """Warnings, each with whether it stands. One run that withdraws a note does so for all."""
    seconds: float = field(default=0.0, compare=False)
    """How long it ran on a worker."""
    hypotheses: list[str] = field(default_factory=list)
    """What a proof assumed, in its own words."""

    @property
    def is_final(self) -> bool:
        """Whether later cases need not run."""
        return bool(self.counterexample or self.undecided or self.fault)

    def export(self, sought: str, status: str, script: str) -> None:
        """Keep an SMT obligation. What it seeks is a user's text, and must stay in its comment."""
        self.scripts.append(f"; Sought: {printable(sought)}\n(set-info :status {status})\n{script}")

    def add(self, later: "Tally") -> None:
        """Take in the tally of the next case."""
        self.cases += later.cases
        self.reached = sorted({*self.reached, *later.reached})
        self.work = dict(Counter(self.work) + Counter(later.work))
        for name, value in later.figures.items():
            self.figures[free_name(name, self.figures)] = value
        self.scripts += later.scripts
        self.hypotheses = [*dict.fromkeys(self.hypotheses + later.hypotheses)]
        self.counterexample = self.counterexample or later.counterexample
        self.undecided = self.undecided or later.undecided
        self.clause = self.clause or later.clause
        self.fault = self.fault or later.fault
        self.add_notes(later.notes)

    def add_notes(self, notes: dict[str, bool]) -> None:
        """Take in the notes of another run."""
        self.notes |= {text: it and self.notes.get(text, True) for text, it in notes.items()}


class Engine(Protocol):
    """A way to run a claim on one case."""

    @property
    def name(self) -> str: ...

    @property
    def success(self) -> Verdict:
        """The verdict that a check earns when no case fails."""

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        """Run the claim. A counterexample comes back shrunk and already replayed."""

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        """Run the claim on a counterexample, with no solver. Describe the failure if it recurs."""
