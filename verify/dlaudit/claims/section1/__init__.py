"""Section 1: the main theorems."""
