import gzip
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dlaudit.tables import Layout, read_labelled, sheet, text
from dltest.errors import InputError

BODY = "0,0,0\n0,1,1\n1,0,1\n1,1,0\n1,1,1\n"
CLEAN = "fièvre,toux,état\n" + BODY
ROWS = [(0, 0, 1), (2, 1, 1), (1, 1, 1), (3, 0, 1), (3, 1, 1)]


def each_line(template, table=CLEAN, start=0):
    return "".join(template.format(line, i=i) for i, line in enumerate(table.splitlines(), start))


def spelled(zero, one, table=CLEAN):
    return table.translate({ord("0"): zero, ord("1"): one})


NAMED = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "aligned": each_line("  {} \n").replace(",", "   "),
    "comma and tab": CLEAN.replace(",", ",\t"),
    "quoted": each_line('"{}" \n').replace(",", '" , "'),
    "gzip": gzip.compress(CLEAN.encode("utf-16"), mtime=0),
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": CLEAN.encode("cp1252"),
    "decomposed": CLEAN.replace("è", "e\u0300"),
    "dos": CLEAN.replace("\n", "\r\n") + "\x1a",
    "classic mac": CLEAN.replace("\n", "\r"),
    "sep line": "\ufeffsep=:\n" + CLEAN.replace(",", ":"),
    "title": "Survey\n\n" + CLEAN,
    "padded title": "Survey,,\nExported,2024,\n,,\n" + CLEAN,
    "title as wide as the table": "Survey, ward 1, 2024\n" + CLEAN,
    "title with commas over semicolons": "Survey, 2024\n" + CLEAN.replace(",", ";"),
    "title of three words": "The winter survey\nTable 1\n" + CLEAN.replace(",", " "),
    "blank rows": each_line("\n{}\n,,\n  \n"),
    "trailing delimiters": each_line("{},,\n"),
    "empty first column": each_line(",{}\n"),
    "pandas": ",fièvre,toux,état\n" + each_line("{i},{}\n", BODY),
    "pandas twice": "Unnamed: 0,fièvre,toux,état\n" + each_line("{i},{}\n", BODY),
    "write.csv": '"","fièvre","toux","état"\n' + each_line('"{i}",{}\n', BODY, 1),
    "write.table": '"fièvre" "toux" "état"\n' + each_line('"{i}" {}\n', BODY, 1).replace(",", " "),
    "floats": spelled("0.0", "1.0"),
    "decimal commas": spelled("0,0", "1,0", CLEAN.replace(",", ";")),
    "words": spelled("FALSE", "True"),
    "mixed words": spelled("no", "YES").replace("no", "0", 3),
    "letters": spelled("n", "Y"),
}
UNNAMED = {
    "clean": BODY,
    "title": "Survey\n" + BODY,
    "title of words": "The survey of one winter\n" + BODY.replace(",", " "),
    "comment": "# seed 1, run 0\n" + BODY,
    "savetxt": spelled("0.000000000000000000e+00", "1.000000000000000000e+00", BODY),
    "decimal commas": spelled("0,0", "1,0", BODY.replace(",", ";")),
    "letters": spelled("F", "T", BODY),
    "words": spelled("no", "yes", BODY),
}


@pytest.mark.parametrize("form", NAMED)
def test_every_form_gives_the_clean_table(saved, form):
    table = read_labelled(saved(NAMED[form]), Layout())
    assert (table.rows, table.variables, table.labels) == (ROWS, ["fièvre", "toux"], ["0", "1"])


@pytest.mark.parametrize("form", UNNAMED)
def test_every_form_without_a_header_keeps_its_first_row(saved, form):
    table = read_labelled(saved(UNNAMED[form]), Layout())
    assert (table.rows, table.variables) == (ROWS, ["column 1", "column 2"])


