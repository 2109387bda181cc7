"""Section 7 and Theorem 1.2: the lower bound on queries."""
