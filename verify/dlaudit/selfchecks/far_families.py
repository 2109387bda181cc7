"""Each far family of functions has its distance and its law, and meets the stage that it names."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial, reduce
from itertools import permutations, product
from math import comb
from operator import and_
from typing import Any

from numpy.random import Generator

from dlaudit.claims.declare import TRIALS
from dlaudit.distance import list_distance
from dlaudit.engines.assertions import choose, count, require
from dlaudit.engines.trials import generator, require_rate
from dlaudit.harness.exact_laws import require_law
from dlaudit.harness.stand_ins import constant
from dlaudit.harness.whole_runs import LIST_STAGES, whole_run
from dlaudit.replacing import replaced
from dlaudit.selfchecks import self_check
from dlaudit.selfchecks.families import EPS, built, law_of
from dlaudit.spec.lists import is_sketch
from dltest.bits import Bits, support, union, unit
from dltest.constants import PRACTICAL, evaluate
from dltest.evidence import minimal_conflict
from dltest.general.amplify import monotone_dl_star
from dltest.general.check import choose_shifts
from dltest.general.truncate import shifted, shifted_draw
from dltest.instances import FAMILIES, Instance, cycle_types, far, past_sketch
from dltest.instances.base import shuffled
from dltest.lists import fit
from dltest.monotone.atlas import Atlas
from dltest.monotone.tester import run_stages
from dltest.oracles import Recorder
from dltest.stages import Setting

_ANCHORED = [*(f"past-sketch-{stage}" for stage in LIST_STAGES), "spread-type-1", "spread-type-2"]
_FAR = [name for name, family in FAMILIES.items() if family.far and "order" not in family.kinds]


@self_check(
    "1.1/far-distances",
    scope="each far family of functions but `section-8-large`, at its least n and that plus 3 "
    "(plus 8 from n = 8), eps = 1/16, one seed; every outcome of a sample",
    cases=lambda: ({"family": family} for family in _FAR if family != "section-8-large"),
    covers=[far.two_bit, far.four_strings, far.gated, cycle_types.repeated, past_sketch.anchored],
)
def a_far_family_is_as_far_as_it_says(family: str) -> None:
    """The exact distance from each of its classes is the stated one, which is eps or more."""
    least = FAMILIES[family].min_n
    given = built(family, choose([least, least + (3 if least < 8 else 8)]))
    rows = {(x, given.oracle(x)): chance for x, chance in law_of(given).items()}
    for kind in FAMILIES[family].kinds:
        if family.startswith("spread"):  # It is too large for the solver.
            lower, upper = _bounds(rows, _cycle_strings(family, given.n), given.n, kind)
        else:
            found = list_distance(rows, given.n, monotone=kind == "monotone")
            lower, upper = found.lower_bound, found.distance
        is_right = EPS <= lower == upper == given.distance
        require(is_right, "the distance is another", n=given.n, bounds=[str(lower), str(upper)])


def _cycle_strings(family: str, n: int) -> set[Bits]:
    """The strings whose mass falls with eps."""
    usual, nearer = (law_of(built(family, n, eps)) for eps in (EPS, EPS / 2))
    return {x for x, chance in usual.items() if nearer.get(x, 0) < chance}


def _bounds(
    rows: dict[tuple[Bits, int], Fraction], cycles: set[Bits], n: int, kind: str
) -> tuple[Fraction, Fraction]:
    """Conflicts that share no mass, among the strings of the cycles, bound the distance from
    below. A list that errs only on one string of each bounds it from above."""
    left = {row: chance for row, chance in rows.items() if row[0] in cycles}
    lower, dropped = Fraction(0), set()
    while core := minimal_conflict(left, n, monotone=kind == "monotone"):
        lower += (shared := min(left[row] for row in core))
        left = {row: rest for row, p in left.items() if (rest := p - shared * (row in core))}
        dropped.add(max(core))
    is_fitted = fit(rows.keys() - dropped, n, monotone=kind == "monotone")
    return lower, sum((rows[row] for row in (dropped if is_fitted else rows)), Fraction(0))


_SMALL: dict[str, tuple[Callable[..., int], list[int]]] = {
    "xor": (lambda a, b: a != b, [0b00, 0b01, 0b10, 0b11]),
    "and": (lambda a, b: a and b, [0b00, 0b01, 0b10, 0b11]),
    "monotone-shift": (lambda a, b, c: c and a != b, [0b100, 0b101, 0b110, 0b111]),
    "nil-search": (lambda a, b, c: a != (b and c), [0b000, 0b001, 0b110, 0b111]),
    "flipped-index": (lambda a, b, _: a != b, [0b000, 0b001, 0b010, 0b011]),
}


@self_check(
    "1.1/far-patterns",
    scope=f"{', '.join(f'`{name}`' for name in _SMALL)}; n = 5, eps = 1/16, one seed",
    covers=[far.two_bit, far.four_strings],
)
def a_small_function_is_hidden_among_the_variables() -> None:
    """Some two or three variables give f, and have one heavy pattern and three of mass eps. The
    other variables are uniform beside two, and 0 beside three."""
    family, n = choose(list(_SMALL)), 5
    (f, patterns), width = _SMALL[family], 2 if family in ("xor", "and") else 3
    found = law_of(given := built(family, n))

    def is_on(used: tuple[int, ...]) -> bool:
        noise = [x for x in range(2**n if width == 2 else 1) if not x & union(map(unit, used))]
        due = {
            union(unit(used[i]) for i in support(pattern)) | x: chance / len(noise)
            for pattern, chance in zip(patterns, [1 - 3 * EPS, EPS, EPS, EPS], strict=True)
            for x in noise
        }
        return found == due and all(
            given.oracle(x) == f(*(x >> i & 1 for i in used)) for x in range(2**n)
        )

    require(any(map(is_on, permutations(range(n), width))), "no variables give this f and D")


@self_check(
    "1.1/far-gate",
    scope="`gated-xor` at n = 7, and the gate on a function of 67 variables; eps = 1/16, one seed",
    covers=[far.gated],
)
def the_gate_overrules_a_member() -> None:
    """With chance 4 eps variable 0 is set, and f is the XOR of the next two, which are then
    uniform. The rest is a member's f and D."""

    def wide(n: int, *_: object) -> Instance:
        return Instance(n, lambda x: x >> n - 1, lambda rng: int(rng.integers(2)) << n - 1)

    n, inner, outer = choose([(7, None, None), (70, wide, far.gated(wide))])
    given, member = built("gated-xor", n, builder=outer), built("sparse", n - 3, builder=inner)
    gates = {0: 1 - 4 * EPS} | dict.fromkeys([1, 3, 5, 7], EPS)
    drawn = law_of(member)
    due = {x << 3 | gate: drawn[x] * gates[gate] for x, gate in product(drawn, gates)}
    require_law(law_of(given), due, "D differs")
    for x, gate in product(drawn, range(8)):
        value = gate in (3, 5) if gate % 2 else member.oracle(x)
        require(given.oracle(x << 3 | gate) == value, "f differs", gate=gate)


