"""However a table says who won, the winner is read as the winner, or the table is refused."""

import pytest

from dlaudit.tables import Layout, read_comparisons
from dltest.errors import InputError

ROWS = [("birch", "ash", 1), ("cedar", "birch", 1), ("ash", "cedar", 1)]
LOSERS_FIRST = "ash,birch\nbirch,cedar\ncedar,ash\n"
WINNERS_FIRST = "birch,ash\ncedar,birch\nash,cedar\n"


def picks(header, first, second):
    return f"{header}\nash,birch,{second}\ncedar,birch,{first}\ncedar,ash,{second}\n"


@pytest.mark.parametrize(
    "header",
    [
        "losing_team,winning_team",
        "LosingPlayer,WinningPlayer",
        "Loser Name,Winner Name",
        "rejected,chosen",
        "not_preferred,preferred",
        "defeated,victor",
        "worse,better",
        "loser,opponent",
        "opponent,winner",
        "to_node,from_node",
        "# loser,winner",
        "#loser,winner",
        "% results\n% ToNodeId,FromNodeId\n% three games",
    ],
)
def test_a_header_can_put_the_loser_first(saved, header):
    table = read_comparisons(saved(f"{header}\n{LOSERS_FIRST}"), Layout())
    assert table.rows == ROWS
    assert f"{table.loser},{table.winner}" in header


@pytest.mark.parametrize("header", ["Verlierer,Sieger", "L,W", "team,lost_to", "team,beaten by"])
def test_the_advice_to_give_header_keeps_the_loser_first(saved, header):
    assert read_comparisons(saved(f"{header}\n{LOSERS_FIRST}"), Layout(header=True)).rows == ROWS


def test_a_winner_by_position_is_noted_and_can_be_changed(saved):
    path = saved("home,away\n" + LOSERS_FIRST)
    (note,) = read_comparisons(path, Layout(header=True)).notes
    assert "'home' as the winners" in note and "--winner" in note
    for layout in (Layout(winner="away"), Layout(loser="home"), Layout(winner="2", header=True)):
        table = read_comparisons(path, layout)
        assert (table.rows, table.notes) == (ROWS, [])


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        (picks("left,right,winner", "left", "right"), {}),
        (picks("Left,Right,Choice", "L", "R"), {}),
        (picks("left,right,loser", "right", "left"), {}),
        (picks("first,second,winner", "first", "second"), {}),
        (picks("second,first,winner", "second", "first"), {}),
        (picks("right,left,winner", "right", "left"), {}),
        (picks("model_a,model_b,winner", "model_a", "model_b") + "ash,oak,tie (bothbad)\n", {}),
        (picks("model_a,model_b,preferred", "A", "B"), {}),
        (picks("HomeTeam,AwayTeam,FTR", "H", "A") + "ash,oak,D\n", {}),
        (picks("player1,player2,winner", "1", "2"), {}),
        (picks("player2,player1,winner", "2", "1"), {}),
        (picks("white,black,result", "1-0", "0-1") + "ash,oak,1/2-1/2\n", {}),
        (picks("home,away,home_win", "1", "0"), {}),
        (picks("home,away,away_won", "False", "True"), {}),
        (picks("home,away,home_lost", "no", "yes"), {}),
        (picks("team,opponent,result", "W", "L"), {}),
        (picks("team,opponent,won", "1", "0"), {}),
        (picks("links,rechts,wahl", "links", "rechts"), {"winner": "wahl"}),
        (picks("", "left", "right"), {"winner": "3"}),
        ("a,b,winner\nash,birch,birch\ncedar,birch,cedar\ncedar,ash,ash\n", {}),
        ("winner,left,right\nright,ash,birch\nleft,cedar,birch\nright,cedar,ash\n", {}),
        ("choice,left,right\nright,ash,birch\nleft,cedar,birch\nright,cedar,ash\n", {}),
        ("winner,x,y\nbirch,ash,birch\ncedar,cedar,birch\nash,cedar,ash\n", {}),
        ("day,p,q,winner\nMo,ash,birch,birch\nMo,cedar,birch,cedar\nTu,cedar,ash,ash\n", {}),
        ("ash,birch,ash\ncedar,birch,birch\ncedar,ash,cedar\n", {"loser": "last"}),
    ],
)
def test_a_column_can_pick_the_winner(saved, content, layout):
    table = read_comparisons(saved(content), Layout(**layout))
    assert table.rows == ROWS and len(table.between) == 2
    assert any("ties: 1" in note for note in table.notes) == ("oak" in content)


@pytest.mark.parametrize(
    ("content", "layout", "message"),
    [
        (picks("left,right,winner", "0", "1"), {}, "cannot tell from '1' who beat whom"),
        (picks("first,second,result", "yes", "no"), {}, "cannot tell from 'no'"),
        (picks("left,right,winner", "left", "right") + "a,b,rihgt\n", {}, "row 5.*is neither"),
        (picks("left,right,served", "left", "right"), {}, "--winner C"),
        (picks("", "left", "right"), {}, "--winner C"),
        ("ash,birch,birch\ncedar,birch,cedar\n", {}, "--winner C"),
        (picks("left,right,winner", "left", "right"), {"ignore": ["winner"]}, "who won"),
        (picks("left,right,winner", "0", "1"), {"ignore": ["winner"]}, "who won"),
        ("a,b,winner\nash,birch,birch\nash,oak,ash\n", {"ignore": ["b"]}, "with itself"),
        ("home,away,hg,ag\nash,birch,0,2\nbirch,oak,1,0\n", {}, "--scores P Q"),
        ("home,hg,ag,away\nash,0,2,birch\nbirch,1,0,oak\n", {}, "--scores P Q"),
        ("winner,winning_team,loser\na,b,c\nc,b,a\n", {}, "could be in.*--winner W --loser L"),
    ],
)
def test_no_advice_leads_to_a_reversed_ranking(saved, content, layout, message):
    with pytest.raises(InputError, match=message) as caught:
        read_comparisons(saved(content), Layout(**layout))
    assert "--ignore" not in str(caught.value)


