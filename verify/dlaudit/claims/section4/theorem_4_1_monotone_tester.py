r"""Theorem 4.1: MonotoneDL, which is Algorithm 12. This file has the steps that stand alone.

Let $f$ be a Boolean function on $n$ variables, $D$ any distribution on its inputs, and
$\varepsilon > 0$. A decision list is monotone if it negates no variable. Call $f$ $\varepsilon$-far
if it differs from every monotone list on a mass of at least $\varepsilon$ under $D$.

Then some adaptive tester accepts a monotone list and rejects an $\varepsilon$-far function, each
with probability at least 2/3. It makes $O(n^{11/12}/\varepsilon^2)$ queries, up to logarithmic
factors, and its running time is the same. The paper's tester is MonotoneDL, Algorithm 12.
"""

from functools import partial
from typing import Any

from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, PROOF, claim, fidelity, up_to
from dlaudit.engines.assertions import assume, choose, reach, require
from dlaudit.engines.opaque import accepting_opaque, texts
from dlaudit.engines.terms import all_of, boolean, ite, real
from dlaudit.harness.sketches import any_sketch
from dlaudit.harness.stages import CORES, run_core
from dlaudit.printed import monotone as printed
from dlaudit.spec.preprocess import sketch_from
from dlaudit.stories import max_index as steps
from dlaudit.stories import stages
from dlaudit.stories.telling import repair, tell
from dltest.bits import Oracle, unit
from dltest.errors import InputError
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.blocks import max_index
from dltest.monotone.cycles import find_nil
from dltest.monotone.preprocess import sketch_samples
from dltest.stages import Decision


@fidelity(
    "4.1/preprocess",
    ALL_FUNCTIONS,
    scope="every function; every set of strings on {n} variables and two more units, drawn twice",
    bounds={"n": (2, 2)},
    cases=up_to(n=1),
    reaches=["accepts", "goes on", "rejects"],
    covers=[sketch_samples],
)
def preprocess_decides_rightly(f: Oracle, n: int) -> None:
    """Preprocess accepts exactly when its nonzero samples have one value, and rejects exactly when
    Sketch fails on them."""
    # Two more variables give Sketch room to fail.
    drawn = [x for x in [*range(2**n), *map(unit, range(n, n + 2))] if choose([True, False])]
    found, due = sketch_samples(f, iter(drawn * 2)), sketch_from(f, drawn)
    require(found == due, "it departs from the printed lines", found=str(found), due=str(due))
    reach(("accepts" if due else "rejects") if isinstance(due, Decision) else "goes on")


_rarely_accepts = partial(
    claim,
    engine=PROOF,
    scope=r"every $n$, $f$, $D$ and $\varepsilon$",
    part="proof",
    erratum="preprocess-reason",
)


@_rarely_accepts("4.1/far-from-constants", refuted=True)
def far_from_constants_gives_both_values() -> None:
    r"""If the zero string has mass at most $1 - \varepsilon$ and $f$ is $\varepsilon$-far from both
    constants, then both values occur on nonzero strings, so that Preprocess is unlikely to
    accept."""
    zero, masses, eps, errs = _three_masses()
    tell(stages.three_masses, zero, masses, eps, errs, four=False)
    repair(far_from_four_lists_gives_both_values)
    assume((zero <= 1 - eps) & (errs(0, 0) >= eps) & (errs(1, 1) >= eps))
    require(all_of(mass > 0 for mass in masses), "the nonzero strings have one value")


@_rarely_accepts("4.1/far-from-four-lists", reading="repaired")
def far_from_four_lists_gives_both_values() -> None:
    r"""If $f$ is $\varepsilon$-far from the constants, OR and NOR, each value has mass at least
    $\varepsilon$ off zero."""
    zero, masses, eps, errs = _three_masses()
    tell(stages.three_masses, zero, masses, eps, errs, four=True)
    assume(all_of(errs(at_zero, elsewhere) >= eps for at_zero in (0, 1) for elsewhere in (0, 1)))
    require(all_of(mass >= eps for mass in masses), "one value is light")


