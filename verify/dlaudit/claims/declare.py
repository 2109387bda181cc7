"""`@claim`, and the engines that a claim can name."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from graphlib import CycleError, TopologicalSorter
from inspect import getdoc
from typing import Any, Literal, TypeAlias, TypeVar, get_args

from dlaudit.catalogue import results
from dlaudit.engines.base import Claim, Engine, Json, Verdict
from dlaudit.engines.crashes import calling_line
from dlaudit.engines.deciders import Functions
from dlaudit.engines.paths import Paths
from dlaudit.engines.smt import Smt
from dlaudit.prose import Prose
from dltest.errors import InputError
from dltest.oracles import show

MONOTONE_LISTS = Paths(Functions.MONOTONE_LISTS)
"""The claim's first argument ranges over every monotone list."""
DECISION_LISTS = Paths(Functions.DECISION_LISTS)
"""The claim's first argument ranges over every decision list. Each case must have an `n`."""
ALL_FUNCTIONS = Paths(Functions.ALL)
"""The claim's first argument ranges over every Boolean function."""
EXACT = Paths(None, "exact")
"""Enumeration, exact arithmetic or rigorous intervals, in plain Python."""
TRIALS = Paths(None, "trials", Verdict.SUPPORTED)
"""Seeded trials through `require_rate`."""
NUMERIC = Paths(None, "numeric", Verdict.SUPPORTED)
"""Evidence at chosen points, where the statement is about all of them."""
CITED = Paths(None, "none", Verdict.CITED)
"""Nothing runs."""
SMT = Smt(Verdict.HOLDS)
"""A formula for each case of a bounded scope."""
PROOF = Smt(Verdict.PROVED)
"""A formula that covers every size."""

Reading: TypeAlias = Literal["printed", "repaired", "stronger"]
Part: TypeAlias = Literal["statement", "proof"]
Subject: TypeAlias = Literal["paper", "fidelity", "self"]
Cases: TypeAlias = Callable[..., Iterable[Json]]
Range: TypeAlias = tuple[int, int | None]
"""The least and the greatest value of a bound. None is no limit."""
C = TypeVar("C", bound=Claim)
_POWER_IN_FORMULA = re.compile(r"\^(-?\w+)(?=[^$]*\$(?:[^$]*\$[^$]*\$)*[^$]*$)")
_ONE_VALUE = re.compile(r"(?<![\w^])(from )?((\d[\d^]*)\$?) to (?:\$\3\$|\3(?![\w^]))")


@dataclass(frozen=True)
class Check:
    """A claim with all that is needed to run it and to report it. See `claim`."""

    id: str
    result: str
    claim: Claim
    engine: Engine
    scope: str
    bounds: Mapping[str, tuple[int, int]]
    cases: Cases
    reading: Reading
    part: Part
    subject: Subject
    expected: Verdict
    reaches: Sequence[str]
    covers: Sequence[Callable[..., object]]
    erratum: str | None
    clauses: Sequence[str]
    given: Sequence[str]
    needs: Sequence[str] | None
    promises: Sequence[str]
    legal: Mapping[str, Range]
    aliases: Sequence[str]
    own: str | None = None
    """The file and line of a user's own claim."""

    @property
    def needs_lean(self) -> bool:
        """Whether it is a proof in Lean, which runs only when asked for."""
        return self.engine.name == "lean"

    @property
    def statement(self) -> str:
        """The first paragraph of the claim's docstring."""
        text = " ".join((getdoc(self.claim) or "").split("\n\n")[0].split())
        return text if self.own else Prose(text)

    def scope_at(self, bounds: Mapping[str, int]) -> str:
        """What a run with these bounds covers, in words.

        Braces in a scope are its fields, so ours write a power such as $2^-13$ without them. A
        range that the bounds shrink to one value is given as that value.
        """
        text = self.scope.format(**bounds)
        if self.own:
            return text
        text = _ONE_VALUE.sub(lambda same: ("equal to " if same[1] else "") + same[2], text)
        return Prose(_POWER_IN_FORMULA.sub(r"^{\1}", text))

    @property
    def known_clauses(self) -> list[str]:
        """The clauses that a failure can be told apart by: its own and those of its result."""
        result = results().get(self.result)
        return [*self.clauses, *self.promises, *(result.clauses if result else ())]

    @property
    def basis(self) -> str | None:
        """What a proof is about: our "code", a "model" of it, or "mathematics" alone."""
        if self.engine.success is not Verdict.PROVED:
            return None
        return getattr(self.engine, "basis", "code" if self.covers else "mathematics")

    def bounds_at(self, *, deep: bool = False) -> dict[str, int]:
        """The bounds of the default run or of the deep one."""
        return {name: pair[deep] for name, pair in self.bounds.items()}

    def span(self, bound: str) -> Range:
        """The values of a bound at which the check has a case, and still means what it says."""
        (least, most), usual = self.legal[bound], self.bounds_at()

        def has_a_case(value: int) -> bool:
            try:
                return any(True for _ in self.cases(**usual | {bound: value}))
            except Exception:  # The run reports this, with its place.
                return True

        return least + bisect_left(range(least, usual[bound]), True, key=has_a_case), most

    def allows(self, bound: str, value: int) -> bool:
        """Whether a value is in the `span` of a bound."""
        least, most = self.span(bound)
        return least <= value and (most is None or value <= most)

    def range_of(self, bound: str) -> str:
        """The legal values of a bound, in words."""
        least, most = self.span(bound)
        return f"{least:,} or more" if most is None else f"{least:,} to {most:,}"


