"""A correct port on boolean arrays. It probes upper halves first and returns numpy integers."""

import numpy as np


def rows(strings):
    size = max(max(strings).bit_length(), 1) // 8 + 1
    packed = np.frombuffer(b"".join(x.to_bytes(size, "little") for x in strings), np.uint8)
    return packed.reshape(len(strings), size)


def union(table):
    return int.from_bytes(np.bitwise_or.reduce(table).tobytes(), "little")


def variables(x):
    return np.flatnonzero(np.unpackbits(rows([x])[0], bitorder="little"))


def string(indices):
    bits = np.zeros(indices.max(initial=0) + 1, bool)
    bits[indices] = True
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")


def descend(f, chosen, join, rest):
    b = f(join(chosen) | rest)
    while len(chosen) > 1:
        low, high = np.array_split(chosen, 2)
        chosen = high if f(join(high) | rest) == b else low
    return chosen[0]


def find_rep(f, xs, ys):
    table = rows(xs)
    x = xs[descend(f, np.arange(len(xs)), lambda i: union(table[i]), union(rows([0, *ys])))]
    return np.uint64(x) if x < 2**64 else x


def build_sketch(f, strings):
    table, values = rows(strings), np.array([f(x) for x in strings])
    left, sketch, previous = np.ones(len(strings), bool), [], None
    while left.any():
        b = f(union(table[left])) if len(set(values[left])) == 2 else values[left][0]
        own, rest = np.flatnonzero(left & (values == b)), union(table[left & (values != b)])
        i = descend(f, own, lambda i: union(table[i]), rest)
        sketch.append(strings[i] | (sketch.pop() if b == previous else 0))
        left[i], previous = False, b
    pairs = [(f(s), f(s | t), f(t)) for s, t in zip(sketch, sketch[1:], strict=False)]  # noqa: RUF007
    return np.array(sketch, object) if all(a == b != c for a, b, c in pairs) else None


def find_block(f, sketch, x):
    b = f(x)
    blocks = np.arange(int(f(sketch[0]) == b), len(sketch) + 2, 2)
    while len(blocks) > 1:
        low, high = np.array_split(blocks, 2)
        blocks = low if f(sketch[low[-1]] | x) == b else high
    return blocks[0]


def max_index(f, sketch, big_blocks, x, cap):
    b, block, e, u = f(x), find_block(f, sketch, x), variables(x), []
    below, big = [*sketch, 0, 0][block], block in big_blocks
    while len(e) and len(u) < (1 if big else cap) and f(string(e) | below) == b:
        u.append(descend(f, e, string, below))
        e = e[e != u[-1]]
    for i in reversed(u):
        z = 1 << int(i)
        if f(z) == b and find_block(f, sketch, z) == block and (big or f(z | string(e)) == b):
            return i
    return None


def index_search(f, r, y):
    b, untried = f(r), [variables(r ^ y)]
    for _ in range(2):
        t = next((t for t in reversed(untried) if f(r ^ string(t)) != b), None)
        untried = []
        while t is not None and len(t) > 1:
            low, high = np.array_split(t, 2)
            if f(r ^ string(high)) != b:
                t, untried = high, [*untried, low]
            elif f(r ^ string(low)) != b:
                t, untried = low, [*untried, high]
            else:
                t = None
        if t is not None:
            return t[0]
    return None
