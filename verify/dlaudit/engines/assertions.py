"""The words in which a claim is written, and the state of the claim now running."""

import gc
import signal
import sys
import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from math import inf
from types import FrameType
from typing import Any, TypeVar

from dlaudit.engines.base import Json
from dlaudit.engines.conditions import advice, is_condition, is_something_or_nothing
from dlaudit.engines.crashes import accuses_the_code
from dlaudit.engines.exact import plain
from dltest import oracles
from dltest.oracles import describe_error

T = TypeVar("T")


class Stop(BaseException):
    """Ends a run of a claim. `except Exception` in the code under test does not catch it."""


class Pruned(Stop):
    """A hypothesis failed, so this run says nothing."""


class Violated(Stop):
    """The conclusion failed."""

    def __init__(self, message: str, detail: Json, clause: str | None) -> None:
        self.message, self.detail, self.clause = message, detail, clause


class _Unswallowed(Stop):
    """The run in progress hears of it at once, so that no `except` in a claim can hide it."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        _State.run.saw(self)


class Undecided(_Unswallowed):
    """The run can neither pass nor fail."""


class Fault(_Unswallowed):
    """The checker contradicted itself, or a claim is badly written."""


class Crashed(Fault):
    """A claim's own code raised an exception, which says nothing about the paper."""


def is_true(condition: Any, *, concluded: bool = True) -> bool:
    """The truth of a plain condition. See `conditions` for what is one."""
    if condition is True or condition is False:
        return condition
    if not is_condition(condition := plain(condition)):
        what = f"a value of type {type(condition).__name__}"
        if not is_something_or_nothing(condition, concluded=concluded):
            what += f", {oracles.show(condition)},"
            raise Fault(f"{what} stands where a condition belongs: {advice(condition)}")
        _State.run.note(f"warning: {what} is read as true unless it is zero, empty or None")
    return bool(condition)


class Run:
    """One run of a claim on concrete values. Engines subclass it."""

    thorough = False
    """Whether it is told of each conclusion, premise and join, to see if any is vacuous."""
    needs_exact = False
    """Whether the claim has used `~` or `/` on a term. See `exact`."""

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed
        self.asserted = False
        self.counted: int | None = None
        self.reached: set[str] = set()
        self.figures: Json = {}
        self.clause: str | None = None
        """The clause that a failure would now be charged to."""
        self.stopped: Stop | Exception | None = None
        """Why the run ended, even if a bare `except` in the claim went on with it."""

    @property
    def cases(self) -> int:
        """How many cases this run checked: none unless it came to a conclusion."""
        return 0 if not self.asserted else 1 if self.counted is None else self.counted

    def assume(self, condition: Any) -> None:
        if condition is not True and not is_true(condition, concluded=False):
            self.stopped = self.stopped or Pruned()
            raise self.stopped

    def require(self, condition: Any, message: str, detail: Json) -> None:
        self.asserted = True
        if condition is not True and not is_true(condition):
            self.stopped = self.stopped or Violated(str(message), detail, self.clause)
            raise self.stopped

    def reach(self, label: str, condition: Any) -> None:
        if condition is True or (condition is not False and is_true(condition, concluded=False)):
            self.reached.add(label)

    def choose(self, options: int) -> int:
        raise Fault("this engine does not explore choices")

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        raise Fault("only the SMT engine has unknowns")

    def numbered(self, name: str) -> str:
        """A name for an unknown that no earlier call in this run has given."""
        raise Fault("only a claim has unknowns")

    def lifted(self, value: Any) -> Any:
        """A plain value, as the run gives those of unknowns to the claim."""
        return value

    def saw(self, mistake: Stop | Exception) -> None:
        """Hear of a mistake, before anything can catch it."""

    def note(self, text: str, *, stands: bool = True) -> None:
        """Hear a warning about the line that is running, or that it does not apply."""

    def making(self, name: str) -> None:
        """Hear that the claim makes an unknown."""

    def assuming(self, words: str) -> None:
        """Hear of a hypothesis."""

    def concluding(self, condition: Any) -> None:
        """Hear of a conclusion."""

    def premise(self, condition: Any, *, is_range: bool = False) -> None:
        """Hear of the premise of an implication, or of the condition that a range has a member."""

    def watched(self, note: str, stands: bool) -> None:
        """Hear whether a note that already has its place applies this time."""

    def loops_again(self, name: str, iterator: object) -> bool:
        """Hear that a loop starts on a named iterator, and say whether one did before."""
        return False

    def joining(self, source: Any, size: int, *, was_spent: bool) -> None:
        """Hear that `size` conditions, which came from `source`, are joined."""


class _State:
    """One claim runs at a time in a process."""

    run = Run()
    deadline = inf
    waived: Collection[str] = ()


def current() -> Run:
    """The run in progress."""
    return _State.run


def attempt(run: Run, claim: Callable[[], object]) -> Json | None:
    """Run a claim once, and describe its failure if it has one.

    An exception is a failure only if it is an algorithm's. Any other is raised as `Crashed`.
    A run that a hypothesis prunes is left with no cases and no branches reached.
    """
    outer, _State.run, run.clause = _State.run, run, None
    try:
        check_time()
        try:
            claim()
        except (Pruned, Violated):
            if not run.stopped:
                raise
        if run.stopped:
            raise run.stopped
    except Pruned:
        run.asserted = False
        run.reached.clear()
    except Violated as violation:
        return _charged(violation.clause, message=violation.message, detail=violation.detail)
    except MemoryError:
        raise Undecided("ran out of memory") from None
    except (Exception, SystemExit) as error:
        message = f"raised {describe_error(error)}"
        if accuses_the_code(error):
            return _charged(run.clause, message=message, detail={}, crash=True)
        hint = " (state a conclusion with require)" * isinstance(error, AssertionError)
        raise Crashed(f"the claim {message}{hint}") from error
    finally:
        _State.run, run.stopped = outer, None
    return None


