"""For your own test suite: two assertions, and Hypothesis strategies. See docs/conform.md.

The names in `__all__` are the stable interface.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any

import dltest
from dlaudit.claims.declare import DECLARED, OWN
from dlaudit.conform import regression
from dlaudit.conform.cases.strategies import decision_lists, distributions, far_instances, sketches
from dlaudit.conform.failures import LONGEST_TIMEOUT
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.conform.search.rates import allowed_error
from dlaudit.conform.session import Options, conform
from dlaudit.conform.transport.calls import Implementation
from dlaudit.conform.transport.local import Local
from dlaudit.conform.transport.remote import Remote
from dlaudit.conform.wording import failure_lines, regression_lines
from dlaudit.definitions import definitions_in, is_ours, known_names
from dlaudit.engines.base import Json
from dlaudit.runner import job
from dlaudit.runner.evidence import reasons
from dlaudit.runner.outcome import is_surprise, run_here, settled
from dlaudit.runner.selection import with_givens
from dlaudit.runner.witness import facts
from dltest.errors import InputError
from dltest.oracles import show
from dltest.run import whole_number

__all__ = [
    "assert_conforms",
    "assert_holds",
    "decision_lists",
    "distributions",
    "far_instances",
    "sketches",
]


def assert_conforms(
    target: ModuleType | str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
    /,
    *,
    only: str | Sequence[str] = (),
    failures: str | PathLike[str] | None = None,
    identical: bool = False,
    same_answers: bool = False,
    seed: int = Options.seed,
    examples: int = Options.examples,
    timeout: float = Options.timeout,
    n: int | None = None,
    eps: float = Options.eps,
    error: float = Options.error,
    **procedures: Callable[..., Any],
) -> None:
    """Raise `AssertionError`, with a shrunk case, unless an implementation conforms.

    Give a module, the path of a Python file, a command as a list, or procedures by name. A module
    and named procedures run in this process, where a debugger and coverage can see them. `only`
    names the procedures to check. With `failures`, only the failures saved in that folder run.
    A whole tester runs at `n` and `eps`, and may be wrong with probability `error`.

    >>> assert_conforms(find_rep=lambda f, xs, ys: xs[0])
    Traceback (most recent call last):
    AssertionError: find_rep breaks Lemma 4.3...
    """
    __tracebackhide__ = True
    if not isinstance(timeout, int | float) or not 0 < timeout <= LONGEST_TIMEOUT:
        raise InputError(f"timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds")
    seed, examples = whole_number("seed", seed, 0), whole_number("examples", examples, 1)
    names = [only] if isinstance(only, str) else list(only)
    rate = allowed_error(error)
    options = Options(identical, names, seed, examples, timeout, n, eps, same_answers, rate)
    saved = None if failures is None else regression.read_folder(Path(failures), names)
    with _implementation(target, procedures, timeout) as code:
        result = regression.rerun(saved, code, names) if saved else conform(code, options)
    for note in code.notes:
        warnings.warn(note, stacklevel=2)
    if not result["conforms"]:
        lines = [line for item in result["failures"] for line in failure_lines(item["witness"])]
        for record in result.get("procedures", []):
            if record.get("undecided"):
                lines.append(f"{record['procedure']} is undecided: {record['undecided']}.")
        raise AssertionError("\n".join([*lines, *(regression_lines(result) if saved else ())]))


def _implementation(
    target: object, procedures: dict[str, Callable[..., Any]], timeout: float
) -> AbstractContextManager[Implementation]:
    if unknown := [name for name in procedures if name not in SIGNATURES]:
        hint = known_names(unknown, SIGNATURES)
        raise InputError(f"there is no procedure {show(unknown[0])}. {hint}")
    if procedures and target is not None:
        raise InputError("give either a target or procedures by name, not both")
    if target is None or target is dltest:
        return nullcontext(_named(vars(target) if target else procedures, timeout))
    if isinstance(target, ModuleType):
        own, notes = definitions_in(vars(target), target.__name__, SIGNATURES)
        return nullcontext(Local(own, timeout, notes))
    if isinstance(target, str | PathLike):
        return Remote(Path(target), timeout)
    if isinstance(target, list | tuple) and target:
        return Remote([str(word) for word in target], timeout)
    raise InputError(
        f"{show(target)} is not a module, a path or a command; name a function, as in find_rep=..."
    )


def _named(given: dict[str, Any], timeout: float) -> Local:
    """Functions that the caller asked for outright. One of ours is run, and said to be ours."""
    ours = {name: given[name] for name in SIGNATURES if is_ours(given.get(name))}
    notes = [f"{name} is dltest's own, so its pass says nothing about your code." for name in ours]
    rest = {name: given[name] for name in SIGNATURES if name in given and name not in ours}
    own = definitions_in(rest, "the call", SIGNATURES).own if rest or not ours else {}
    return Local(own | ours, timeout, notes)


def assert_holds(claim: Callable[..., Any], /, *, deep: bool = False, seed: int = 0) -> None:
    """Raise `AssertionError`, with the witness, unless a `@claim` gets the verdict it declares.

    Every declaration on the function runs in this process, with the checks that it is given. A
    vacuous or undecided check fails, and one declared with `refuted=True` must be refuted.
    """
    __tracebackhide__ = True
    checks = [check for check in (*OWN, *DECLARED.values()) if claim in (check.claim, check.engine)]
    if not checks:
        raise InputError(f"{show(claim)} is not a function declared with @claim")
    # Two test files may use one id. The claim's own module wins.
    near = [check for check in OWN if check.claim.__module__ == checks[0].claim.__module__]
    own = {check.id: check for check in (*OWN, *near, *checks)}
    if len({check.id for check in checks}) < len(checks):
        raise InputError(f"{checks[0].own}: two checks of this function have one id")
    options = job.Options(deep=deep, seed=whole_number("seed", seed, 0))
    records = settled([run_here(check, options) for check in with_givens(checks, own)])
    if lines := [line for record in filter(is_surprise, records) for line in _surprise(record)]:
        raise AssertionError("\n".join(lines))


def _surprise(record: Json) -> Iterator[str]:
    head = f"{record['id']}: {record['verdict']} (expected: {record['expected']})"
    for reason, part in list(reasons(record)) or [("", record)]:
        yield f"{head}: {reason}".removesuffix(": ")
        yield from (f"  {name} = {text}" for name, text in facts(part["witness"] or {}))
