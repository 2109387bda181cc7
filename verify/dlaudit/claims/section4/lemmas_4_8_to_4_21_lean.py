"""The lemmas of Section 4 that speak of probability, for every n and eps, in Lean."""

from collections.abc import Callable
from typing import Any

from dlaudit.claims.declare import C
from dlaudit.claims.theorems import theorem
from dlaudit.harness.monotone_model import ENDINGS, TIED, require_same_runs
from dltest.monotone import tester
from dltest.monotone.blocks import max_index
from dltest.monotone.preprocess import find_big_blocks, preprocess


def _lemma(statement: str, file: str, proof: str, scope: str, **options: Any) -> Callable[[C], C]:
    """A statement of `Spec/MonotoneLemmas.lean`, with its proof in `Proof/Monotone/`."""
    return theorem(
        f"4.{statement.split('_')[-1]}/lean",
        "Spec.MonotoneLemmas",
        f"Proof.Monotone.{file}",
        {f"Monotone.{statement}": f"Monotone.{proof}"},
        basis="model",
        scope=f"every $n$, distribution, {scope}; {TIED}",
        reaches=ENDINGS,
        **options,
    )


def _test_type(statement: str, proof: str, run: Any, lists: str = "one-sided") -> Callable[[C], C]:
    return _lemma(
        statement,
        "Types",
        proof,
        "function, consistent sketch, good $L$ and number of samples",
        reading="repaired",
        clauses=[lists, "rejects far inputs", "query bound"],
        covers=[run],
    )


@_lemma(
    "Lemma_4_8",
    "Preprocess",
    "sketch_scattered",
    "monotone list and number $m$ of samples",
    reading="repaired",
    clauses=["scattered"],
    covers=[preprocess],
)
def sketches_are_scattered() -> None:
    """With the zero string left out, each event of Definition 4.7 has mass at most $k/m$, except
    with probability $2 (n + 1)^2/2^k$."""
    require_same_runs()


@_lemma(
    "Lemma_4_9",
    "Preprocess",
    "big_blocks",
    r"$\varepsilon$, function and consistent sketch, at all sizes that meet four inequalities",
    clauses=["L is good", "query bound"],
    covers=[find_big_blocks],
)
def big_blocks_are_good() -> None:
    r"""Let FindBigBlocks have $p$ probes, $r$ rounds, and thresholds $c$ for a big block and $j$
    for growth. Then $L$ has at most $(2r + 1) p/c$ blocks. $N(L)$ is heavy with probability at most
    $(r + 1) \cdot 0.8^{j - 1}$, and a block outside $L$ is large with at most
    $n \cdot 0.8^{c - 1}$."""
    require_same_runs()


@_lemma(
    "Lemma_4_13",
    "Cycles",
    "feedback_heavy",
    r"$\varepsilon$, function, sketch and $L$",
    clauses=["feedback sets are heavy"],
    covers=[max_index],
)
def feedback_sets_are_heavy() -> None:
    r"""For a far function, nil has mass at least $\varepsilon/2$, or each feedback vertex set of
    $H$ has."""
    require_same_runs()


@_lemma(
    "Corollary_4_16",
    "Cycles",
    "one_type_heavy",
    r"$\varepsilon$, function, consistent sketch and good $L$",
    clauses=["one type is heavy"],
    covers=[max_index],
)
def one_type_is_heavy() -> None:
    r"""For a far function, nil has mass at least $\varepsilon/2$, or for one of the five types each
    feedback vertex set has mass at least $0.08 \varepsilon$."""
    require_same_runs()


@_test_type("Lemma_4_17", "test_type1", tester.run_type1)
def type1() -> None:
    r"""TestType-1 never rejects a monotone list if $L$ is good. With the samples of Lemma 2.1, it
    finds heavy cycles of type 1 with probability at least 0.99. Each sample costs
    $O(\text{cap} \cdot \log(nk))$ queries."""
    require_same_runs()


@_test_type("Lemma_4_18", "test_type2", tester.run_type2, lists="accepts lists")
def type2() -> None:
    r"""If the events of Definition 4.7 have mass at most $t$, TestType-2 rejects a monotone list
    with probability at most $|P| |L| t$. With the samples of Lemma 2.1, it finds heavy cycles of
    type 2 with probability at least 0.99. Each sample costs $O(\log(nk))$ queries."""
    require_same_runs()


@_test_type("Lemma_4_19", "test_type3", tester.run_type3)
def type3() -> None:
    r"""TestType-3 never rejects a monotone list if $L$ is good. With the samples of Lemma 2.1, it
    finds heavy cycles of type 3 with probability at least 0.99. Each sample costs
    $O(\text{cap} \cdot \log(nk))$ queries."""
    require_same_runs()


@_test_type("Lemma_4_20", "test_type4", tester.run_type4)
def type4() -> None:
    r"""TestType-4 never rejects a monotone list if $L$ is good. With the samples of Lemma 2.2, it
    finds heavy cycles of type 4 with probability at least 0.99. Each sample costs
    $O(\text{cap} \cdot \log(nk))$ queries."""
    require_same_runs()


@_test_type("Lemma_4_21", "test_type5", tester.run_type5)
def type5() -> None:
    r"""TestType-5 never rejects a monotone list if $L$ is good. With the samples of Lemma 2.2, it
    finds heavy cycles of type 5 with probability at least 0.99. Each sample costs
    $O(\text{cap} \cdot \log(nk))$ queries."""
    require_same_runs()
