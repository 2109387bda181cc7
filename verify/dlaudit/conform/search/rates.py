"""Whole testers: seeded trials on instances of known distance, judged by Clopper-Pearson bounds."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import ceil, log
from statistics import fmean

import numpy as np

from dlaudit.certificates import certificate_fault
from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.procedures import testers
from dlaudit.conform.procedures.specimens import SPECIMENS
from dlaudit.conform.procedures.testers import FAMILIES
from dlaudit.conform.search.judge import Breach
from dlaudit.conform.transport.calls import HANG, RUNAWAY, Call, Checked, Implementation
from dlaudit.conform.transport.local import Local
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.engines.trials import ALPHA, clopper_pearson
from dlaudit.spec.testers import ERROR
from dltest.errors import InputError
from dltest.instances import Instance
from dltest.oracles import show

ALLOWED = float(ERROR)
LEAST_ERROR, GREATEST_ERROR = 0.001, 0.5
PASS_ALPHA, PASSING_LOOKS = 0.008, 6
"""For each look that can pass, so that a family with too high an error passes less than 1 in 20."""
FIRST_LOOK = 12
MOST_QUESTIONS = 1_000_000
"""For a trial at eps = 0.2. A smaller eps or a very large n gets more."""
REFERENCE_TRIALS = 3
RATE, CERTIFICATE = "rate", "certificate"


@dataclass(frozen=True)
class Source:
    """A seeded series of instances: those of a family at one size, or one specimen throughout."""

    family: str
    n: int
    eps: float
    seed: int

    @property
    def far(self) -> bool:
        return (SPECIMENS.get(self.family) or FAMILIES[self.family]).far

    @property
    def most_questions(self) -> int:
        """Where a trial is stopped. A learner of orders needs n log n, and Algorithm 18 1/eps^2."""
        return round(MOST_QUESTIONS * max(1, self.n / 10_000, (0.2 / max(self.eps, 0.01)) ** 2))

    def seed_of(self, trial: int) -> int:
        """The seed of a trial's instance, which the tester is given too."""
        return self.seed * 1000 + trial

    def instance(self, trial: int) -> Instance:
        if self.family in SPECIMENS:
            return SPECIMENS[self.family].instance
        return FAMILIES[self.family].build(self.n, self.eps, self.seed_of(trial))

    def generator(self, trial: int) -> np.random.Generator:
        """The randomness of a trial's samples."""
        return np.random.default_rng([self.seed_of(trial), 2])


@dataclass(frozen=True)
class Lapse:
    """A tester's breach in one trial, or with `trial` None in its error rate.

    `recurs` says if a fresh start repeated it, and `error` is the rate that was allowed.
    """

    source: Source
    trial: int | None
    breach: Breach
    recurs: bool = True
    error: float = ALLOWED


def sources(kind: str, n: int | None, eps: float, seed: int) -> Iterator[Source]:
    """What a tester of this class runs on."""
    return (Source(*instance, seed) for instance in testers.instances(kind, n, eps))


def run_trial(
    implementation: Implementation, signature: Signature, source: Source, trial: int
) -> Call | Lapse:
    """Run the tester once, and check its certificate against the function."""
    instance, rng = source.instance(trial), source.generator(trial)
    draw = partial(instance.sample, rng)
    oracles = Checked(source.n, instance.oracle, source.most_questions, draw)
    call = implementation.call(signature, (source.eps, source.seed_of(trial)), oracles)
    if call.mishap and call.mishap.kind == RUNAWAY:
        raise Undecided(f"{source.family}: {call.mishap.reason}")
    if call.mishap:
        return Lapse(source, trial, Breach(call.mishap.kind, call.mishap.reason, [call]))
    accept, certificate = signature.answer.dump(call.answer, source.n).values()
    fault = None
    if accept not in (0, 1):
        fault = f"its verdict is {accept}, and not 1 or 0"
    elif certificate and accept:
        fault = "it accepted, and yet gave a certificate"
    elif certificate:
        kind = str(signature.tests)
        why = certificate_fault(certificate, kind, source.n, instance.oracle, minimal=False)
        fault = why and f"its certificate proves nothing, as {why}"
    return Lapse(source, trial, Breach(CERTIFICATE, fault, [call])) if fault else call


def looks(error: float) -> list[int]:
    """The numbers of trials after which the bounds are looked at. Only the last six can pass.

    >>> looks(1 / 3), looks(0.05)
    ([12, 24, 48, 96, 192, 384], [12, 24, 48, 95, 190, 380, 760, 1520, 3040])
    """
    flawless = ceil(log(PASS_ALPHA) / log(1 - error))
    early = [FIRST_LOOK << i for i in range(4) if FIRST_LOOK << i < flawless]
    return early + [flawless << i for i in range(PASSING_LOOKS)]


