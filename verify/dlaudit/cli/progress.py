"""A word on standard error while a run is slow. A quick run prints nothing."""

import os
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

PATIENCE = 2.0  # Seconds before the first word.
_LONGEST_SILENCE = 30.0


@contextmanager
def progress(status: Callable[[], str], advice: str = "") -> Iterator[None]:
    """Show `status()` from another thread, so that even one slow call is no silence.

    A terminal gets one line, rewritten each second and erased at the end. A log gets a new line
    at ever longer intervals. `advice` comes first, once.
    """
    done, start = threading.Event(), time.monotonic()
    in_place = os.isatty(2) and os.environ.get("TERM") != "dumb"

    def report() -> None:
        wait, shown = PATIENCE, ""
        while not done.wait(wait):
            if in_place and shown:
                _write(f"\r{' ' * len(shown)}\r")
            if advice and not shown:
                _write(f"dlaudit: {advice}\n")
            line = f"dlaudit: {time.monotonic() - start:.0f} s, {status()}"
            shown = line[: shutil.get_terminal_size().columns - 1]
            _write(shown if in_place else line + "\n")
            wait = PATIENCE / 2 if in_place else min(1.5 * wait, _LONGEST_SILENCE)
        if in_place and shown:
            _write(f"\r{' ' * len(shown)}\r")

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield
    finally:
        done.set()
        reporter.join()


def _write(text: str) -> None:
    """Write with no lock that the user's code could hold, and never fail the run."""
    with suppress(OSError):
        os.write(2, text.encode(errors="backslashreplace"))
