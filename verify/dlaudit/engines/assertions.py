"""The words in which a claim is written, and the state of the claim now running."""

import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from math import inf
from typing import Any, TypeVar

from dlaudit.engines.base import Json

T = TypeVar("T")


class Stop(BaseException):
    """Ends a run of a claim. `except Exception` in the code under test does not catch it."""


class Pruned(Stop):
    """A hypothesis failed, so this run says nothing."""


class Violated(Stop):
    """The conclusion failed."""

    def __init__(self, message: str, detail: Json) -> None:
        self.message, self.detail = message, detail


class Undecided(Stop):
    """The run can neither pass nor fail."""


class Fault(Stop):
    """The checker contradicted itself."""


class Run:
    """One run of a claim on concrete values. Engines subclass it."""

    def __init__(self, seed: int = 0) -> None:
        self.seed = seed
        self.asserted = False
        self.counted: int | None = None
        self.reached: set[str] = set()
        self.figures: Json = {}

    @property
    def cases(self) -> int:
        """How many cases this run checked: none unless it came to a conclusion."""
        return 0 if not self.asserted else 1 if self.counted is None else self.counted

    def assume(self, condition: Any) -> None:
        if not condition:
            raise Pruned

    def require(self, condition: Any, message: str, detail: Json) -> None:
        self.asserted = True
        if not condition:
            raise Violated(message, detail)

    def reach(self, label: str, condition: Any) -> None:
        if condition:
            self.reached.add(label)

    def choose(self, options: int) -> int:
        raise Fault("this engine does not explore choices")

    def unknown(self, name: str, sort: str, arguments: tuple[Any, ...]) -> Any:
        raise Fault("only the SMT engine has unknowns")


class _State:
    """One claim runs at a time in a process."""

    run = Run()
    deadline = inf


def current() -> Run:
    """The run in progress."""
    return _State.run


def attempt(run: Run, claim: Callable[[], object]) -> Json | None:
    """Run a claim once, and describe its failure if it has one. An exception is a failure.

    A run that a hypothesis prunes is left with no cases and no branches reached.
    """
    outer, _State.run = _State.run, run
    try:
        check_time()
        claim()
    except Pruned:
        run.asserted = False
        run.reached.clear()
    except Violated as violation:
        return {"message": violation.message, "detail": violation.detail}
    except MemoryError:
        raise Undecided("ran out of memory") from None
    except Exception as error:
        return {"message": f"raised {type(error).__name__}: {error}", "detail": {}, "crash": True}
    finally:
        _State.run = outer
    return None


def assume(condition: Any) -> None:
    """State a hypothesis. What follows is checked only where it is true."""
    _State.run.assume(condition)


def require(condition: Any, message: str, **detail: Any) -> None:
    """State a conclusion. `message` says what went wrong if it is false; `detail` must be JSON."""
    _State.run.require(condition, message, detail)


def show(condition: Any, message: str) -> None:
    """State a conclusion that later ones may use: a stepping stone for a solver."""
    require(condition, message)
    assume(condition)


def reach(label: str, condition: Any = True) -> None:
    """Mark a branch. A check that lists `label` is vacuous unless some case gets here."""
    _State.run.reach(label, condition)


def choose(options: Sequence[T]) -> T:
    """Stand for each of `options` in turn: the claim is run again for every one."""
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
        _expire()


def _expire(*_: object) -> None:
    raise Undecided("the time budget ran out")


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `Undecided` after `seconds`: by a timer where one can be set, else at `check_time`."""
    timed = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    outer, _State.deadline = _State.deadline, time.monotonic() + seconds
    if timed:
        handler = signal.signal(signal.SIGALRM, _expire)
        signal.setitimer(signal.ITIMER_REAL, min(max(seconds, 1e-3), 1e8), 1.0)
    try:
        yield
    finally:
        if timed:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, handler)
        _State.deadline = outer