def allowed_error(value: object) -> float:
    """An error rate that a tester can be held to, as a number or as text such as "1/20"."""
    with suppress(ValueError, ArithmeticError):
        text = str(value)
        error = float(Fraction(text) if "/" in text else text)
        if LEAST_ERROR <= error <= GREATEST_ERROR:
            return error
    raise InputError(f"error must be from {LEAST_ERROR} to {GREATEST_ERROR}, not {show(value)}")


def in_figures(error: float) -> str:
    """An allowed error, for a reader."""
    return "1 in 3" if error == ALLOWED else f"{error:g}"


def measure(
    implementation: Implementation, signature: Signature, source: Source, error: float = ALLOWED
) -> tuple[Json | None, Lapse | None]:
    """Run trials until the error rate is shown to be on one side of `error`, or the looks end."""
    calls: list[Call] = []
    for look in looks(error):
        while len(calls) < look:
            if isinstance(call := run_trial(implementation, signature, source, len(calls)), Lapse):
                return None, call
            calls.append(call)
        row = rate_row(source, calls, [call.answer[0] for call in calls])
        if not row["low"] <= error < row["high"]:
            break
    row["certificates"] = sum(bool(call.answer[1]) for call in calls)
    row |= _reference_costs(signature, source)
    if row["low"] <= error:
        return row, None
    wrong = f"accepted a {source.eps:g}-far input" if source.far else "rejected a member"
    reason = f"it {wrong} in {row['errors']} of {len(calls)} trials; {in_figures(error)} is allowed"
    return row, Lapse(source, None, Breach(RATE, reason, calls), error=error)


def rate_row(source: Source, calls: Sequence[Call], accepts: Sequence[object]) -> Json:
    """The error rate of some calls with its bounds, and their mean cost."""
    errors, trials = sum(bool(accept) == source.far for accept in accepts), len(calls)
    times = [call.seconds for call in calls if call.seconds is not None]
    return {
        "family": source.family,
        "n": source.n,
        "eps": source.eps,
        "far": source.far,
        "trials": trials,
        "errors": errors,
        "low": clopper_pearson(errors, trials, ALPHA)[0],
        "high": clopper_pearson(errors, trials, PASS_ALPHA)[1],
        "queries": round(fmean(call.queries for call in calls)),
        "samples": round(fmean(call.samples for call in calls)),
        "seconds": fmean(times) if len(times) == trials else None,
    }


def require_settled(rows: Iterable[Json], error: float) -> None:
    """Raise `Undecided` for a rate that was not shown to be too high, and yet may be."""
    for row in rows:
        if row["low"] <= error < row["high"]:
            raise Undecided(
                f"{row['family']}: {row['errors']} errors in {row['trials']} show neither that its "
                f"rate is above {in_figures(error)} nor below"
            )


def again(implementation: Implementation, signature: Signature, lapse: Lapse) -> Lapse | None:
    """Run the trial of a lapse, or all its trials, from a fresh start. May raise `Undecided`."""
    implementation.reset()
    if lapse.trial is None:
        row, repeated = measure(implementation, signature, lapse.source, lapse.error)
        require_settled([row] if row else [], lapse.error)
        return repeated
    found = run_trial(implementation, signature, lapse.source, lapse.trial)
    return found if isinstance(found, Lapse) else None


def smallest(implementation: Implementation, signature: Signature, lapse: Lapse) -> Lapse:
    """The same breach of a single trial at a smaller n, where the family has one that shows it."""
    source = lapse.source
    if lapse.breach.kind == HANG:
        return lapse

    def on(other: Source) -> Lapse | None:
        with suppress(Undecided):  # The lapse stands, whatever becomes of a later run.
            return again(implementation, signature, replace(lapse, source=other))
        return None

    if not on(source):
        return replace(lapse, recurs=False)
    if lapse.trial is None or source.family in SPECIMENS:
        return lapse
    n = max(FAMILIES[source.family].min_n, 4)
    while n < source.n:
        found = on(replace(source, n=n))
        if found and lapse.breach.same_as(found.breach):
            return found
        n *= 2
    return lapse


def _reference_costs(signature: Signature, source: Source) -> Json:
    ours = Local({signature.name: testers.reference(str(signature.tests))}, timeout=0)
    names = "queries", "samples", "seconds"
    try:
        found = [run_trial(ours, signature, source, trial) for trial in range(REFERENCE_TRIALS)]
    except Undecided:
        found = []
    calls = [call for call in found if isinstance(call, Call)]  # It may refuse a dear run.
    row = rate_row(source, calls, []) if calls else {}
    return {f"reference_{name}": row.get(name) for name in names}
