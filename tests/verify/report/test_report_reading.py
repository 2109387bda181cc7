import copy
import json
from functools import reduce
from operator import getitem

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dlaudit.report.findings import Findings
from dlaudit.report.page import render_page
from dlaudit.report.reading import read_run
from dltest import InputError

GONE = object()
NESTED = reduce(lambda inner, _: [inner], range(50), [])


def put(run, place, value):
    holder = reduce(getitem, place[:-1], run)
    if value is GONE:
        del holder[place[-1]]
    else:
        holder[place[-1]] = value


def places(value, above=()):
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        yield (*above, key)
        yield from places(value[key], (*above, key))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_run_reads_back_however_the_shell_saved_it(stored, encoding):
    path = stored()
    run = json.loads(path.read_text("utf-8"))
    path.write_text(json.dumps(run, indent=2), encoding, newline="\r\n")
    assert read_run(path) == run


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (["format"], "dlaudit-witness", "not the output of `dlaudit check --json`"),
        (["schema"], 2, "it has schema 2, and this dlaudit reads 1"),
        (["seed"], GONE, "seed is missing"),
        (["seconds"], float("nan"), "seconds must be a number from 0 up, not nan"),
        (["checks"], [], "checks is empty"),
        (["checks"], {}, "checks must be a list"),
        (["checks", 1, "verdict"], "true", "checks[1].verdict must be refuted or vacuous"),
        (["checks", 1, "expected"], "unknown", "checks[1].expected must be refuted or cited"),
        (["checks", 0, "basis"], "faith", "checks[0].basis must be"),
        (["checks", 0, "cases"], "12", "checks[0].cases must be a whole number"),
        (["checks", 0, "id"], "1.3/../../x", "checks[0].id must be RESULT/name"),
        (["checks", 0, "id"], "1.3/x; echo", "checks[0].id must be RESULT/name"),
        (["checks", 0, "result"], "9.9", "checks[0].result must be a result's number"),
        (["checks", 0, "result"], "7.1", "is not a check of 7.1"),
        (["checks", 0, "figures"], {"x": NESTED}, "nested more than 20 deep"),
        (["variant"], {"file": "mine.py"}, "a run of your own code"),
        (["summary", "unexpected"], 3, "summary.unexpected is 3, but the file's checks give 0"),
        (["results", 1, "verdict"], "proved", "is 'proved', but the file's checks give 'refuted'"),
        (["results", 0, "proof_gap"], False, "results[0].proof_gap is False"),
    ],
)
def test_a_bad_field_is_named(stored, place, value, message):
    path = stored(lambda run: put(run, place, value))
    with pytest.raises(InputError) as error:
        read_run(path)
    assert str(error.value).startswith(f"{path}: ")
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (["witness"], None, "is refuted, but has no witness"),
        (["verdict"], "holds", "is holds, but has a witness"),
        (["witness", "check"], "4.8/printed", r"witness\.check must be 4\.10/printed"),
        (["witness", "function", "rules"], [[9, 1, 1]], "not a decision list on 3 variables"),
        (["witness", "function"], {"n": 3, "ones": ["012"]}, r"ones\[0\] must be a string of 3"),
        (["witness", "function", "ones"], ["010"], "has both ones and rules"),
        (["id"], "4.8/printed", "4.8/printed appears 2 times"),
    ],
)
def test_a_witness_must_belong_to_its_check(checks, stored, place, value, message):
    put(checks["4.10/printed"], place, value)
    with pytest.raises(InputError, match=message):
        read_run(stored())


def test_a_clause_cannot_be_given_a_verdict_that_its_givens_deny(checks, stored):
    part = {"clause": "query bound", "verdict": "unknown", "reason": "no proof", "witness": None}
    forged = {
        "verdict": "unknown",
        "by_clause": [part, part | {"clause": None, "verdict": "holds"}],
    }
    checks["3.4/unique"]["verdict"] = "unknown"
    checks["3.4/block"] |= forged | {"given": ["3.4/unique"]}
    with pytest.raises(InputError, match=r"\.by_clause is"):
        read_run(stored())


def test_any_damage_gives_an_error_or_a_page(stored):
    path = stored()
    sound = json.loads(path.read_text("utf-8"))
    odd = [GONE, None, True, -1, 10**400, 0.5, "", "\ud800", "01", [], [[0, 0]], [{}], {"n": 2}]
    outcomes = set()

    @settings(max_examples=150)
    @given(st.sampled_from(list(places(sound))), st.sampled_from(odd))
    def damage(place, value):
        run = copy.deepcopy(sound)
        put(run, place, value)
        path.write_text(json.dumps(run), "utf-8")
        try:
            findings = Findings(read_run(path), stored=True)
        except InputError:
            outcomes.add("error")
        else:
            assert render_page(findings).encode().endswith(b"</html>\n")
            outcomes.add("page")

    damage()
    assert outcomes == {"error", "page"}
