"""The audit of arXiv:2404.11103: everything that judges the paper or an implementation of it."""
