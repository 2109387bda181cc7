"""From Python 3.14, reading a class's annotations leaves a cache in it. Debuggers do that."""

import inspect
import sys

from dlaudit.claims import all_checks
from dlaudit.runner.outcome import run_here


def test_proofs_on_classes_stand_after_their_annotations_are_read():
    proofs = [all_checks()[id] for id in ("4.3/pool-made", "4.17/never-met")]
    for name in [name for name in sys.modules if name.startswith("dltest.")]:
        for _, cls in inspect.getmembers(sys.modules[name], inspect.isclass):
            if cls.__module__ == name:
                assert cls.__annotations__ == inspect.get_annotations(cls)
    assert [run_here(proof)["verdict"] for proof in proofs] == ["proved", "proved"]
