"""What every tester and certificate stands on: strings, lists, and the search for a fit."""

from itertools import combinations, permutations, product

import numpy as np

from dlaudit.certificates import certificate_fault
from dlaudit.claims.declare import up_to
from dlaudit.engines.assertions import choose, count, reach, require
from dlaudit.engines.trials import generator
from dlaudit.harness.large import WIDE, around_powers, shuffled, spread, string_of
from dlaudit.selfchecks import self_check
from dltest import bits, from_row, to_row
from dltest.evidence import Row, conflict, minimal_conflict
from dltest.lists import DecisionList, Rule, fit
from dltest.oracles import Recorder


@self_check(
    "1.1/strings",
    scope="0 to 3 variables set, and numbers around each power of two up to 1,025, among up to {n}",
    bounds={"n": (WIDE, 2**19)},
    legal={"n": (2048, 2**22)},
    covers=[bits.support, bits.distinct, bits.to_text, bits.from_text, to_row, from_row],
)
def every_form_of_a_string_agrees(n: int) -> None:
    """A string's variables, text, row and key all say the same, and tell it from its neighbours."""
    size = choose([0, 1, 2, 3, *around_powers(1025)])
    n = choose([size, size + 1, n])
    held = sorted(spread(generator(f"{size} of {n}"), size, n))
    x, row = string_of(held), [0] * n
    for i in held:
        row[i] = 1
    text = bytes(row).hex()[1::2]
    is_held = bits.support(x) == held and bits.union(map(bits.unit, held * 2)) == x
    require(is_held, "the support differs", n=n)
    require(bits.to_text(x, n) == text and bits.from_text(text) == x, "the text differs", n=n)
    require(to_row(x, n).tolist() == row and from_row(row) == x, "the row differs", n=n)
    require(n > 1026 or from_row(np.array([row], object)) == x, "a table differs", n=n)
    near, asked = [x, *(x ^ 1 << i for i in held), x << 8 | 1 << n + 8], Recorder(int.bit_count)
    require(all(asked(y) == y.bit_count() for y in near * 2), "a recorded answer is changed")
    require(bits.distinct(near * 2) == near == asked.strings, "two strings are confused", n=n)


@self_check(
    "1.1/lists",
    scope="every list on 3 variables with up to 2 rules; one of {rules} rules on {n} variables",
    bounds={"rules": (300, 1100), "n": (WIDE, 2**17)},
    legal={"rules": (1, 10**5), "n": (1, 2**20)},
    covers=[DecisionList.__call__],
)
def a_list_answers_with_its_first_rule(rules: int, n: int) -> None:
    """`DecisionList` gives the output of the first rule that fires, or else the default."""
    if (length := choose([0, 1, 2, None])) is None:
        rng, n = generator("rules"), max(n, rules)
        order = spread(rng, rules, n)
        f = DecisionList(n, tuple(Rule(i, *rng.integers(2, size=2).tolist()) for i in order), 1)
        idle = string_of(i for i, when, _ in f.rules if not when)
        strings = [idle, *(idle ^ string_of({i, order[-1]}) for i in order)]
    else:
        order = list(choose(list(permutations(range(3), length))))
        chosen = tuple(Rule(i, choose([0, 1]), choose([0, 1])) for i in order)
        f, strings = DecisionList(3, chosen, choose([0, 1])), list(range(8))
    for x in strings:
        due = next((output for i, when, output in f.rules if x >> i & 1 == when), f.default)
        require(f(x) == due, "another rule answers")
    require(f.is_monotone == all(rule.when == 1 for rule in f.rules), "its class is wrong")
    if f.rules:
        last = f.rules[-1]._replace(when=0)
        late = DecisionList(f.n, (*(rule._replace(when=1) for rule in f.rules[:-1]), last), 0)
        require(not late.is_monotone, "a negated last rule is overlooked")
        ending = f"if not x{last.variable} then {last.output}, else 0"
        require(str(late).split(", else ")[-2:] == ending.split(", else "), "it prints as another")


