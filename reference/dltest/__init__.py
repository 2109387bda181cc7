"""The algorithms of Chen, Fei and Patel (arXiv:2404.11103) as code.

The names in `__all__` are the stable interface.
"""

from dltest.errors import InputError, OverBudget
from dltest.general.search import index_search
from dltest.lists import DecisionList, Rule, fit
from dltest.monotone.blocks import find_block, max_index
from dltest.monotone.sketch import build_sketch, find_rep
from dltest.rows import from_row, to_row
from dltest.run import Outcome, run_tester

__all__ = [
    "DecisionList",
    "InputError",
    "Outcome",
    "OverBudget",
    "Rule",
    "build_sketch",
    "find_block",
    "find_rep",
    "fit",
    "from_row",
    "index_search",
    "max_index",
    "run_tester",
    "to_row",
]
