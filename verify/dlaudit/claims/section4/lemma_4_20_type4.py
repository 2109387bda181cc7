r"""Lemma 4.20: TestType-4, which is Algorithm 16. Its reject line is in `spec/type4.py`.

Let $f$ be a Boolean function on $n$ variables, $D$ a distribution on its inputs, and
$\varepsilon > 0$. Let a sketch be consistent with $f$, and let the set $L$ of big blocks be good,
as in Lemma 4.9. Lemma 4.13 defines the graph $H$ and the masses of its vertices, and Lemma 4.15 the
types of its cycles.

Then TestType-4 makes $O(n^{5/6}/\varepsilon^2)$ queries, up to logarithmic factors. It never
rejects a monotone list. If every set of vertices that meets all cycles of type 4 has mass at least
$\Omega(\varepsilon)$, it rejects with probability at least 0.9.
"""

from dlaudit.claims.section4.each_type import (
    on_exponents,
    on_heavy_cycles,
    on_small_lists,
    require_exponents,
    require_rejection,
)
from dlaudit.harness.small_lists import never_rejects
from dltest.bits import Oracle


@on_small_lists("4.20/one-sided")
def it_accepts_every_list(f: Oracle, n: int, stage: str) -> None:
    """TestType-4 never rejects a monotone list.

    It would need deciding variables u, v and w that fall in rank, with w two blocks before u. But
    a member of the sketch lies between those blocks, so w outranks u.
    """
    never_rejects(f, n, [stage])


@on_heavy_cycles("4.20/rejects")
def it_rejects_heavy_cycles(n: int, trials: int, stage: str) -> None:
    """It rejects heavy cycles of type 4 with probability at least 0.9, within an explicit query
    bound."""
    require_rejection(stage, n, trials)


@on_exponents("4.20/query-growth")
def it_keeps_to_its_exponents(stage: str) -> None:
    r"""Its samples, times the cap on a small block, grow no faster than $n^{5/6}/\varepsilon^2$."""
    require_exponents(stage, "cap")
