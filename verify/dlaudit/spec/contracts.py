"""What Lemmas 4.3, 4.4, 4.5 and 4.10 promise of a procedure, ours or anyone's.

Each contract runs the procedure once, with its calls to f counted, and then judges the answer by
its own queries. The strings may be opaque, overlap or repeat. `monotone` says whether f is a
monotone list. Foreign code reaches these through `dlaudit.conform`, which first makes its answer
plain integers.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice, pairwise
from typing import Any

from dlaudit.engines.assertions import reach, require
from dlaudit.engines.opaque import reveal
from dlaudit.replacing import replaced
from dltest.bits import Bits, Oracle, support, to_text, union, unit

Procedure = Callable[..., Any]


class Counted:
    """An oracle that fails the claim at the first call past `limit`."""

    __slots__ = ("_f", "calls", "limit")

    def __init__(self, f: Oracle, limit: int) -> None:
        self._f, self.calls, self.limit = f, 0, limit

    def __call__(self, x: Bits) -> int:
        self.calls += 1
        if self.calls > self.limit:
            require(False, "it made more queries than its bound", bound=self.limit)
        return self._f(x)


@contextmanager
def remembering(procedure: Procedure) -> Iterator[None]:
    """Run a deterministic procedure once for each input, and charge each repeat the same queries.

    Inside, its first argument must always be a `Counted` of one function.
    """
    answers: dict[tuple[Any, ...], tuple[Any, int]] = {}

    def remembered(f: Counted, *arguments: Any) -> Any:
        if (known := answers.get(arguments)) is None:
            before = f.calls
            answers[arguments] = procedure(f, *arguments), f.calls - before
            return answers[arguments][0]
        f.calls += known[1]
        if f.calls > f.limit:
            f(0)  # This fails the claim.
        return known[0]

    with replaced(procedure, remembered):
        yield


def log2(size: int) -> int:
    """The ceiling of the base 2 logarithm."""
    return (max(size, 1) - 1).bit_length()


def find_rep_queries(size: int) -> int:
    """The most queries that our FindRep makes when X has `size` strings."""
    return 1 + log2(size)


def sketch_queries(size: int) -> int:
    """The same for Sketch: for each string its value, a round, and a share of the last check."""
    return size * (5 + find_rep_queries(size))


def find_block_queries(k: int) -> int:
    """The same for FindBlock, on a sketch of k members."""
    return 4 + log2((k - 1) // 2)


def max_index_queries(k: int, weight: int, cap: int, *, big: bool) -> int:
    """The same for MaxIndex, on a string with `weight` variables."""
    each = find_rep_queries(weight) + find_block_queries(k) + 1
    return 1 + find_block_queries(k) + (each if big else min(cap, weight) * (each + 2))


def texts(*strings: Bits) -> list[str]:
    """Strings as text of one length, for a witness."""
    bits = [reveal(x) for x in strings]
    return [to_text(x, max(1, union(bits).bit_length())) for x in bits]


def prevails(f: Oracle, x: Bits, y: Bits) -> bool:
    """The paper's order: x and y differ in value, and their union has the value of x."""
    return f(y) != f(x) == f(x | y)


def is_sketch(f: Oracle, sketch: Sequence[Bits]) -> bool:
    """Definition 4.2, written apart from the shipped test."""
    in_order = all(prevails(f, s, t) for s, t in pairwise(sketch))
    return len(sketch) >= 2 and all(map(reveal, sketch)) and in_order


def is_block(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int) -> bool:
    """The three cases before Lemma 4.5: x loses to s^(l-1) and prevails over s^(l+1), if any."""
    k = len(sketch)
    return (
        0 <= block <= k + 1
        and (block < 2 or prevails(f, sketch[block - 2], x))
        and (block >= k or prevails(f, x, sketch[block]))
    )


def block_of(f: Oracle, sketch: Sequence[Bits], x: Bits) -> int:
    """The first block that fits x, by a plain scan. On a monotone list it is the only one."""
    return next(block for block in range(len(sketch) + 2) if is_block(f, sketch, x, block))


def share_a_block(f: Oracle, sketch: Sequence[Bits], x: Bits, y: Bits) -> bool:
    """Whether some correct FindBlock puts x and y in one block."""
    blocks = range(len(sketch) + 2)
    return any(is_block(f, sketch, x, b) and is_block(f, sketch, y, b) for b in blocks)


def overfull(f: Oracle, sketch: Sequence[Bits], x: Bits, block: int, cap: int) -> bool:
    """Whether x has more than `cap` variables in the block. If it is small, L is then not good."""
    inside = (j for j in support(x) if is_block(f, sketch, unit(j), block))
    return next(islice(inside, cap, None), None) is not None  # Each look multiplies the paths.


