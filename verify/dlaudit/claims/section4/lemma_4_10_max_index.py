r"""Lemma 4.10: MaxIndex, which is Algorithm 11. Its contract is in `spec/max_index.py`.

Let $f$ be any Boolean function on $n$ variables, with a consistent sketch. Let $L$ be a set of
blocks that is good for the distance $\varepsilon$, as in Lemma 4.9, and let $x$ be a nonzero
string. The variables of $x$ are those that are 1 in it, and $e_i$ is the string whose only variable
is $i$.

Then MaxIndex is deterministic. It returns nil, or a variable $i$ of $x$ such that $e_i$ has the
value and the block of $x$. It makes $O(\log n)$ queries if that block is in $L$, and otherwise
$O(n^{1/6}/\varepsilon)$, up to logarithmic factors. If $f$ is a monotone list it does not return
nil, and if the block is also outside $L$, then $f(e_i \vee e_j) = f(e_i)$ for every variable $j$ of
$x$.
"""

from collections.abc import Container, Iterator, Sequence
from functools import cache, partial

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import count, reach, require
from dlaudit.engines.base import Json
from dlaudit.engines.deciders import Functions
from dlaudit.engines.opaque import accepting_opaque, texts
from dlaudit.harness.large import max_index_cases
from dlaudit.harness.sketches import any_sketch
from dlaudit.printed import monotone as printed
from dlaudit.replacing import is_shipped
from dlaudit.spec.contract import ALL, MONOTONE, Counted
from dlaudit.spec.find_block import find_block_queries
from dlaudit.spec.lists import beats_all, blocks_of, has_room, prevails
from dlaudit.spec.max_index import MAX_INDEX
from dlaudit.stories import max_index as steps
from dlaudit.stories.telling import repair, tell
from dltest.bits import Bits, Oracle, union, unit
from dltest.errors import InputError
from dltest.monotone.atlas import Atlas, NilIndex
from dltest.monotone.blocks import find_block, max_index


def _caps(support: int) -> list[int | None]:
    """A cap of None stands for a big block. Every cap above the support's size acts alike."""
    return [*range(support + 1, 0, -1), None]


def _with_each_cap(**bounds: int) -> Iterator[Json]:
    for case in up_to(support=1, k=2)(**bounds):
        yield from (case | {"cap": cap} for cap in _caps(case["support"]))


# MaxIndex computes with the positions of the variables of x, so only the members are opaque.
MAX_INDEX_SCOPE = (
    r"$x$ on the first 1 to {support} variables; any sketch with $k \le {k}$; big and small "
    "blocks, any cap"
)


@claim(
    "4.10/printed",
    MONOTONE_LISTS,
    scope=f"every monotone list; {MAX_INDEX_SCOPE}",
    bounds={"support": (2, 2), "k": (2, 2)},
    legal={"support": (1, 1000), "k": (2, None)},
    cases=_with_each_cap,
    refuted=True,
    erratum="maxindex-empty-set",
    clauses=["monotone lists"],
)
def printed_max_index_returns_a_variable(f: Oracle, support: int, k: int, cap: int | None) -> None:
    """On a monotone list, Algorithm 11 as printed returns a variable."""
    f, x = accepting_opaque(f), unit(support) - 1
    sketch, big = any_sketch(f, k, after=support), () if cap else range(k + 2)
    atlas = Atlas(f, sketch, big, cap or 1)
    tell(steps.run, printed.max_index, atlas, x)
    repair(_shipped_max_index_keeps_its_contract, atlas, x)
    try:
        found = printed.max_index(f, sketch, big, x, cap or 1)
    except InputError:
        text, *members = texts(x, *sketch)
        require(False, "Algorithm 11 calls FindRep on an empty set", x=text, sketch=members)
    require(found is not None, "Algorithm 11 returns nil")


def _shipped_max_index_keeps_its_contract(atlas: Atlas, x: Bits) -> None:
    tell(steps.run, max_index, atlas, x)
    MAX_INDEX.run(max_index, atlas.f, atlas.sketch, atlas.big_blocks, x, atlas.cap, known=MONOTONE)


@claim(
    "4.10/deciding-variable",
    MONOTONE_LISTS,
    scope=f"every monotone list; {MAX_INDEX_SCOPE}",
    bounds={"support": (5, 6), "k": (4, 5)},
    cases=up_to(support=1, k=2),
    reading="repaired",
    reaches=["big block", "small block", "last two blocks", "overfull block"],
    covers=[max_index],
    erratum="maxindex-empty-set",
    clauses=["monotone lists"],
)
def max_index_decides(f: Oracle, support: int, k: int) -> None:
    """MaxIndex returns a variable with the value and block of $x$, which in a small block of a good
    $L$ beats all of $x$. It keeps to an explicit query bound."""
    _run_max_index(f, support, k, _caps(support), MONOTONE)  # Caps share most of their paths.


@claim(
    "4.10/any-function",
    ALL_FUNCTIONS,
    scope=f"every function; {MAX_INDEX_SCOPE}",
    bounds={"support": (3, 4), "k": (4, 5)},
    legal={"support": (1, 1000), "k": (2, None)},
    cases=_with_each_cap,
    reading="repaired",
    reaches=["nil", "big block", "small block", "last two blocks"],
    covers=[max_index],
    clauses=["any function", "query bound"],
)
def max_index_is_nil_or_matches(f: Oracle, support: int, k: int, cap: int | None) -> None:
    """Whatever $f$ is, MaxIndex returns nil or a variable with the value and block of $x$."""
    _run_max_index(f, support, k, [cap], ALL)


