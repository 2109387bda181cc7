"""Section 5: testing general decision lists."""
