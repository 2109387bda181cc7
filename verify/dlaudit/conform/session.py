"""A whole run: every procedure that an implementation defines, through every stage."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias

from dlaudit.conform import rates
from dlaudit.conform.boundaries import boundary_cases
from dlaudit.conform.calls import Implementation
from dlaudit.conform.core_rates import core_sources, measure_core
from dlaudit.conform.cores import CORES
from dlaudit.conform.failures import Header, of_finding, of_lapse, of_start
from dlaudit.conform.generated import generated_cases
from dlaudit.conform.judge import Judge
from dlaudit.conform.local import known_names
from dlaudit.conform.remote import NoGreeting
from dlaudit.conform.scopes import SCOPES
from dlaudit.conform.search import Search
from dlaudit.conform.signatures import SIGNATURES, Signature
from dlaudit.engines.assertions import Undecided
from dlaudit.engines.base import Json
from dltest.errors import InputError
from dltest.oracles import show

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


def conform(
    implementation: Implementation, options: Options, progress: Progress = lambda stage: None
) -> Json:
    """The result that `--json` prints. `conforms` is None if nothing fails but not all passes."""
    session = _Session(implementation, options, progress)
    try:
        checked = [
            session.check(SIGNATURES[name]) for name in _chosen(implementation, options.only)
        ]
        witnesses = [witness for _, witness in checked if witness]
    except NoGreeting as silence:
        checked, witnesses = [], [of_start(session.header, silence.call)]
    undecided = any(record["verdict"] == UNDECIDED for record, _ in checked)
    return {
        "conforms": False if witnesses else None if undecided else True,
        "identical": options.identical,
        "seed": options.seed,
        "procedures": [record for record, _ in checked],
        "failures": [
            {name: witness[name] for name in ("procedure", "result", "reason")}
            | {"witness": witness}
            for witness in witnesses
        ],
    }


def _chosen(implementation: Implementation, only: Sequence[str]) -> list[str]:
    for name in only:
        if name not in SIGNATURES:
            raise InputError(f"there is no procedure {show(name)}. {known_names([name])}")
        if name not in implementation.names:
            raise InputError(f"the implementation does not define {name}")
    return [name for name in implementation.names if name in only or not only]


@dataclass(frozen=True)
class _Session:
    implementation: Implementation
    options: Options
    progress: Progress

    @property
    def header(self) -> Header:
        return Header(self.options.identical, self.options.timeout)

    def check(self, signature: Signature) -> Outcome:
        record, witness = self._tester(signature) if signature.tests else self._procedure(signature)
        verdict = FAILS if witness else UNDECIDED if record.get("undecided") else CONFORMS
        named = {"procedure": signature.name, "result": signature.result, "verdict": verdict}
        return named | record, witness

    def _procedure(self, signature: Signature) -> Outcome:
        name, options = signature.name, self.options
        self.progress(name)
        search = Search(Judge(self.implementation, options.identical))
        large = chain(boundary_cases(name), generated_cases(name, options.examples, options.seed))
        finding = search.explore(name, SCOPES[name]()) or search.try_large(large)
        rows: list[Json] = []
        if name in CORES:
            for source in core_sources(name, options.n, options.eps, options.seed):
                if not finding:
                    row, finding = measure_core(search, name, source)
                    rows += [row] if row else []
        record = {
            "small_cases": search.paths,
            "large_cases": search.large,
            "queries": search.queries,
            "reference_queries": search.reference_queries,
            "rates": rows,
        }
        return record, of_finding(self.header, finding) if finding else None

    def _tester(self, signature: Signature) -> Outcome:
        options, rows = self.options, list[Json]()
        try:
            for source in rates.sources(str(signature.tests), options.n, options.eps, options.seed):
                self.progress(f"{signature.name} on {source.family}")
                row, lapse = rates.measure(self.implementation, signature, source)
                rows += [row] if row else []
                if lapse:
                    lapse = rates.smallest(self.implementation, signature, lapse)
                    return {"rates": rows, "undecided": None}, of_lapse(
                        self.header, signature, lapse
                    )
        except Undecided as reason:
            return {"rates": rows, "undecided": str(reason)}, None
        return {"rates": rows, "undecided": next(_unsettled(rows), None)}, None


def _unsettled(rows: Sequence[Json]) -> Iterator[str]:
    for row in rows:
        if row["high"] > rates.ALLOWED:
            yield f"{row['family']}: {row['errors']} errors in {row['trials']} are too close to 1/3"
