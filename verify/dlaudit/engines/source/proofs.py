"""A statement that is proved once, and from then on stands in for its function."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from inspect import get_annotations
from typing import Any

from dlaudit.engines.assertions import Fault, Undecided, check_time, require
from dlaudit.engines.base import Claim, Json, Settings, Tally, Verdict
from dlaudit.engines.source.deciding import decide
from dlaudit.engines.source.integers import laws
from dlaudit.engines.source.interpreter import Interpreter, Raised
from dlaudit.engines.source.logic import Oracle, handles
from dlaudit.engines.source.loops import Loop, applied
from dlaudit.engines.source.path import Role, path, place_of
from dlaudit.engines.source.skimming import Skim, Skimmer
from dlaudit.engines.source.values import (
    Changes,
    Int,
    Object,
    Unread,
    any_value,
    fitted,
    is_seen_as,
    reachable,
    require_separate,
    seen,
)
from dlaudit.engines.terms import function
from dltest.errors import InputError


@dataclass(frozen=True, eq=False)
class Proof:
    """A statement about `target`, or about no code if that is None, with the engine to prove it.

    It can use only the proofs in `uses`. Those were made before it, so there is no circle.
    """

    id: str
    statement: Claim
    target: Any = None
    uses: tuple["Proof", ...] = ()
    skim: Skim | None = None
    needs: Sequence[str] = ()
    """The clauses of those proofs on which all of this one rests."""
    promises: Sequence[str] = ()
    """The clauses that it shows apart. Each rests on the clause of the same name in `uses`."""
    name: str = "source"
    success: Verdict = Verdict.PROVED

    def __call__(self, *arguments: Any) -> None:
        """Use a statement about no code: show its hypotheses, and know its conclusions."""
        if self.target:
            raise Fault(f"{self.id} is about a function, and is used where the code calls it")
        if not all(is_seen_as(*pair) for pair in zip(arguments, self.shapes.values(), strict=True)):
            raise Fault(f"{self.id} is used on other kinds of value than it speaks of")
        if path().role is not Role.USE:
            self._use(*arguments)

    def result(self, *arguments: Any) -> Any:
        """What the function returns, if that is an `Int` and it changes nothing.

        No code that the engine reads has any other input, so this depends on the arguments alone.
        """
        path().reserve(self.id, self)
        return function(f"result of {self.id}", "Int")(*handles(*arguments))

    def stand_in(self, *arguments: Any) -> Any:
        """Take the place of a call of the function."""
        call = Call(self, arguments)
        self._use(call, *map(seen, call.arguments.values()))
        return call.returned()

    def _use(self, *arguments: Any) -> None:
        run = path()
        if self not in run.usable:
            raise Undecided(f"it uses {self.id}, which is not in its `uses`")
        if self.is_partial and not run.is_partial:
            raise Undecided(f"it uses {self.id}, which skims, so it must skim too")
        run.used.add(self)
        with run.playing(Role.USE):
            self.state(*arguments)

    def state(self, *arguments: Any) -> None:
        """Give the hypotheses and the conclusions, in order to prove them or to use them."""
        self.statement(*arguments)

    @property
    def is_partial(self) -> bool:
        """Whether it leaves open that the function returns."""
        return self.skim is not None

    @property
    def shapes(self) -> dict[str, Any]:
        """The shape of each argument, from the annotations of the statement."""
        code, shapes = self.statement.__code__, get_annotations(self.statement, eval_str=True)
        names = code.co_varnames[bool(self.target) : code.co_argcount]
        return {name: shapes.get(name, ...) for name in names}

    def _prove(self) -> None:
        run = path()
        run.is_partial, run.needs, run.promises = self.is_partial, self.needs, self.promises
        run.usable, run.place = self.uses, place_of(self.statement)
        for law in laws():
            run.know(law)
        arguments = tuple(any_value(shape, name) for name, shape in self.shapes.items())
        call = [Call(self, arguments)] if self.target else []
        self.state(*call, *map(seen, arguments))
        for made in call:
            made.returned()

    def run(self, claim: Claim, case: Json, settings: Settings) -> Tally:
        return decide(self._prove, self.uses, settings)

    def replay(self, claim: Claim, case: Json, counterexample: Json) -> Json | None:
        raise InputError(f"{self.id} is a proof, which has no witness")


class Call:
    """The first argument of a statement about a function. Calling it runs that function, once.

    Afterwards `queries` is the number of calls that the function made to its oracles.
    """

    def __init__(self, proof: Proof, arguments: tuple[Any, ...]) -> None:
        shapes = proof.shapes
        if len(arguments) != len(shapes):
            path().refuse(f"a call with other arguments than {proof.id} speaks of")
        self.arguments = {
            name: fitted(value, shape, f"the argument {name}")
            for (name, shape), value in zip(shapes.items(), arguments, strict=True)
        }
        require_separate(*arguments)
        self.queries: Any = None
        self._proof, self._results = proof, list[Any]()

    def __call__(
        self,
        *loops: Loop,
        returns: Any = Int,
        changes: str = "",
        then: Callable[..., None] | None = None,
    ) -> Any:
        """Run the function and give its result.

        Args:
            loops: the invariants of its loops, and of those of callees that have no proof.
            returns: the shape of the result.
            changes: the arguments that it changes, or fields of them, with spaces between them.
            then: steps to take when it returns. The parameters name its variables or `result`.
        """
        run, proof, changed = path(), self._proof, Changes(changes, self.arguments)
        if self._results:
            raise Fault("a proof runs its function once")
        if run.role is Role.USE:
            changed.forget()
            is_function = returns is Int and not changes and self._is_flat()
            result = (
                proof.result(*map(seen, self.arguments.values()))
                if is_function
                else any_value(returns, "result")
            )
            self.queries = run.fresh("queries") if self._can_query() else 0
            run.queries += self.queries
        else:
            run.role = Role.CONCLUSIONS
            changed.watch()
            contracts = {p.target: p.stand_in for p in proof.uses if p.target}
            reader = (
                Skimmer(loops, contracts, skim=proof.skim)
                if proof.skim
                else Interpreter(loops, contracts)
            )
            result = reader.read(proof.target, *self.arguments.values())
            result = fitted(result, returns, "the result")
            changed.require_no_others()
            require_separate(result, *self.arguments.values())
            self.queries = run.queries
            if then:
                applied(then, reader.last | {"result": result})
        self._results.append(result)
        return seen(result)

    def raises(self, error: type[Exception]) -> None:
        """Run the function and all its callees, and conclude that it raises exactly this error."""
        if self._results or path().role is Role.USE:
            raise Fault("a proof of an error runs its function once, and stands in for nothing")
        path().role = Role.CONCLUSIONS
        self._results.append(None)
        try:
            Interpreter(raises=error).read(self._proof.target, *self.arguments.values())
        except Raised:
            require(True, "it raises the error")
            return
        except Undecided:  # What cannot be read must be out of reach, like a return.
            check_time()
        path().fail(f"it goes on without raising {error.__name__}")

    def _can_query(self) -> bool:
        """No code that the engine reads can find an oracle but in its arguments."""
        held = [
            v for stored in reachable((*self.arguments.values(),)) for v in stored.slots.values()
        ]
        return any(isinstance(v, Oracle | Unread) for v in [*self.arguments.values(), *held])

    def _is_flat(self) -> bool:
        return not any(
            v is None or isinstance(v, Object | Unread | tuple) for v in self.arguments.values()
        )

    def returned(self) -> Any:
        """The result as the code sees it."""
        if not self._results:
            raise Fault(f"{self._proof.id} never runs its function")
        return self._results[0]
