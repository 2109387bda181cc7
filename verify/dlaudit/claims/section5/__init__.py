"""Section 5: testing decision lists."""
