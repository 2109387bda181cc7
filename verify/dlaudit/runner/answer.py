"""Is the paper right? A few sentences on each main theorem, which say only what a run showed."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from dlaudit import catalogue
from dlaudit.claims import lean_checks
from dlaudit.engines.base import Json, Verdict
from dlaudit.prose import Prose, source_of
from dlaudit.runner import by_hand
from dlaudit.runner.by_hand import NO_VERDICT, Link
from dlaudit.runner.outcome import is_surprise

THEOREMS = {
    "1.1": "testing decision lists",
    "1.2": "the query lower bound",
    "1.3": "the sample lower bound",
    "1.4": "total orders",
}
WRONG_ANSWERS = "1.1/printed-distribution", "1.1/printed-threshold"
"""The checks whose refutation is a whole printed tester that accepts a far function."""
TESTED = Verdict.HOLDS, Verdict.SUPPORTED
ALGORITHMS = re.compile(r"^Algorithms? (\d+(?: to \d+)?)", re.MULTILINE)


def answers(run: Json) -> list[Json]:
    """An entry for each main theorem, with the facts and their `text`."""
    return [_answer(number, run) for number in THEOREMS]


def after_name(entry: Json) -> str:
    """The text of an entry after its first words, "Theorem 1.1", which a page sets as a link."""
    return Prose(source_of(entry["text"]).split(" ", 2)[2])


def _answer(number: str, run: Json) -> Json:
    links = by_hand.chain(number, run)
    results = [number, *by_hand.below(number)]
    checks = [c for c in run["checks"] if c["result"] in results and c["subject"] != "self"]
    known = [
        e
        for e in catalogue.errata().values()
        if e.severity not in catalogue.HARMLESS and {*e.results} & {*results}
    ]
    faults = [erratum for erratum in known if _is_shown(erratum, checks)]
    failed = [check["id"] for check in checks if is_surprise(check)]
    in_lean = by_hand.proved_in_lean(run).get(number, set())
    proved = [name for name in catalogue.results()[number].clauses if name in in_lean]
    verdict = Verdict.UNKNOWN.value if failed else links[0].verdict
    sentences = [
        f"Theorem {number} ({THEOREMS[number]}) {_truth(number, verdict, failed, known)}.",
        *_as_printed(faults, checks),
    ]
    if unseen := len(known) - len(faults):
        count = f"{unseen} {'more ' * bool(faults)}fault{'s' * (unseen > 1)}"
        sentences.append(f"The errata list {count} in its proof, which this run did not show.")
    if verdict not in (Verdict.UNKNOWN, NO_VERDICT):
        sentences += [*_proof(links, proved), *_left(links, has_lean=bool(proved))]
    return {
        "result": number,
        "verdict": verdict,
        "right_as_printed": False if faults else None,
        "repairs": [erratum.id for erratum in faults],
        "proved_in_lean": proved,
        "unexpected": failed,
        "weakest_link": by_hand.weakest_link(number, run).result,
        "left_by_hand": [link._asdict() for link in by_hand.left_by_hand(number, run)],
        "text": Prose(" ".join(sentences)),
    }


def _is_shown(erratum: catalogue.Erratum, checks: Sequence[Json]) -> bool:
    return any(
        erratum.is_missing_proof or check["verdict"] == check["expected"] == Verdict.REFUTED
        for check in checks
        if check["erratum"] == erratum.id
    )


def _truth(
    number: str, verdict: str, failed: Sequence[str], known: Sequence[catalogue.Erratum]
) -> str:
    if failed:
        named = [*failed[:2], f"{len(failed) - 2} more"] if len(failed) > 3 else failed
        return f"is not confirmed by this run: {_listed(named)} did not come out as expected"
    if verdict == NO_VERDICT:
        return "has no verdict, since this run left out checks of it"
    if verdict == Verdict.UNKNOWN:
        return "is not confirmed by this run, which did not decide it"
    repaired = " once repaired" * any(erratum.severity != "gap" for erratum in known)
    if verdict == Verdict.PROVED:
        return f"is true{repaired}, up to what is left by hand"
    return f"appears true{repaired}, but is not proved here"


def _as_printed(faults: Sequence[catalogue.Erratum], checks: Sequence[Json]) -> Iterator[str]:
    to_implement = "\n".join(erratum.to_implement for erratum in faults)
    steps = sorted({*ALGORITHMS.findall(to_implement)}, key=lambda words: int(words.split()[0]))
    false = _results(e for e in faults if e.severity == "false" and not e.to_implement)
    changes = []
    if steps:
        noun = "Algorithm" if _listed(steps).isdigit() else "Algorithms"
        changes.append(f"{noun} {_listed(steps)} must change")
    if false:
        changes.append(f"{_listed([*map(catalogue.name_of, false)])} must be restated")
    opening = "Its proof is not right as printed:" if changes else "As printed,"
    if gaps := _results(erratum for erratum in faults if erratum.severity == "gap"):
        words = "the proofs of {} have gaps" if len(gaps) > 1 else "the proof of {} has a gap"
        changes.append(words.format(_listed(gaps)))
    if changes:
        yield f"{opening} {'; '.join(changes)}."
    if any(c["id"] in WRONG_ANSWERS and c["verdict"] == Verdict.REFUTED for c in checks):
        yield "The printed tester accepts a function that is far from every list."


def _proof(links: Sequence[Link], proved: Sequence[str]) -> Iterator[str]:
    own, *under = links
    if proved:
        what = "bounds on errors and queries" if own.verdict == Verdict.PROVED else _listed(proved)
        model = "a model of the repaired tester with our constants"
        yield f"Lean proves its {what} for every $n$, in {model}."
        return
    counts = Counter(link.verdict for link in under)
    cited = [link.result for link in under if link.verdict == Verdict.CITED]
    numbers = {
        "proved {}": counts.pop(Verdict.PROVED, 0),
        "tested {}": sum(counts.pop(verdict, 0) for verdict in TESTED),
        "took {} on trust": " and ".join(map(catalogue.name_of, cited)),
        "left {} open": counts.total() - len(cited),
    }
    done = [words.format(number) for words, number in numbers.items() if number]
    yield f"Of the {len(under)} results under it, this run {_listed(done)}."
    if any(check.result == own.result for check in lean_checks()):
        yield "It left out the Lean proof."


def _left(links: Sequence[Link], *, has_lean: bool) -> Iterator[str]:
    """The opening words of each thing that is left of the theorem, and then the results below."""
    note = catalogue.results()[links[0].result].unchecked
    parts = by_hand.parts_for_run(note, has_lean=has_lean)
    things = [part[0].lower() + re.split(r"[.:]( |$)", part[1:])[0] for part in parts]
    tested = [link.result for link in links[1:] if link.verdict in TESTED]
    rest = [link.result for link in links[1:] if link.verdict not in (*TESTED, Verdict.PROVED)]
    for share, under in ("all", rest), ("parts", tested):
        if under:
            named = _listed(under) if len(under) < 5 else f"{len(under)} results"
            things.append(f"{share} of {named}")
    if things:
        yield f"Left to check by hand: {'; '.join(things)}."


def _results(errata: Iterable[catalogue.Erratum]) -> list[str]:
    return sorted({erratum.results[0] for erratum in errata}, key=catalogue.result_order)


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
