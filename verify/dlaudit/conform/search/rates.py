"""Whole testers: seeded trials on instances of known distance, judged by Clopper-Pearson bounds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from dlaudit.certificates import certificate_fault
from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.procedures import testers
from dlaudit.conform.procedures.specimens import SPECIMENS
from dlaudit.conform.search.judge import Breach
from dlaudit.conform.transport.calls import HANG, RUNAWAY, Call, Checked, Implementation
from dlaudit.conform.transport.local import Local
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.engines.trials import ALPHA, clopper_pearson
from dlaudit.spec.testers import ERROR
from dltest.instances import FAMILIES, Instance

ALLOWED = float(ERROR)
LOOKS = (12, 24, 48, 96, 192, 384)
"""The numbers of trials after which the bounds are looked at."""
PASS_ALPHA = 0.008
"""For each look, so that a family whose error is above 1/3 passes with probability below 0.05."""
MOST_QUESTIONS = 1_000_000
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

    `recurs` says if a fresh start repeated it.
    """

    source: Source
    trial: int | None
    breach: Breach
    recurs: bool = True


def sources(kind: str, n: int | None, eps: float, seed: int) -> Iterator[Source]:
    """What a tester of this class runs on."""
    return (Source(*instance, seed) for instance in testers.instances(kind, n, eps))


def run_trial(
    implementation: Implementation, signature: Signature, source: Source, trial: int
) -> Call | Lapse:
    """Run the tester once, and check its certificate against the function."""
    instance, rng = source.instance(trial), source.generator(trial)
    oracles = Checked(source.n, instance.oracle, MOST_QUESTIONS, lambda: instance.sample(rng))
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


def measure(
    implementation: Implementation, signature: Signature, source: Source
) -> tuple[Json | None, Lapse | None]:
    """Run trials until the error rate is shown to be on one side of 1/3, or the looks run out."""
    calls: list[Call] = []
    for look in LOOKS:
        while len(calls) < look:
            if isinstance(call := run_trial(implementation, signature, source, len(calls)), Lapse):
                return None, call
            calls.append(call)
        row = rate_row(source, calls, [call.answer[0] for call in calls])
        if not row["low"] <= ALLOWED < row["high"]:
            break
    row["certificates"] = sum(bool(call.answer[1]) for call in calls)
    row |= _reference_costs(signature, source)
    if row["low"] <= ALLOWED:
        return row, None
    wrong = f"accepted a {source.eps:g}-far input" if source.far else "rejected a member"
    reason = f"it {wrong} in {row['errors']} of {row['trials']} trials; 1 in 3 is allowed"
    return row, Lapse(source, None, Breach(RATE, reason, calls))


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


def again(implementation: Implementation, signature: Signature, lapse: Lapse) -> Lapse | None:
    """Run the trial of a lapse, or all its trials, from a fresh start."""
    implementation.reset()
    if lapse.trial is None:
        return measure(implementation, signature, lapse.source)[1]
    found = run_trial(implementation, signature, lapse.source, lapse.trial)
    return found if isinstance(found, Lapse) else None


def smallest(implementation: Implementation, signature: Signature, lapse: Lapse) -> Lapse:
    """The same breach of a single trial at a smaller n, where the family has one that shows it."""
    source = lapse.source
    if lapse.breach.kind == HANG:
        return lapse
    if not again(implementation, signature, lapse):
        return replace(lapse, recurs=False)
    if lapse.trial is None or source.family in SPECIMENS:
        return lapse
    n = max(FAMILIES[source.family].min_n, 4)
    while n < source.n:
        found = again(implementation, signature, replace(lapse, source=replace(source, n=n)))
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
