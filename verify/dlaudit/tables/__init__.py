"""Tables as people save them. docs/distance.md lists what is read and what is refused."""

from dlaudit.tables.columns import Layout, Reading
from dlaudit.tables.comparisons import Comparisons, read_comparisons
from dlaudit.tables.distribution import Distribution, read_distribution
from dlaudit.tables.labelled import Labelled, read_labelled

__all__ = [
    "Comparisons",
    "Distribution",
    "Labelled",
    "Layout",
    "Reading",
    "read_comparisons",
    "read_distribution",
    "read_labelled",
]
