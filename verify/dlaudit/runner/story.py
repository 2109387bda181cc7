"""The story of a witness, put together from what its claim told while it was replayed."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import takewhile
from operator import eq

from dlaudit.catalogue import errata
from dlaudit.claims.declare import Check
from dlaudit.engines.assertions import Fault, Run, Undecided, attempt, time_limit
from dlaudit.engines.base import RATE, Json, Verdict
from dlaudit.engines.runs import Concrete
from dlaudit.engines.trials import ALPHA
from dlaudit.prose import Prose, source_of
from dlaudit.runner import witness
from dlaudit.stories.notation import function, number
from dlaudit.stories.telling import Given, Heard, listening


def narrated(check: Check, stored: Json, seconds: float) -> Json:
    """Replay a witness. What is shown comes from this run, and not from what the file says."""
    with listening() as heard:
        failure = witness.replay(stored, seconds, {check.id: check})
    story = None
    is_expected = check.expected is Verdict.REFUTED and not stored.get("variant")
    if failure and is_expected and isinstance(heard.run, Concrete):
        # The verdict stands without its story, as when changed code defeats a narrator.
        with suppress(Fault, Undecided), time_limit(seconds):
            story = _story(stored, check, heard)
    return {
        "check": stored["check"],
        "reproduced": failure is not None,
        "clause": failure and failure.get("clause"),
        "reason": failure["message"] if failure else "the claim does not fail on this input",
        "facts": dict(witness.facts(stored | {"detail": {}} | (failure or {}))),
        "story": story,
    }


def undecided(stored: Json, reason: object) -> Json:
    """What stands for a replay that did not finish."""
    empty: Json = {"reproduced": None, "clause": None, "facts": {}, "story": None}
    return {"check": stored["check"], **empty, "reason": str(reason)}


def _story(stored: Json, check: Check, heard: Heard) -> Json:
    with listening() as mended:
        verdict, ending = _repaired(stored, heard.repair) if heard.repair else (None, "")
    lines: list[str] = [function(stored["function"])] if "function" in stored else []
    lines += _lines(stored, heard)
    given = [line for line in lines if isinstance(line, Given)]
    steps = [line for line in lines if line not in given]
    again = [line for line in _lines(stored, mended) if line not in given]
    if same := sum(1 for _ in takewhile(bool, map(eq, steps, again))):
        again[:same] = [f"It goes as before up to step {same}."]
    erratum = errata().get(check.erratum or "")
    repair = [source_of(erratum.repair) if erratum else "", *again, ending]
    story: Json = {"input": given, "steps": steps, "repair": [*filter(None, repair)]}
    typeset: Json = {part: [*map(Prose, lines)] for part, lines in story.items()}
    return typeset | {"repaired": verdict, "erratum": check.erratum}


def _repaired(stored: Json, claim: Callable[[], object]) -> tuple[str, str]:
    """The verdict of the repaired claim on this input, as a word and as a sentence."""
    try:
        failure = attempt(run := _same_input(stored), claim)
    except Undecided as reason:
        return "unknown", f"Whether the claim now holds is undecided: {reason}."
    if failure:
        return "fails", f"The claim still fails: {failure['message']}."
    if run.asserted:
        return "holds", "In this form the claim holds on this input."
    return "excluded", "So this input is outside the hypotheses, and is no counterexample."


def _same_input(stored: Json) -> Run:
    """A run on the witness. Where that left a choice open, any option fits it."""
    run = Concrete(stored.get("seed", 0), None, stored.get("values", {}))
    choices = stored.get("choices", [])
    run.pick = lambda place, options: choices[place] % options if place < len(choices) else 0
    return run


def _lines(stored: Json, heard: Heard) -> list[str]:
    lines: list[str] = []
    failure = attempt(_same_input(stored), lambda: lines.extend(heard.narrate()))
    if failure and failure.get("crash"):
        raise Fault(failure["message"])
    return [*filter(None, lines), *_rates(heard.run.figures if heard.run else {})]


def _rates(figures: Json) -> Iterator[str]:
    for name, rate in figures.items():
        if name.startswith(RATE):
            low, high, needed = (number(rate[bound]) for bound in ("low", "high", "needed"))
            yield (
                f"It {name.split()[-1]} in {rate['hits']:,} of {rate['trials']:,} seeded trials. "
                f"So that chance is from ${low}$ to ${high}$, each with confidence "
                f"${number(1 - ALPHA)}$. The claim needs ${needed}$."
            )
