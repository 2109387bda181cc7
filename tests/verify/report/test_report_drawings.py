from itertools import combinations
from xml.etree import ElementTree

import pytest

from dlaudit import catalogue
from dlaudit.report import figures
from dlaudit.report.drawings import Chain, Grid, Row, Table, drawings
from dlaudit.report.findings import Findings
from dlaudit.report.graph import WIDTH, dependency_graphs
from dlaudit.report.page import cost_picture
from dlaudit.report.plots import Plot, log_axis, percent_axis
from dlaudit.report.reading import read_run
from dltest import cost
from dltest.run import CONSTANTS


def drawn(detail=None, **fields):
    return drawings({"case": {}, "detail": detail or {}} | fields)


def test_a_list_is_a_chain_and_its_strings_carry_its_values():
    function = {"n": 3, "rules": [[1, 1, 1]], "default": 0}
    assert drawn({"x": "100", "D": {"010": "1/3"}, "cap": 2}, function=function) == [
        Chain("f", [[1, 1, 1]], 0),
        Grid(3, [("x", [Row("100", "", 0)]), ("D", [Row("010", "1/3", 1)])]),
        Table("", (), [("cap", "2")]),
    ]


def test_a_list_in_words_is_a_chain_too():
    words = "if not x0 then 0, else if x12 then 1, else 0"
    assert drawn({"f": words}) == [Chain("f", [(0, 0, 0), (12, 1, 1)], 0)]


def test_unknowns_over_strings_become_a_grid():
    assert drawn(values={"f(01)": True, "f(11)": True, "big(1)": True}) == [
        Grid(2, [("f is true only on", [Row("01"), Row("11")])]),
        Table("", (), [("big(1)", "true")]),
    ]


def test_an_arrow_runs_from_the_earlier_vertex_to_the_later():
    (graph,) = drawn({"edges": [[0, 1], [1, 5], [5, 0]]})
    for edge, ends in zip(graph.edges, graph.arrows, strict=True):
        assert edge == [min(graph.places, key=lambda v: abs(graph.places[v] - p)) for p in ends]


def test_records_become_a_table():
    rows = [{"zeros": [7], "y": 0}, {"zeros": [], "y": 1}]
    assert drawn({"rows": rows}) == [Table("rows", ["zeros", "y"], [["[7]", "0"], ["[]", "1"]])]


@pytest.mark.parametrize(
    "value",
    ["10", "1" * 65, [], ["01", "011"], [[0, 0]], [[0, v] for v in range(1, 20)], [{"a": 1}, {}]],
)
def test_what_cannot_be_drawn_is_still_shown(value):
    (table,) = drawn({"edges": value})
    assert [name for name, _ in table.rows] == ["edges"]


def test_the_graph_has_every_result_and_edge_and_no_overlap(stored):
    graphs = dependency_graphs(Findings(read_run(stored()), stored=True).results)
    results = catalogue.results()
    assert sorted(b.result.entry.number for g in graphs for b in g.boxes) == sorted(results)
    edges = {(key, lemma) for key in results for lemma in results[key].depends}
    assert {edge[:2] for graph in graphs for edge in graph.edges} >= edges
    for graph in graphs:
        boxes = {box.result.entry.number: box for box in graph.boxes}
        assert all(boxes[user].x + WIDTH < boxes[lemma].x for user, lemma, *_ in graph.edges)
        assert all(b.height / 2 <= b.y <= graph.height - b.height / 2 for b in graph.boxes)
        for a, b in combinations(graph.boxes, 2):
            assert a.x != b.x or abs(a.y - b.y) > (a.height + b.height) / 2


def test_the_graph_marks_what_is_given(checks, stored):
    checks["7.1/no-halfspace"]["given"] = ["3.4/block"]
    checks["7.1/no-halfspace"] |= {"verdict": "holds", "expected": "holds"}
    graphs = dependency_graphs(Findings(read_run(stored()), stored=True).results)
    given = {edge[:2]: edge[2] for graph in graphs for edge in graph.edges}
    assert (given["7.1", "3.4"], given["7.7", "7.1"]) == (True, False)


def test_values_land_where_the_axes_say():
    plot = Plot("", log_axis("n", 10, [10, 1000]), percent_axis("share", [0, 0.4]), [])
    assert [plot.across(x) for x in (10, 100, 1000)] == [54, 183, 312]
    assert [plot.down(y) for y in (0, 0.1, 0.4)] == [212, 167, 32]


def test_every_point_is_inside_its_plot():
    for plot in (plot for figure in figures.all_figures() for plot in figure.plots):
        assert all(len(series.points) > 1 for series in plot.series), plot.title
        for point in (point for series in plot.series for point in series.points):
            assert plot.left <= plot.across(point.x) <= plot.right
            for y in (point.y, *(point.interval or ())):
                assert plot.top <= plot.down(y) <= plot.bottom


def test_the_model_crosses_equal_cost_where_its_legend_says():
    for kind, plot in zip(figures.CLASSES, figures.modelled_cost().plots, strict=True):
        for name, series in zip(figures.MODEL_SETS, plot.series, strict=True):
            wins = cost.crossover(kind, figures.MODEL_EPS, CONSTANTS[name])
            assert series.label.endswith(f"2^{wins}")
            assert all((point.y < 0) == (point.x >= wins) for point in series.points)


def test_the_picture_is_an_svg_file_with_a_background_of_its_own():
    svg = "{http://www.w3.org/2000/svg}"
    root = ElementTree.fromstring(cost_picture())
    assert root.find(f"{svg}rect").get("class") == "backdrop"
    assert len(root.findall(f"{svg}svg")) == len(figures.CLASSES)
