"""The pool that FindRep searches, for every size: a tree of unions acts as a plain list."""

from typing import Annotated, Any, TypeAlias

from dlaudit.claims.proving import proof
from dlaudit.engines.assertions import assume, require
from dlaudit.engines.source import (
    Bool,
    Call,
    Definition,
    Facts,
    Instance,
    Int,
    OwnList,
    Row,
    RowDefinition,
    consider,
    every,
    generalise,
    has,
    induct,
    join,
    length,
    loop,
    same,
    union,
    unit,
    within,
    witness,
)
from dlaudit.engines.terms import implies, ite, not_
from dltest import bits
from dltest.monotone.pool import UnionPool
from dltest.monotone.variables import VariablePool

_TREE = {"size": Int, "_first_leaf": Int, "_tree": OwnList}
PlainPool: TypeAlias = Annotated[Any, Instance(UnionPool, _TREE)]
MaskPool: TypeAlias = Annotated[
    Any, Instance(VariablePool, _TREE | {"_unmoved": Int, "_variables": Row})
]
Pool: TypeAlias = Annotated[Any, *PlainPool.__metadata__, *MaskPool.__metadata__]

ANY_POOL = "every number of strings, of any length"
WELL_FORMED = "the pool is well formed"


@Definition
def is_inner(first: Int, node: Int) -> Bool:
    """The node has children, in a tree whose leaves start at `first`."""
    return within(1, node, first)


def sums_up(tree: Row, first: Int, but: Any = lambda node: False) -> Bool:
    """Each inner node holds the union of its children."""
    return every(
        lambda i: implies(
            is_inner(first, i) & not_(but(i)), tree[i] == join(tree[2 * i], tree[2 * i + 1])
        ),
        lambda i: is_inner(first, i),
    )


@Definition
def is_tree(tree: Row, first: Int) -> Bool:
    """A tree of unions over `first` leaves."""
    return (tree.size == 2 * first) & sums_up(tree, first)


@RowDefinition
def leaves(tree: Row, first: Int, size: Int) -> tuple[Any, ...]:
    """The leaves in use."""
    return size, lambda i: tree[first + i]


@Definition
def is_filled(tree: Row, first: Int, size: Int) -> Bool:
    """A tree whose leaves past `size` are zero."""
    unused = tree.each_at(lambda i: implies(i >= first + size, tree[i] == 0))
    return is_tree(tree, first) & within(0, size, first + 1) & unused


@Definition
def is_without(after: Row, before: Row, position: Int) -> Bool:
    """The member at the position has gone, and the last one has taken its place."""
    last = before.size - 1
    kept = every(
        lambda i: implies(after.has(i), after[i] == ite(i == position, before[last], before[i])),
        lambda i: after[i],
        lambda i: before[i],
    )
    return before.has(position) & (after.size == last) & kept


def parts(pool: Pool) -> tuple[Row, Int, Int]:
    """The tree, its first leaf and the number of strings."""
    return pool._tree, pool._first_leaf, pool.size


def unfold_tree(pool: Pool) -> None:
    """Spell out what a pool's tree is now."""
    is_filled.unfold(*parts(pool))
    is_tree.unfold(pool._tree, pool._first_leaf)
    is_inner.unfold(pool._first_leaf, ...)
    leaves.unfold(*parts(pool))


@proof("4.3/union", bits.union, scope=ANY_POOL, part="proof")
def union_is_the_or(run: Call, strings: Row) -> None:
    """`union` returns the string that has the variables of all the strings, and no other."""

    @loop("for")
    def joining(total: Int, done: Int) -> Facts:
        yield same(total, union(strings, 0, done))

    require(same(run(joining), union(strings)), "it is not the union")


@proof("4.3/pool-made", UnionPool, scope=ANY_POOL, part="proof")
def a_new_pool_holds_its_strings(run: Call, strings: Row) -> None:
    """A new pool is a tree of unions whose leaves are the strings."""
    size = strings.size
    is_inner.unfold(size, ...)

    @loop("for", changes="tree")
    def filling(tree: Row, done: Int, entry: Any) -> Facts:
        yield tree.size == 2 * size
        yield tree.each_at(lambda i: implies(i >= size, tree[i] == entry.tree[i]))
        yield sums_up(tree, size, but=lambda node: node < size - done)

    pool = run(filling, returns=PlainPool)
    unfold_tree(pool)
    row = leaves(*parts(pool))
    require(is_filled(*parts(pool)) & (pool.size == size), "it is no tree of unions")
    require(row.size == size, "it has the wrong size")
    held = every(
        lambda i: implies(row.has(i), row[i] == strings[i]), row.__getitem__, strings.__getitem__
    )
    require(held, "a leaf is not its string")
    require(same(union(row), union(strings)), "the leaves have another union")