DECLARED: dict[str, Check] = {}
"""The audit's checks, which are those that our own modules declare."""
OWN: list[Check] = []
"""Users' checks. They never count toward a result of the paper."""


def one_case(**bounds: int) -> list[Json]:
    """The claim runs once, with the bounds as its arguments."""
    return [{**bounds}]


def claim(
    id: str,
    engine: Engine,
    *,
    scope: str,
    bounds: Mapping[str, tuple[int, int]] | None = None,
    cases: Cases = one_case,
    reading: Reading = "printed",
    part: Part = "statement",
    subject: Subject = "paper",
    refuted: bool = False,
    reaches: Sequence[str] = (),
    covers: Sequence[Callable[..., object]] = (),
    erratum: str | None = None,
    clauses: Sequence[str] = (),
    given: Sequence[str] = (),
    needs: Sequence[str] | None = None,
    legal: Mapping[str, Range] | None = None,
    aliases: Sequence[str] = (),
) -> Callable[[C], C]:
    """Declare a check. The function is returned as it is, so declarations can be stacked.

    Args:
        id: "RESULT/name", such as "4.3/representative", or a user's own, such as "mine/union".
        scope: what is covered, in words, with a `{field}` for each bound.
        bounds: for each bound, its value in the default run and in the deep one.
        cases: maps the bounds to the claim's keyword arguments, as JSON, smallest first. It
            must be lazy, since users set bounds. A case is the unit of parallel work.
        reading: the paper's words, their repair, or a claim that the paper does not make.
        part: whether this is the result itself or a step of its proof.
        subject: what it is about: the paper; whether our code does what the printed lines say
            ("fidelity"); or our own additions ("self"), which count towards no result.
        refuted: whether a counterexample is expected. The verdict is computed either way.
        reaches: labels that `reach` must mark, or the check is vacuous.
        covers: the shipped functions that it runs.
        erratum: the catalogue entry that it shows or repairs.
        clauses: the clauses of its result that it decides in full, within its scope.
        given: the ids of checks whose conclusions it assumes. It is never stronger than they are.
        needs: the only clauses of those checks that it assumes. By default it assumes them all.
        legal: the range of each bound. By default it starts where `up_to` does, or else at 1.
        aliases: the released ids of checks whose whole work this one now does.
    """
    _require_usable(id, engine, scope, bounds or {}, cases, legal or {})
    promises = getattr(engine, "promises", ())
    lists = {"reaches": reaches, "clauses": clauses, "given": given, "aliases": aliases}
    lists |= {"needs": getattr(engine, "needs", needs or ()), "promises": promises}
    for name, words in lists.items():
        if isinstance(words, str | Iterator) or not all(isinstance(word, str) for word in words):
            raise InputError(f"{name} must be a list of strings, not {show(words)}")
    choices = ("reading", reading, Reading), ("part", part, Part), ("subject", subject, Subject)
    for name, word, kind in choices:
        if word not in get_args(kind):
            raise InputError(f"{name} must be {' or '.join(get_args(kind))}, not {show(word)}")

    if engine.name == "source":  # A proof rests on what it uses, however it is declared.
        proof: Any = engine
        given, needs = [*(used.id for used in proof.uses), *given], proof.needs
        if proof.if_it_returns not in (False, True):
            raise InputError(f"if_it_returns must be a bool, not {show(proof.if_it_returns)}")
        scope += "; if it returns" if proof.if_it_returns else ""

    def declare(function: C) -> C:
        check = Check(
            id=id,
            result=id.split("/")[0],
            claim=function,
            engine=engine,
            scope=scope,
            bounds=bounds or {},
            cases=cases,
            reading=reading,
            part=part,
            subject=subject,
            expected=Verdict.REFUTED if refuted else engine.success,
            reaches=reaches,
            covers=covers,
            erratum=erratum,
            clauses=clauses,
            given=given,
            needs=needs,
            promises=promises,
            aliases=aliases,
            legal={**legal_ranges(cases, bounds or {}), **(legal or {})},
            own=calling_line(),
        )
        if check.own:
            OWN.append(check)
        elif DECLARED.setdefault(id, check) is not check:
            raise ValueError(f"two checks have the id {id}")
        return function

    return declare


