"""Known answers for public data sets."""

import csv
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import pytest

from dlaudit.distance import list_distance, order_distance
from dlaudit.tables import Layout, read_comparisons, read_labelled
from dltest import fit


@pytest.mark.parametrize(
    ("name", "label", "errors", "rows"),
    [
        ("mushroom.txt.gz", "first", 0, 8124),
        ("zoo-1.txt", "first", 0, 101),
        ("vote.txt", "first", 6, 435),
        ("tic-tac-toe.txt", "first", 204, 958),
        ("compas_train-binary.csv", "last", 2117, 6489),
    ],
)
def test_labelled_data(public_data, name, label, errors, rows):
    table = read_labelled(public_data / name, Layout(label=label))
    found = list_distance(table.rows, len(table.variables))
    assert found.lower_bound == found.distance == Fraction(errors, rows)
    assert sum(found.nearest(x) != y for x, y, _ in table.rows) == errors


def test_the_league(public_data):
    table = read_comparisons(public_data / "premier_league_2015-16.csv", Layout())
    found = order_distance(table.rows)
    assert found.lower_bound == found.distance == Fraction(15, 153)


def test_gene_rules_are_lists_as_their_authors_labelled_them(public_data):
    text = (public_data / "mcbf_reference_biological_dataset.tsv").read_text()
    kinds = Counter()
    for rule in csv.DictReader(text.splitlines(), delimiter="\t"):
        n, table = int(rule["k"]), int(Decimal(rule["BF_as_integer"]))
        found = fit([(x, table >> x & 1) for x in range(2**n)], n)
        kinds[found is not None, rule["NCF"], rule["EF"]] += 1
    lists = {kind[1:]: count for kind, count in kinds.items() if kind[0]}
    assert lists == {("TRUE", "TRUE"): 2474, ("FALSE", "FALSE"): 61}  # EF: every input is used.
    assert not kinds[False, "TRUE", "TRUE"]
