"""Section 5, and Theorem 1.1."""
