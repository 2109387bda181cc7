"""The pool that MaxIndex gives to FindRep, for every size: a mask acts as a list of units."""

from typing import Any

from dlaudit.claims.proving import proof
from dlaudit.claims.section4.lemma_4_3_union_pool import (
    WELL_FORMED,
    MaskPool,
    Pool,
    a_stretch_has_its_union,
    is_filled,
    is_unit,
    is_unit_of,
    is_without,
    leaves,
    parts,
    popping_moves_the_last_string,
    storing_mends_the_tree,
    the_root_is_the_whole_union,
    unfold_tree,
)
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Definition,
    Facts,
    Int,
    List,
    Row,
    RowDefinition,
    consider,
    every,
    generalise,
    has,
    is_a,
    join,
    length,
    loop,
    meet,
    same,
    union,
    unit,
    weight,
    within,
    xor,
)
from dlaudit.engines.terms import implies, ite
from dltest.bits import support
from dltest.monotone.variables import VariablePool

ANY_MASK = "every string, of any length"


@Definition
def is_mask(tree: Row, first: Int, size: Int, unmoved: Int, variables: Row) -> Bool:
    """The variables ascend. Each one of the mask has a place in use, whose leaf is zero."""
    ascend = variables.each_pair(lambda i, j: variables[i] < variables[j])
    placed = every(
        lambda v: implies(has(unmoved, v), variables.contains(v)), lambda v: has(unmoved, v)
    )
    in_use = variables.each_at(
        lambda i: (
            (variables[i] >= 0)
            & implies(has(unmoved, variables[i]), (i < size) & (leaves(tree, first, size)[i] == 0))
        )
    )
    return is_filled(tree, first, size) & (variables.size == first) & ascend & placed & in_use


@RowDefinition
def masked(tree: Row, first: Int, size: Int, unmoved: Int, variables: Row) -> tuple[Any, ...]:
    """A string is the variable of its place while the mask has that, and its leaf afterwards."""
    row = leaves(tree, first, size)
    return (
        size,
        lambda i: ite(has(unmoved, variables[i]), unit(variables[i]), row[i]),
        variables.__getitem__,
        row.__getitem__,
    )


def _fields(pool: MaskPool) -> tuple[Any, ...]:
    return *parts(pool), pool._unmoved, pool._variables


def is_pool(pool: Pool) -> Bool:
    """What a pool of either class keeps true."""
    is_kept = is_mask(*_fields(pool)) if is_a(pool, VariablePool) else is_filled(*parts(pool))
    return is_kept & (strings_of(pool).size == pool.size)


def strings_of(pool: Pool) -> Row:
    """The list that a pool of either class stands for."""
    return masked(*_fields(pool)) if is_a(pool, VariablePool) else leaves(*parts(pool))


def _unfold(pool: MaskPool) -> None:
    unfold_tree(pool)
    is_mask.unfold(*_fields(pool))
    masked.unfold(*_fields(pool))


@proof("4.3/support", support, scope=ANY_MASK, part="proof")
def support_lists_the_variables(run: Call, whole: Int) -> None:
    """`support` lists the variables of a string, in increasing order."""
    assume(whole >= 0, "the string is not a negative integer")

    def is_listed(v: Int, row: Row) -> Bool:
        return implies(has(whole, v), row.contains(v))

    @loop("while", measure=lambda x: weight(x), changes="variables")
    def peeling(x: Int, variables: Row) -> Facts:
        yield (x >= 0) & (variables.size + weight(x) == weight(whole))
        yield every(lambda v: implies(has(x, v), has(whole, v)), lambda v: has(x, v))
        yield every(lambda v: has(x, v) | is_listed(v, variables), lambda v: has(whole, v))
        yield variables.each(lambda v: has(whole, v) & (v >= length(x)))
        yield variables.each_pair(lambda i, j: variables[i] > variables[j])
        consider(same(meet(x, top := unit(length(x) - 1)), top))

    def mirror(result: Row, variables: Row | None = None) -> None:
        if variables is not None:
            generalise(
                lambda v: is_listed(v, result),
                lambda v: has(whole, v),
                hint=lambda v: consider(result[result.size - 1 - variables.position(v)]),
            )

    row = run(peeling, returns=List, then=mirror)
    require(row.size == weight(whole), "it has the wrong length")
    require(row.each(lambda v: has(whole, v)), "it lists something else")
    require(every(lambda v: is_listed(v, row), lambda v: has(whole, v)), "it misses a variable")
    require(row.each_pair(lambda i, j: row[i] < row[j]), "the variables do not ascend")


