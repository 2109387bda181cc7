"""A user's procedures and constants in the place of ours. See docs/variants.md."""
