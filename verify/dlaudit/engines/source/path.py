"""One path through a proof: what is known along it, and what a solver is to show."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum, auto
from typing import Any, NamedTuple, NoReturn, TypeVar

from dlaudit.engines.assertions import Fault, Run, Stop, Undecided, check_time, current, is_waived
from dlaudit.engines.base import Json
from dlaudit.engines.source.hypotheses import words_of_the_line
from dlaudit.engines.terms import NotAValue, Term, not_, text_of

T = TypeVar("T")


class Ended(Stop):
    """The path stops short of the conclusion, as it does at the end of a loop's body."""


class Role(Enum):
    """What `assume` and `require` mean at the moment."""

    HYPOTHESES = auto()
    """A statement is being proved, and its function has not run: `assume` gives a fact."""
    CONCLUSIONS = auto()
    """The function has started: nothing may be assumed."""
    HINTS = auto()
    """An invariant, a `then` or a hint is under way. A user skips it, so it may state nothing."""
    FORMULA = auto()
    """A formula is being read, perhaps many times or never. It may do nothing to the path."""
    USE = auto()
    """A proved statement is being used: its hypotheses are to be shown, and the rest are facts."""


class Promised(NotAValue):
    """A fact that belongs to one clause. Only the obligations of that clause may use it."""

    def __init__(self, clause: str, fact: Any) -> None:
        self.clause, self.fact = clause, fact


def apart(condition: Any, clause: str | None = None) -> tuple[str | None, Any]:
    """The clause of a condition, or else the one given, and its formula."""
    return (
        (condition.clause, condition.fact) if type(condition) is Promised else (clause, condition)
    )


class Obligation(NamedTuple):
    """`negation` must contradict `facts`, which are lines of SMT-LIB. `sought` says it in words."""

    sought: str
    facts: tuple[str, ...]
    negation: Any
    clause: str | None


class Shared:
    """What the paths of one proof have in common: the code that was read, and the sites."""

    def __init__(self) -> None:
        self.memo: dict[Any, Any] = {}
        self.hypotheses: dict[str, None] = {}
        """The words of each."""
        self.laws: list[str] = []
        """Lines of SMT-LIB that hold on every path."""
        self.has_loop: dict[str, bool] = {}
        """For the header of each invariant, whether a loop has taken it."""
        self.lost: dict[str, None] = {}
        """The variables that a `then` speaks of, and that the code has under no name."""
        self.has_grown = False
        """Whether a site has got a summary that an earlier look-up did not see."""
        self._sites: dict[Hashable, dict[Any, None]] = defaultdict(dict)
        self._seen: set[Hashable] = set()

    def summaries(self, site: Hashable) -> list[Any]:
        """The kinds of value that can be at a site. See `summaries`."""
        self._seen.add(site)
        return list(self._sites[site])

    def add(self, site: Hashable, summary: Any) -> None:
        self.has_grown |= summary not in self._sites[site] and site in self._seen
        self._sites[site][summary] = None


