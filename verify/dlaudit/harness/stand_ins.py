"""Holding a sampling wrapper to its printed lines: chosen sizes, scripted draws, watched calls.

`exact_laws.py` has the other half. Prefer what a caller can see (answers, laws, numbers of draws)
to watched calls, so that code which draws in another order passes too.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, fields
from inspect import signature
from itertools import count
from typing import Any, Generic, TypeVar

from dlaudit.engines.assertions import require
from dlaudit.replacing import replaced
from dlaudit.spec.contract import Counted
from dltest.constants import Constants, Size
from dltest.stages import Setting

T = TypeVar("T")


def sizes_with(*, others: int | None = None, **given: int) -> Constants[int]:
    """The given sizes. The rest are `others`, or else distinct primes, so that a mix-up shows.

    >>> sizes = sizes_with(order_sketch=11)
    >>> sizes.order_sketch, sizes.long_edges, sizes.local_edges
    (11, 13, 17)
    """
    primes = (p for p in count(11) if all(p % d for d in range(2, p)) and p not in given.values())
    rest = [field.name for field in fields(Constants) if field.name not in given]
    return Constants(**given, **{name: next(primes) if others is None else others for name in rest})


def setting_of(sizes: Constants[int], n: int, rng: Any = None, eps: float = 0.25) -> Setting:
    """A setting whose formulas have these values. `rng` may be a `ExactRng`."""
    formulas = Constants(**{name: Size(value) for name, value in vars(sizes).items()})
    setting = Setting(n, eps, formulas, rng)
    vars(setting)["sizes"] = sizes  # Evaluating the formulas would cost more than most runs.
    return setting


class Script(Generic[T]):
    """A `Draw` that gives these samples in turn, and fails the claim if it is asked for more.

    >>> draw = Script("ab")
    >>> draw(), draw(), draw.drawn
    ('a', 'b', 2)
    """

    def __init__(self, samples: Iterable[T]) -> None:
        self._samples, self.drawn = iter(samples), 0

    def __call__(self) -> T:
        try:
            sample = next(self._samples)
        except StopIteration:
            require(False, "it draws more samples than the printed lines", allowed=self.drawn)
        self.drawn += 1
        return sample


@dataclass
class Call:
    """One watched call: its arguments by name, with iterators read into lists, and its result."""

    arguments: dict[str, Any]
    result: Any = None


@contextmanager
def watching(
    function: Callable[..., Any], instead: Callable[..., Any] | None = None
) -> Iterator[list[Call]]:
    """List the calls that `dltest` makes to one of its functions. `instead` answers in its place.

    >>> from dltest.monotone import sketch
    >>> with watching(sketch.is_consistent, instead=lambda f, members: False) as calls:
    ...     print(sketch.build_sketch(lambda x: x & 1, [0b01, 0b10]))
    None
    >>> [call.arguments["sketch"] for call in calls]
    [(1, 2)]
    """
    calls: list[Call] = []
    bind = signature(function).bind

    def watched(*arguments: Any, **keywords: Any) -> Any:
        bound = bind(*arguments, **keywords)
        for name, value in bound.arguments.items():
            bound.arguments[name] = list(value) if isinstance(value, Iterator) else value
        calls.append(call := Call(bound.arguments))
        call.result = (instead or function)(*bound.args, **bound.kwargs)
        return call.result

    with replaced(function, watched):
        yield calls


def constant(value: Any, *_: object) -> Any:
    """With `partial`, an oracle or a sampler that always gives `value`."""
    return value


def raised(kind: type[Exception], call: Callable[[], object]) -> Any:
    """The error of this kind that `call` raises, or None."""
    try:
        call()
    except kind as error:
        return error
    return None


@contextmanager
def remembering(procedure: Callable[..., Any]) -> Iterator[None]:
    """Run a deterministic procedure once for each input, and charge each repeat the same queries.

    Inside, its first argument must always be a `Counted` of one function.
    """
    answers: dict[tuple[Any, ...], tuple[Any, int]] = {}

    def remembered(f: Counted, *arguments: Any) -> Any:
        if (known := answers.get(arguments)) is None:
            before = f.calls
            answers[arguments] = procedure(f, *arguments), f.calls - before
            return answers[arguments][0]
        f.calls += known[1]
        if f.calls > f.limit:
            f(0)  # This fails the claim.
        return known[0]

    with replaced(procedure, remembered):
        yield
