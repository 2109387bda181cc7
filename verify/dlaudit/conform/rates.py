"""Whole testers: seeded trials on instances of known distance, judged by Clopper-Pearson bounds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

import numpy as np

from dlaudit.certificates import certificate_fault
from dlaudit.conform.calls import HANG, RUNAWAY, Call, Checked, Implementation
from dlaudit.conform.judge import Breach
from dlaudit.conform.signatures import Signature
from dlaudit.conform.specimens import SPECIMENS
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.engines.trials import ALPHA, clopper_pearson
from dltest import OverBudget, run_tester
from dltest.instances import FAMILIES, Instance, families_for

ALLOWED = 1 / 3
LOOKS = (12, 24, 48, 96, 192, 384)
"""The numbers of trials after which the bounds are looked at."""
PASS_ALPHA = 0.008
"""For each look, so that a family whose error is above 1/3 passes with probability below 0.05."""
MOST_QUESTIONS = 1_000_000
REFERENCE_TRIALS = 3
LIST_N, ORDER_N, WIDE_N = 16, 200, 200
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
    """A tester's breach in one trial, or with `trial` None in its error rate."""

    source: Source
    trial: int | None
    breach: Breach


def sources(kind: str, n: int | None, eps: float, seed: int) -> Iterator[Source]:
    """Every family of the class at one size, its specimens, and for lists one wide instance."""
    size = n or (ORDER_N if kind == "order" else LIST_N)
    yield from (Source(family.name, size, eps, seed) for family in families_for(kind, size, eps))
    for name, specimen in SPECIMENS.items():
        if specimen.kind == kind:
            yield Source(name, specimen.n, specimen.eps, seed)
    if kind != "order" and size < WIDE_N:
        yield Source("xor", WIDE_N, eps, seed)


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
    row |= _reference_costs(str(signature.tests), source)
    if row["low"] <= ALLOWED:
        return row, None
    wrong = f"accepted a {source.eps:g}-far input" if source.far else "rejected a member"
    reason = f"it {wrong} in {row['errors']} of {row['trials']} trials; 1 in 3 is allowed"
    return row, Lapse(source, None, Breach(RATE, reason, calls))


def rate_row(source: Source, calls: Sequence[Call], accepts: Sequence[object]) -> Json:
    """The error rate of some calls with its bounds, and their mean cost."""
    errors, trials = sum(bool(accept) == source.far for accept in accepts), len(calls)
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
    }


def smallest(implementation: Implementation, signature: Signature, lapse: Lapse) -> Lapse:
    """The same breach of a single trial at a smaller n, where the family has one that shows it."""
    source = lapse.source
    if lapse.trial is None or lapse.breach.kind == HANG or source.family in SPECIMENS:
        return lapse
    n = max(FAMILIES[source.family].min_n, 4)
    while n < source.n:
        implementation.reset()
        again = run_trial(implementation, signature, replace(source, n=n), lapse.trial)
        if isinstance(again, Lapse) and lapse.breach.same_as(again.breach):
            return again
        n *= 2
    return lapse


def _reference_costs(kind: str, source: Source) -> Json:
    instances = enumerate(map(source.instance, range(REFERENCE_TRIALS)))
    try:
        outcomes = [
            run_tester(i.oracle, i.sample, i.n, kind=kind, eps=source.eps, seed=source.seed_of(t))
            for t, i in instances
        ]
    except OverBudget:
        return {"reference_queries": None, "reference_samples": None}
    return {
        "reference_queries": round(fmean(outcome.queries for outcome in outcomes)),
        "reference_samples": round(fmean(outcome.samples for outcome in outcomes)),
    }
