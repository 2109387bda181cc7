"""Section 7: the lower bound on queries."""
