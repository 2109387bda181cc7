"""A run of a tester, stage by stage, watched from outside `dltest`. See docs/testing.md.

The names in `__all__` are the stable interface.
"""

from dlaudit.trace.run import Traced, traced

__all__ = ["Traced", "traced"]