def test_counts_named_wins_are_not_the_winners(saved):
    path = saved("player,rival,wins\nash,birch,2\nbirch,oak,1\n")
    with pytest.raises(InputError, match=r"column 3.*--weight"):
        read_comparisons(path, Layout())
    assert read_comparisons(path, Layout(weight="wins")).rows[0] == ("ash", "birch", 2)


@pytest.mark.parametrize(
    ("content", "layout"), [("0,1\n1,0\n1,2\n", {}), ("0,1,2\n1,0,1\n1,2,5\n", {"weight": "3"})]
)
def test_a_first_row_that_pandas_could_have_written_is_noted(saved, content, layout):
    table = read_comparisons(saved(content), Layout(**layout))
    assert len(table.rows) == 3 and "--header" in table.notes[0]
    table = read_comparisons(saved(content), Layout(header=False, **layout))
    assert len(table.rows) == 3 and not table.notes


def test_the_header_of_pandas_is_certain_above_an_index(saved):
    table = read_comparisons(saved(",0,1\n0,1,0\n1,1,2\n2,2,3\n"), Layout())
    assert table.rows == [("1", "0", 1), ("1", "2", 1), ("2", "3", 1)]


@pytest.mark.parametrize("delimiter", [",", " ", "\t", ";"])
@pytest.mark.parametrize(
    "comment",
    [
        "# rematch",
        "#rematch",
        "#",
        "  # a, b",
        '# 5" tall',
        "#ash,birch",
        "% a;b",
        "// x",
        "# x\n" * 300,
    ],
    ids=range(9),
)
def test_a_comment_can_stand_anywhere(saved, delimiter, comment):
    lines = ("winner,loser\n" + WINNERS_FIRST).splitlines()
    for start in (0, 1):
        for place in range(start, len(lines) + 1):
            content = "\n".join([*lines[start:place], comment, *lines[place:]])
            table = read_comparisons(saved(content.replace(",", delimiter)), Layout())
            assert table.rows == ROWS and "comment" in table.notes[0]


@pytest.mark.parametrize("delimiter", [",", " "])
@pytest.mark.parametrize("count", [1, 3])
def test_a_comment_can_end_a_row(saved, delimiter, count):
    content = WINNERS_FIRST.replace(",", delimiter).replace("\n", " # late, wet\n", count)
    table = read_comparisons(saved(content), Layout())
    assert table.rows == ROWS and "cut off" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "pairs"),
    [
        ("#go,#rust\n#rust,#c\n", [("#go", "#rust"), ("#rust", "#c")]),
        ("winner,loser\n#1,ash\nash,#2\n", [("#1", "ash"), ("ash", "#2")]),
        ("ash,oak\n#1,ash\n", [("ash", "oak"), ("#1", "ash")]),
        ('ash,oak\n"# 1",ash\n', [("ash", "oak"), ("# 1", "ash")]),
        ('ash,"a\n# b"\noak,ash\n', [("ash", "a\n# b"), ("oak", "ash")]),
        ("No # 1,No # 2\nNo # 2,ash\n", [("No # 1", "No # 2"), ("No # 2", "ash")]),
        ("C#,F#\nF#,C\n", [("C#", "F#"), ("F#", "C")]),
    ],
)
def test_a_name_can_hold_a_comment_mark(saved, content, pairs):
    assert [row[:2] for row in read_comparisons(saved(content), Layout()).rows] == pairs


@pytest.mark.parametrize(
    "text",
    [
        picks("img_l,img_r,winner", "l", "r"),
        picks("L,R,choice", "L", "R"),
        picks("W,B,result", "1-0", "0-1"),
        picks("a,b,a_beats_b", "1", "0"),
        picks("a,b,b_beats_a", "0", "1"),
        "higher_seed,lower_seed,winner\nash,birch,birch\ncedar,birch,cedar\ncedar,ash,ash\n",
        f"Verlierer,Gegner\n{LOSERS_FIRST}",
        picks("left,right,Sieger", "left", "right"),
        f"team,lost_vs\n{LOSERS_FIRST}",
        f"player,won_vs\n{WINNERS_FIRST}",
    ],
)
def test_a_word_that_only_looks_like_a_role_is_none(saved, text):
    assert read_comparisons(saved(text), Layout(header=True)).rows == ROWS


@pytest.mark.parametrize(
    "text", [picks("first,second,response", "first", "second"), picks("u,v,less", "True", "False")]
)
def test_a_direction_does_not_overrule_a_column_that_may_pick(saved, text):
    with pytest.raises(InputError, match="column 3"):
        read_comparisons(saved(text), Layout())


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"stim_l,stim_r\n{WINNERS_FIRST}", "only because it comes first"),
        ("player1,player2,winner\n1,2,2\n2,1,1\n1,3,1\n3,2,2\n", "as names"),
    ],
)
def test_a_doubtful_reading_is_said(saved, text, note):
    assert note in "".join(read_comparisons(saved(text), Layout(header=True)).notes)
