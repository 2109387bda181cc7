"""Walk every path of a proof, and have the solvers decide its obligations."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from types import MappingProxyType
from typing import Any

from dlaudit.engines.assertions import Fault, Undecided, attempt, check_time, is_waived
from dlaudit.engines.base import Settings, Tally
from dlaudit.engines.solvers import cvc5_is_satisfiable, z3_context, z3_refutes
from dlaudit.engines.source.path import Ended, Path, Shared, refuse
from dlaudit.engines.terms import text_of

MOST_WALKS = 12
_SYMBOL = re.compile(r"\(\|_(\w+)\|")
ON_CUE = {"user_pat": "strict", "inst_when": "full", "cbqi": "false"}
"""The options under which cvc5 tries instances as Z3 does."""
TRIES = (
    {"decision": "justification", "jh_rlv_order": "true", "rlimit_per": "300000"},
    {"decision": "stoponly", "rlimit_per": "300000"},
    {"decision": "justification", "rlimit_per": "1000000"},
    {"decision": "justification", "rlimit_per": "200000", "user_pat": "trust"},
    {"decision": "internal"},
)
"""No one strategy of cvc5 suits every script. The limits are in steps, so load has no say."""


def decide(
    prove: Callable[[], None],
    uses: Sequence[Any],
    settings: Settings,
    owed: Mapping[str, str | None] = MappingProxyType({}),
    covers: Sequence[Any] = (),
) -> Tally:
    """An obligation that is not shown leaves the tally undecided. There is never a witness.

    `owed` has each clause that the proof names, with the owner of the conclusions that show it.
    """
    tally, shown, used, is_possible = Tally(), set[str](), set[Any](), False
    try:
        walked = paths(prove)
    except Undecided as refusal:
        check_time()
        return Tally(undecided=str(refusal))
    shared = walked[0][0].shared
    context, laws, tally.hypotheses = z3_context(), shared.laws, [*shared.hypotheses]
    for path, is_whole in walked:
        used |= path.used
        for sought, facts, negation, clause in path.obligations:
            if (script := script_of(laws, facts, negation)) not in shown:
                if not _is_shown(settings, tally, f"a case where {sought}", script, context):
                    tally.undecided = f"no proof rules out that {sought}{_idle(shared)}"
                    tally.clause = clause
                    return tally
                shown.add(script)
        if is_whole:
            # The facts now include the conclusions, so the solver has every cue that those gave it.
            lines = [line for _, line in path.lines]
            for label, condition in path.branches:
                if label not in tally.reached and not z3_refutes(script_of(laws, lines, condition)):
                    tally.reached.append(label)
            is_possible = (
                is_possible or bool(tally.reached) or not z3_refutes(script_of(laws, lines, True))
            )
    if unused := [proof.id for proof in uses if proof not in used]:
        tally.undecided = f"it lists {unused[0]} in its `uses`, and never uses it"
    for each in covers if is_possible else ():
        calls = ([line for _, line in path.lines] for path, _ in walked if each in path.used)
        if all(z3_refutes(script_of(laws, lines, True)) for lines in calls):
            tally.undecided = (
                f"it `covers` {each.__name__}, which the code that it reads never calls"
            )
    stated = {owner for path, is_whole in walked if is_whole for owner in path.stated}
    for name, owner in owed.items():
        if is_possible and owner not in stated and not is_waived(name):
            tally.undecided, tally.clause = f"it states nothing of the clause '{name}'", owner
    tally.cases = max(1, len(shown)) if is_possible else 0
    return tally


def _idle(shared: Shared) -> str:
    idle = (header for header, has_loop in shared.has_loop.items() if not has_loop)
    causes = [f"no loop that was read has `{header}` in it" for header in idle]
    causes += [f"its `then` speaks of {name}, which the code lacks" for name in shared.lost]
    return "".join(f", and {cause}" for cause in causes)


def paths(prove: Callable[[], None]) -> list[tuple[Path, bool]]:
    """Each path, with whether it came to a conclusion, from a walk in which no site grew."""
    shared = Shared()
    for _ in range(MOST_WALKS):
        shared.has_grown = False
        found = list(_walk(prove, shared))
        if not shared.has_grown:
            return found
    raise Undecided("the kinds of value in its collections do not settle")


def _walk(prove: Callable[[], None], shared: Shared) -> Iterator[tuple[Path, bool]]:
    def prove_or_refuse() -> None:
        try:
            prove()
        except RecursionError:
            refuse("a name, a value or a line that nests this deeply")

    trails: list[tuple[bool, ...]] = [()]
    while trails:
        path = Path(shared, trails.pop())
        try:
            if failure := attempt(path, prove_or_refuse):
                raise Fault(f"the proof {failure['message']}")
            is_whole = path.asserted
        except Ended:
            is_whole = False
        trails += path.untaken
        yield path, is_whole


def script_of(laws: Sequence[str], facts: Iterable[str], condition: Any) -> str:
    """Ask whether the condition can hold with the facts, and with each law that can get its cue."""
    own = "\n".join([*facts, f"(assert {text_of(condition, 'Bool')})"])
    met, cued = {*_SYMBOL.findall(own)}, dict[str, None]()
    while new := [x for x in laws if x not in cued and any(cue <= met for cue in _cues(x))]:
        cued |= dict.fromkeys(new)
        met.update(*map(_SYMBOL.findall, new))
    return "\n".join(["(set-logic ALL)", own, *cued, "(check-sat)\n"])


@cache
def _cues(law: str) -> list[set[str]]:
    return [{*_SYMBOL.findall(pattern)} for pattern in law.split(":pattern")[1:]]


def _is_shown(settings: Settings, tally: Tally, sought: str, script: str, context: Any) -> bool:
    is_shown = z3_refutes(script, context)
    tally.add(Tally(work={"z3 obligations": 1}))
    if is_shown and settings.cross_check:
        if _cvc5_disagrees(script):
            raise Fault(f"Z3 and cvc5 disagree on whether there is {sought}: Z3 says unsat")
        tally.add(Tally(work={"cvc5 obligations": 1}))
    if settings.export:
        status = "unsat" if is_shown else "unknown"
        tally.export(sought, status, script)
    return is_shown


def _cvc5_disagrees(script: str) -> bool:
    for options in TRIES[:-1]:
        with suppress(Undecided):
            return cvc5_is_satisfiable(script, **ON_CUE | options)
    return cvc5_is_satisfiable(script, **ON_CUE | TRIES[-1])
