"""Section 8 and Theorem 1.3: the lower bound on samples."""
