"""Stand-ins for the testers' stages. Each runs the real stage and writes down what it did.

None draws a sample or asks a new query, so a run is the same with them as without.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import pairwise
from typing import Any

from dlaudit.replacing import replaced
from dlaudit.trace.steps import SHOWN, Step, Trace, some
from dltest import learners, run
from dltest.bits import Bits, Oracle, distinct, key
from dltest.general import amplify, search, truncate
from dltest.general import tester as general
from dltest.general.check import check_dl
from dltest.monotone import blocks, preprocess, sketch
from dltest.monotone import tester as monotone
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.cycles import Violation
from dltest.ordering import cycles
from dltest.ordering import sketch as order_sketch
from dltest.ordering import tester as ordering
from dltest.ordering.sketch import Edge, Less
from dltest.stages import Decision, Draw, Setting

Function = Callable[..., Any]


@contextmanager
def observing(trace: Trace) -> Iterator[None]:
    """Record in `trace` the run that `dltest.run_tester` makes inside."""
    with ExitStack() as stack:
        for watcher in _Orders(trace), _Monotone(trace), _General(trace):
            for real, observer in watcher.observers().items():
                stack.enter_context(replaced(real, partial(observer, real)))
        yield


class _Watcher:
    """An observer takes the real function, and then that function's arguments."""

    def __init__(self, trace: Trace) -> None:
        self.trace = trace

    def whole(self, stage: str, algorithm: int | None, title: str) -> Function:
        """The observer of a procedure that has no more to show than its parts and its decision."""

        def observer(real: Function, *arguments: Any) -> Any:
            with self.trace.step(stage, algorithm, title) as step:
                return _decided(step, real(*arguments))

        return observer

    def learner(self, title: str, drawn: str) -> Function:
        def observer(real: Function, oracle: Any, draw: Draw[Any], setting: Setting) -> Any:
            with self.trace.step("learner", None, title) as step:
                return _decided(step, real(oracle, self.trace.drawing(step, draw, drawn), setting))

        return observer


class _Orders(_Watcher):
    """The table of blocks that a stage fills is kept, and only its known entries are read."""

    _block: Mapping[int, int] = {}  # A variant may fill none.

    def observers(self) -> dict[Function, Function]:
        return {
            ordering.total_ordering: self.whole("total-ordering", 5, "TestTotalOrdering"),
            order_sketch.build_order_sketch: self.sketch,
            order_sketch.Blocks: self.table,
            cycles.find_long_edge: self.long_cycles,
            cycles.find_local_cycle: self.local_cycles,
            learners.learn_order: self.learner("Sort the vertices, and check on samples", "pairs"),
            run.refuse_ties: self.ties,
        }

    def sketch(self, real: Function, less: Less, vertices: Iterable[int]) -> Any:
        with self.trace.step("sketch", 1, "Sketch") as step:
            found = real(less, self.trace.reading(step, vertices, "vertices"))
            step["result"] = "reject" if found is None else "pass"
            if found is not None:
                step |= {"sketch": some(found), "block_count": len(found) + 1}
            return found

    def table(self, real: Function, *arguments: Any) -> Any:
        table = real(*arguments)
        self._block = table.known
        return table

    def placed(self, vertices: Iterable[int]) -> list[dict[str, Any]]:
        return [{"vertex": u, "block": self._block.get(u)} for u in vertices]

    def long_cycles(
        self, real: Function, less: Less, members: Sequence[int], pairs: Iterable[Edge]
    ) -> Any:
        with self.trace.step("long-cycles", 3, "TestLongCycles") as step:
            edge = real(less, members, self.trace.reading(step, pairs, "pairs"))
            step["result"] = "reject" if edge else "pass"
            if edge:
                step["reason"] = f"{edge[0]} < {edge[1]}, but it lies in a later block"
                step["decided_by"] = self.placed(edge)
            return edge

    def local_cycles(
        self,
        real: Function,
        less: Less,
        members: Sequence[int],
        pairs: Iterable[Edge],
        vertices: Iterable[int],
        crowd: int,
    ) -> Any:
        with self.trace.step("local-cycles", 4, "TestLocalCycles") as step:
            t: dict[int, int] = {}
            vertices = self.trace.reading(step, vertices, "vertices")
            pairs = self.trace.reading(step, pairs, "pairs")
            found = real(less, members, pairs, (t.setdefault(w, w) for w in vertices), crowd)
            held = Counter(self._block[w] for w in t if w in self._block)
            for fullest, size in held.most_common(1):
                step["fullest_block"] = {"block": fullest, "vertices": size, "allowed": crowd}
            step["result"] = "reject" if found else "pass"
            if isinstance(found, cycles.Crowded):
                step["reason"] = f"block {found.block} holds over {crowd} of the drawn vertices"
            elif found:
                step["reason"] = " < ".join(map(str, [*found, found.u]))
                step["decided_by"] = self.placed(found)
            return found

    def ties(self, real: Function, *arguments: Any) -> None:
        with self.trace.step("ties", None, "Sampled pairs, asked both ways round") as step:
            real(*arguments)
            step["result"] = "pass"


