"""Section 3: testing total orderings."""
