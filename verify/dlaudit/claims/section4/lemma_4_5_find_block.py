r"""Lemma 4.5: FindBlock, which is Algorithm 9. Its contract is in `spec/find_block.py`.

Let $f$ be any Boolean function. A string $x$ prevails over a string $y$, and $y$ loses to $x$, if
$f(x \vee y) = f(x) \ne f(y)$. Let $s^{(1)}, \dots, s^{(k)}$ be a consistent sketch: at least two
nonzero strings, each of which prevails over the next. Let $x$ be any string.

Then FindBlock is deterministic and makes $O(\log k)$ queries. It returns a number $\ell$ from 0 to
$k + 1$, the block of $x$, such that $x$ loses to $s^{(\ell-1)}$ and prevails over $s^{(\ell+1)}$,
where those members exist. If $f$ is a monotone list, no other $\ell$ does that.
"""

from dlaudit.claims.at_scale import at_scale, seeded
from dlaudit.claims.declare import ALL_FUNCTIONS, MONOTONE_LISTS, claim, fidelity, up_to
from dlaudit.engines.assertions import choose, count, reach
from dlaudit.engines.deciders import Functions
from dlaudit.engines.opaque import accepting_opaque, opaque, opaque_zero
from dlaudit.harness.large import find_block_cases
from dlaudit.harness.sketches import any_sketch
from dlaudit.spec.contract import ALL, MONOTONE
from dlaudit.spec.find_block import FIND_BLOCK
from dltest.bits import Oracle
from dltest.monotone.blocks import find_block

EVERY_PLACE = ["block 0", "block 1", "inner block", "block k", "block k+1", "zero string"]


@claim(
    "4.5/block",
    MONOTONE_LISTS,
    scope=r"every monotone list, any $n$; every sketch with $k \le {k}$; every $x$, zero string "
    "too",
    bounds={"k": (8, 48)},
    cases=up_to(k=2),
    reaches=EVERY_PLACE,
    covers=[find_block],
    clauses=["monotone lists"],
)
def find_block_finds_the_only_block(f: Oracle, k: int) -> None:
    r"""FindBlock returns the one block that fits $x$, in $3 + \lceil \log k \rceil$ queries."""
    _run_find_block(f, k, MONOTONE)


@claim(
    "4.5/any-function",
    ALL_FUNCTIONS,
    scope=r"every function, any $n$; every sketch with $k \le {k}$; every $x$, zero string too",
    bounds={"k": (24, 100)},
    cases=up_to(k=2),
    reaches=EVERY_PLACE,
    covers=[find_block],
    clauses=["any function", "query bound"],
)
def find_block_finds_some_block(f: Oracle, k: int) -> None:
    """Whatever $f$ is, FindBlock returns a block that fits $x$, within the same query bound."""
    _run_find_block(f, k, ALL)


def _run_find_block(f: Oracle, k: int, known: Functions) -> None:
    f, is_zero = accepting_opaque(f), choose([False, True])
    x = opaque_zero() if is_zero else opaque([k])[0]
    reach("zero string", is_zero)
    block = FIND_BLOCK.run(find_block, f, any_sketch(f, k), x, known=known)
    reach({0: "block 0", 1: "block 1", k: "block k", k + 1: "block k+1"}.get(block, "inner block"))


@fidelity("4.5/large", **at_scale("$k$ up to {size}", [find_block], each_size=True))
def find_block_keeps_its_contract_at_scale(size: int, n: int) -> None:
    """Both promises and the query bound hold on long sketches, at their ends and in between."""
    for f, arguments in find_block_cases(seeded(size, n), size, n):
        count()
        # That no other block fits is a fact about lists, which no code can break.
        FIND_BLOCK.run(find_block, f, *arguments, known=ALL)
