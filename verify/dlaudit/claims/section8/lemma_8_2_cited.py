r"""Lemma 8.2: support sizes are hard to tell apart. The paper takes this from others.

Let $0 < \alpha < \beta < 1$. Take distributions on $n$ points in which each point of the support
has mass at least $1/n$. $\text{SSD}(n, \alpha, \beta)$ is the least number of samples from which an
algorithm tells, with probability at least 2/3, a support of at most $\alpha n$ points from one of
at least $\beta n$.

Then for some constant $C$, $\text{SSD}(n, \alpha, \beta)$ is at least $\Omega(n \delta^2 / \log n)$
for every $\delta$ of at least $C \sqrt{\log n} / n^{1/4}$ such that both $\alpha$ and $1 - \beta$
are at least $\delta$.
"""

from dlaudit.claims.declare import CITED, claim


@claim(
    "8.2/cited",
    CITED,
    scope="Wu and Yang (2019); Blais, Ferreira Pinto Jr. and Harms (2021)",
    clauses=["lower bound"],
)
def support_sizes_are_hard_to_tell_apart() -> None:
    r"""Telling a support of $\alpha n$ from one of $\beta n$ takes $\Omega(n \delta^2 / \log n)$
    samples."""