def _charged(clause: str | None, **failure: Any) -> Json:
    if clause in _State.waived:  # As when the code never returns: the rest cannot be judged.
        raise Undecided(failure["message"])
    return failure | ({"clause": clause} if clause else {})


@contextmanager
def waiving(clauses: Collection[str]) -> Iterator[None]:
    """Inside, these clauses are not judged. They are known to fail, and others may yet hold."""
    outer, _State.waived = _State.waived, clauses
    try:
        yield
    finally:
        _State.waived = outer


def is_waived(clause: str | None) -> bool:
    """Whether the clause is left out of the run in progress."""
    return clause in _State.waived


def charging(clause: str | None, step: Callable[..., T], /, *arguments: Any, **keywords: Any) -> T:
    """Take a step of a claim. If it fails, the failure is that clause's and no other's."""
    run = _State.run
    outer, run.clause = run.clause, clause
    result = step(*arguments, **keywords)
    run.clause = outer
    return result


def assume(condition: Any, words: str = "") -> None:
    """State a hypothesis. What follows is checked only where it is true.

    The scope of a `@proof` gives each of its hypotheses in these `words`.
    """
    if _State.run.thorough:
        _State.run.assuming(words)
    _State.run.assume(condition)


def require(condition: Any, message: str, **detail: Any) -> None:
    """State a conclusion. `message` says what went wrong if it is false; `detail` must be JSON."""
    run = _State.run
    if not isinstance(message, str):
        is_decided = type(plain(condition)) is bool or getattr(condition, "sort", None) == "Bool"
        if not is_decided or not isinstance(message, tuple | list | dict | None):
            raise Fault('require takes a condition and then text, as in require(a == b, "differ")')
        run.note("warning: the message of a require should be text")
    if run.thorough:
        run.concluding(condition)
    run.require(condition, message, detail)


def require_of(clause: str, condition: Any, message: str, **detail: Any) -> None:
    """State a conclusion that belongs to one clause of the result."""
    if clause not in _State.waived:
        charging(clause, _State.run.require, condition, message, detail)


def show(condition: Any, message: str) -> None:
    """State a conclusion that later ones may use: a stepping stone for a solver."""
    require(condition, message)
    _State.run.assume(condition)


def reach(label: str, condition: Any = True) -> None:
    """Mark a branch. A check that lists `label` is vacuous unless some case gets here."""
    if not isinstance(label, str):
        raise Fault("reach takes its label first, and then the condition")
    _State.run.reach(label, condition)


def choose(options: Sequence[T]) -> T:
    """Stand for each of `options` in turn: the claim is run again for every one."""
    if _State.run.thorough or not len(options):
        assume(len(options) > 0)
    return options[_State.run.choose(len(options))]


def count(cases: int = 1) -> None:
    """Add to the number of cases reported, in a claim that loops over many itself."""
    check_time()
    _State.run.counted = (_State.run.counted or 0) + cases


def record(name: str, value: Any) -> None:
    """Report a figure that the claim computed, beside its verdict. It must be JSON."""
    _State.run.figures[name] = value


def seconds_left() -> float:
    """What remains of the time limit."""
    return _State.deadline - time.monotonic()


def check_time() -> None:
    """Stop if the time limit has passed."""
    if time.monotonic() > _State.deadline:
        raise Undecided("the time budget ran out")


class time_limit:
    """Raise `Undecided` after `seconds`: by a timer where one can be set, else at `check_time`.

    The timer waits while a solver's bindings, a destructor, a hook or an import is running. An
    exception there would be rewrapped, or printed and dropped, or would leave an object half made.
    """

    DELICATE = ("z3", "cvc5", "ctypes", "importlib", "weakref", "_weakrefset", "_pytest")
    RETRY_SECONDS = 0.01

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        in_main = threading.current_thread() is threading.main_thread()
        self._timed = in_main and hasattr(signal, "setitimer")

    def __enter__(self) -> None:
        self._caller = sys._getframe(1)
        self._outer, _State.deadline = _State.deadline, time.monotonic() + self._seconds
        if self._timed:
            self._handler = signal.signal(signal.SIGALRM, self._ring)
            delay = min(max(self._seconds, 1e-3), 1e8)
            self._timer = signal.setitimer(signal.ITIMER_REAL, delay, self.RETRY_SECONDS)

    def __exit__(self, *_: object) -> None:
        if self._timed:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, self._handler)
            signal.setitimer(signal.ITIMER_REAL, *self._timer)  # Such as that of pytest-timeout.
        _State.deadline = self._outer

    def _ring(self, _: int, frame: FrameType | None) -> None:
        # Only calls made from the `with` block are stopped, so its own exit always runs.
        below = False
        while frame and frame is not self._caller:
            package = str(frame.f_globals.get("__name__")).partition(".")[0]
            special = frame.f_code.co_name in ("__del__", "__enter__", "__exit__", "_ring")
            special |= any(frame.f_code is getattr(f, "__code__", None) for f in gc.callbacks)
            if special or package in self.DELICATE:
                return
            frame, below = frame.f_back, True
        if frame and below:
            check_time()
