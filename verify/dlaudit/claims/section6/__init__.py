"""Section 6: the classical birthday paradoxes."""
