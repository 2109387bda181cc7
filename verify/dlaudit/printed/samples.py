"""Section 8 in the paper's own terms. It shares no code with `dltest`."""

from itertools import count


def log(n: int) -> int:
    """log n, rounded up."""
    return next(k for k in count() if 2**k >= n)


def slice_of(n: int) -> list[int]:
    """The strings of weight n - log n."""
    return [y for y in range(2**n) if y.bit_count() == n - log(n)]
