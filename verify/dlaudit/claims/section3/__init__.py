"""Section 3: testing total orders."""
