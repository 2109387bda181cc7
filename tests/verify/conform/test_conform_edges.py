"""Each quantity of each procedure is reached: code that stores too little of it fails."""

import json
from collections import defaultdict
from copy import copy

import pytest

from dlaudit.conform.cases.values import NUMBER, SAMPLES, Many
from dlaudit.conform.failures import load_case
from dlaudit.conform.procedures import PROCEDURES
from dlaudit.conform.search.edges import edge_cases
from dlaudit.conform.search.judge import Judge, run
from dlaudit.conform.transport.local import Local


def with_argument(procedure, name, spoil):
    place = list(procedure.parameters).index(name)

    def spoilt(f, *arguments):
        arguments = list(arguments)
        arguments[place] = spoil(copy(arguments[place]))
        return procedure.reference(f, *arguments)

    return spoilt


def faults(procedure, limit):
    """Forms of the reference that keep at most `limit` of something, by name."""
    for name, kind in procedure.parameters.items():
        is_used = (procedure.name, name) != ("type1_core", "big_blocks")
        if name == "big_blocks" and is_used:
            yield "big in a word", with_argument(procedure, name, lambda s: {*s} & {*range(limit)})
            yield "few big", with_argument(procedure, name, lambda s: set(sorted(s)[:limit]))
        elif isinstance(kind, Many) and is_used:
            yield f"few {name}", with_argument(procedure, name, lambda items: items[:limit])
        elif kind is NUMBER:
            yield f"small {name}", with_argument(procedure, name, lambda value: min(value, limit))
        if kind is SAMPLES:
            wrap = lambda xs: [x._replace(block=x.block % limit) for x in xs]  # noqa: E731
            yield f"narrow blocks of {name}", with_argument(procedure, name, wrap)


def narrow(procedure, mask):
    """The reference, with the variables or vertices of each query outside `mask(n)` lost."""

    def spoilt(f, *arguments):
        if procedure.order:
            return procedure.reference(lambda *pair: f(*map(mask, pair)), *arguments)
        return procedure.reference(lambda x: f(mask(x)), *arguments)

    return spoilt


def caught(procedure, function, least=0):
    judge = Judge(Local({procedure.name: function}, 60))
    return any(judge.examine(e.case) for e in edge_cases(procedure) if e.size >= least)


each_procedure = pytest.mark.parametrize("procedure", PROCEDURES.values(), ids=PROCEDURES)


@each_procedure
@pytest.mark.parametrize("limit", [64, 1024])
def test_too_little_room_fails(procedure, limit):
    missed = [name for name, f in faults(procedure, limit) if not caught(procedure, f, limit)]
    assert not missed


@each_procedure
def test_16_bit_positions_fail(procedure):
    if procedure.name in ("type1_core", "type2_core"):  # They ask nothing.
        spoilt = with_argument(
            procedure, "ps", lambda xs: [x._replace(string=x.string % 2**2**16) for x in xs]
        )
    else:
        spoilt = narrow(procedure, lambda x: x % (2**16 if procedure.order else 2**2**16))
    assert caught(procedure, spoilt, 2**16)


@pytest.fixture(scope="module")
def by_procedure(vectors):
    found = defaultdict(list)
    for vector in vectors:
        found[vector["procedure"]].append(vector)
    return found


def fails_a_vector(function, chosen):
    for vector in chosen:
        case = load_case(vector)
        spoilt = function(case.n) if function.__name__ == "for_n" else function
        call = run(Local({case.procedure.name: spoilt}, 60), case, vector["max_queries"])
        if (
            call.mishap
            or case.procedure.answer.dump(call.answer, case.n) not in vector["acceptable"]
        ):
            return True
    return False


def test_the_vectors_have_the_same_edges(by_procedure):
    missed = []
    for procedure in PROCEDURES.values():
        chosen = sorted(by_procedure[procedure.name], key=lambda vector: len(json.dumps(vector)))

        def for_n(n, procedure=procedure):
            """The mask of the top word is (1 << n % 64) - 1, which is 0 when n fills the word."""
            return narrow(procedure, lambda x: x if n % 64 else x % 2 ** (n - 64))

        asks = not procedure.order and procedure.name not in ("type1_core", "type2_core")
        for name, function in [*faults(procedure, 128), *[("top word", for_n)] * asks]:
            if not fails_a_vector(function, chosen):
                missed.append((procedure.name, name))
    assert missed == [("check_dl_core", "few queried")]  # A long S has too many right answers.
