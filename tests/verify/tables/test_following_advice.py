"""Each kind of table is read rightly, or refused once with options that then read it rightly."""

import json
import re
import shlex
from collections import Counter

import pytest
import typer
from typer.testing import CliRunner

from dlaudit.cli import distance
from dlaudit.tables import Layout, read_comparisons, read_labelled
from dltest.errors import InputError

# Elm beats Oak and Yew, Oak beats Ash, and Ash beats Elm. Oak and Yew tie, where a table has ties.
GAMES = [("Elm", "Oak"), ("Ash", "Oak"), ("Ash", "Elm"), ("Yew", "Elm"), ("Oak", "Yew")]
WINS = Counter([("Elm", "Oak"), ("Oak", "Ash"), ("Ash", "Elm"), ("Elm", "Yew")])


def games(header, first, second, tie=None):
    """`first`, `second` and `tie` are the rows for each result, with {a} and {b} for the names."""
    rows = zip([first, second, first, second, tie], GAMES, strict=True)
    lines = [row.format(a=a, b=b, i=i + 10) for i, (row, (a, b)) in enumerate(rows) if row]
    return "\n".join([header, *lines])


def results(header, *cells):
    return games(header, *("{a},{b}," + cell for cell in cells))


SCORES = results("host,guest,host_points,guest_points", "{i},3", "4,{i}", "7,7")
ONE_HOT = results("a,b,winner_a,winner_b,winner_tie", "1,0,0", "0,1,0", "0,0,1")
FLAG = results("home,away,hg,ag,home_win", "2,1,1", "0,3,0", "1,1,0")
TENNIS = games(
    "winner_id,winner_name,loser_id,loser_name,score," + ",".join(f"w_{i}" for i in range(44)),
    "1{i},{a},2{i},{b},6-4 6-3" + ",{i}" * 44,
    "3{i},{b},4{i},{a},7-6 6-0" + ",{i}" * 44,
)
BY_POINTS = "--between host guest --scores host_points guest_points"

REFUSED = {  # The table, a first attempt, and what the refusal leads to.
    "scores": (SCORES, "", BY_POINTS),
    "scores as names": (SCORES, "--winner host_points --loser guest_points", BY_POINTS),
    "scores with no sides": (SCORES, "--scores host_points guest_points", BY_POINTS),
    "one-hot": (ONE_HOT, "", "--between a b --scores winner_a winner_b"),
    "one-hot, half ignored": (
        ONE_HOT,
        "--winner winner_a --ignore winner_b --ignore winner_tie",
        "--between a b --wins winner_a winner_b",
    ),
    "one-hot as names": (
        results("a,b,p,q", "True,False", "False,True"),
        "--winner p --loser q",
        "--between a b --scores p q",
    ),
    "a flag that hides ties": (
        FLAG,
        "--between home away --winner home_win",
        "--between home away --scores hg ag",
    ),
    "tennis": (TENNIS, "", "--winner winner_name --loser loser_name"),
    "football": (
        games("Date,Home,HG,AG,Away", "5/{i},{a},2,0,{b}", "5/{i},{a},1,4,{b}", "x,{a},0,0,{b}"),
        "",
        "--between Home Away --scores HG AG",
    ),
    "no header": (results("", "2,0", "1,4", "0,0"), "", "--between 1 2 --scores 3 4"),
    "one cell": (
        results("home,away,FT", "10-9", "0 : 2", "1\u20131"),
        "",
        "--between home away --scores FT FT",
    ),
    "unplayed": (
        results("home,away,hg,ag", "2,0", "1,4", "NA,NA"),
        "",
        "--between home away --scores hg ag --tie NA",
    ),
    "golf": (results("p,q,par_p,par_q", "-3,1", "0,-1", "2,2"), "", "--between p q --scores 4 3"),
    "wins each way": (
        results("player1,player2,win1,win2", "1,0", "0,1", "0,0"),
        "",
        "--between player1 player2 --wins win1 win2",
    ),
    "won and lost": (
        results("team,opponent,won,lost", "1,0", "0,1"),
        "",
        "--between team opponent --wins won lost",
    ),
    "0 for the left": (
        results("left,right,label", "0", "1", "-1"),
        "",
        "--between left right --winner label --codes 0 1 --tie -1",
    ),
    "five-point scale": (
        results("x,y,rating", "1", "4", "3"),
        "",
        "--between x y --winner rating --codes 1,2 4,5 --tie 3",
    ),
    "survey": (
        results("x,y,Which is nicer?", '"Yes, the first"', "The other", "Unsure"),
        "",
        "--between x y --winner 3 --codes 'Yes, the first' 'the other' --tie Unsure",
    ),
    "pools": (results("team1,team2,result", "1", "2", "X"), "", "--tie X"),
    "cricket": (
        results("team1,team2,toss_winner,winner", "{b},{a}", "{b},{b}", "{a},"),
        "",
        "--tie ''",
    ),
    "arena": (
        results("model_a,model_b,winner,turn", "model_a,1", "model_b,2", "tie (bothbad),1"),
        "",
        "--between model_a model_b --winner winner",
    ),
    "two judges": (
        results("x,y,human,judge_choice,turn", "{a},tie,1", "{b},{b},2"),
        "",
        "--between x y --winner human",
    ),
    "the loser is picked": (
        results("x,y,out", "{b}", "{a}"),
        "",
        "--between x y --loser out",
    ),
}
READ = {
    "half for a tie": results("team1,team2,result1", "1", "0", "0.5"),
    "a date first": games(
        "date,home,away,result", "5 May,{a},{b},H", "6 May,{a},{b},A", "x,{a},{b},D"
    ),
    "a venue first": games(
        "venue,team,opponent,result", "Rome,{a},{b},W", "Oslo,{a},{b},L", "x,{a},{b},D"
    ),
    "a column of draws": results("home,away,home_win,is_draw", "1,0", "0,0", "0,1"),
    "a drawn winner": games("winner,loser,draw", "{a},{b},no", "{b},{a},no", "{a},{b},yes"),
    "a drawn result": games("winner,loser,result", "{a},{b},KO", "{b},{a},KO", "{a},{b},Draw"),
}


