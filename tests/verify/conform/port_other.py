"""A correct port by other methods, with bad manners: it prints, and spoils its arguments."""

from bisect import bisect_left
from functools import cache, reduce
from itertools import accumulate, pairwise
from operator import or_

import dltest


def find_rep(f, xs, ys):
    """The end of the shortest prefix that has the value of the whole."""
    print("find_rep", len(xs))
    prefixes = list(accumulate(xs, or_, initial=reduce(or_, ys, 0)))[1:]
    b = f(prefixes[-1])
    ys.clear()
    return xs.pop(bisect_left(prefixes, True, hi=len(xs) - 1, key=lambda x: f(x) == b))


def build_sketch(f, strings):
    """Peel off one whole interval at a time. Each member also holds all those after it."""
    f, members, left = cache(f), [], set(strings)
    strings.clear()
    while left:
        members.append(reduce(or_, left))
        b = f(members[-1])
        own, rest = sorted(x for x in left if f(x) == b), reduce(or_, _others(f, left, b), 0)
        top = list(_prevailing(f, own, rest, b)) if rest else own
        if not top:
            return None
        left -= set(top)
    consistent = len(members) > 1 and all(f(s) != f(t) for s, t in pairwise(members))
    return iter(members) if consistent else None


def _others(f, strings, b):
    return (x for x in strings if f(x) != b)


def _prevailing(f, strings, rest, b):
    if strings and f(reduce(or_, strings) | rest) == b:
        if len(strings) == 1:
            yield strings[0]
        else:
            yield from _prevailing(f, strings[::2], rest, b)
            yield from _prevailing(f, strings[1::2], rest, b)


def find_block(f, sketch, x):
    """Gallop up from the last member, asking for f(x) every time."""
    first = int(f(sketch[0]) == f(x))
    rivals = sketch[first::2]
    sketch.reverse()

    def wins(position):
        return f(rivals[position] | x) == f(x)

    won, step = len(rivals), 1
    while won - step >= 0 and wins(won - step):
        won, step = won - step, 2 * step
    return first + 2 * bisect_left(range(won), True, lo=max(won - step + 1, 0), key=wins)


def max_index(f, sketch, big_blocks, x, cap):
    """Gives up where the block shows itself to be overfull, as Lemma 4.10 allows."""
    block = dltest.find_block(f, sketch, x)
    if block not in big_blocks and x.bit_count() == cap + 1 <= 3:
        variables = [1 << i for i in range(x.bit_length()) if x >> i & 1]
        if all(dltest.find_block(f, sketch, e) == block for e in variables):
            return None
    answer = dltest.max_index(cache(f), sketch, big_blocks, x, cap)
    big_blocks.clear()
    return answer


def index_search(f, r, y):
    """The reference, on the variables in reverse."""
    n = (r | y).bit_length()

    def mirror(x):
        return int(f"{x:0{n}b}"[::-1], 2)

    i = dltest.index_search(lambda x: f(mirror(x)), mirror(r), mirror(y))
    return None if i is None else n - 1 - i
