"""Checks of our own code around the paper's algorithms. They count towards no result.

`dlaudit check --self` and the tests run them. An id starts with the number of the nearest result.
"""

from functools import partial

from dlaudit.claims.declare import EXACT, claim
from dltest import run_tester

self_check = partial(claim, engine=EXACT, subject="self", reading="stronger")
run_tester_check = partial(self_check, covers=[run_tester])