@proof("4.3/pool-whole", UnionPool.whole, scope=ANY_POOL, part="proof")
def the_root_is_the_whole_union(run: Call, pool: Pool) -> None:
    """The root of the tree has exactly the variables of the leaves in use."""
    assume(is_filled(*parts(pool)), WELL_FORMED)
    unfold_tree(pool)
    (tree, first, _), row = parts(pool), leaves(*parts(pool))
    whole = run()

    def both_ways(v: Int) -> None:
        def from_a_leaf(node: Int) -> Bool:
            return implies((node >= 1) & has(tree[node], v), has(union(row), v))

        def at_the_root(node: Int) -> Bool:
            return implies((node >= 1) & has(tree[node], v), has(tree[1], v))

        induct(
            0,
            lambda j: tree.each_at(lambda i: implies(i >= tree.size - j, from_a_leaf(i))),
            hint=lambda j: consider(is_inner(first, tree.size - j - 1), row[first - j - 1]),
            until=tree.size,
        )
        induct(
            1,
            lambda j: tree.each_at(lambda i: implies(i <= j, at_the_root(i))),
            hint=lambda j: consider(is_inner(first, (j + 1) // 2)),
            until=tree.size,
        )

    generalise(lambda v: has(whole, v) == has(union(row), v), hint=both_ways)
    require(same(whole, union(row)), "it is not the union of the strings")


@proof("4.3/pool-level", scope=ANY_POOL, part="proof")
def a_stretch_moves_up_a_level(tree: Row, first: Int, start: Int, stop: Int) -> None:
    """The union of a nonempty stretch of nodes is that of their parents and of a node left at
    either end."""
    assume(is_tree(tree, first), "it is a tree of unions")
    is_tree.unfold(tree, first)
    is_inner.unfold(first, ...)
    ends = join(ite(start % 2 == 1, tree[start], 0), ite(stop % 2 == 1, tree[stop - 1], 0))
    low, high = (start + 1) // 2, stop // 2
    here, above = union(tree, start, stop), join(ends, union(tree, low, high))
    is_stretch = within(1, start, stop) & (stop <= tree.size)

    def through_the_nodes_that_have(v: Int) -> None:
        child = witness(lambda i: within(start, i, stop) & has(tree[i], v), tree.__getitem__)
        parent = witness(lambda i: within(low, i, high) & has(tree[i], v), tree.__getitem__)
        consider(is_inner(first, child // 2), is_inner(first, parent))

    generalise(
        lambda v: implies(is_stretch, has(here, v) == has(above, v)),
        hint=through_the_nodes_that_have,
    )
    require(implies(is_stretch, same(here, above)), "the two unions differ")


@proof(
    "4.3/pool-stretch",
    UnionPool.union,
    scope=ANY_POOL,
    part="proof",
    uses=[a_stretch_moves_up_a_level],
)
def a_stretch_has_its_union(run: Call, pool: Pool, low: Int, high: Int) -> None:
    """`union` returns the union of the leaves from `start` to `stop - 1`."""
    assume(is_filled(*parts(pool)), WELL_FORMED)
    assume(within(0, low, high + 1) & (high <= pool.size), "the stretch lies in the pool")
    unfold_tree(pool)
    (tree, first, _), row = parts(pool), leaves(*parts(pool))
    wanted = union(tree, first + low, first + high)

    @loop("while", measure=lambda stop: stop)
    def climbing(total: Int, start: Int, stop: Int) -> Facts:
        yield ((start >= 1) | (start >= stop)) & (stop <= tree.size)
        yield same(join(total, union(tree, start, stop)), wanted)
        a_stretch_moves_up_a_level(tree, first, start, stop)

    def at_a_leaf_that_has(v: Int) -> None:
        leaf = witness(lambda i: within(low, i - first, high) & has(tree[i], v), tree.__getitem__)
        consider(row[leaf - first])

    total = run(climbing)
    generalise(lambda v: has(wanted, v) == has(union(row, low, high), v), hint=at_a_leaf_that_has)
    require(same(total, union(row, low, high)), "it is not the union of the stretch")


@proof("4.3/pool-store", UnionPool._store, scope=ANY_POOL, part="proof")
def storing_mends_the_tree(run: Call, pool: Pool, leaf: Int, string: Int) -> None:
    """Storing a string changes that leaf alone, and leaves a tree of unions."""
    before, first = pool._tree.snapshot(), parts(pool)[1]
    assume(is_tree(before, first), "it is a tree of unions")
    assume(within(first, leaf, 2 * first), "the node is a leaf")
    unfold_tree(pool)

    def has_the_new_leaves(tree: Row) -> Bool:
        return (
            (tree.size == before.size)
            & (tree.size == 2 * first)
            & every(
                lambda i: implies(
                    within(first, i, 2 * first), tree[i] == ite(i == leaf, string, before[i])
                ),
                tree.__getitem__,
                before.__getitem__,
            )
        )

    @loop("while", measure=lambda node: node, changes="tree")
    def climbing(tree: Row, node: Int) -> Facts:
        yield within(1, node, 2 * first) & has_the_new_leaves(tree)
        yield sums_up(tree, first, but=lambda i: i == node // 2)

    run(climbing, returns=None, changes="pool._tree")
    is_tree.unfold(pool._tree, first)
    require(is_tree(pool._tree, first), "it is no tree of unions")
    require(has_the_new_leaves(pool._tree), "the leaves are wrong")


@proof("4.3/pool-pop", UnionPool.pop, scope=ANY_POOL, part="proof", uses=[storing_mends_the_tree])
def popping_moves_the_last_string(run: Call, pool: Pool, position: Int) -> None:
    """`pop` returns the string at the position, and puts the last string in its place."""
    assume(is_filled(*parts(pool)), WELL_FORMED)
    assume(within(0, position, pool.size), "the position is in use")
    unfold_tree(pool)
    before = leaves(*parts(pool))
    string = run(changes="pool.size pool._tree")
    unfold_tree(pool)
    is_without.unfold(after := leaves(*parts(pool)), before, position)
    require(string == before[position], "it returns another string")
    require(is_filled(*parts(pool)) & (after.size == pool.size), "it is no tree of unions")
    require(is_without(after, before, position), "the strings left are wrong")


@Definition
def is_unit(z: Int) -> Bool:
    """z is one of the strings e_i."""
    return (z > 0) & (z == unit(length(z) - 1))


@Definition
def is_unit_of(x: Int, z: Int) -> Bool:
    """z is e_i for a variable i of x."""
    return is_unit(z) & has(x, length(z) - 1)
