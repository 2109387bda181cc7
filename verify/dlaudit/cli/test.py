"""`dlaudit test`: run a tester on a user's function or comparator."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from dlaudit.certificates import LastCalls, certificate_fault
from dlaudit.cli.output import JsonFlag, Status, err, out, print_json
from dlaudit.userfile import load_module, place, prints_to_stderr, require
from dltest import InputError, Outcome, OverBudget, run_tester
from dltest.run import CONSTANTS, KINDS, METHODS, input_size, one_of, proximity

NOUNS = {"dl": "decision list", "monotone": "monotone decision list", "order": "total order"}


def command(
    instance: Annotated[
        Path, typer.Argument(help="A Python file that defines n, sample(rng), and f or less.")
    ],
    kind: Annotated[str, typer.Option("--class", metavar="|".join(KINDS), help="The class.")],
    eps: Annotated[float, typer.Option(help="The distance from the class that must be rejected.")],
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same run.")] = 0,
    method: Annotated[
        str, typer.Option(metavar="|".join(METHODS), help="The paper's tester, or learn and check.")
    ] = "sublinear",
    constants: Annotated[
        str, typer.Option(metavar="|".join(CONSTANTS), help="Calibrated, or as in the paper.")
    ] = "practical",
    budget: Annotated[
        int | None, typer.Option(min=1, help="The most queries plus samples to spend.")
    ] = None,
    cross_check: Annotated[
        bool, typer.Option(help="Also reject whenever the answers seen fit no member of the class.")
    ] = True,
    as_json: JsonFlag = False,
) -> None:
    """Test your own function or comparator. Exits 0 to accept, 1 to reject, 3 if over budget."""
    one_of("--class", kind, KINDS)
    options: dict[str, Any] = {
        "eps": proximity(eps),
        "seed": seed,
        "method": one_of("--method", method, METHODS),
        "constants": one_of("--constants", constants, CONSTANTS),
    }
    try:
        with prints_to_stderr():
            n, outcome = _run(instance, kind, budget=budget, cross_check=cross_check, **options)
    except OverBudget as error:
        err.print(f"dlaudit: {error}. Raise --budget, or see `dlaudit budget`.", soft_wrap=True)
        if as_json:
            undecided = dict.fromkeys(["accept", "queries", "samples", "certificate"])
            cost = {"stage": "over-budget", "cost": error.cost, "budget": error.budget}
            print_json({"class": kind, **options, **undecided, **cost})
        raise typer.Exit(Status.UNDECIDED) from None
    if as_json:
        answer = {**asdict(outcome), "statistical": outcome.statistical}
        print_json({"class": kind, "n": n, **options, **answer})
    else:
        out.print("\n".join(_describe(outcome, kind, eps)), soft_wrap=True)
    raise typer.Exit(Status.OK if outcome.accept else Status.FAILED)


def _run(path: Path, kind: str, **options: Any) -> tuple[int, Outcome]:
    module = load_module(path)
    n = require(module, "n", "the number of variables or vertices")
    name, call = ("less", "less(u, v)") if kind == "order" else ("f", "f(x)")
    oracle = require(module, name, f"the function {call} that --class {kind} tests", function=True)
    sample = require(module, "sample", "the function sample(rng) that draws from D", function=True)
    try:
        n = input_size(n)
        watched = LastCalls(oracle, kind, n)
        outcome = run_tester(watched, sample, n, kind=kind, **options)
    except InputError as error:
        raise InputError(f"{place(path, error.__cause__)}: {error}") from error
    proof = outcome.certificate
    if proof and (fault := certificate_fault(proof, kind, n, watched.recall)):
        raise AssertionError(f"a bug in dlaudit: the certificate fails its check, as {fault}")
    return n, outcome


def _describe(outcome: Outcome, kind: str, eps: float) -> list[str]:
    noun = NOUNS[kind]
    facts = f"stage {outcome.stage}, {outcome.queries:,} queries, {outcome.samples:,} samples"
    if outcome.accept:
        return [f"accept: no sign that it is {eps:g}-far from every {noun}", facts]
    if outcome.certificate is None:
        return [
            f"reject on statistical grounds: there is no certificate, and a {noun} "
            "is rejected like this with small probability",
            facts,
        ]
    if kind == "order":
        proof = [" < ".join(map(str, [*outcome.certificate, outcome.certificate[0]]))]
    else:
        proof = [f"f({_string(row['x'])}) = {row['y']}" for row in outcome.certificate]
    heading = "certificate (minimal, checked independently)"
    heading += ":" if kind == "order" else ", with variable 0 first:"
    return [f"reject: it is not a {noun}", facts, heading, *(f"  {line}" for line in proof)]


def _string(text: str) -> str:
    """A string as it is, or by its variables where it is long and that is shorter."""
    ones = ", ".join(str(i) for i, bit in enumerate(text) if bit == "1")
    listed = f"1 only at {ones}" if ones else "all 0"
    return listed if len(text) > max(64, len(listed)) else text
