"""The stored form of a failure, and running one again. It holds data, and never a command."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import cycle, islice
from typing import Any

from dlaudit.conform.cases.case import Case
from dlaudit.conform.cases.procedure import Signature
from dlaudit.conform.cases.values import Many
from dlaudit.conform.procedures import PROCEDURES, SIGNATURES
from dlaudit.conform.procedures.specimens import SPECIMENS
from dlaudit.conform.procedures.testers import FAMILIES, LARGEST_ORDER
from dlaudit.conform.search import rates
from dlaudit.conform.search.finding import Finding, recur
from dlaudit.conform.search.judge import PROMISE, Breach, Judge, acceptable
from dlaudit.conform.transport.calls import Call, Checked, Implementation, Mishap
from dlaudit.conform.transport.remote import NoGreeting
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dlaudit.spec.build_sketch import OWED_TO
from dltest.errors import InputError
from dltest.oracles import printable, show
from dltest.run import proximity, whole_number

FORMAT, VERSION = "dlaudit-failure", 1
START = "start"
"""Stands for the procedure when a program fails before it names any."""
KEPT_QUERIES, KEPT_ANSWERS = 200, 4
LONGEST_TIMEOUT = 86_400
INCONCLUSIVE = (
    "it passes now, but so it did from a fresh start when this was saved. The failure needs "
    "earlier calls or chance, so run conform again"
)


@dataclass(frozen=True)
class Header:
    """The options under which a failure was found, which a replay needs too."""

    identical: bool
    timeout: float
    same_answers: bool = False

    def of(self, signature: Signature | None, breach: Breach, n: int) -> Json:
        """The fields that every witness has."""
        return {
            "format": FORMAT,
            "schema": VERSION,
            "procedure": signature.name if signature else START,
            "result": OWED_TO.get(breach.clause or "") or (signature and signature.result),
            "clause": breach.clause,
            "kind": breach.kind,
            "reason": breach.reason,
            "detail": breach.detail,
            **asdict(self),
            "calls": [_dump_call(call, signature, n) for call in breach.calls],
        }


def of_start(header: Header, call: Call) -> Json:
    """The witness of a program that did not greet us."""
    assert call.mishap
    return header.of(None, Breach(call.mishap.kind, call.mishap.reason, [call]), 0)


def of_finding(header: Header, finding: Finding) -> Json:
    """The witness of a single procedure, with a few of the answers that would be right."""
    case = finding.case
    found = islice((finding.breach.kind == PROMISE and acceptable(case)) or (), KEPT_ANSWERS)
    right = [case.procedure.answer.dump(answer, case.n) for answer in found]
    rest = {"correct": right, "before": [c.dump() for c in finding.before]}
    witness = header.of(case.procedure, finding.breach, case.n) | case.dump()
    return witness | rest | {"recurs": finding.recurs}


def of_lapse(header: Header, signature: Signature, lapse: rates.Lapse) -> Json:
    """The witness of a whole tester."""
    trial = {"instance": asdict(lapse.source), "trial": lapse.trial, "recurs": lapse.recurs}
    return header.of(signature, lapse.breach, lapse.source.n) | trial | {"error": lapse.error}


@dataclass(frozen=True)
class Saved:
    """A failure read back and checked. It has no subject if the program did not start."""

    header: Header
    signature: Signature | None
    subject: Finding | rates.Lapse | None

    def rerun(self, implementation: Implementation | None) -> Json | None:
        """The witness of the failure as it is now, if any. With no code, judge the record again.

        Raises `Undecided` if a pass shows nothing.
        """
        subject, signature = self.subject, self.signature
        if implementation is None:
            if subject is None:
                raise InputError("the program did not start; give its command to try again")
            implementation = _Recording(subject.breach.calls)
            subject = replace(subject, before=()) if isinstance(subject, Finding) else subject
        try:
            names = implementation.names
        except NoGreeting as silence:
            if subject:
                raise InputError(f"the program did not start: {silence.call.mishap}") from None
            return of_start(self.header, silence.call)
        if subject is None or signature is None:
            return None
        if signature.name not in names:
            raise InputError(f"the implementation does not define {signature.name}")
        if isinstance(subject, Finding):
            judge = Judge(implementation, self.header.identical, self.header.same_answers)
            if breach := recur(judge, subject):
                return of_finding(self.header, replace(subject, breach=breach))
        elif lapse := rates.again(implementation, signature, subject):
            return of_lapse(self.header, signature, lapse)
        if not subject.recurs and not isinstance(implementation, _Recording):
            raise Undecided(INCONCLUSIVE)
        return None


def load(witness: Json) -> Saved:
    """Read a witness, and insist that its input is one that the promise covers."""
    if (schema := witness.get("schema")) != VERSION:
        raise InputError(f"the failure has schema {show(schema)}, and this dlaudit reads {VERSION}")
    try:
        return _load(witness)
    except KeyError as field:
        raise InputError(f"the failure has no field {printable(str(field))[:80]}") from None
    except (TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise InputError(f"the failure cannot be used: {printable(str(error))[:200]}") from None


def _load(witness: Json) -> Saved:
    same_answers, recurs = bool(witness.get("same_answers")), bool(witness.get("recurs", True))
    header = Header(bool(witness["identical"]), float(witness["timeout"]), same_answers)
    if not 0 < header.timeout <= LONGEST_TIMEOUT:
        raise ValueError(f"its timeout must be above 0 and at most {LONGEST_TIMEOUT}")
    if witness["procedure"] == START:
        return Saved(header, None, None)
    if not (signature := SIGNATURES.get(witness["procedure"])):
        raise ValueError(f"there is no procedure {show(witness['procedure'])}")
    if signature.tests:
        source, trial = _load_source(witness["instance"], signature.tests), witness["trial"]
        trial = None if trial is None else whole_number("trial", trial, least=0)
        breach = _load_breach(witness, signature, source.n)
        error = rates.allowed_error(witness.get("error", rates.ALLOWED))
        return Saved(header, signature, rates.Lapse(source, trial, breach, recurs, error))
    case, *before = map(load_case, (witness, *witness["before"]))
    breach = _load_breach(witness, signature, case.n)
    return Saved(header, signature, Finding(case, breach, before, recurs))


def load_case(stored: Json) -> Case:
    """A case that its procedure's promise covers."""
    case = Case.load(PROCEDURES[stored["procedure"]], stored)
    if not case.is_legal:
        raise ValueError(f"{case.procedure.cited} promises nothing for its input")
    return case