def _three_masses() -> tuple[Any, list[Any], Any, Any]:
    zero, eps = real("D(zero string)"), real("eps")
    masses = [real(f"D(nonzero, f = {b})") for b in (0, 1)]
    assume(all_of(m >= 0 for m in [zero, *masses]) & (zero + sum(masses) == 1) & (eps > 0))

    def errs(at_zero: int, elsewhere: int) -> Any:
        return ite(boolean("f(zero string)") == bool(at_zero), 0, zero) + masses[1 - elsewhere]

    return zero, masses, eps, errs


_defined = partial(
    claim,
    scope=r"%s, any $n$; $k \le {k}$, a sample with up to {support} variables, big or small block",
    bounds={"support": (2, 3), "k": (2, 3)},
    cases=up_to(support=0, k=2),
    part="proof",
)

ON_LISTS = _defined.keywords["scope"] % "every monotone list"

ON_ALL = _defined.keywords["scope"] % "every function"

_on_zero = partial(_defined, engine=MONOTONE_LISTS, scope=ON_LISTS, erratum="nil-test-zero-string")

_on_nil = partial(_defined, engine=ALL_FUNCTIONS, scope=ON_ALL, erratum="nil-in-testtypes")


def _any_atlas(f: Oracle, support: int, k: int) -> tuple[Atlas, int]:
    f = accepting_opaque(f)
    sketch, big = any_sketch(f, k, after=support), choose([(), range(k + 2)])
    return Atlas(f, sketch, big, cap=support + 1), unit(support) - 1


def _guarded(*arguments: Any) -> int | None:
    return printed.max_index_with_u(*arguments, guarded=True)[0]


@_on_zero("4.1/nil-test-printed", refuted=True)
def the_printed_nil_test_passes_lists(f: Oracle, support: int, k: int) -> None:
    """On a monotone list, line 8 of Algorithm 12 gets a variable for whatever it draws."""
    atlas, x = _any_atlas(f, support, k)
    tell(steps.nil_test, _guarded, Atlas(atlas.f, atlas.sketch, atlas.big_blocks, 1), x)
    repair(the_nil_test_passes_lists, f, support, k)
    try:
        found = _guarded(atlas.f, atlas.sketch, atlas.big_blocks, x, 1)
    except InputError:
        found = None
    require(found is not None, "MaxIndex has no variable to return", x=texts(x)[0])


@_on_zero("4.1/nil-test", reading="repaired", reaches=["zero string"], covers=[find_nil])
def the_nil_test_passes_lists(f: Oracle, support: int, k: int) -> None:
    """With the zero string skipped, the nil test is defined on a monotone list, and accepts it."""
    atlas, x = _any_atlas(f, support, k)
    tell(stages.on_samples, atlas, [x], ["nil"])
    require(not _is_stopped("nil", atlas, x), "the nil test rejects a monotone list")
    reach("zero string", x == 0)


@_on_nil("4.1/conditions-are-defined", refuted=True)
def max_index_is_always_a_variable(f: Oracle, support: int, k: int) -> None:
    """Algorithms 13 to 17 may use MaxIndex of any nonzero sample as a variable."""
    atlas, x = _any_atlas(f, support, k)
    assume(x != 0)
    tell(steps.run, max_index, atlas, x)
    repair(nil_is_a_reason_to_reject, f, support, k)
    found = max_index(atlas.f, atlas.sketch, atlas.big_blocks, x, atlas.cap)
    text, *sketch = texts(x, *atlas.sketch)
    require(found is not None, "MaxIndex is nil on a sample", x=text, sketch=sketch)


@_on_nil("4.1/nil-rejects", reading="repaired", reaches=["nil", "no nil"], covers=[Atlas])
def nil_is_a_reason_to_reject(f: Oracle, support: int, k: int) -> None:
    """A stage rejects a lone sample exactly when it runs MaxIndex on it and gets nil."""
    atlas, x = _any_atlas(f, support, k)
    is_nil = x > 0 and max_index(atlas.f, atlas.sketch, atlas.big_blocks, x, atlas.cap) is None
    tell(stages.on_samples, atlas, [x], CORES)
    for stage in CORES:
        due = is_nil and (stage != "type-2" or atlas.is_big(0))
        require(_is_stopped(stage, atlas, x) == due, f"{stage} mishandles nil")
    reach("nil" if is_nil else "no nil")


def _is_stopped(stage: str, atlas: Atlas, x: int) -> bool:
    try:
        return run_core(stage, atlas, [x], [x]) is not None
    except NilIndex:
        return True
