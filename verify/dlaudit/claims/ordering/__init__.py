"""Section 3, and Theorem 1.4."""
