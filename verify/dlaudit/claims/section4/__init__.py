"""Section 4: testing monotone decision lists."""
