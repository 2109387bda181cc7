"""Which functions count as the user's."""

import json
from types import ModuleType

import pytest

import dltest
from dlaudit.conform.procedures import SIGNATURES
from dlaudit.definitions import definitions_in
from dlaudit.testing import assert_conforms
from dltest import InputError
from programs import DELEGATING, EXAMPLES


def module_of(source):
    module = ModuleType("mine")
    exec("import dltest\nfrom functools import *\n" + source, vars(module))
    return module


def defined(source):
    return definitions_in(vars(module_of(source)), "mine", SIGNATURES)


@pytest.mark.parametrize(
    "source",
    [
        "from dltest import find_block",
        "from dltest import *",
        "from dltest import find_rep as find_block",
        "from dltest.monotone.blocks import max_index as m; max_index = m",
        "from dlaudit.printed.ordering import find_block as find_order_block",
        "find_rep = partial(dltest.find_rep)",
        "find_rep = staticmethod(cache(partial(dltest.find_rep)))",
        "def find_rep(f, xs, ys): return xs[0]\nfrom dltest import *",
    ],
)
def test_our_functions_are_never_the_users(source):
    with pytest.raises(InputError, match=r"nothing to check.*not its own"):
        assert_conforms(module_of(source))


@pytest.mark.parametrize(
    "source",
    [
        "@wraps(dltest.find_rep)\ndef find_rep(f, xs, ys): return xs[0]",
        "find_rep = partial(lambda search, *rest: search(*rest), dltest.find_rep)",
        "class Mine:\n def __call__(self): pass\nfind_rep = wraps(dltest.find_rep)(Mine())",
    ],
)
def test_a_function_dressed_as_ours_is_the_users(source):
    assert list(defined("from dltest import *\n" + source).own) == ["find_rep"]


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("maxindex", "max_index"),
        ("MaxIndex", "max_index"),
        ("my_faster_max_index", "max_index"),
        ("find_blok", "find_block"),
        ("check_dl", "check_dl_core"),
        ("test_type_3", "type3_core"),
        ("monotone_test", "monotone_tester"),
    ],
)
def test_a_near_miss_is_named(name, meant):
    slip, hint = f"from dltest import find_block\ndef {name}(): pass\n", f"{name} be {meant}"
    with pytest.raises(InputError, match=hint):
        defined(slip)
    assert defined(slip + "def find_rep(): pass").notes == [f"Should {hint}?"]
    assert defined(slip + f"def {meant}(): pass").notes == []


def test_the_helpers_of_the_example_are_no_near_misses():
    assert defined((EXAMPLES / "port.py").read_text()).notes == []


def test_a_near_miss_reaches_the_reader_of_a_pass(dlaudit, tmp_path):
    (tmp_path / "mine.py").write_text(DELEGATING + "def maxindex(): pass\n")
    done = dlaudit("conform", "mine.py", "--only", "find_block", "--examples", 1, "--json")
    assert json.loads(done.stdout)["notes"] == ["Should maxindex be max_index?"]


def test_naming_our_function_outright_runs_it_with_a_warning():
    with pytest.warns(UserWarning, match="says nothing about your code"):
        assert_conforms(dltest, only="find_block", examples=1)
