"""The upper bound of Theorem 1.4, which is Theorem 3.1, in Lean."""

from dlaudit.claims.section3.theorem_3_1_lean import every_tournament, order_tester

order_tester("1.4/lean", clauses=["upper bound"])(every_tournament)
