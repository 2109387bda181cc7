"""`dlaudit test --trace`: a run of a tester, stage by stage, watched from outside `dltest`."""

from dlaudit.trace.observers import observing
from dlaudit.trace.steps import Trace
from dlaudit.trace.text import trace_lines

__all__ = ["Trace", "observing", "trace_lines"]
