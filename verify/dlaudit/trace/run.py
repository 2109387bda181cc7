"""A run of a tester with its trace, for a script or a notebook."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from html import escape
from typing import Any

from numpy.random import Generator

from dlaudit.trace.observers import observing
from dlaudit.trace.steps import Step, Trace
from dlaudit.trace.text import fact_lines, heading, outcome_lines, trace_lines
from dltest import Outcome, OverBudget, run_tester
from dltest.oracles import Meter
from dltest.run import input_size


@dataclass(frozen=True, repr=False)
class Traced:
    """The `outcome` of `run_tester`, and the `steps` that `dlaudit test --trace --json` gives."""

    outcome: Outcome
    steps: list[Step]
    _answer: list[str]

    def __repr__(self) -> str:
        return "\n".join([*trace_lines(self.steps), *self._answer])

    def _repr_html_(self) -> str:
        answer, *evidence = self._answer
        return f"<div><p><b>{escape(answer)}</b></p>{_block(evidence)}{_tree(self.steps)}</div>"


def traced(
    oracle: Callable[..., Any],
    sample: Callable[[Generator], Any],
    n: int,
    *,
    kind: str,
    eps: float,
    **options: Any,
) -> Traced:
    """Make the run that `dltest.run_tester` makes with these arguments, and keep its steps.

    >>> run = traced(lambda x: x & 1, lambda rng: rng.integers(4), 2, kind="monotone", eps=0.25)
    >>> run.outcome.accept, run.steps[0]["title"]
    (True, 'MonotoneDL')
    """
    trace = Trace(input_size(n), spent := Meter())
    oracle, sample = _counting(oracle, spent, "queries"), _counting(sample, spent, "samples")
    with observing(trace):
        outcome = run_tester(oracle, sample, n, kind=kind, eps=eps, **options)
    close(trace, outcome, options.get("cross_check", True))
    return Traced(outcome, trace.steps, outcome_lines(outcome, kind, float(eps)))


def _counting(function: Callable[..., Any], spent: Meter, unit: str) -> Callable[..., Any]:
    @wraps(function, updated=())
    def counted(*arguments: Any) -> Any:
        vars(spent)[unit] += 1
        return function(*arguments)

    return counted if callable(function) else function  # `run_tester` refuses any other.


def close(trace: Trace, outcome: Outcome | OverBudget, cross_check: bool) -> None:
    """Add what `run_tester` does after the tester."""
    if isinstance(outcome, OverBudget):
        return
    if outcome.certificate:
        stage = "cross-check" if outcome.stage == "cross-check" else "certificate"
        trace.close(stage, "Answers seen that no member gives, asked again", "reject")
    elif cross_check:
        trace.close("cross-check", "Cross-check of all the answers seen", "pass")


def _tree(steps: Sequence[Step]) -> str:
    """Each step folds. It starts open if it rejects, or has steps of its own."""
    parts = []
    for step in steps:
        title, inside = escape(heading(step)), _block(fact_lines(step)) + _tree(step["steps"])
        state = " open" * (step["result"] == "reject" or bool(step["steps"]))
        inside = inside and f'<div style="margin-left:1.5em">{inside}</div>'
        folded = f"<details{state}><summary>{title}</summary>{inside}</details>"
        parts.append(folded if inside else f'<div style="margin-left:1.1em">{title}</div>')
    return "".join(parts)


def _block(lines: Sequence[str]) -> str:
    text = escape("\n".join(lines))
    return text and f'<pre style="margin:.2em 0;white-space:pre-wrap">{text}</pre>'
