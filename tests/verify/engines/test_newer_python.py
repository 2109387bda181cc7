"""Where the versions of Python differ, as the proofs meet it."""

import inspect
import sys

import pytest

from dlaudit.claims import all_checks
from dlaudit.engines.assertions import require
from dlaudit.engines.source import Call, Int
from dlaudit.runner.outcome import run_here
from generated import is_proved, module
from generated_scopes import compare_scopes


def test_proofs_on_classes_stand_after_their_annotations_are_read():
    """From Python 3.14, that leaves a cache in the class. Debuggers do it."""
    proofs = [all_checks()[id] for id in ("4.3/pool-made", "4.17/never-met")]
    for name in [name for name in sys.modules if name.startswith("dltest.")]:
        for _, cls in inspect.getmembers(sys.modules[name], inspect.isclass):
            if cls.__module__ == name:
                assert cls.__annotations__ == inspect.get_annotations(cls)
    assert [run_here(proof)["verdict"] for proof in proofs] == ["proved", "proved"]


@pytest.mark.skipif(sys.version_info < (3, 12), reason="it has no such syntax")
def test_a_type_parameter_is_not_taken_for_the_global_that_it_hides():
    def returns_zero(run: Call):
        require(run() == 0, "it does not")

    code = module("ZERO = 0\ndef code[ZERO]():\n    return ZERO\n").code
    assert code() != 0 and "a type parameter" in is_proved(returns_zero, code)[1]


@pytest.mark.parametrize(
    "lines",
    [
        "return ([(lambda: n)() for n in (1, 2)], n)[1]",
        "return [n for n in (1, 2)][0] * [n for _ in (1,)][0]",
        "assert True, [n for n in ()]; return [n for _ in (1,)][0]",
    ],
)
def test_a_comprehension_does_not_hide_a_variable_from_outside(lines):
    """Python 3.12 to 3.14 give the first another number, and crash on the others."""

    def returns_n(run: Call, n: Int):
        require(run() == n, "it does not")

    code = module(f"def code(n):\n    def inner():\n        {lines}\n    return inner()\n").code
    assert "whose n hides another" in is_proved(returns_n, code)[1]


def test_this_python_gives_each_name_the_meaning_that_the_engine_does():
    assert sum(map(compare_scopes, range(300))) > 100