def _cycle_masses(family: str, n: int) -> Counter[Fraction]:
    """How many strings have each mass."""
    if family in LIST_STAGES:
        size, strings = (2, 3) if family == "nil" else (4, 4)
        copies = (n - 6) // size
        return Counter({EPS / copies: strings * copies, 1 - strings * EPS: 1})
    parts = min(n.bit_length() + 3, 16) if family.startswith("spread") else 5
    copies = (n - 7 - parts) // 2 if family.startswith("spread") else 1
    anchors, left = comb(parts, parts // 2), 1 - 4 * EPS
    others = [left / 12] * 6 + [left / 4 / anchors] * anchors + [left / 4]
    return Counter([EPS / copies] * 3 * copies + [EPS] + others)  # Copies share the bare pad.


@self_check(
    "1.1/far-cycles",
    scope="each family of cycles at its least n, and at n = 50, 69 and 70; the `spread` ones at "
    "n = 2^13 too; eps = 1/16, one seed",
    cases=lambda: ({"family": family} for family in [*LIST_STAGES, *_ANCHORED]),
    covers=[cycle_types.repeated, past_sketch.anchored],
    aliases=["1.1/far-strings"],
)
def the_cycles_are_made_as_described(family: str) -> None:
    """The strings of the cycles, the markers, the anchors and zero have the masses described. Only
    type 3 and the XORs have a pad. In a `nil` family no variable of a cycle has value 1, nor do two
    of different copies. An anchor is half of at most 16 variables."""
    n = choose([FAMILIES[family].min_n, 69, 70, 50])
    found = law_of(given := built(family, n))
    is_due = Counter(found.values()) == _cycle_masses(family, n)
    require(is_due and found.get(0) == max(found.values()), "the masses differ", n=n)
    if n != 50:
        return
    strings, is_xor = _cycle_strings(family, n), family in _ANCHORED and family[-1] in "12"
    has_pad = bool(reduce(and_, strings))
    require(has_pad == (is_xor or family[-1] == "3"), "a pad is missing or is extra")
    if family.endswith("nil"):
        variables = [*map(unit, support(union(strings)))]
        others = {a | b for a, b in product(variables, repeat=2)} - strings
        require(not any(map(given.oracle, [*variables, *others])), "a variable has value 1")
    if family.startswith("spread"):
        wide, rng = built(family, 2**13), generator("anchors")
        anchors = [x for _ in range(300) if (x := wide.sample(rng)).bit_count() > 3]
        sizes = {x.bit_count() for x in anchors}, union(anchors).bit_count()
        require(sizes == ({8}, 16), "the anchors have another size")


@self_check(
    "1.1/family-names",
    scope="each family that only shuffles its variables, at its least n plus 3; three orders",
    covers=[shuffled],
)
def no_variable_is_special() -> None:
    """Shuffling the variables in another way only renames them, in f and in D."""
    others = ["hidden-runs", "ladder", "conjunction", "section-7-yes", "section-7-no", "mixed"]
    family = choose([*_SMALL, *LIST_STAGES, *_ANCHORED, *others])
    n, seen = FAMILIES[family].min_n + 3, []
    for order in [*range(n)], [*range(n)][::-1], [*range(1, n), 0]:
        with replaced(shuffled, partial(constant, order)):
            given = built(family, n)
        found = law_of(given)
        place = {unit(i): unit(j) for j, i in enumerate(order)}
        named = {x: union(place[unit(i)] for i in support(x)) for x in [*found, *place]}
        seen.append({named[x]: (given.oracle(x), found.get(x)) for x in named})
    require(seen[0] == seen[1] == seen[2], "a variable's number matters", family=family)


@self_check(
    "1.1/family-aims",
    engine=TRIALS,
    scope="the families `nil` and `type-1` to `type-5`, with their own sketch and L; n = 80",
    covers=[cycle_types.repeated, cycle_types.ring],
)
def a_family_meets_the_stage_that_it_names() -> None:
    """Under its own sketch, the first stage to reject a family is the one of that name."""
    stage, rng = choose(list(LIST_STAGES)), generator("aims")
    given: Any = FAMILIES[stage].build(80, 0.2)
    require(is_sketch(given.oracle, given.sketch), "its sketch is none")
    sizes = evaluate(PRACTICAL, 80, 0.2)
    atlas = Atlas(cache(given.oracle), given.sketch, given.big_blocks, sizes.cap)
    found = run_stages(atlas, lambda: given.sample(rng), sizes)
    require(found == (False, FAMILIES[stage].aim), "another stage decides", found=found.stage)


@self_check(
    "1.1/past-sketch",
    engine=TRIALS,
    scope="each `past-sketch` and `spread` family at its least n, eps = 0.2; up to 200 runs",
    cases=lambda: ({"family": family} for family in _ANCHORED),
    covers=[past_sketch.anchored],
)
def most_runs_end_at_the_stage_named(family: str) -> None:
    """With probability 1/2, a whole run of the monotone tester ends at the family's own stage."""
    stated = FAMILIES[family]

    def ends_there(rng: Generator) -> bool:
        seed = int(rng.integers(2**32))
        run = whole_run("monotone", stated.build(stated.min_n, 0.2, seed), 0.2, seed)
        return run.decision == (False, stated.aim)

    require_rate(family, ends_there, at_least=1 / 2, trials=200, early=True)


@self_check(
    "1.1/branch-aims",
    engine=TRIALS,
    scope="the four families that name a branch of CheckDL; n = 6, eps = 1/16, r the likeliest "
    "string; up to 10 runs",
    covers=[far.two_bit, far.four_strings, choose_shifts],
)
def a_family_meets_the_branch_that_it_names() -> None:
    """Line 1 of CheckDL rejects, and leads to the branch named. For `monotone-shift`, line 1 would
    accept if it drew from D as printed."""
    family = choose(["xor", "monotone-shift", "nil-search", "flipped-index"])
    given, setting = built(family, 6), Setting(6, float(EPS), PRACTICAL, generator("branches"))
    found, draw = law_of(given), partial(given.sample, setting.rng)
    r = max(found, key=found.__getitem__)

    def gets_there() -> bool:
        count()
        g = Recorder(shifted(given.oracle, r))
        if monotone_dl_star(g, shifted_draw(draw, r), setting):
            return False
        if FAMILIES[family].aim == "monotone-shift":
            return monotone_dl_star(g, draw, setting).accept
        return FAMILIES[family].aim in dict(choose_shifts(given.oracle, r, g.strings))

    require(any(gets_there() for _ in range(10)), "it takes another branch", family=family)
