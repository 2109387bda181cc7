"""The procedures on plain lists, all but the TestType cores: a starting point for your own.

Check it with `dlaudit conform examples/port.py`. A string is an int whose bit i is variable i.
"""

from collections import Counter
from functools import cache
from itertools import groupby, pairwise


def union(strings):
    total = 0
    for x in strings:
        total |= x
    return total


def units(x):
    return [1 << i for i, bit in enumerate(reversed(f"{x:b}")) if bit == "1"]


def find_rep(f, xs, ys):
    rest = union(ys)
    b = f(union(xs) | rest)
    while len(xs) > 1:
        left, right = xs[: len(xs) // 2], xs[len(xs) // 2 :]
        xs = left if f(union(left) | rest) == b else right
    return xs[0]


def intervals(f, strings):
    t, order = ([], []), []
    for x in strings:
        t[f(x)].append(x)
    while t[0] and t[1]:
        value = f(union(t[0] + t[1]))
        x = find_rep(f, t[value], [union(t[1 - value])])
        t[value].remove(x)
        order.append(x)
    order += t[0] + t[1]
    return [list(run) for _, run in groupby(order, key=f)]


def build_sketch(f, strings):
    sketch = [union(run) for run in intervals(f, strings)]
    consistent = all(f(s | after) == f(s) != f(after) for s, after in pairwise(sketch))
    return sketch if consistent else None


def find_block(f, sketch, x):
    own = f(x)
    rivals = range(2 if f(sketch[0]) == own else 1, len(sketch) + 1, 2)
    lost, won = -1, len(rivals)  # x loses to the rival at `lost` and prevails over that at `won`.
    while won - lost > 1:
        middle = (lost + won) // 2
        if f(sketch[rivals[middle] - 1] | x) == own:
            won = middle
        else:
            lost = middle
    return rivals[lost] + 1 if lost >= 0 else rivals[0] - 1


def max_index(f, sketch, big_blocks, x, cap):
    wanted, block = f(x), find_block(f, sketch, x)
    below = sketch[block] if block < len(sketch) else 0
    e, u = units(x), []

    def matches(z):
        return f(z) == wanted and find_block(f, sketch, z) == block

    if block in big_blocks:
        z = find_rep(f, e, [below])
        return z.bit_length() - 1 if matches(z) else None
    while e and len(u) < cap and f(below | union(e)) == wanted:
        u.append(find_rep(f, e, [below]))
        e.remove(u[-1])
    others = union(e)
    for z in u:
        if matches(z) and f(z | others) == wanted:
            return z.bit_length() - 1
    return None


def index_search(f, r, y):
    start = f(r)

    def flips(part):
        return f(r ^ union(part)) != start

    def descend(part, aside):
        while len(part) > 1:
            low, high = part[: len(part) // 2], part[len(part) // 2 :]
            if flips(low):
                part, other = low, high
            elif flips(high):
                part, other = high, low
            else:
                return None
            aside.append(other)
        return part[0].bit_length() - 1

    aside = []
    found = descend(units(r ^ y), aside)
    if found is None and (second := next(filter(flips, aside), None)):
        found = descend(second, [])
    return found


def big_blocks_core(f, sketch, probes, count, rounds, hits):
    block = cache(lambda x: find_block(f, sketch, x))
    counts = Counter(block(1 << i) for i in probes)
    big = {b for b in counts if counts[b] >= count}
    for samples in rounds:
        beside = {b + step for b in big for step in (-1, 1) if 0 <= b + step <= len(sketch) + 1}
        if sum(block(x) in beside and block(x) not in big for x in samples) < hits:
            break
        big |= beside
    return big


def truncation_core(f, r, z, xs, threshold):
    b, g = f(r), cache(lambda x: f(x ^ z))
    values = [b if g(x) == b else g(x | r ^ z) for x in xs]
    differ = sum(g(x) != y for x, y in zip(xs, values, strict=True))
    return None if differ >= threshold else values


def check_dl_core(f, r, queried):
    b, g = f(r), cache(lambda x: f(x ^ r))
    last = {g(run[0]): run for run in intervals(g, filter(None, queried))}
    if 1 - b not in last:
        return []
    first, in_b = last[1 - b][-1] ^ r, union(last.get(b, []))
    found = [(x, index_search(f, r, x ^ r)) for x in last[1 - b]]
    failed = [x ^ r for x, i in found if i is None]
    shared = [r ^ 1 << i for _, i in found if i is not None and in_b >> i & 1]
    return [first, *(failed or shared)[-1:]]


def order_sketch_core(less, vertices):
    sketch = []
    for u in dict.fromkeys(vertices):
        sketch.insert(find_order_block(less, sketch, u), u)
    return sketch


def find_order_block(less, sketch, u):
    if u in sketch:
        return sketch.index(u) + 1
    low, high = 0, len(sketch)
    while low < high:
        mid = (low + high) // 2
        low, high = (low, mid) if less(u, sketch[mid]) else (mid + 1, high)
    return low


def edges(less, pairs):
    return [(u, v) if less(u, v) else (v, u) for u, v in pairs]


def long_cycles_core(less, sketch, pairs):
    block = cache(lambda u: find_order_block(less, sketch, u))
    return next(((u, v) for u, v in edges(less, pairs) if block(u) > block(v)), None)


def local_cycles_core(less, sketch, pairs, vertices, crowd):
    block, members = cache(lambda u: find_order_block(less, sketch, u)), {}
    for w in dict.fromkeys(vertices):
        members.setdefault(block(w), []).append(w)
        if len(members[block(w)]) > crowd:
            return [block(w)]
    for u, v in edges(less, pairs):
        for w in members.get(block(u), []) if block(u) == block(v) else []:
            if w not in (u, v) and less(v, w) and less(w, u):
                return u, v, w
    return None
