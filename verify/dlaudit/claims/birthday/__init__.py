"""Section 6 and Lemmas 2.1 and 2.2: the birthday paradoxes."""