fidelity = partial(claim, subject="fidelity", part="proof")
"""Declare a check that our code does what the printed lines say."""


def _require_usable(
    id: str,
    engine: Engine,
    scope: str,
    bounds: Mapping[str, tuple[int, int]],
    cases: Cases,
    legal: Mapping[str, Range],
) -> None:
    # An id becomes part of a file name and of a command.
    if not isinstance(id, str) or not re.fullmatch(r"\w[\w.-]{,79}(/[\w.-]{1,80})?", id, re.ASCII):
        raise InputError(f'an id is like "mine/union", in letters, digits and -._, not {show(id)}')
    if not all(hasattr(engine, part) for part in ("name", "run", "replay", "success")):
        raise InputError(f"the engine must be one such as MONOTONE_LISTS, not {show(engine)}")
    for name, pair in bounds.items():
        if not _is_pair(pair) or not all(type(value) is int and value >= 0 for value in pair):
            raise InputError(f"the bound {name} must be (default, deep), two whole numbers")
    if bounds and engine is PROOF:
        raise InputError("PROOF is for every size, so it takes no bounds: use SMT")
    if not callable(cases):
        raise InputError("cases must be a function of the bounds, such as up_to(k=2)")
    for name in [*(cases.least if isinstance(cases, _UpTo) else ()), *legal]:
        if name not in bounds:
            raise InputError(f"{name} is not one of the bounds")
    if not all(map(_is_pair, legal.values())):
        raise InputError("a legal range is (least, greatest), with None for no limit")
    try:
        scope.format(**dict.fromkeys(bounds, 1))
    except (LookupError, ValueError, AttributeError, TypeError):
        raise InputError("scope must be text in which each {field} is a bound") from None


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def require_grounded(checks: Mapping[str, Check]) -> None:
    """Refuse a check that is given what does not exist, what is false, or in the end itself."""
    require_own_lemmas(checks)
    for check in checks.values():
        for id in check.given:
            if id not in checks or checks[id].expected is Verdict.REFUTED:
                what = f"{check.id} is given {id}, which is no check expected to pass"
                raise InputError(f"{check.own}: {what}" if check.own else what)
        offered = {name for id in check.given for name in checks[id].known_clauses}
        if unknown := {*(check.needs or ())} - offered:
            what = f"{check.id} needs the clause '{min(unknown)}', which none of its givens has"
            raise InputError(f"{check.own}: {what}" if check.own else what)
    try:
        TopologicalSorter({id: check.given for id, check in checks.items()}).prepare()
    except CycleError as error:
        raise InputError(f"these checks rest on each other: {', '.join(error.args[1])}") from None


def require_own_lemmas(checks: Mapping[str, Check]) -> None:
    """A verdict is looked up by its id. So a proof that is used must be the check of that id."""
    for check in checks.values():
        for used in getattr(check.engine, "uses", ()):
            found = checks.get(used.id) or DECLARED.get(used.id)
            if not found or found.engine is not used:
                what = f"{check.id} uses a proof that is not the check {used.id}"
                raise InputError(f"{check.own or (found and found.own)}: {what}")


def legal_ranges(cases: Cases, bounds: Mapping[str, tuple[int, int]]) -> dict[str, Range]:
    """The ranges that bounds have unless their check says otherwise."""
    least = cases.least if isinstance(cases, _UpTo) else {}
    return {name: (least.get(name, min(1, *pair)), None) for name, pair in bounds.items()}


def up_to(**least: int) -> Cases:
    """Cases with each named bound running from its least value; other bounds pass as they are.

    >>> list(up_to(k=2)(k=3, trials=9))
    [{'k': 2, 'trials': 9}, {'k': 3, 'trials': 9}]
    """
    return _UpTo(least)


@dataclass(frozen=True)
class _UpTo:
    least: dict[str, int]

    def __call__(self, **bounds: int) -> Iterator[Json]:
        room = [bounds[name] - start for name, start in self.least.items()]
        for total in range(sum(room) + 1):
            for steps in _spread(total, room):
                starts = zip(self.least.items(), steps, strict=True)
                yield bounds | {name: start + step for (name, start), step in starts}


def _spread(total: int, room: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """The ways to write `total` as a sum whose i-th term is from 0 to `room[i]`."""
    if not room:
        yield from [()] * (total == 0)
        return
    for first in range(max(0, total - sum(room[1:])), min(total, room[0]) + 1):
        yield from ((first, *rest) for rest in _spread(total - first, room[1:]))
