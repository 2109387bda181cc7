"""A whole run: every procedure that an implementation defines, through every stage."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from dlaudit.conform.cases.procedure import Procedure, Signature
from dlaudit.conform.failures import Header, of_finding, of_lapse, of_start
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.procedures.testers import LARGEST_LIST, LARGEST_ORDER
from dlaudit.conform.search import rates
from dlaudit.conform.search.core_rates import core_sources, measure_core
from dlaudit.conform.search.finding import Search
from dlaudit.conform.search.generated import generated_cases
from dlaudit.conform.search.judge import Judge
from dlaudit.conform.transport.calls import Implementation
from dlaudit.conform.transport.remote import NoGreeting
from dlaudit.definitions import known_names
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dltest.errors import InputError
from dltest.oracles import show
from dltest.run import proximity, whole_number

CONFORMS, FAILS, UNDECIDED = "conforms", "fails", "undecided"
Progress: TypeAlias = Callable[[str], object]
Outcome: TypeAlias = tuple[Json, Json | None]
"""A procedure's record, and the witness of its failure."""


@dataclass(frozen=True)
class Options:
    """The flags of `dlaudit conform`."""

    identical: bool = False
    only: Sequence[str] = ()
    seed: int = 0
    examples: int = 200
    timeout: float = 5
    n: int | None = None
    eps: float = 0.2
    same_answers: bool = False
    error: float = rates.ALLOWED

    def __post_init__(self) -> None:
        if self.n is not None and whole_number("n", self.n, 10) > LARGEST_ORDER:
            raise InputError(f"n must be from 10 to {LARGEST_ORDER:,}")
        if not 0.01 <= proximity(self.eps) <= 0.25:
            raise InputError(f"eps must be from 0.01 to 0.25, not {self.eps}")


def conform(
    implementation: Implementation, options: Options, progress: Progress = lambda stage: None
) -> Json:
    """The result that `--json` prints. `conforms` is None if nothing fails but not all passes."""
    session = _Session(
        Judge(implementation, options.identical, options.same_answers), options, progress
    )
    try:
        signatures = [SIGNATURES[name] for name in chosen(implementation, options.only)]
        if (options.n or 0) > LARGEST_LIST and not all(each.order for each in signatures):
            raise InputError(f"n must be at most {LARGEST_LIST:,}, except for orders alone")
        checked = list(map(session.check, signatures))
        witnesses = [witness for _, witness in checked if witness]
    except NoGreeting as silence:
        checked, witnesses = [], [of_start(session.header, silence.call)]
    undecided = any(record["verdict"] == UNDECIDED for record, _ in checked)
    return {
        "conforms": False if witnesses else None if undecided else True,
        "identical": options.identical,
        "same_answers": options.same_answers,
        "seed": options.seed,
        "error": options.error,
        "notes": list(implementation.notes),
        "procedures": [record for record, _ in checked],
        "failures": list(map(failure_record, witnesses)),
    }


def failure_record(witness: Json) -> Json:
    """An item of `failures` in the JSON."""
    return {name: witness[name] for name in ("procedure", "result", "reason")} | {
        "witness": witness
    }


def chosen(implementation: Implementation, only: Sequence[str]) -> list[str]:
    """The names in `only`, which must all be defined, or else every name that is."""
    for name in only:
        if name not in SIGNATURES:
            hint = known_names([name], SIGNATURES)
            raise InputError(f"there is no procedure {show(name)}. {hint}")
        if name not in implementation.names:
            missing = f"the implementation does not define {name} itself."
            raise InputError(" ".join([missing, *implementation.notes]))
    return [name for name in implementation.names if name in only or not only]


@dataclass(frozen=True)
class _Session:
    judge: Judge
    options: Options
    progress: Progress

    @property
    def header(self) -> Header:
        return Header(self.options.identical, self.options.timeout, self.options.same_answers)

    def check(self, signature: Signature) -> Outcome:
        if isinstance(signature, Procedure):
            record, witness = self._procedure(signature)
        else:
            record, witness = self._tester(signature)
        if witness:
            self.judge.restart()
        verdict = FAILS if witness else UNDECIDED if record.get("undecided") else CONFORMS
        result = witness["result"] if witness else signature.result
        named = {"procedure": signature.name, "result": result, "verdict": verdict}
        return named | record, witness

    def _procedure(self, procedure: Procedure) -> Outcome:
        options, rows = self.options, list[Json]()
        search = Search(self.judge, procedure, options.seed)
        self.progress(procedure.name)
        drawn = generated_cases(procedure, options.examples, options.seed)
        finding = search.try_small() or search.try_edges() or search.try_large(drawn)
        for source in core_sources(procedure.name, options.n, options.eps, options.seed):
            if not finding:
                row, finding = measure_core(search, source)
                rows += [row] if row else []
        witness = of_finding(self.header, finding) if finding else None
        return search.record() | {"rates": rows}, witness

    def _tester(self, signature: Signature) -> Outcome:
        options, implementation, rows = self.options, self.judge.implementation, list[Json]()
        record: Json = {"rates": rows, "error": options.error, "undecided": None}
        try:
            for source in rates.sources(str(signature.tests), options.n, options.eps, options.seed):
                self.progress(f"{signature.name} on {source.family}, n = {source.n}")
                row, lapse = rates.measure(implementation, signature, source, options.error)
                rows += [row] if row else []
                if lapse:
                    lapse = rates.smallest(implementation, signature, lapse)
                    return record, of_lapse(self.header, signature, lapse)
            rates.require_settled(rows, options.error)
        except Undecided as reason:
            record["undecided"] = str(reason)
        return record, None
