"""Narrators for Section 5. A run of a tester is read from its trace."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from dlaudit.engines.functions import describe_list
from dlaudit.engines.trials import generator, uniform_draw
from dlaudit.prose import counted
from dlaudit.stories.notation import bare, call, each, function, member, string
from dlaudit.stories.telling import Given, Lines
from dlaudit.trace.observers import checking, observing
from dlaudit.trace.steps import Step, Trace
from dltest.bits import Bits, Oracle, from_text, to_text
from dltest.constants import Constants, Size
from dltest.general.check import Shift
from dltest.lists import DecisionList
from dltest.oracles import Meter
from dltest.stages import Setting

_LINES = {"last-string": 5, "nil-search": 10, "flipped-index": 12}


def first_trial(
    f: Oracle,
    n: int,
    strings: Sequence[Bits],
    distance: Fraction,
    runs: Mapping[str, tuple[Constants[Size], Any]],
) -> Lines:
    """The first trial of each run on x0 and (x1 xor x2), where D is uniform on `strings`.

    A run that calls CheckDL itself, and not through Algorithm 18, has it as its field `check`.
    """
    eps, rng = Fraction(1, len(strings)), generator("rejects")
    masses = (f"D({to_text(x, 3)}) = {strings.count(x) * eps}" for x in dict.fromkeys(strings))
    yield Given(rf"$f(x) = x_0 \wedge (x_1 \oplus x_2)$, with $n = {n}$ and $\varepsilon = {eps}$.")
    yield Given(f"{each(masses)}. Strings start with $x_0$. A variable not shown is 0.")
    values = each(f"f({to_text(x, 3)}) = {f(x)}" for x in dict.fromkeys(strings))
    yield Given(f"So {values}. Every decision list errs on a mass of at least ${distance}$.")
    draw = uniform_draw(rng, strings)
    for name, (constants, run) in runs.items():
        setting = Setting(n, float(eps), constants, rng)
        with observing(trace := Trace(n, Meter())):
            if hasattr(run, "check"):
                run = replace(run, check=checking(trace, run.check))
            decision = run(draw, setting)
        yield f"Follow the first trial {name}."
        yield from _Reading(strings, setting).steps(trace.steps, "g")
        yield f"So this run {'accepts' if decision else 'rejects'}."
    yield "A trial counts as rejecting if either run rejects." * (len(runs) > 1)


def _short(text: str) -> str:
    return text.rstrip("0").ljust(3, "0")


class _Reading:
    """Of a step that repeats, a trace keeps the last run and the totals of those before."""

    def __init__(self, strings: Sequence[Bits], setting: Setting) -> None:
        self._support, self._sizes, self._shift = set(strings), setting.sizes, "r"
        self._in_a_round = False

    def steps(self, steps: Sequence[Step], tested: str) -> Lines:
        earlier: dict[str, int] = {}
        for step in steps:
            if "results" not in step:
                yield from self._step(step, earlier, tested)
            earlier = step.get("results", {})

    def _step(self, step: Step, earlier: Mapping[str, int], tested: str) -> Lines:
        stage, inner = step["stage"], step["steps"]
        runs = sum(earlier.values()) + 1
        accepted = earlier.get("accept", 0) + (step["result"] == "accept")
        if stage == "round":
            before = " The rounds before it all failed." * bool(earlier)
            r, self._in_a_round = _short(inner[-1]["r"]), True
            yield f"Algorithm 18, line 2: round {runs:,} draws $r = {r}$.{before}"
        elif stage == "check-dl":
            if self._in_a_round:
                yield (
                    f"Lines 3 to 6: CheckDL accepts in {accepted:,} of {counted(runs, 'run')}, and "
                    f"the round needs {self._sizes.checks_needed}. The last run follows."
                )
            self._shift = "r"
            yield rf"Algorithm 21, line 1: $g(x) = f(x \oplus r)$, with $r = {_short(step['r'])}$."
        elif stage == "test-dl":
            tested, self._shift = "h", "z"
            yield (
                rf"Algorithm 19, TestDL gets $z = {_short(step['z'])}$. So $g(x) = f(x \oplus z)$, "
                f"and $h$ is $g$ cut off at $r = {_short(step['cut'])}$."
            )
        elif stage == "distance":
            outcome = "rejects" if step["result"] == "reject" else "goes on"
            yield (
                f"Its lines 2 to 6: $g$ and $h$ differ on {step['differing']:,} of the "
                f"{step['draws']['count']:,} draws made. The threshold is "
                f"{self._sizes.disagreements:,} in {self._sizes.distance_draws:,}, so it {outcome}."
            )
        elif stage in ("monotone-dl", "monotone-dl-star"):
            yield from self._monotone(step, tested)
            return
        yield from self.steps(inner, tested)

    def _monotone(self, step: Step, tested: str) -> Lines:
        """MonotoneDL* ends with a run that gives its answer."""
        rows = [each for each in _flat([step]) if "labelled" in each][-1]["labelled"]["first"]
        is_unshifted = {from_text(row["x"]) for row in rows} <= self._support
        law = "D" if is_unshifted and self._shift == "r" else rf"D \oplus {self._shift}"
        values = sorted(f"{tested}({_short(row['x'])}) = {row['y']}" for row in rows)
        yield f"MonotoneDL* tests ${tested}$ under ${law}$. Its nonzero draws give {each(values)}."
        why = {
            "one-value": "They all have one value, so it accepts on line 2 of Algorithm 6.",
            "all-stages": "No stage of Algorithm 12 rejects, so it accepts.",
            "sketch": "Algorithm 8 finds no consistent sketch of them, so it rejects.",
            "screen": "It rejects in our shortcut, which runs Sketch, the nil test and TestType-1.",
        }
        yield why.get(step["at"], f"It rejects at the stage {step['at']} of Algorithm 12.")


def _flat(steps: Iterable[Step]) -> list[Step]:
    return [each for step in steps for each in (step, *_flat(step["steps"]))]


def query_set(
    f: DecisionList, samples: Sequence[Bits], sketch: Sequence[Bits], s: Sequence[Bits]
) -> Lines:
    """How the zero string gets into the set S of Algorithm 21."""
    yield function(describe_list(f))
    yield Given(f"$r = 0^n$, so $g = f$. $D$ draws {each(map(string, samples))}.")
    members = each(f"{member(j)} = {string(x)}" for j, x in enumerate(sketch, 1))
    yield f"On line 1 of Algorithm 21, MonotoneDL* builds the sketch {members}."
    blocks = each(call("FindBlock", bare(x)) for x in samples)
    yield f"Algorithm 10 then runs {blocks}, and each asks for $g$ of its sample. The run rejects."
    yield f"So on line 2, $S$ holds {each(map(string, s))}, which line 3 gives to Sketch."


def shifts(s: Sequence[Bits], found: Sequence[Shift]) -> Lines:
    """What Algorithm 21 does from line 3 on."""
    yield f"Line 3 sorts {each(map(string, s))}."
    for branch, z in found:
        yield f"Line {_LINES[branch]} gives TestDL $z = {string(z)}$."