@pytest.fixture
def run(saved, monkeypatch):
    """Run the command. Return its JSON, and the wins that it gave to the search."""
    app, searched, search = typer.Typer(), Counter(), distance.order_distance
    app.command()(distance.command)

    def noting(rows, **options):
        for winner, loser, weight in rows:
            searched[winner, loser] += weight
        return search(rows, **options)

    def run(table, options):
        arguments = [str(saved(table)), "--class", "order", "--json", *shlex.split(options)]
        done = CliRunner().invoke(app, arguments, catch_exceptions=False)
        return json.loads(done.stdout), searched

    monkeypatch.setattr(distance, "order_distance", noting)
    return run


@pytest.mark.parametrize("kind", REFUSED)
def test_one_refusal_leads_to_the_right_answer(run, kind):
    table, attempt, advised = REFUSED[kind]
    with pytest.raises(InputError) as refusal:
        run(table, attempt)
    assert all(option in str(refusal.value) for option in re.findall(r"--\w+", advised))
    answer, wins = run(table, advised)
    assert (wins, answer["distance"]) == (WINS, "1/4")
    has_tie = len(table.splitlines()) == 6
    assert any("ties: 1, from row 6" in note for note in answer["notes"]) == has_tie


@pytest.mark.parametrize("kind", READ)
def test_a_tie_is_no_win(run, kind):
    answer, wins = run(READ[kind], "")
    assert wins == WINS and "left out the ties: 1, from row 6" in answer["notes"]


def test_wins_count_both_ways_and_by_weight(run):
    answer, wins = run("a,b,p,q,n\nx,y,3,1,2\ny,z,0.5,0,1", "--between a b --wins p q --weight n")
    assert wins == {("x", "y"): 6, ("y", "x"): 2, ("y", "z"): 0.5}
    assert (answer["between"], answer["wins"], answer["winner"]) == (["a", "b"], ["p", "q"], None)


def test_a_flag_is_trusted_where_no_column_shows_a_tie(run):
    answer, wins = run(FLAG.rpartition("\n")[0], "--ignore hg --ignore ag")
    assert wins == WINS and "not as a tie" in answer["notes"][-1]


def test_numbers_can_be_names(run):
    table = "p,q,day,rest\n1,2,5,6\n2,3,6,5"
    with pytest.raises(InputError, match="not like names"):
        run(table, "--winner p --loser q")
    _, wins = run(table, "--between p q --winner p")
    assert wins == {("1", "2"): 1, ("2", "3"): 1}
    assert run(TENNIS, "--winner winner_id --loser loser_id")[0]["distance"] == "0"


@pytest.mark.parametrize(
    "table", ["first,second,third\na,b,c\nb,c,a", ",a,b,c\na,0,3,1\nb,1,0,4\nc,2,1,0"]
)
def test_a_ranking_or_a_matrix_is_refused(run, table):
    with pytest.raises(InputError, match="rewrite a matrix or a ranking"):
        run(table, "")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--label first", "--label is for lists"),
        (BY_POINTS + " --class dl", "--between is for --class order"),
        (BY_POINTS + " --winner host", "in one way"),
        ("--between host guest --scores host_points host_points", "row 2.*such as 2-1"),
        ("--between host guest --scores host guest", "row 2.*not a number"),
    ],
)
def test_options_that_do_not_fit_are_refused(run, options, message):
    with pytest.raises(InputError, match=message):
        run(SCORES, options)


def test_a_table_of_ties_is_refused(run):
    with pytest.raises(InputError, match="every row is a tie"):
        run("a,b,p,q\nx,y,1,1", "--between a b --scores p q")


@pytest.mark.parametrize("remark", ["checked", "1", "2024"])
def test_a_constant_last_column_is_not_taken_for_the_label(saved, remark):
    path = saved(f"rain,walk,Remarks\n0,1,{remark}\n1,0,{remark}\n")
    with pytest.raises(InputError, match="--ignore 3, or --label 3"):
        read_labelled(path, Layout())
    assert read_labelled(path, Layout(ignore=["3"])).rows == [(0, 1, 1), (1, 0, 1)]
    assert read_labelled(path, Layout(label="3")).label_column == "Remarks"


@pytest.mark.parametrize(
    ("one", "other", "is_noted"),
    [
        ("St. Pauli", "St Pauli", True),
        ("O'Neil", "O\u2019Neil", True),
        ("gpt-4", "GPT_4", True),
        ("FC1", "\uff26\uff23\uff11", True),
        ("1.1", "11", False),
        ("-", "*", False),
    ],
)
def test_names_that_differ_by_punctuation_or_width_are_noted(saved, one, other, is_noted):
    table = read_comparisons(saved(f"winner,loser\n{one},x\nx,{other}\n"), Layout())
    assert table.notes == [f"took {one!r} and {other!r} as different names"] * is_noted