class _Monotone(_Watcher):
    """FindBlock's answers for single variables are kept, to show what each block holds."""

    def __init__(self, trace: Trace) -> None:
        super().__init__(trace)
        self._step: Step = {}
        self._block_of: dict[int, int] = {}
        self._probes: list[int] = []

    def observers(self) -> dict[Function, Function]:
        stages = {"nil": (12, "line 8, the nil test")}
        stages |= {f"type-{c}": (12 + c, f"TestType-{c}") for c in range(1, 6)}
        observers: dict[Function, Function] = {
            monotone.monotone_dl: self.whole("monotone-dl", 12, "MonotoneDL"),
            preprocess.preprocess: self.preprocess,
            preprocess.sketch_samples: self.sketch,
            sketch.is_consistent: self.members,
            preprocess.find_big_blocks: self.big_blocks,
            preprocess.often_probed: self.probed,
            blocks.find_block: self.find_block,
            learners.learn_monotone: self.learner("Sort the e_i, and check on samples", "draws"),
        }
        for name, real in monotone.STAGES.items():
            observers[real] = partial(self.stage, name, *stages[name])
        return observers

    def preprocess(self, real: Function, f: Oracle, draw: Draw[Bits], setting: Setting) -> Any:
        with self.trace.step("preprocess", 6, "Preprocess") as step:
            own, left = self.trace.drawing(step, draw), iter(range(setting.sizes.sketch))
            found = real(f, lambda: draw() if next(left, None) is None else own(), setting)
            step["result"] = "pass"
            return _decided(step, found) if isinstance(found, Decision) else found

    def sketch(self, real: Function, f: Oracle, samples: Iterable[Bits]) -> Any:
        with self.trace.step("sketch", 8, "Sketch") as self._step:
            step, answers = self._step, dict[bytes, int]()
            drawn = list(self.trace.reading(step, samples, "strings"))
            found = real(lambda x: answers.setdefault(key(x), f(x)), drawn)
            step["labelled"] = some(
                (x for x in distinct(drawn) if x and key(x) in answers),
                lambda x: {"x": self.trace.string(x), "y": answers[key(x)]},
            )
            step["result"] = "pass"
            if isinstance(found, Decision):
                step["result"] = "accept" if found else "reject"
                if found:
                    step["reason"] = "the nonzero draws all have one value"
            return found

    def members(self, real: Function, f: Oracle, members: Sequence[Bits]) -> Any:
        answers: dict[bytes, int] = {}
        consistent = real(lambda x: answers.setdefault(key(x), f(x)), members)

        def row(x: Bits) -> dict[str, Any]:
            return {"x": self.trace.string(x), "y": answers.get(key(x))}

        self._step["sketch"] = some(members, row)
        for j, (s, t) in enumerate(pairwise(members), 1):
            three = [answers.get(key(x)) for x in (s, t, s | t)]
            if not consistent and not three[2] == three[0] != three[1]:
                problem = "have one value" if three[2] == three[0] else "are in the wrong order"
                self._step["reason"] = f"members {j} and {j + 1} {problem}; their union is last"
                self._step["decided_by"] = [row(x) for x in (s, t, s | t) if key(x) in answers]
                break
        return consistent

    def big_blocks(
        self, real: Function, f: Oracle, draw: Draw[Bits], setting: Setting, members: Sequence[Bits]
    ) -> Any:
        with self.trace.step("big-blocks", 10, "FindBigBlocks") as step:
            self._block_of = {}
            big = real(f, self.trace.drawing(step, draw), setting, members)
            probes: dict[int, list[int]] = {block: [] for block in range(len(members) + 2)}
            for i in self._probes:
                probes[self._block_of[i]].append(i)
            notable = sorted(probes, key=lambda block: (block not in big, -len(probes[block])))
            step |= {"result": "pass", "probes": some(self._probes), "block_count": len(probes)}
            step |= {"big_from": setting.sizes.big_count, "big_blocks": some(sorted(big))}
            step["blocks"] = [
                {"block": block, "big": block in big, "probes": len(probes[block])}
                | {"variables": some(sorted(set(probes[block])))}
                for block in sorted(notable[:SHOWN])
            ]
            return big

    def probed(
        self, real: Function, f: Oracle, members: Any, variables: Iterable[int], threshold: int
    ) -> Any:
        self._probes = list(variables)
        return real(f, members, self._probes, threshold)

    def find_block(self, real: Function, f: Oracle, members: Sequence[Bits], x: Bits) -> Any:
        block = real(f, members, x)
        if x.bit_count() == 1:
            self._block_of[x.bit_length() - 1] = block
        return block

    def stage(
        self,
        name: str,
        algorithm: int,
        title: str,
        real: Function,
        atlas: Atlas,
        draw: Draw[Bits],
        sizes: Any,
    ) -> Violation | None:
        with self.trace.step(name, algorithm, title) as step:
            try:
                found: Violation | None = real(atlas, self.trace.drawing(step, draw), sizes)
            except NilIndex as nil:
                step |= {"result": "reject", "reason": "MaxIndex (Algorithm 11) returned nil"}
                step["decided_by"] = [{"x": self.trace.string(nil.string)}]
                raise
            step["result"] = "reject" if found else "pass"
            if found:
                step["reason"] = "these draws meet its condition"
                if name == "type-2" and sizes.type2_hits > 1:
                    step["reason"] += f", the last of the {sizes.type2_hits} times that it needs"
                step["decided_by"] = [
                    {"x": self.trace.string(x), "y": y, "block": block, "max_index": variable}
                    for x, y, block, variable in found
                ]
            return found


