import pytest

from dlaudit.tables import Layout, read_comparisons
from dltest.errors import InputError

BODY = "Málaga,São Paulo\nSão Paulo,Köln\nKöln,Málaga\n"
CLEAN = "winner,loser\n" + BODY
ROWS = [(*line.split(","), 1) for line in BODY.splitlines()]

FORMS = {
    "clean": CLEAN,
    "no header": BODY,
    "other words": "From,To\n" + BODY,
    "suffixes": "winner_name,loser_name\n" + BODY,
    "semicolons": CLEAN.replace(",", ";").encode("cp1252"),
    "tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "spaces": CLEAN.replace("São Paulo", '"São Paulo"').replace(",", " "),
    "two encodings": CLEAN.encode().replace("Köln".encode(), "Köln".encode("cp1252"), 1),
    "titles": "Cup results\nfor the first round\n\n" + CLEAN,
    "title with a comma": "Cup, 2024\n" + CLEAN,
    "title above other words": "Cup, 2024\nsource,target\n" + BODY,
    "write.table": "winner,loser\n"
    + "".join(f"{i + 1},{u},{v}\n" for i, (u, v, _) in enumerate(ROWS)),
    "title and no header": "Cup results,\n" + BODY,
    "losers first": "Loser,Winner\n" + "".join(f"{v},{u}\n" for u, v, _ in ROWS),
    "pandas": ",winner,loser\n" + "".join(f"{i},{u},{v}\n" for i, (u, v, _) in enumerate(ROWS)),
    "dates": "date,winner,loser\n" + "".join(f"2024-05-01,{u},{v}\n" for u, v, _ in ROWS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table(saved, form):
    assert read_comparisons(saved(FORMS[form]), Layout()).rows == ROWS


@pytest.mark.parametrize(
    ("content", "layout", "rows"),
    [
        ("u,v\nv,w\n", {}, [("u", "v", 1), ("v", "w", 1)]),
        ("winner,loser\nu,v\n", {}, [("u", "v", 1)]),
        ("s,t\nu,v\n", {}, [("s", "t", 1), ("u", "v", 1)]),
        ("2,3\n4,x\n", {}, [("2", "3", 1), ("4", "x", 1)]),
        ("a,b\nc,d\n", {}, [("a", "b", 1), ("c", "d", 1)]),
        ("v1,v2\nv3,v40\n", {}, [("v1", "v2", 1), ("v3", "v40", 1)]),
        ("0,1\n1.0,2.0\n", {}, [("0", "1", 1), ("1", "2.0", 1)]),
        ("Sieger,Verlierer\n1,2\n", {}, [("1", "2", 1)]),
        (
            "Nice, OGC\tLyon\nLyon\tMetz, FC\n",
            {},
            [("Nice, OGC", "Lyon", 1), ("Lyon", "Metz, FC", 1)],
        ),
        ("winner,loser\na;b,c\nc,a;b\n", {}, [("a;b", "c", 1), ("c", "a;b", 1)]),
        ("p;q;Zahl\na;b;2,5\n", {"weight": "Zahl"}, [("a", "b", 2.5)]),
        ("a b 2\nb c 3\n", {"weight": "3"}, [("a", "b", 2), ("b", "c", 3)]),
        ("Sieger,Verlierer\n" + BODY, {"header": True}, ROWS),
        ("Nice,Lyon\n" + BODY, {"header": False}, [("Nice", "Lyon", 1), *ROWS]),
    ],
)
def test_the_first_row_is_told_from_a_header(saved, content, layout, rows):
    assert read_comparisons(saved(content), Layout(**layout)).rows == rows


def test_names_that_look_alike_are_noted(saved):
    table = read_comparisons(saved(CLEAN + "köln,Málaga\n"), Layout())
    assert table.notes == ["took 'Köln' and 'köln' as different names"]


@pytest.mark.parametrize(
    ("content", "layout", "message"),
    [
        (CLEAN + "\nKöln, Köln\n", {}, "row 6, column 2.*'Köln' is compared with itself"),
        (CLEAN + "Köln,\n", {}, "row 5, column 2.*missing"),
        (CLEAN + "NA,Köln\n", {}, "row 5, column 1.*missing"),
        ("Köln\n" + BODY, {}, "row 1, column 2.*missing"),
        (CLEAN + "Köln,Nice,OGC\n", {}, "row 5, column 3: a cell too many"),
        (CLEAN + CLEAN, {}, "row 5, column 2.*a header stands among"),
        ("Sieger,Verlierer\n" + BODY, {}, "row 1 could be a header or a comparison"),
        ("winner,loser,n\na,b,2\n", {}, "row 2, column 3.*--weight"),
        ("a,b,x\nb,c,2\n", {"weight": "last"}, "row 1, column 3.*not a number"),
        ("a,b,2\nc,d,x\n", {"weight": "last"}, "row 2, column 3.*not a number"),
        ("a,b,-2\nb,c,2\n", {"weight": "last"}, "row 1, column 3.*negative"),
        (CLEAN, {"ignore": ["loser"]}, "needs a winner and a loser"),
    ],
)
def test_errors_name_the_cause_and_the_place(saved, content, layout, message):
    with pytest.raises(InputError, match=message):
        read_comparisons(saved(content), Layout(**layout))
