"""Section 8: the lower bound on samples."""
