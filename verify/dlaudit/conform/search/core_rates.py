"""The TestType cores on the instance families, with the reference drawing and locating samples."""

from collections.abc import Iterator
from functools import partial

from dlaudit.conform.cases.case import Answers, OpenCase
from dlaudit.conform.cases.procedure import Procedure
from dlaudit.conform.procedures.testers import LIST_N
from dlaudit.conform.search.finding import Cost, Finding, Search
from dlaudit.conform.search.rates import Source, rate_row
from dlaudit.conform.transport.calls import Call
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dlaudit.harness.stages import TYPES
from dltest.constants import PRACTICAL
from dltest.instances.cycle_types import Sketched
from dltest.monotone.atlas import Atlas
from dltest.monotone.preprocess import preprocess
from dltest.stages import Setting, draws

MEMBERS = ("sparse", "zero-heavy", "deep")
TRIALS = 24
_STAGES = {f"type{name[-1]}_core": stage for name, stage in TYPES.items()}


def core_sources(procedure: str, n: int | None, eps: float, seed: int) -> Iterator[Source]:
    """The family whose cycles are of the core's type, and some monotone lists. None for others."""
    families = (_STAGES[procedure].name, *MEMBERS) if procedure in _STAGES else ()
    return (Source(family, n or LIST_N, eps, seed) for family in families)


def measure_core(search: Search, source: Source) -> tuple[Json | None, Finding | None]:
    """Each answer is held to the exact promise. So the rate is a report, and never the verdict."""
    calls: list[Call] = []
    cost = Cost()
    for case in filter(None, map(partial(_case, search.procedure, source), range(TRIALS))):
        if finding := search.try_large([case], cost):
            return None, finding
        calls.append(search.judge.latest)
    if not calls:
        return None, None
    row = rate_row(source, calls, [call.answer is None for call in calls])
    row["certificates"] = sum(call.answer is not None for call in calls)
    row["reference_queries"] = round(cost.reference_queries / len(calls))
    row["reference_seconds"] = cost.reference_seconds / len(calls)
    return row | {"reference_samples": 0}, None


def _case(procedure: Procedure, source: Source, trial: int) -> OpenCase | None:
    """The core's input in one trial. There is none if Preprocess settles the answer."""
    instance, rng = source.instance(trial), source.generator(trial)
    setting, draw = Setting(source.n, source.eps, PRACTICAL, rng), partial(instance.sample, rng)
    if isinstance(instance, Sketched):
        atlas = Atlas(instance.oracle, instance.sketch, instance.big_blocks, setting.sizes.cap)
    elif isinstance(found := preprocess(instance.oracle, draw, setting), Atlas):
        atlas = found
    else:
        return None
    sizes = (getattr(setting.sizes, name) for name in _STAGES[procedure.name].sizes)
    sets = [atlas.locate_all(draws(draw, size)) for size in sizes]
    big = set(filter(atlas.is_big, range(len(atlas.sketch) + 2)))
    return OpenCase(procedure, (big, *sets), source.n, Functions.ALL, Answers(instance.oracle))
