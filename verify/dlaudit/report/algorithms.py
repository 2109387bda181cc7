"""The paper's algorithms, so that a reader can find the results and errata about each."""

import re

ALGORITHMS = {
    1: ("Sketch", "3.3"),
    2: ("FindBlock", "3.4"),
    3: ("TestLongCycles", "3.9"),
    4: ("TestLocalCycles", "3.11"),
    5: ("TestTotalOrdering", "1.4", "3.1"),
    6: ("Preprocess", "4.1", "4.8"),
    7: ("FindRep", "4.3"),
    8: ("Sketch", "4.4"),
    9: ("FindBlock", "4.5"),
    10: ("FindBigBlocks", "4.9"),
    11: ("MaxIndex", "4.10"),
    12: ("MonotoneDL", "4.1"),
    **{12 + c: (f"TestType-{c}", f"4.{16 + c}") for c in range(1, 6)},
    18: ("DecisionList", "1.1"),
    19: ("TestDL", "5.1"),
    20: ("IndexSearch", "5.2"),
    21: ("CheckDL", "claim-1", "claim-2"),
    22: ("Reduction to support-size distinction", "8.5"),
}
"""By number, the name and then the results that are about it."""


def algorithms_of(result: str) -> dict[int, str]:
    """The algorithms that a result is about, with their names."""
    return {number: name for number, (name, *results) in ALGORITHMS.items() if result in results}


def algorithms_in(text: str) -> dict[int, str]:
    """The algorithms that a text cites, with their names.

    >>> list(algorithms_in("Algorithm 4, lines 4 and 5; Algorithms 7, 9 and 13 to 15"))
    [4, 7, 9, 13, 14, 15]
    """
    lists = re.findall(r"Algorithms? (\d+(?:(?:, | and | to )\d+)*)", text)
    spans = re.findall(r"(\d+)(?: to (\d+))?", " ".join(lists))
    cited = {n for first, last in spans for n in range(int(first), int(last or first) + 1)}
    return {number: name for number, (name, *_) in ALGORITHMS.items() if number in cited}
