"""The five procedures on plain lists: a starting point for your own.

Check it with `dlaudit conform examples/port.py`. A string is an int whose bit i is variable i.
"""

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


def build_sketch(f, strings):
    t, order = ([], []), []
    for x in strings:
        t[f(x)].append(x)
    while t[0] and t[1]:
        value = f(union(t[0] + t[1]))
        x = find_rep(f, t[value], [union(t[1 - value])])
        t[value].remove(x)
        order.append(x)
    order += t[0] + t[1]
    sketch = [union(run) for _, run in groupby(order, key=f)]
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
