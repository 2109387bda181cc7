"""Section 2: the birthday lemmas for graphs."""