def _run_max_index(
    f: Oracle, support: int, k: int, caps: list[int | None], known: Functions
) -> None:
    f = accepting_opaque(f)
    sketch, x = any_sketch(f, k, after=support), unit(support) - 1
    blocks = cache(partial(find_block, f, sketch))
    own, place = blocks(x), lambda f, sketch, y: blocks(y)
    for cap in caps:
        # Every other block has the opposite size, so code that asks about the wrong one fails.
        big = {own} if cap is None else set(range(k + 2)) - {own}
        binds = _binding(known, f, sketch, big, x, cap or 1)
        i = MAX_INDEX.run(max_index, f, sketch, big, x, cap or 1, known=binds, place=place)
        reach("nil" if i is None else "small block" if cap else "big block")
        reach("last two blocks", i is not None and own >= k)
        reach("overfull block", binds is MONOTONE and cap == 1 and not beats_all(f, i, x))


def _binding(
    known: Functions, f: Oracle, sketch: Sequence[Bits], big: Container[int], x: Bits, cap: int
) -> Functions:
    """Ours finds a variable even where L is not good. The lemma lets a variant give up there."""
    if is_shipped(max_index) or known is not MONOTONE:
        return known
    block = find_block(f, sketch, x)
    return known if block in big or has_room(f, sketch, x, block, cap) else ALL


U_SCOPE = (
    "every monotone list; $x$ on the first 1 to {support} variables, in a small block; any "
    r"sketch with $k \le {k}$"
)


@claim(
    "4.10/u-has-every-variable",
    MONOTONE_LISTS,
    scope=U_SCOPE,
    bounds={"support": (4, 4), "k": (3, 3)},
    cases=up_to(support=1, k=2),
    part="proof",
    refuted=True,
    erratum="maxindex-proof-u",
)
def u_collects_the_whole_block(f: Oracle, support: int, k: int) -> None:
    """When the loop ends, $U$ holds every variable of $x$ that has the value and the block of
    $x$."""
    f, sketch, x, u = _after_the_loop(f, support, k)
    wanted = [
        z
        for z in map(unit, range(support))
        if f(z) == f(x) and blocks_of(f, sketch, z) == blocks_of(f, sketch, x)
    ]
    x_text, u_text, *members = texts(x, union(u), *sketch)
    missed = [z for z in wanted if z not in u]
    tell(steps.set_u, Atlas(f, sketch, (), support), x, missed)
    repair(u_holds_the_top_variable, f, support, k)
    require(not missed, "U misses a variable of the block", x=x_text, U=u_text, sketch=members)


@claim(
    "4.10/u-has-the-top-variable",
    MONOTONE_LISTS,
    scope=U_SCOPE,
    bounds={"support": (4, 6), "k": (3, 4)},
    cases=up_to(support=1, k=2),
    reading="repaired",
    part="proof",
    reaches=["several in U", "other value in E"],
    erratum="maxindex-proof-u",
)
def u_holds_the_top_variable(f: Oracle, support: int, k: int) -> None:
    """When the loop ends, all of $U$ has the value of $x$, and one of them beats the other
    value."""
    f, _, x, u = _after_the_loop(f, support, k)
    rivals = [z for z in map(unit, range(support)) if f(z) != f(x)]
    tell(steps.top_variable, f, x, u)
    require(not set(u) & set(rivals), "a variable of the other value left E")
    require(any(all(prevails(f, z, y) for y in rivals) for z in u), "U misses the top variable")
    reach("several in U", len(u) > 1)
    reach("other value in E", len(rivals) > 0)


def _after_the_loop(f: Oracle, support: int, k: int) -> tuple[Oracle, list[Bits], Bits, list[Bits]]:
    f = accepting_opaque(f)
    sketch, x = any_sketch(f, k, after=support), unit(support) - 1
    return f, sketch, x, printed.max_index_with_u(f, sketch, (), x, support, guarded=True)[1]


@fidelity(
    "4.10/large",
    reading="repaired",
    reaches=["nil", "big block", "small block", "last two blocks"],
    **at_scale("the weight of $x$, $|U|$ or $k$ up to {size}", [max_index, Atlas], each_size=True),
)
def max_index_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Its promises and the query bound hold when one variable among many beats the rest, as the
    stages see it through their atlas."""
    for case in max_index_cases(seeded(size, n), size, n):
        f, (sketch, big, x, _) = case
        count()
        # The atlas may look up the value and the block once more.
        limit = MAX_INDEX.queries(f, *case.arguments) + 1 + find_block_queries(len(sketch))
        i = _locate(Counted(f, limit), *case.arguments)
        MAX_INDEX.judge(f, *case.arguments, i, known=_binding(case.known, f, *case.arguments))
        block = find_block(f, sketch, x)
        reach("nil" if i is None else "big block" if block in big else "small block")
        reach("last two blocks", i is not None and block >= len(sketch))


def _locate(
    f: Oracle, sketch: Sequence[Bits], big: Container[int], x: Bits, cap: int
) -> int | None:
    try:
        return Atlas(f, sketch, big, cap).locate(x).variable
    except NilIndex as nil:
        require(nil.string == x, "the atlas blames another string")
        return None
