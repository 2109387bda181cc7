"""Functions with distributions whose distance from a class is known."""
