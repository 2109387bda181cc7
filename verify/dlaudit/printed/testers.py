"""The three testers without their repairs, for `dlaudit test --printed`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Any, TypeAlias

from dlaudit.printed import general, monotone, ordering
from dlaudit.replacing import diverted
from dltest.bits import Bits, Oracle
from dltest.errors import InputError
from dltest.general.check import check_dl
from dltest.general.truncate import run_test_dl
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.blocks import max_index
from dltest.monotone.cycles import find_nil
from dltest.monotone.tester import STAGES
from dltest.ordering.cycles import find_local_cycle
from dltest.ordering.sketch import Blocks, Edge, Less, _search
from dltest.stages import Draw, Setting

F: TypeAlias = Callable[..., Any]
UNDEFINED = "the printed line was undefined at some step, which then took the repair"
WRONG = "the printed line gave a wrong answer, and the run went on with it"
FOLLOWED = "the run followed the printed line"


@contextmanager
def as_printed() -> Iterator[dict[str, list[str]]]:
    """Inside, `dltest` follows the printed lines. It gives each erratum that was met, and how."""
    met = dict[str, list[str]]()

    def note(erratum: str, how: str) -> None:
        if how not in met.setdefault(erratum, []):
            met[erratum].append(how)

    def search(real: F, less: Less, sketch: Sequence[int], u: int) -> Any:
        found, right = ordering.find_block(less, sketch, u), real(less, sketch, u)
        if found != right:
            note("order-findblock-mid", UNDEFINED if found is None else WRONG)
        return right if found is None else found

    def local_cycle(
        real: F, less: Less, sketch: Any, pairs: Iterable[Edge], vertices: Any, crowd: int
    ) -> Any:
        block, t = Blocks(less, sketch), dict.fromkeys(vertices)

        def watched(pair: Edge) -> Edge:
            if t.keys() & pair and block[pair[0]] == block[pair[1]]:
                note("order-triangle-endpoint", UNDEFINED)
            return pair

        return real(less, sketch, map(watched, pairs), t, crowd)

    def index(real: F, *arguments: Any) -> Any:
        try:
            return monotone.max_index(*arguments)
        except InputError:
            note("maxindex-empty-set", UNDEFINED)
            return real(*arguments)

    def nil_test(real: F, atlas: Atlas, ps: Iterable[Bits]) -> Any:
        if 0 in (ps := list(ps)):
            note("nil-test-zero-string", UNDEFINED)
        return real(atlas, ps)

    def each_type(real: F, *arguments: Any) -> Any:
        try:
            return real(*arguments)
        except NilIndex:
            note("nil-in-testtypes", UNDEFINED)
            raise

    def check(_: F, *arguments: Any) -> Any:
        note("checkdl-distribution", FOLLOWED)
        return general.check_dl(*arguments)

    def truncation(real: F, f: Oracle, draw: Draw[Bits], setting: Setting, *r_and_z: Bits) -> Any:
        note("testdl-threshold", FOLLOWED)
        sizes = {k: getattr(general.CONSTANTS, k) for k in ("distance_draws", "disagreements")}
        setting = replace(setting, constants=replace(setting.constants, **sizes))
        return real(f, draw, setting, *r_and_z)

    lines: dict[F, F] = {run: each_type for name, run in STAGES.items() if name != "nil"}
    lines |= {_search: search, find_local_cycle: local_cycle, max_index: index}
    lines |= {find_nil: nil_test, check_dl: check, run_test_dl: truncation}
    with ExitStack() as stack:
        for function, line in lines.items():
            stack.enter_context(diverted(function, line))
        yield met