@pytest.mark.parametrize(
    ("content", "names", "rows"),
    [
        ("x,y\n0,1\n1,1\n", ["x"], 2),
        ("t,f,y\n0,1,1\n", ["t", "f"], 1),
        ("0,1,2,3\n0,1,1,0\n", ["0", "1", "2"], 1),
        ("0,1,label\n0,1,1\n1,1,1\n", ["0", "1"], 2),
        ("a,b,spam\n0,1,spam\n1,1,ham\n", ["a", "b"], 2),
        ("a,a,,y\n0,1,1,0\n", ["a (column 1)", "a (column 2)", "column 3"], 1),
        (",b,y\n0,1,0\n1,1,0\n1,0,1\n", ["column 1", "b"], 3),
        ('"a, ""b""\nc",d;e,y\n0,1,0\n', ['a, "b"\nc', "d;e"], 1),
        ("1,spam\n0,ham\n", ["column 1"], 2),
    ],
)
def test_awkward_headers(saved, content, names, rows):
    table = read_labelled(saved(content), Layout())
    assert (table.variables, len(table.rows)) == (names, rows)


@pytest.mark.parametrize(
    ("cells", "labels", "outputs"),
    [
        ("spam ham Spam spam", ["ham", "spam"], [1, 0, 1, 1]),
        ("1 -1 +1 1", ["-1", "1"], [1, 0, 1, 1]),
        ("2 1 2.0 2", ["1", "2"], [1, 0, 1, 1]),
        ("N F N", ["F", "N"], [1, 0, 1]),
        ("a A", ["A", "a"], [1, 0]),
        ("+ -", ["+", "-"], [0, 1]),
        ("yes TRUE 1", ["0", "1"], [1, 1, 1]),
        ("spam spam", ["spam"], [0, 0]),
    ],
)
def test_any_two_labels(saved, cells, labels, outputs):
    content = "".join(f"{cell},1\n" for cell in cells.split())
    table = read_labelled(saved(content), Layout(label="first"))
    assert (table.labels, [y for _, y, _ in table.rows]) == (labels, outputs)


@pytest.mark.parametrize(
    ("delimiter", "cells", "weights"),
    [
        (",", ["0.1", "1/3", "2e-3", "0", ".5", "5%"], "1/10 1/3 1/500 0 1/2 1/20"),
        (",", ["1.250", "2"], "5/4 2"),
        (",", ['"1,250"', "0.5"], "1250 1/2"),
        (",", ['"1,250"', '"0,5"'], "5/4 1/2"),
        (";", ["1,250", "2"], "5/4 2"),
        (";", ["1.250,5", "1.250", "1 000"], "2501/2 1250 1000"),
    ],
)
def test_weights_are_exact(saved, delimiter, cells, weights):
    content = "".join(delimiter.join(["1", "0", cell]) + "\n" for cell in cells)
    table = read_labelled(saved(content), Layout(weight="last"))
    assert [w for _, _, w in table.rows] == [Fraction(w) for w in weights.split()]


def test_columns_are_chosen_by_name_or_number(saved):
    content = "id,Class,a,w,b,remarks\np1,yes,1,2,0,\np2,no,0,3,1,late\np3,no,1,4,1,\n"
    table = read_labelled(saved(content), Layout(label="class", weight="4", ignore=["id", "last"]))
    assert (table.rows, table.variables) == ([(1, 1, 2), (2, 0, 3), (3, 0, 4)], ["a", "b"])


def test_the_user_can_settle_the_header_and_the_encoding(saved):
    assert read_labelled(saved("0,1\n1,1\n"), Layout(header=True)).rows == [(1, 1, 1)]
    path = saved("жар,y\n1,0\n".encode("cp1251"))
    assert read_labelled(path, Layout(encoding="cp1251")).variables == ["жар"]


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (NAMED["cp1252"], "Windows-1252"),
        (NAMED["title"], "title above row 3"),
        (NAMED["pandas"], "ignored column 1"),
        (each_line("{},\n", BODY), "empty cells after column 3"),
        ("a,y\n0,1\n1,1\n", "same label"),
        ("a,y,count\n0,1,2\n1,1,3\n", "give --weight"),
    ],
)
def test_every_guess_is_noted(saved, content, note):
    (found,) = read_labelled(saved(content), Layout()).notes
    assert note in found