class _General(_Watcher):
    def observers(self) -> dict[Function, Function]:
        return {
            general.rounds: self.rounds,
            amplify.monotone_dl_star: self.whole("monotone-dl-star", None, "MonotoneDL*"),
            amplify.screen: self.screen,
            search.index_search: self.index_search,
            truncate.run_test_dl: self.shifted,
            truncate.differ_often: self.distance,
            learners.learn_list: self.learner("Fit a list to samples", "draws"),
        }

    def rounds(
        self,
        real: Function,
        f: Oracle,
        draw: Draw[Bits],
        setting: Setting,
        check: general.Check = check_dl,
    ) -> Iterator[Decision]:
        decisions = real(f, draw, setting, checking(self.trace, check))
        for _ in range(setting.sizes.rounds):
            with self.trace.step("round", 18, "a round of DecisionList") as step:
                decision = _decided(step, next(decisions))
            yield decision
        yield from decisions

    def screen(self, real: Function, f: Oracle, samples: Iterable[Bits]) -> Any:
        with self.trace.step("screen", None, "Screen (not in the paper)") as step:
            passed = real(f, samples)
            step["result"] = "pass" if passed else "reject"
            if not passed and all(inner["result"] == "pass" for inner in self.trace.inside):
                step["reason"] = "the nil test or TestType-1 fails on the same draws"
            return passed

    def index_search(self, real: Function, f: Oracle, r: Bits, y: Bits) -> Any:
        with self.trace.step("index-search", 20, "IndexSearch") as step:
            found = real(f, r, y)
            step |= {"result": "nil" if found is None else "found", "y": self.trace.string(y)}
            if found is not None:
                step["variable"] = found
            return found

    def shifted(
        self, real: Function, f: Oracle, draw: Draw[Bits], setting: Setting, r: Bits, z: Bits
    ) -> Any:
        with self.trace.step("test-dl", 19, "TestDL") as step:
            step |= {"z": self.trace.string(z), "tests": "h, which is f(x xor z) cut off at r"}
            step["cut"] = self.trace.string(r)
            return _decided(step, real(f, draw, setting, r, z))

    def distance(
        self, real: Function, g: Oracle, h: Oracle, samples: Iterable[Bits], threshold: int
    ) -> Any:
        with self.trace.step("distance", 19, "lines 2 to 6, g against h") as step:
            latest: dict[str, tuple[Bits, int]] = {}
            differing = []

            def answer(name: str, function: Oracle, x: Bits) -> int:
                latest[name] = x, function(x)
                y = latest[name][1]
                if len(latest) == 2 and len({latest.pop(one)[1] for one in "gh"}) == 2:
                    differing.append(x)
                return y

            g_seen, h_seen = partial(answer, "g", g), partial(answer, "h", h)
            often = real(g_seen, h_seen, self.trace.reading(step, samples), threshold)
            step |= {"result": "reject" if often else "pass", "differing": len(differing)}
            step["reason"] = f"they differ on {len(differing)} draws, and {threshold} reject"
            if often:
                step["reason"] += "; the last of them"
                step["decided_by"] = [{"x": self.trace.string(x)} for x in differing[-3:]]
            return often


def checking(trace: Trace, check: general.Check) -> general.Check:
    """A form of CheckDL, with each of its runs recorded."""

    def checked(f: Oracle, draw: Draw[Bits], setting: Setting, r: Bits) -> Decision:
        with trace.step("check-dl", 21, "CheckDL") as step:
            step |= {"r": trace.string(r), "tests": "g(x) = f(x xor r)"}
            return _decided(step, check(f, draw, setting, r))

    return checked


def _decided(step: Step, decision: Decision) -> Decision:
    step |= {"result": "accept" if decision else "reject", "at": decision.stage}
    return decision
