"""The upper bound of Theorem 1.4, which is Theorem 3.1."""

from dlaudit.claims.declare import NUMERIC, claim
from dlaudit.claims.section3.theorem_3_1_runs import the_order_tester_is_cheap

claim(
    "1.4/upper-bound",
    NUMERIC,
    scope="log n = 2^i for 6 <= i <= {doublings}, eps down to 2^-900; paper constants",
    bounds={"doublings": (11, 14)},
    clauses=["upper bound"],
)(the_order_tester_is_cheap)