class Path(Run):
    """Takes the branches in `trail`, then the first of each fork, and lists the others."""

    thorough = True

    def __init__(self, shared: Shared, trail: tuple[bool, ...] = ()) -> None:
        super().__init__()
        self.shared = shared
        self.lines: list[tuple[str | None, str]] = []
        """Lines of SMT-LIB, each after the clause that it belongs to, if any."""
        self.obligations: list[Obligation] = []
        self.branches: list[tuple[str, Any]] = []
        self.untaken: list[tuple[bool, ...]] = []
        self.role, self.place = Role.HYPOTHESES, ""
        self.queries: Any = 0
        self.heap: list[Any] = []
        self.words: dict[int, Any] = {}
        """See the module `words`."""
        self.borrowed: str | None = None
        """A number from outside its text, or some of the code, that the statement has read."""
        self.called: list[Any] = []
        """The functions of the code that the statement itself has called."""
        self.unread: dict[object, tuple[str, int]] = {}
        """The iterators that the statement has made and not read, each with its file and line."""
        self.usable: tuple[Any, ...] = ()
        self.used: set[Any] = set()
        self.needs: Sequence[str] = ()
        self.promises: Sequence[str] = ()
        self.stated: set[str | None] = set()
        """The clauses that have had a conclusion. None is for one that belongs to no clause."""
        self.is_partial = False
        """Whether the proof says only what the function returns if it returns."""
        self.passes: tuple[object, ...] = ()
        """The loops whose pass is under way."""
        self.has_cut = False
        self.keeps: dict[type, Callable[..., Any]] = {}
        self.epoch = 0
        """It rises whenever a collection at a site may have changed."""
        self.window = range(0)
        """Where quantifiers range when a statement is run on values. In a proof it is empty."""
        self.bound = 0
        """How many quantified variables are in scope."""
        self._trail, self._taken = trail, dict[str, bool]()
        self._meanings: dict[str, object] = {}
        self._counts = Counter[str]()

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        """One that a statement names. It is never one of the engine's own."""
        if type(name) is not str:
            raise Fault("the name of an unknown is text")
        return self.symbol(f"the {name}", sort, arguments)

    def symbol(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        """One of the engine's own functions, at some integers."""
        signature = f"({' '.join(['Int'] * len(arguments))}) {sort}"
        if self.reserve(f"_{name}", signature):
            if not name.isprintable() or {"|", "\\"} & {*name}:
                raise Fault(f"{name!r} cannot be the name of an unknown")
            self.lines.append((None, f"(declare-fun |_{name}| {signature})"))
        parts = " ".join([f"|_{name}|", *(text_of(argument, "Int") for argument in arguments)])
        return Term(f"({parts})" if arguments else parts, sort)

    def reserve(self, name: str, meaning: object) -> bool:
        """Keep a name to one meaning, and say whether it is new."""
        is_new = name not in self._meanings
        if self._meanings.setdefault(name, meaning) != meaning:
            raise Fault(f"the name {name.lstrip('_')} has two meanings")
        return is_new

    def require_no_formula(self, deed: str) -> None:
        """All that adds to a path comes through here."""
        if self.role is Role.FORMULA:
            raise Fault(f"a formula, such as a definition or a measure, cannot {deed}")

    def fresh(self, name: str, sort: str = "Int", *arguments: Any) -> Any:
        """An unknown that nothing has mentioned."""
        self.require_no_formula("make a new value")
        name = name.encode("ascii", "ignore").decode()
        self._counts[name] += 1
        return self.symbol(f"#{self._counts[name]} {name}", sort, arguments)

    def define(self, text: str, sort: str) -> str:
        return text  # It may hold a quantified variable, so it cannot be given a name.

    def know(self, condition: Any) -> None:
        """Add a fact. Only the engine may: a proof goes through `assume` and `require`."""
        self.require_no_formula("add a fact")
        clause, fact = apart(condition)
        if fact is not True and not is_waived(clause) and not self.has_fact(fact):
            self.lines.append((clause, f"(assert {text_of(fact, 'Bool')})"))

    def begin_with(self, laws: Callable[[], list[Any]]) -> None:
        """Declare the symbols of some laws. They are written out once for the whole proof."""
        if laws not in self.shared.memo:
            self.shared.laws = [f"(assert {text_of(law, 'Bool')})" for law in laws()]
            self.shared.memo[laws] = self.lines, self._meanings
        self.lines, self._meanings = (part.copy() for part in self.shared.memo[laws])

    def oblige(self, condition: Any, failure: str) -> None:
        """Leave a condition for the solver to show."""
        self.require_no_formula("leave something to be shown")
        clause, fact = apart(condition)
        if clause and clause not in self.promises:
            raise Fault(f"the proof speaks of the clause '{clause}', and does not promise it")
        if fact is not True and not is_waived(clause) and not self.has_fact(fact):
            known = tuple(line for owner, line in self.lines if owner in (None, clause))
            sought = f"{failure} ({self.place})"
            self.obligations.append(Obligation(sought, known, not_(fact), clause))

    def show(self, condition: Any, failure: str) -> None:
        """Leave a condition for the solver to show, and go on as if it had."""
        self.oblige(condition, failure)
        self.know(condition)

    def fail(self, failure: str) -> NoReturn:
        """The code would go wrong here, so the solver must show that it never gets here."""
        self.oblige(False, failure)
        raise Ended

    def or_crash(self, condition: Any, failure: str) -> None:
        """Without this the code raises an error that it cannot catch, and so does not return."""
        if not self.is_partial:
            self.oblige(condition, failure)
        self.know(condition)

    def has_fact(self, condition: Any) -> bool:
        """Whether this very formula is known."""
        return (None, f"(assert {text_of(condition, 'Bool')})") in self.lines

    def branch(self, condition: Any) -> bool:
        """Give a condition a truth value on this path. Another path gives it the other."""
        if not isinstance(condition, Term):
            return bool(condition)
        if self.has_fact(condition):
            return True
        if condition.text not in self._taken:
            self.know(condition if self._fork(condition.text) else not_(condition))
        return self._taken[condition.text]

    def _fork(self, name: str) -> bool:
        check_time()
        self.require_no_formula("fork the path")
        depth = len(self._taken)
        if depth >= len(self._trail):
            self.untaken.append((*self._taken.values(), False))
        self._taken[name] = depth >= len(self._trail) or self._trail[depth]
        return self._taken[name]

    def pick(self, options: Sequence[T]) -> T:
        """Take one of the options. Each of the others gets a path."""
        if not options:
            raise Ended
        return next(
            (x for x in options[:-1] if self._fork(f"pick {len(self._taken)}")), options[-1]
        )

    def real(self, value: Any) -> Any:
        """When a statement is run on values, one of them as plain Python. See `running`."""
        raise NotImplementedError

    def handle(self, value: Any) -> int:
        """The converse."""
        raise NotImplementedError

    def once(self, compute: Callable[[Any], Any], of: Any) -> Any:
        """Compute something about the code, once for the whole proof."""
        if (compute, of) not in self.shared.memo:
            self.shared.memo[compute, of] = compute(of)
        return self.shared.memo[compute, of]

    def assuming(self, words: str) -> None:
        """Hear of a hypothesis. Its bounds must be in its text, or they could move unsaid."""
        if not isinstance(words, str):
            raise Fault("the words of a hypothesis are text")
        if self.role is Role.HYPOTHESES:
            if self.borrowed:
                raise Fault(f"a hypothesis comes after {self.borrowed}, and so would move with it")
            self.shared.hypotheses[words or words_of_the_line()] = None

    def assume(self, condition: Any) -> None:
        if self.role not in (Role.HYPOTHESES, Role.USE):
            raise Fault(
                "a proof may assume only before it runs its function, and in no hint or formula"
            )
        if self.role is Role.USE:
            if isinstance(condition, Promised) and condition.clause in self.needs:
                condition = condition.fact  # Every clause may use what follows from it.
            self.show(condition, "a hypothesis of a callee or a lemma fails")
        else:
            self.know(condition)

    def require(self, condition: Any, message: str, detail: Json) -> None:
        if self.role in (Role.HINTS, Role.FORMULA):
            raise Fault("a `then`, an invariant, a hint or a formula may require nothing")
        clause, fact = apart(condition, self.clause)
        if self.clause not in (None, clause):  # To waive the one would skip the other.
            raise Fault(f"a conclusion belongs to two clauses, '{self.clause}' and '{clause}'")
        promised = Promised(clause, fact) if clause else fact
        if self.role is Role.USE:
            self.know(fact if clause in self.needs else promised)
        else:
            self.asserted = True
            self.stated.add(clause)
            self.show(promised, message)

    def note(self, text: str, *, stands: bool = True) -> None:
        """What is a warning in a claim, such as None for a condition, is a mistake in a proof."""
        raise Fault(text.removeprefix("warning: "))

    def reach(self, label: str, condition: Any) -> None:
        self.require_no_formula("mark a branch")
        if self.role is not Role.USE:
            self.branches.append((label, condition))

    @contextmanager
    def playing(self, role: Role) -> Iterator[None]:
        """Change the role for a while."""
        if role is not Role.FORMULA:
            self.require_no_formula("give a hint or use a lemma")
        outer, self.role = self.role, role
        try:
            yield
        finally:
            self.role = outer

    @contextmanager
    def in_a_pass(self) -> Iterator[None]:
        """For a while, be in the one pass of a loop that stands for all."""
        outer, self.passes = self.passes, (*self.passes, object())
        try:
            yield
        finally:
            self.passes = outer

    @contextmanager
    def exactly(self) -> Iterator[None]:
        """For a while, leave nothing open about whether code returns."""
        outer, self.is_partial = self.is_partial, False
        try:
            yield
        finally:
            self.is_partial = outer

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Reason, and afterwards forget all that was learnt."""
        start, taken = len(self.lines), len(self._taken)
        yield
        if len(self._taken) > taken:
            raise Fault("a hint may not fork the path")
        self.lines[start:] = [each for each in self.lines[start:] if each[1].startswith("(decl")]


def path() -> Path:
    """The path in progress."""
    run = current()
    if not isinstance(run, Path):
        raise Fault("this belongs inside a proof")
    return run


def formula(body: Callable[..., Any]) -> Callable[..., Any]:
    """The same function, which can then do nothing but give a value."""

    def read(*arguments: Any, **named: Any) -> Any:
        with path().playing(Role.FORMULA):
            return body(*arguments, **named)

    return read


def symbol(name: str, sort: str) -> Callable[..., Any]:
    """A function from integers that the engine gives a meaning, and no statement can name."""
    return lambda *arguments: path().symbol(name, sort, arguments)


def refuse(what: str, where: str = "") -> NoReturn:
    """Give up on something whose meaning the engine does not know."""
    raise Undecided(f"a proof cannot read {what} ({where or getattr(current(), 'place', '')})")


def place_of(function: Callable[..., Any]) -> str:
    """Where a function is defined, for a message."""
    code = function.__code__
    return place(code.co_filename, code.co_firstlineno)


def place(file: str, line: int) -> str:
    """A line of a file, which is named by its last folder and its own name."""
    return f"{'/'.join(file.replace(chr(92), '/').split('/')[-2:])}, line {line}"
