import ast
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit import certificates
from dlaudit.certificates import LastCalls, certificate_fault
from dltest import fit
from dltest.bits import to_text

XOR = [{"x": to_text(x, 2), "y": x.bit_count() % 2} for x in range(4)]


def rock_paper_scissors(u, v):
    return (v - u) % 3 == 1


def test_it_shares_no_code_with_the_testers():
    tree = ast.parse(Path(certificates.__file__).read_text(encoding="utf-8"))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    assert imported == {"collections", "collections.abc", "typing"}
    assert not any(isinstance(node, ast.Import) for node in ast.walk(tree))


@given(st.dictionaries(st.integers(0, 15), st.integers(0, 1), min_size=1), st.booleans())
def test_it_agrees_with_fit(table, monotone):
    rows = [{"x": to_text(x, 4), "y": y} for x, y in table.items()]
    fault = certificate_fault(rows, "monotone" if monotone else "dl", 4, table.get, minimal=False)
    assert (fault is None) == (fit(table.items(), 4, monotone=monotone) is None)


@pytest.mark.parametrize(
    ("certificate", "kind", "n", "oracle", "fault"),
    [
        (None, "dl", 2, None, "not a list"),
        ([], "dl", 2, None, "not a list"),
        (XOR[:3], "dl", 2, None, "fits all"),
        (XOR, "dl", 3, None, "row 0 is not {"),
        ([*XOR, {"x": "12", "y": 0}], "dl", 2, None, "row 4 is not {"),
        (XOR, "dl", 2, bool, "row 3 is not what f answers"),
        (XOR, "monotone", 2, None, "row 0 can be dropped"),
        ([0, 1], "order", 3, None, "three or more"),
        ([0, 1, 3], "order", 3, None, "other than a vertex"),
        ([0, 2, 1], "order", 3, rock_paper_scissors, "less(0, 2) is false"),
        ([0, 1, 2, 3], "order", 4, None, "not minimal"),
    ],
)
def test_each_flaw_is_named(certificate, kind, n, oracle, fault):
    assert fault in certificate_fault(certificate, kind, n, oracle)


def test_a_certificate_must_rest_on_calls_that_were_made():
    less = LastCalls(rock_paper_scissors, "order", 3)
    assert (less(1, 0), less(1, 2)) == (False, True)
    assert certificate_fault([0, 1, 2], "order", 3, less.recall) == "less(2, 0) is false"
    less(2, 0)
    assert certificate_fault([0, 1, 2], "order", 3, less.recall) is None
    unasked = LastCalls(bool, "dl", 2)
    assert certificate_fault(XOR, "dl", 2, unasked.recall) == "row 0 is not what f answers"
