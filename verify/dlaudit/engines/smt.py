"""The SMT engine: run a claim on unknowns, ask a solver about each of its conclusions, and confirm
a pass on plain values."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations, islice
from random import Random
from typing import Any

from dlaudit.engines.assertions import Crashed, Fault, Undecided, attempt
from dlaudit.engines.base import Claim, Json, Settings, Tally, Verdict
from dlaudit.engines.exact import any_size
from dlaudit.engines.runs import (
    Again,
    Concrete,
    bound_to,
    checked_python,
    opening_tally,
    picking,
    shrink,
)
from dlaudit.engines.solvers import (
    Irrational,
    Model,
    cvc5_is_satisfiable,
    z3_context,
    z3_model,
    z3_samples,
)
from dlaudit.engines.state import State
from dlaudit.engines.symbolic import Symbolic
from dlaudit.engines.terms import Term, text_of

UNROLLED = (6, 16)
"""Models are sought where each range of a quantifier is at most this long, the shorter first."""
QUANTIFIED_STEPS = 30_000_000
"""What Z3 may spend on a conclusion with quantifiers. Without a limit it may search for ever."""
GUESSES, MOST_WISHES = 60, 40


@dataclass(frozen=True)
class Smt:
    """Decide a claim over unknowns. It earns `PROVED` only if its formula has no bound in it."""

    success: Verdict
    name: str = "smt"

    @any_size()
    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        state = State(claim, lasting=settings.thorough)
        tally = opening_tally(state) if settings.thorough else Tally()
        formula = Formula(bound_to(claim, case), state, settings, tally)
        with checked_python(state, thorough=settings.thorough):
            values = formula.counterexample(is_sampled=True)
        if values is not None:
            tally.counterexample = shrink({"values": values}, nearer_zero, formula.replay)
        return tally

    @any_size()
    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        formula = Formula(bound_to(claim, case), State(claim), Settings(), Tally())
        return formula.replay(counterexample)


class Formula:
    """A claim as a formula: on one case, or on one path of the explorer. It adds to `tally`."""

    def __init__(
        self,
        body: Callable[[], None],
        state: State,
        settings: Settings,
        tally: Tally,
        choices: Sequence[int] | None = None,
    ) -> None:
        self._body, self._settings, self._tally, self._choices = body, settings, tally, choices
        self._fresh = partial(state.fresh, uncached=True)
        self._is_exact: bool | None = None

    @cached_property
    def _context(self) -> Any:
        """One serves all its scripts, since it costs more than most of them do."""
        return z3_context()

    def counterexample(self, *, is_sampled: bool) -> Json | None:
        """Values on which a conclusion fails. Only a sampled pass is confirmed on many values."""
        whole = small = self._written(None)
        for length in UNROLLED if whole.has_quantifiers else [None]:
            small = self._written(length) if length else whole
            if (values := self._refuted(small)) is not None:
                return values
            if model := self._solve("a case that meets the hypotheses", small.script(True)):
                break
        if small is not whole:
            try:
                values = self._refuted(whole, rlimit=QUANTIFIED_STEPS)
            except Undecided:
                if (values := self._refuted(self._written(UNROLLED[-1]))) is None:
                    raise
            if values is None and not model:
                model = self._solve("any case", whole.script(True), rlimit=QUANTIFIED_STEPS)
            if values is not None:
                return values
        tally, is_met = self._tally, bool(model and whole.goals)
        if model and is_met:
            tally.cases += len(whole.goals) if self._choices is None else 1
            for label, condition in small.branches:
                if label not in tally.reached and self._solve(
                    f"branch: {label}", small.script(condition)
                ):
                    tally.reached.append(label)
            for note, premises in small.premises.items():
                if tally.notes.get(note, True):
                    whole.notes[note] = not z3_model(small.script(_some(premises)))
            self._confirm(model, must_conclude=True)
            if self._settings.thorough and is_sampled:
                for sample in z3_samples(small.script(True), _corners(small)):
                    self._confirm(sample, must_conclude=True)
                for seed in range(GUESSES):
                    self._confirm(partial(_guess, Random(seed), seed % 4), must_conclude=False)
        whole.hand_in_notes(tally, is_met=is_met)
        return None

    def replay(self, counterexample: Json) -> Json | None:
        """Run the claim on the values of a counterexample, with no solver."""
        if self._is_exact is None:
            with suppress(Fault):
                self._written(None)
        with self._fresh():
            failure = attempt(self._plain(Concrete, counterexample["values"], None), self._body)
        if failure and failure.get("crash"):  # The hypotheses may not have been stated yet.
            raise Crashed(f"on these values the claim {failure['message']}")
        return failure

    def _written(self, unrolled: int | None) -> Symbolic:
        run = Symbolic(self._settings, picking(self._choices), unrolled)
        with self._fresh():
            if failure := attempt(run, self._body):
                raise Fault(f"the formula could not be built: it {failure['message']}")
        self._tally.figures |= run.figures
        self._is_exact = run.needs_exact
        return run

    def _plain(self, kind: type[Concrete], values: Json, model: Model | None) -> Any:
        return kind(
            self._settings.seed, self._choices, values, model, is_exact=bool(self._is_exact)
        )

    def _refuted(self, run: Symbolic, **options: Any) -> Json | None:
        for message, script, known in run.goals:
            if model := self._solve(f"a case where {message}", script, rounded=True, **options):
                values: Json = {}
                if self._settings.thorough and "Real" not in run.unknowns.values():
                    numbers = [
                        t for t, sort in islice(run.unknowns.items(), known) if sort == "Int"
                    ]
                    small = [f"(<= 0 {text} 12)" for text in numbers[:MOST_WISHES]]
                    model = next(z3_samples(script, [small]), model)
                with self._fresh():
                    attempt(self._plain(Concrete, values, model), self._body)
                self._tally.cases += 1
                run.hand_in_notes(self._tally, is_met=True)
                return values
        return None

    def _confirm(self, model: Model, *, must_conclude: bool) -> None:
        with self._fresh(), suppress(Irrational):
            self._plain(Again, {}, model).confirm(self._body, must_conclude=must_conclude)

    def _solve(self, sought: str, script: str, **options: Any) -> Model | None:
        model, tally = z3_model(script, self._context, **{"rounded": False} | options), self._tally
        status = "sat" if model else "unsat"
        tally.add(Tally(work={"z3 obligations": 1}))
        if self._settings.cross_check:
            if cvc5_is_satisfiable(script) != bool(model):
                raise Fault(f"Z3 and cvc5 disagree on whether there is {sought}: Z3 says {status}")
            tally.add(Tally(work={"cvc5 obligations": 1}))
        if self._settings.export:
            tally.export(sought, status, script)
        return model


def _some(terms: Sequence[Term]) -> Term:
    return Term(f"(or false {' '.join(term.text for term in terms)})", "Bool")


def _corners(run: Symbolic) -> list[list[str]]:
    """Features for models to have: all values alike, all apart, two equal, a premise true."""
    terms = [Term(text, sort) for text, sort in islice(run.unknowns.items(), MOST_WISHES)]

    def valued(value: Callable[[int], int]) -> list[str]:
        wanted = [(term, value(place)) for place, term in enumerate(terms)]
        return [
            f"(= {t.text} {text_of(v % 2 == 1 if t.sort == 'Bool' else v, t.sort)})"
            for t, v in wanted
        ]

    equal = [f"(= {a.text} {b.text})" for a, b in combinations(terms, 2) if a.sort == b.sort]
    equal = equal[:MOST_WISHES]
    premises = [_some(each).text for each in run.premises.values()]
    ramps = [(0, 0), (1, 0), (-1, 0), (1, 1), (len(terms), -1), (-3, 2), (300, 1)]
    return [
        *(valued(partial(lambda a, b, place: a + b * place, *ramp)) for ramp in ramps),
        *([each] for each in equal),
        *([premise, *rest] for premise in premises for rest in ([], equal)),
        equal,
    ]


def _guess(rng: Random, reach: int, _: str, sort: str, __: object) -> bool | int | Fraction:
    """A small value, chosen with no regard to the formula's hypotheses."""
    value = rng.randint(-(reach // 2), reach)
    return value % 2 == 1 if sort == "Bool" else value if sort == "Int" else Fraction(value, 2)


def nearer_zero(counterexample: Json) -> Iterator[Json]:
    """An unknown that is left out is 0, or false."""
    values = counterexample.get("values", {})
    if not all(values.values()):
        yield counterexample | {"values": {k: v for k, v in values.items() if v}}
    yield from (
        counterexample | {"values": {k: v for k, v in values.items() if k != label}}
        for label in values
    )
    for label, value in values.items():
        if type(value) is int and abs(value) > 1:
            yield counterexample | {"values": values | {label: int(Fraction(value, 2))}}
            if abs(value) <= 16:
                yield counterexample | {
                    "values": values | {label: value - (1 if value > 0 else -1)}
                }