def _require_of(string: Bits, condition: object, message: str) -> None:
    """`require`, with the string at fault as its detail. Only a failure pays for the text."""
    require(condition, message, string=None if condition else texts(string)[0])


def find_rep_contract(
    find_rep: Procedure, f: Oracle, xs: list[Bits], ys: list[Bits], *, monotone: bool, limit: int
) -> None:
    """Lemma 4.3."""
    rep = find_rep(Counted(f, limit), list(xs), list(ys))
    require(rep in xs, "FindRep returned a string that is not in X")
    if monotone:
        same = f(rep | union(ys)) == f(union(xs) | union(ys))
        require(same, "the representative changes the value of the union")
    reach("last string", len(xs) > 1 and rep == xs[-1])
    reach("first string", len(xs) > 1 and rep == xs[0])


def sketch_contract(
    build_sketch: Procedure, f: Oracle, strings: list[Bits], *, monotone: bool, limit: int
) -> None:
    """Lemma 4.4, and what Lemma 4.8 needs beyond it: no string is dropped or placed too low."""
    sketch = build_sketch(Counted(f, limit), list(strings))
    if sketch is None:
        reach("nil")
        require(not monotone, "Sketch returned nil on a monotone list")
        return
    require(is_sketch(f, sketch), "the sketch is not consistent with f")
    require(len(sketch) <= len(strings), "the sketch has more members than T has strings")
    reach("three members", len(sketch) > 2)
    reach("merged strings", len(sketch) < len(strings))
    members, inputs = [reveal(s) for s in sketch], [reveal(x) for x in strings]
    holding: defaultdict[int, list[int]] = defaultdict(list)
    for i, member in enumerate(members):
        for variable in [-1, *support(member)]:
            holding[variable].append(i)
    covered = [0] * len(members)
    for x in inputs:
        homes = [i for i in holding[x.bit_length() - 1] if x | members[i] == members[i]]
        _require_of(x, homes, "a string of T is in no member of the sketch")
        if monotone:
            placed = any(is_block(f, members, x, i + 1) for i in homes)
            _require_of(x, placed, "a string of T is not in the member of its own block")
        for i in homes:
            covered[i] |= x
    for member, whole in zip(members, covered, strict=True):
        _require_of(
            member, whole == member, "a member of the sketch is not a union of strings of T"
        )


def find_block_contract(
    find_block: Procedure, f: Oracle, sketch: list[Bits], x: Bits, *, monotone: bool, limit: int
) -> None:
    """Lemma 4.5."""
    block, k = find_block(Counted(f, limit), list(sketch), x), len(sketch)
    require(is_block(f, sketch, x, block), "x is not in the block returned", block=block)
    if monotone:
        others = [b for b in range(k + 2) if b != block and is_block(f, sketch, x, b)]
        require(not others, "a second block fits x", block=block, others=others)
    reach({0: "block 0", 1: "block 1", k: "block k", k + 1: "block k+1"}.get(block, "inner block"))


def max_index_contract(
    max_index: Procedure,
    f: Oracle,
    sketch: list[Bits],
    big_blocks: Container[int],
    x: Bits,
    cap: int,
    *,
    monotone: bool,
    limit: int,
    find_block: Procedure | None = None,
) -> None:
    """Lemma 4.10.

    Off the monotone lists several blocks may fit a string. `find_block` is then the FindBlock that
    the procedure must agree with; without it, agreement with any correct one will do.
    """
    i = max_index(Counted(f, limit), list(sketch), big_blocks, x, cap)
    if i is None:
        reach("nil")
        require(not monotone, "MaxIndex returned nil on a monotone list")
        return
    variables, block = support(x), (find_block or block_of)(f, sketch, x)
    require(i in variables, "the variable returned is not in x", returned=i)
    require(f(unit(i)) == f(x), "the variable returned has another value than x", returned=i)
    if find_block:
        same_block = find_block(f, sketch, unit(i)) == block
    else:
        same_block = share_a_block(f, sketch, x, unit(i))
    require(same_block, "the variable returned is in another block than x", returned=i)
    reach("big block" if block in big_blocks else "small block")
    reach("last two blocks", block >= len(sketch))
    if monotone and block not in big_blocks:
        beaten = any(f(unit(i) | unit(j)) != f(x) for j in variables)
        # The lemma takes L to be good: a small block has at most `cap` variables.
        excused = beaten and overfull(f, sketch, x, block, cap)
        reach("overfull block", excused)
        require(excused or not beaten, "the variable returned loses to another of x", returned=i)