@pytest.mark.parametrize("header", ["", "a,b,c,y\n", "Survey\n\na,b,c,y\n"])
@pytest.mark.parametrize("bad", ["2", "0.5", "x", "maybe", "", "?", "NA"])
def test_a_bad_cell_is_named_wherever_it_is(saved, header, bad):
    for row in range(6):
        for column in range(4):
            cells = [list(line) for line in ("0110", "1001", "1110", "0001", "0100", "1011")]
            cells[row][column] = bad
            path = saved(header + "".join(",".join(line) + "\n" for line in cells))
            place = f"row {header.count(chr(10)) + row + 1}, column {column + 1}"
            with pytest.raises(InputError, match=place):
                read_labelled(path, Layout())


@pytest.mark.parametrize(
    ("content", "layout", "message"),
    [
        ("a,b,y\n0,1,1\n\n1,0\n", {}, r"row 4, column 3 \('y'\): the cell is missing"),
        ("a,b,y\n0,1,1\n1,0,1,1\n", {}, "row 3, column 4: a cell too many"),
        ("0,1\n" + BODY, {}, "row 1, column 3: the cell is missing"),
        ("0 1 1 1\n0 1 1\n1 1 0\n", {}, "row 1, column 4: a cell too many"),
        ("a,b\n" + BODY, {}, "row 1, column 3"),
        ("a,b,y\n0,1,\n1,1,\n", {}, "row 2, column 3"),
        ("a,y\nmaybe,spam\n1,ham\n0,spam\n", {}, "row 2, column 1"),
        (CLEAN + CLEAN, {}, "row 7, column 1"),
        ('a,y\n0,"spam\n1,ham\n', {}, "row 2: a quote is unmatched"),
        ("a,y,w\n0,1,2\n1,0,-1\n", {"weight": "w"}, r"row 3, column 3 \('w'\): '-1' is negative"),
        ("a,y,w\n0,1,1e99999999\n", {"weight": "w"}, "row 2, column 3.*not a number"),
        ("a,y,w\n0,1,1/0\n", {"weight": "w"}, "row 2, column 3.*not a number"),
        ("a,y,w\n0,1,0\n", {"weight": "w"}, "this weight is 0"),
        ('a,y,w\n0,1,"1,250"\n1,0,2\n', {"weight": "w"}, "row 2, column 3.*decimal or thousands"),
        ("a;y;w\n0;1;0.5\n1;0;0,5\n", {"weight": "w"}, "row 3, column 3.*decimal mark"),
        (CLEAN, {"label": "etat"}, "is no column; the header has 'fièvre'"),
        (BODY, {"label": "y"}, "there is no header"),
        ("a,last,y\n0,1,1\n", {"label": "last"}, "could be column 2 or 3"),
        (CLEAN, {"label": "toux", "weight": "2"}, "already taken"),
        ("y,w\n1,2\n", {"weight": "w"}, "needs a label and a variable"),
        (CLEAN, {"encoding": "klingon"}, "not a known text encoding"),
        (CLEAN, {"encoding": "ascii"}, "not ascii text"),
        ("", {}, "no rows"),
        ("a,b,y\n", {}, "a header but no rows"),
        ("1\n0\n", {}, "no row has a second cell"),
        (b"PK\x03\x04....", {}, "workbook"),
        (b"0,1\n1,0\n1,\x00\n", {}, "row 3 holds a NUL"),
        (NAMED["gzip"][:-9], {}, "damaged or cut short"),
    ],
)
def test_errors_name_the_cause_and_the_place(saved, content, layout, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        read_labelled(saved(content), Layout(**layout))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("module", "limit", "size"),
    [(text, "MAX_BYTES", 3000), (text, "MAX_LINES", 500), (sheet, "MAX_COLUMNS", 3)],
)
def test_limits(saved, monkeypatch, pack, module, limit, size):
    path = saved(pack(BODY.encode() * 100))
    monkeypatch.setattr(module, limit, size)
    assert read_labelled(path, Layout()).rows == ROWS * 100
    monkeypatch.setattr(module, limit, size - 1)
    with pytest.raises(InputError, match="which is the limit"):
        read_labelled(path, Layout())


@given(st.lists(st.sampled_from([*'01,,;\t \n\n"#.yé\0', "0,1\n", "a,b\n", "sep="]), max_size=25))
def test_any_text_is_read_or_refused(saved, pieces):
    try:
        table = read_labelled(saved("".join(pieces)), Layout())
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert all(x < 2 ** len(table.variables) and table.labels[y] for x, y, _ in table.rows)