@proof(
    "4.3/mask-made", VariablePool, scope=ANY_MASK, part="proof", uses=[support_lists_the_variables]
)
def a_new_mask_holds_the_units(run: Call, x: Int) -> None:
    """A new pool holds the string $e_i$ for each variable of $x$, once, and nothing else."""
    assume(x >= 0, "the string is not a negative integer")
    pool = run(returns=MaskPool)
    _unfold(pool)
    row = strings_of(pool)
    generalise(
        lambda z: join(z, z) == z,
        lambda z: join(z, z),
        hint=lambda z: consider(same(join(z, z), z)),
    )
    require(is_pool(pool) & (pool.size == weight(x)), "it is no pool")
    is_unit.unfold(...)
    is_unit_of.unfold(x, ...)
    require(row.each(lambda z: is_unit_of(x, z)), "it holds something else")
    require(row.each_pair(lambda i, j: row[i] != row[j]), "it holds a string twice")
    complete = every(lambda v: implies(has(x, v), row.contains(unit(v))), lambda v: has(x, v))
    require(complete, "it misses a variable")


@proof(
    "4.3/mask-whole",
    VariablePool.whole,
    scope=ANY_MASK,
    part="proof",
    uses=[the_root_is_the_whole_union],
)
def the_mask_and_the_root_are_the_whole(run: Call, pool: MaskPool) -> None:
    """`whole` is the union of the strings."""
    assume(is_pool(pool), WELL_FORMED)
    _unfold(pool)
    require(same(run(), union(strings_of(pool))), "it is not the union of the strings")


@proof(
    "4.3/mask-stretch",
    VariablePool.union,
    scope=ANY_MASK,
    part="proof",
    uses=[a_stretch_has_its_union],
)
def a_span_of_the_mask_is_a_stretch(run: Call, pool: MaskPool, start: Int, stop: Int) -> None:
    """`union` is the union of the strings from `start` to `stop - 1`, if there are any."""
    assume(is_pool(pool), WELL_FORMED)
    assume(within(0, start, stop) & (stop <= pool.size), "the stretch is a nonempty part of it")
    _unfold(pool)
    require(same(run(), union(strings_of(pool), start, stop)), "it is not their union")


@proof(
    "4.3/mask-pop",
    VariablePool.pop,
    scope=ANY_MASK,
    part="proof",
    uses=[storing_mends_the_tree, popping_moves_the_last_string],
)
def popping_a_mask_moves_the_last_string(run: Call, pool: MaskPool, position: Int) -> None:
    """`pop` returns the string at the position, and puts the last string in its place."""
    assume(is_pool(pool), WELL_FORMED)
    assume(within(0, position, pool.size), "the position is in use")
    before = strings_of(pool)
    mask = pool._unmoved
    first, last = (unit(pool._variables[i]) for i in (position, pool.size - 1))
    for held, variable in (mask, first), (mask, last), (xor(mask, first), last):
        consider(same(meet(held, variable), variable), same(meet(held, variable), 0))
    is_mask.unfold(*_fields(pool))
    masked.unfold(*_fields(pool))
    is_filled.unfold(..., ..., ...)
    leaves.unfold(..., ..., ...)
    is_without.unfold(..., ..., ...)
    string = run(changes="pool.size pool._tree pool._unmoved")
    is_mask.unfold(*_fields(pool))
    masked.unfold(*_fields(pool))
    require(string == before[position], "it returns another string")
    require(is_pool(pool), "it is no pool")
    require(is_without(strings_of(pool), before, position), "the strings left are wrong")
