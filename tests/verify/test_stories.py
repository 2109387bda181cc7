"""What a replay says of a witness: its input, its steps and its repair, all from the run."""

import json
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import pytest

from dlaudit.claims import EXACT, all_checks, claim, require
from dlaudit.claims.declare import OWN
from dlaudit.printed import ordering as printed
from dlaudit.runner.outcome import run_here
from dlaudit.stories import orders, telling
from dlaudit.witnesses import replayed
from dltest import InputError
from dltest.ordering import sketch
from planting import planted

ROOT = Path(__file__).parents[2]
SAVED, STORED = ROOT / "proofs_notes" / "witnesses", ROOT / "tests" / "stored"
REFUTED = [id for id, check in all_checks().items() if check.expected == "refuted"]
EXCLUDED = {"4.1/far-from-constants", "4.21/edge-rejects", "7.6/three-seen"}
"""Their repairs add a hypothesis, which the witness does not meet."""


def saved(id):
    return json.loads((SAVED / f"{id.replace('/', '-')}.json").read_text())


@cache
def story(id):
    return replayed(saved(id)).story


def text(found, part):
    return " ".join(found[part])


class Tags(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("id", REFUTED)
def test_every_refutation_has_its_input_its_steps_and_a_repair_that_ran(id):
    found = story(id)
    assert found["input"] and found["steps"]
    assert found["repaired"] == ("excluded" if id in EXCLUDED else "holds")
    # Beside the erratum's own words and the verdict, there is at least one step of that run.
    assert len(found["repair"]) >= 2 + bool(all_checks()[id].erratum)
    for line in found["input"] + found["steps"] + found["repair"]:
        assert not {*line} & {*"$\\"}, line
        assert "None" not in line.removeprefix("None is needed"), line


@pytest.mark.parametrize(
    ("id", "part", "words"),
    [
        ("1.1/printed-distribution", "input", "D(100) = 1/4, D(110) = 1/4"),
        ("1.1/printed-distribution", "steps", "under D. Its nonzero draws give g(100) = 0"),
        ("1.1/printed-distribution", "steps", "accepts on line 2 of Algorithm 6"),
        ("1.1/printed-distribution", "repair", "tests g under D xor r"),
        ("5.1/printed-threshold", "steps", "The threshold is 128 in 640, so it goes on"),
        ("5.1/printed-threshold", "steps", "tests h under D xor z"),
        ("5.1/printed-threshold", "repair", "The threshold is 8 in 640, so it rejects"),
        ("claim-1/printed-distribution", "steps", "Algorithm 21, line 1"),
        (
            "3.4/mid-too-high",
            "steps",
            "upper becomes 2. It returns 2. The vertex u lies in block 1",
        ),
        ("3.4/mid-too-high", "repair", "It returns 1."),
        ("4.10/printed", "steps", "Line 9 calls FindRep on the empty set"),
        ("4.10/printed", "repair", "E is empty, so the loop ends"),
        ("4.1/without-type-5", "steps", "No monotone list gives"),
        ("4.1/without-type-5", "repair", "TestType-5 rejects on x^1"),
    ],
)
def test_a_story_names_the_step_that_matters(id, part, words):
    assert words in text(story(id), part)


def changed(id, **fields):
    witness = saved(id)
    for name, value in fields.items():
        witness[name] = witness[name] | value if isinstance(value, dict) else value
    return witness


@pytest.mark.parametrize(
    ("id", "fields", "given", "step"),
    [
        (
            "4.10/printed",
            {"function": {"rules": [[1, 1, 0]], "default": 1}},
            "then 0",
            "f(0^n) = 1",
        ),
        ("3.4/mid-too-high", {"case": {"k": 5}, "choices": [0, 1, 1, 0, 0]}, "s^(5)", "mid is 3"),
        ("3.10/all-incident-edges", {"values": {"D(0,1)": "3/4", "D(2,0)": "1/4"}}, "3/4", "3/8"),
        ("2.1/sample-size", {"values": {"m": 150}}, "m = 150", "15000"),
        ("7.7/guards", {"case": {"n": 32}}, "n = 32", "undefined from 8 to 16"),
        ("7.7/yao", {"values": {"A on YES": "4/5"}}, "4/5 on YES", "4/5 at worst"),
        ("7.5/query", {"case": {"fresh": 5}}, "t = 5", "^5"),
        ("1.3/monotone-lists", {"case": {"log_n": 10}}, "n = 1024", "10 zeros"),
    ],
)
def test_another_input_gives_another_story(id, fields, given, step):
    before, after = story(id), replayed(changed(id, **fields)).story
    assert given in text(after, "input") and given not in text(before, "input")
    assert step in text(after, "steps") and step not in text(before, "steps")
    assert after["repaired"] == "holds"


def test_another_seed_gives_another_run():
    before, after = (
        story("5.1/printed-threshold"),
        replayed(changed("5.1/printed-threshold", seed=1)),
    )
    assert after.story["input"] == before["input"]
    assert after.story["steps"] != before["steps"]


def test_what_the_file_says_of_itself_is_not_shown():
    witness = changed("3.4/mid-too-high", message="forged", detail={"u": 99})
    assert replayed(witness).story == story("3.4/mid-too-high")
    assert "forged" not in repr(replayed(witness))


def test_a_repair_that_does_not_work_is_said_to_fail():
    with planted(sketch._search, "return lower", "return upper"):
        found = replayed(saved("3.4/mid-too-high")).story
    assert found["repaired"] == "fails"
    assert "still fails: u is not in the block returned" in found["repair"][-1]


def test_a_witness_that_is_not_reproduced_has_no_story():
    with planted(printed.find_block, "return mid", "return lower"):
        replay = replayed(saved("3.4/mid-too-high"))
    assert (replay.reproduced, replay.story) == (False, None)
    assert "NOT reproduced" in replay._repr_html_()


def test_a_narrator_that_crashes_leaves_the_verdict(monkeypatch):
    monkeypatch.setattr(orders, "placing", lambda *_: 1 / 0)
    replay = replayed(saved("3.4/mid-too-high"))
    assert (replay.reproduced, replay.story) == (True, None)
    assert "sketch = [3, 2, 1]" in repr(replay)


def test_a_check_runs_no_narrator_and_no_repair(monkeypatch):
    monkeypatch.setattr(telling, "partial", lambda *_, **__: pytest.fail("a story was kept"))
    for id in "3.4/mid-unset", "3.10/all-incident-edges":
        assert run_here(all_checks()[id])["verdict"] == "refuted"


def test_the_witnesses_of_earlier_releases_have_stories():
    for file in sorted(STORED.glob("witness-*.json")):
        found = replayed(file).story
        assert found["input"] and found["steps"] and found["repair"], file.name


def test_the_command_prints_the_story_and_keeps_its_json_fields(dlaudit):
    file = SAVED / "4.10-printed.json"
    lines = dlaudit("replay", file).stdout.splitlines()
    titles = [line.strip() for line in lines if line.endswith(":")]
    assert titles[1:] == ["The steps as printed:", "The repair, on the same input:"]
    assert lines[-1] == "Reproduced: Algorithm 11 calls FindRep on an empty set."
    (replay,) = json.loads(dlaudit("replay", file, "--json").stdout)["replays"]
    assert replay["facts"]["x"] == "100"
    assert replay == {k: v for k, v in vars(replayed(file)).items() if not k.startswith("_")}


def test_a_replay_displays_with_its_mathematics_typeset():
    shown = Tags(replayed(SAVED / "3.4-mid-too-high.json")._repr_html_())
    assert {"math", "ol", "msup"} <= {*shown.tags}
    assert "The repair, on the same input" in shown.text


def test_the_text_of_a_users_claim_stays_text():
    markup = "<script>$x$</script>"

    def mine():
        require(False, markup, note=markup)

    mine.__doc__ = markup
    claim("mine/markup", EXACT, scope="one case", refuted=True)(mine)
    try:
        shown = Tags(replayed(run_here(OWN[-1])["witness"])._repr_html_())
    finally:
        OWN.pop()
    assert not {"script", "math"} & {*shown.tags}
    assert shown.text.count(markup) == 3


@pytest.mark.parametrize(
    ("witness", "options", "words"),
    [
        ("missing.json", {}, "missing.json"),
        (7, {}, "not a witness"),
        (STORED / "results-1.json", {}, "not a witness"),
        (saved("7.7/yao") | {"own": True}, {}, "no check"),
        (saved("7.7/yao"), {"budget": float("nan")}, "positive number"),
    ],
)
def test_what_cannot_be_replayed_is_refused(witness, options, words):
    with pytest.raises(InputError, match=words):
        replayed(witness, **options)