def _load_source(stored: Json, kind: str) -> rates.Source:
    name, n, eps = stored["family"], whole_number("n", stored["n"], 1), proximity(stored["eps"])
    if specimen := SPECIMENS.get(name):
        fits = (specimen.kind, specimen.n, specimen.eps) == (kind, n, eps)
    else:
        fits = name in FAMILIES and kind in FAMILIES[name].kinds and FAMILIES[name].allows(n, eps)
    if not fits or n > LARGEST_ORDER:
        raise ValueError(f"{show(name)} has no such instance for this tester")
    return rates.Source(name, n, eps, whole_number("seed", stored["seed"], least=0))


def _load_breach(witness: Json, signature: Signature, n: int) -> Breach:
    if not (calls := [_load_call(stored, signature, n) for stored in witness["calls"]]):
        raise ValueError("it records no call")
    return Breach(str(witness["kind"]), "", calls)


def _dump_call(call: Call, signature: Signature | None, n: int) -> Json:
    mishap = call.mishap and {"kind": call.mishap.kind, "reason": call.mishap.reason}
    kept = min(KEPT_QUERIES, max(10, 10**6 // max(n, 1)))
    return {
        "asked": Many(signature.query).dump(call.asked[:kept], n) if signature else [],
        "queries": call.queries,
        "samples": call.samples,
        "answer": signature.answer.dump(call.answer, n) if signature and not mishap else None,
        "mishap": mishap,
        "exchange": call.exchange if mishap else [],
        "printed": call.printed,
    }


def _load_call(stored: Json, signature: Signature, n: int) -> Call:
    counts = (whole_number(name, stored[name], least=0) for name in ("queries", "samples"))
    call = Call(Many(signature.query).load(stored["asked"], n), next(counts), next(counts))
    if mishap := stored["mishap"]:
        call.mishap = Mishap(str(mishap["kind"]), printable(str(mishap["reason"]))[:600])
    else:
        call.answer = signature.answer.load(stored["answer"], n)
    return call


class _Recording:
    """An implementation that does what the record says, call after call."""

    timeout = 0.0
    notes: Sequence[str] = ()
    names: Collection[str] = SIGNATURES.keys()

    def __init__(self, calls: Sequence[Call]) -> None:
        self._calls = cycle(calls)

    def call(self, signature: Signature, arguments: Sequence[Any], oracles: Checked) -> Call:
        return next(self._calls)

    def reset(self) -> None:
        pass
