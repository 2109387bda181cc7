"""Columns that are not plain bits, and the doubts about which column is the label."""

import pytest

from dlaudit.tables import Layout, read_labelled
from dltest.errors import InputError


def true_tests(table):
    """For each row, the names of the variables that are 1."""
    return [[v for i, v in enumerate(table.variables) if x >> i & 1] for x, _, _ in table.rows]


@pytest.mark.parametrize(
    "cells",
    ["F M M F", "red blue green red", "N S E N", "f n n f", "yes no maybe maybe", "x o b x"],
)
@pytest.mark.parametrize("header", ["kind,y\n", "", "# kind,y\n"])
@pytest.mark.parametrize("labels", ["0011", ["ham", "ham", "spam", "spam"]])
def test_a_column_of_categories_is_a_test_for_each_value(saved, cells, header, labels):
    cells, name = cells.split() * 2, "kind" if header else "column 1"
    content = header + "".join(f"{c},{y}\n" for c, y in zip(cells, labels * 2, strict=True))
    table = read_labelled(saved(content), Layout())
    assert true_tests(table) == [[f"{name}={cell}"] for cell in cells]
    assert any("categories" in note for note in table.notes)


def test_numbers_are_categories_only_on_request(saved):
    path = saved("deck,a,y\n1,0,0\n2,1,1\n3,1,0\n")
    with pytest.raises(InputError, match=r"row 3, column 1.*--category.*cut measurements"):
        read_labelled(path, Layout())
    table = read_labelled(path, Layout(categories=["deck"]))
    assert true_tests(table) == [["deck=1"], ["deck=2", "a"], ["deck=3", "a"]]


def test_strings_of_bits_are_split(saved):
    table = read_labelled(saved("000 0\n001 0\n110 1\n"), Layout())
    bits = [f"bit {i} of column 1" for i in (1, 2, 3)]
    assert (table.variables, true_tests(table)) == (bits, [[], bits[2:], bits[:2]])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,a,y\nann,0,1\nbob,1,0\ncy,1,1\n", "looks like an identifier"),
        ("a,y\n" + "yes,1\nno,0\n" * 2 + "yse,1\n", "row 6, column 1.*'yse' is not a bit"),
        ("a,y\n" + "y,1\nn,0\n" * 2 + "u,1\n", "row 6, column 1.*'u' is not a bit"),
        ("a,y\nred,1\nblue,0\n?,1\nred,0\n", "row 4, column 1.*missing"),
        ("0 0\n1 0\n10 0\n11 1\n", "differ in length"),
        ("winner,loser\nash,oak\noak,ash\nash,oak\n", "give --class order"),
    ],
)
def test_slips_and_identifiers_are_not_categories(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_labelled(saved(content), Layout())


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("y,c_blue,c_red\n1,True,False\n0,True,False\n1,False,True\n", "the last column, 'c_red'"),
        ("z,c_a,c_b,c_c\n1,1,0,0\n0,0,1,0\n1,0,0,1\n", "the last column, 'c_c'"),
        ("label,a,b\n1,0,0\n0,0,1\n1,1,1\n0,1,0\n", "the last column, 'b'"),
    ],
)
def test_a_doubtful_label_is_noted(saved, content, note):
    (found,) = read_labelled(saved(content), Layout()).notes
    assert note in found and "--label" in found
    assert not read_labelled(saved(content), Layout(label="first")).notes


@pytest.mark.parametrize("top", ["0,1,2", "0,1,target", "# a,b,y", "#a,b,y"])
def test_headers_that_pandas_and_numpy_write(saved, top):
    table = read_labelled(saved(top + "\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n"), Layout())
    assert (table.reading.header_row, [y for _, y, _ in table.rows]) == (1, [0, 0, 0, 1])


@pytest.mark.parametrize("content", ["0,1\n1,1\n0,0\n", "0,1,2\n0,0,1\n", "0,1,ill\n0,0,0\n"])
def test_a_first_row_that_could_be_numbering_is_noted(saved, content):
    assert "--header" in read_labelled(saved(content), Layout()).notes[-1]


@pytest.mark.parametrize("delimiter", ",\t")
def test_a_column_can_be_named_with_the_comment_mark(saved, delimiter):
    content = "#,a,y\n1,0,1\n# checked\n2,1,0\n# 3,1,1\n".replace(",", delimiter)
    table = read_labelled(saved(content), Layout(ignore=["#"]))
    assert (table.variables, table.rows) == (["a"], [(0, 1, 1), (1, 0, 1)])
