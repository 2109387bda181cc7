"""Every procedure, with each choice made as the manual's recipe for `--same-answers` says."""

from functools import cache
from itertools import groupby, pairwise
from pathlib import Path
from runpy import run_path

plain = run_path(str(Path(__file__).parents[3] / "examples" / "port.py"))
literal = run_path(str(Path(__file__).with_name("port_cores.py")))
union, units, find_rep = plain["union"], plain["units"], plain["find_rep"]
is_clear, holds, duels = literal["is_clear"], literal["holds"], literal["duels"]


def take(f, xs, rest):
    position = xs.index(x := find_rep(f, xs, [rest]))
    xs[position] = xs[-1]
    xs.pop()
    return x


def intervals(f, strings):
    t, order = ([], []), []
    for x in dict.fromkeys(strings):
        t[f(x)].append(x)
    while t[0] and t[1]:
        value = f(union(t[0] + t[1]))
        order.append(take(f, t[value], union(t[1 - value])))
    return [list(run) for _, run in groupby(order + (t[0] + t[1])[::-1], key=f)]


def first_win(count, wins):
    if wins(0):
        return 0
    if not wins(count - 1):
        return count
    lost, won = 0, count - 1
    while won - lost > 1:
        middle = (lost + won) // 2
        lost, won = (lost, middle) if wins(middle) else (middle, won)
    return won


def find_block(f, sketch, x):
    own = f(x)
    rivals = range(2 if f(sketch[0]) == own else 1, len(sketch) + 1, 2)
    return rivals[0] - 1 + 2 * first_win(len(rivals), lambda i: f(sketch[rivals[i] - 1] | x) == own)


def find_order_block(less, sketch, u):
    if u in sketch:
        return sketch.index(u) + 1
    return first_win(len(sketch), lambda i: less(u, sketch[i]))


def max_index(f, sketch, big_blocks, x, cap):
    b, block, e, u = f(x), find_block(f, sketch, x), units(x), []
    below = sketch[block] if block < len(sketch) else 0
    if is_big := block in big_blocks:
        u.append(take(f, e, below))
    while not is_big and e and len(u) < cap and f(below | union(e)) == b:
        u.append(take(f, e, below))
    rest = union(e)
    for z in u:
        if f(z) == b and find_block(f, sketch, z) == block and (is_big or f(z | rest) == b):
            return z.bit_length() - 1
    return None


def check_dl_core(f, r, queried):
    b, g = f(r), cache(lambda x: f(x ^ r))
    last = {g(run[0]): run for run in intervals(g, filter(None, queried))}
    if 1 - b not in last:
        return []
    found, in_b = [(x, index_search(f, r, x ^ r)) for x in last[1 - b]], union(last.get(b, []))
    failed = [x ^ r for x, i in found if i is None]
    shared = [r ^ 1 << i for _, i in found if i is not None and in_b >> i & 1]
    return [last[1 - b][-1] ^ r, *(failed or shared)[:1]]


def order_sketch_core(less, vertices):
    if len(vertices := list(dict.fromkeys(vertices))) < 2:
        return vertices
    half = len(vertices) // 2
    low, high = order_sketch_core(less, vertices[:half]), order_sketch_core(less, vertices[half:])
    merged = []
    while low and high:
        merged.insert(0, (high if less(low[-1], high[-1]) else low).pop())
    return low + high + merged


def by_variable(samples):
    return list({x.variable: x for x in dict.fromkeys(samples)}.values())


def first_pair(ps, qs, condition):
    ys = sorted(by_variable(qs), key=lambda y: y.variable)
    pairs = ((x, y) for x in ps for y in ys if holds(x, y) and condition(x, y))
    return next(((ps.index(x), qs.index(y)) for x, y in pairs), None)


def type1_core(f, big, ps, qs):
    return first_pair(ps, qs, lambda x, y: x.value != y.value and y.block <= x.block - 2)


def type2_core(f, big, ps, qs):
    return first_pair(ps, qs, lambda x, y: y.block == x.block - 1 and {x.block, y.block} <= big)


def type3_core(f, big, ps, qs):
    def condition(x, y):
        return abs(x.block - y.block) == 1 and is_clear(big, x, y) and duel(x, y) != x.value

    duel = duels(f)
    return first_pair(ps, qs, condition)


def clear_blocks(big, ps):
    clear = sorted((x for x in by_variable(ps) if is_clear(big, x)), key=lambda x: x.block)
    return {block: list(xs) for block, xs in groupby(clear, key=lambda x: x.block)}


def type4_core(f, big, ps):
    duel, blocks = duels(f), clear_blocks(big, ps)
    for y in (y for ys in blocks.values() for y in ys):
        xs = [x for x in blocks.get(y.block + 1, []) if duel(x, y) == x.value]
        zs = [z for z in blocks.get(y.block - 1, []) if duel(y, z) == y.value]
        if xs and zs:
            return [ps.index(sample) for sample in (xs[0], y, zs[0])]
    return None


def type5_core(f, big, ps):
    duel, blocks = duels(f), clear_blocks(big, ps)
    for block, rows in blocks.items():
        columns = blocks.get(block - 1, [])
        for a, c in pairwise(sorted(rows, key=lambda x: sum(duel(x, y) for y in columns))):
            bs = [y for y in columns if duel(a, y) < duel(c, y)]
            if ds := [y for y in columns if duel(a, y) > duel(c, y)]:
                return [ps.index(sample) for sample in (a, bs[0], c, ds[0])]
    return None


# The example's other procedures make no choice of their own, once they call the ones above.
plain["build_sketch"].__globals__.update(
    intervals=intervals, find_block=find_block, find_order_block=find_order_block
)
build_sketch, index_search = plain["build_sketch"], plain["index_search"]
big_blocks_core, truncation_core = plain["big_blocks_core"], plain["truncation_core"]
long_cycles_core, local_cycles_core = plain["long_cycles_core"], plain["local_cycles_core"]