def _require_fit(rows: list[Row], n: int, monotone: bool, fits: bool | None = None) -> None:
    count()
    found, core = fit(rows, n, monotone=monotone), minimal_conflict(rows, n, monotone=monotone)
    stuck = conflict(rows, n, monotone=monotone)
    verdicts = {found is not None, not core, not stuck, fits}
    require(len(verdicts - {None}) == 1, "the searches disagree on whether a list fits", n=n)
    if found:
        require(all(found(x) == y for x, y in rows), "the list found does not fit", n=n)
        require(found.is_monotone or not monotone, "the list found is not monotone", n=n)
    else:
        shown = [{"x": bits.to_text(x, n), "y": y} for x, y in core]
        fault = certificate_fault(shown, "monotone" if monotone else "dl", n)
        require(not fault and {*core} <= {*stuck} <= {*rows}, f"the conflict is none: {fault}")
    reach("fits" if found else "conflict")


@self_check(
    "1.1/fit",
    scope="every set of up to {rows} labelled strings on 3 variables, both classes",
    bounds={"rows": (4, 8)},
    cases=up_to(rows=0),
    legal={"rows": (0, 8)},
    reaches=["fits", "conflict"],
    covers=[fit, conflict, minimal_conflict],
)
def a_list_or_a_conflict_is_found(rows: int) -> None:
    """`fit` and the cross-check agree, and each gives its proof: a list, or a minimal conflict."""
    for strings, monotone in product(combinations(range(8), rows), [False, True]):
        for labels in product([0, 1], repeat=rows):
            _require_fit(list(zip(strings, labels, strict=True)), 3, monotone)


@self_check(
    "1.1/fit-large",
    scope="chains of 9, 65 and {rows} rows on {n} variables that only one order of rules fits, "
    "alone and with a conflict at the far end; random tables on 7 variables; both classes",
    bounds={"rows": (600, 1100), "n": (5000, 20_000)},
    legal={"rows": (4, 10**4), "n": (1, 2**18)},
    reaches=["fits", "conflict"],
    covers=[fit, conflict, minimal_conflict],
)
def the_last_row_counts(rows: int, n: int) -> None:
    """On many wide rows too, `fit` and the cross-check agree, and each gives its proof."""
    size, monotone, fits = choose([9, 65, rows]), choose([False, True]), choose([False, True])
    rng, n = generator(f"{size} rows"), max(n, size + 1)
    order = [1 << i for i in spread(rng, size + 1, n)]
    chain = [(order[j] | order[j + 1], j % 2) for j in range(size - 1)]
    a, b = order[-2:]
    end = [(0, 0), (a, 1), (b, 1), (a | b, int(fits))]
    negated = 0 if monotone else sum(order[::3])
    _require_fit([(x ^ negated, y) for x, y in [*shuffled(rng, chain), *end]], n, monotone, fits)
    for _ in range(30 * fits):
        strings = spread(rng, int(rng.integers(1, min(size, 100))), 2**7)
        _require_fit([(x, int(rng.integers(2))) for x in strings], 7, monotone)


@self_check(
    "1.1/long-conflict",
    scope="a ring of {pairs} pairs of rows, with a spare copy of each row; both classes",
    bounds={"pairs": (70, 130)},
    legal={"pairs": (2, 1000)},
    reaches=["conflict"],
    covers=[minimal_conflict],
)
def a_long_certificate_is_minimal(pairs: int) -> None:
    """Where every conflict is long, no row of the one that is found can be dropped."""
    n = 2 * pairs
    ring = [(1 << j | 1 << (j + 1) % n | pad << n, j % 2) for j in range(n) for pad in (0, 1)]
    _require_fit(shuffled(generator("ring"), ring), n + 1, choose([False, True]), fits=False)
