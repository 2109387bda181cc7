"""`@proof`: a check that holds for every size, on the source of the function that it names."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from dlaudit.claims.declare import claim
from dlaudit.claims.proof_inputs import PaperInputs
from dlaudit.engines.assertions import assume, charging, require_of
from dlaudit.engines.base import Claim
from dlaudit.engines.deciders import Functions
from dlaudit.engines.source import Proof
from dlaudit.engines.source.formulas import evaluated
from dlaudit.engines.source.hypotheses import words_of
from dlaudit.engines.source.path import Role, path
from dlaudit.engines.source.proofs import stated
from dlaudit.engines.source.values import snapshot
from dlaudit.spec.contract import ALL, LISTS, MONOTONE, QUERY_BOUND, Contract
from dlaudit.spec.ranks import is_list, is_monotone
from dltest.errors import InputError
from dltest.oracles import show

_IS_IN: dict[Functions, Callable[..., Any]] = {MONOTONE: is_monotone, LISTS: is_list}


@dataclass(frozen=True, eq=False, kw_only=True)
class _OfContract(Proof):
    """The contract gives the hypotheses and the conclusions, and the statement only the steps."""

    contract: Contract

    @property
    def first_clause(self) -> str:
        return self.contract.clauses[0].name

    def state(self, *arguments: Any) -> None:
        run, *given = arguments[0], *map(snapshot, arguments[1:])  # As they were given.
        assume(evaluated(self.contract.hypotheses, *given), words_of(self.contract.hypotheses))
        super().state(*arguments)
        if path().role is not Role.USE:
            path().stated.clear()  # Only the contract speaks for its clauses.
        answer, first = run.returned, self.contract.clauses[0].name
        for name, over, judge in self.contract.clauses:
            if name in (first, *self.promises):
                when = over is ALL or _IS_IN[over](given[0])
                clause = partial(evaluated, judge, *given, answer, when=when)
                charging(None if name == first else name, stated, clause)
        if QUERY_BOUND in self.promises:
            is_within = run.queries <= evaluated(self.contract.queries, *given)
            require_of(QUERY_BOUND, is_within, "it makes too many queries")


def _function(code: Any) -> Any:
    return code.fget if isinstance(code, property) else code


def proof(
    id: str,
    target: Any = None,
    *,
    scope: str,
    contract: Contract | None = None,
    uses: Sequence[Proof] = (),
    needs: Sequence[str] = (),
    promises: Sequence[str] = (),
    if_it_returns: bool = False,
    catching: tuple[type[Exception], ...] = (),
    **options: Any,
) -> Callable[[Claim], Proof]:
    """Declare a proof. The annotations of its statement say what each argument ranges over.

    Args:
        scope: what the arguments range over. The words of each hypothesis are printed after it.
        target: a function, a method, a property or a class. The statement's first argument then
            runs it on the others. Without one, the statement is a lemma for other proofs to call.
        contract: what is to be proved of the target: its query bound and the `clauses` named. The
            statement then holds only the invariants and the steps.
        uses: the proofs that stand in for its callees, and the lemmas that it calls. It can use
            no other, and it is `given` these.
        needs: the clauses of those proofs that it may use throughout, beside the first of each.
        promises: without a contract, the clauses that it shows apart from the rest. Each may use
            the clause of the same name of those proofs, and fails alone.
        if_it_returns: it leaves open that the function returns. Its loops then need no invariants,
            and it may use collections of any kind.
        catching: the errors that the target handles. No input may raise one, as the scope will say.
        options: those of `claim`, such as `clauses` and `reaches`.
    """
    target, covers = _function(target), options.get("covers", ())
    for name, given in {"uses": uses, "catching": catching, "covers": covers}.items():
        if not isinstance(given, Collection):
            raise InputError(f"{name} must be a list, not {show(given)}")
    if "covers" in options:
        options["covers"] = [*map(_function, covers)]
    if not all(isinstance(used, Proof) for used in uses):
        raise ValueError(f"{id} may use only what @proof has made")
    if refused := {"bounds", "cases", "refuted"} & options.keys():
        raise ValueError(f"{id} is a proof, and takes no `{min(refused)}`")

    kind: Callable[..., Proof] = Proof
    if contract:
        kind = partial(_OfContract, contract=contract)
        names = [clause.name for clause in contract.clauses]
        clauses = options.setdefault("clauses", [*names, QUERY_BOUND])
        if unknown := {*clauses} - {*names, QUERY_BOUND}:
            raise ValueError(f"{id} names the clause '{min(unknown)}', which its contract lacks")
        promises = [name for name in clauses if name != names[0]]

    kind = partial(
        kind,
        inputs=PaperInputs,
        catching=catching,
        clauses=options.get("clauses", ()),
        covers=options.get("covers", ()),
    )

    def declare(statement: Claim) -> Proof:
        made = kind(id, statement, target, tuple(uses), if_it_returns, needs, promises)
        claim(id, made, scope=scope, **{"covers": [target] if target else [], **options})(statement)
        return made

    return declare
