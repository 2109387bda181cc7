"""Which cycles can the graph H have?"""

from dlaudit.claims import (
    ALL_FUNCTIONS,
    MONOTONE_LISTS,
    GraphH,
    claim,
    reach,
    require,
    unit_sketch,
)


def graph(f):
    return GraphH(f, unit_sketch(f, 2), big=set(), strings=range(8), cap=3)


@claim("mine/acyclic", MONOTONE_LISTS, scope="3 variables, no big block")
def a_list_has_no_cycle(f):
    """On a monotone list H has no cycle."""
    require(graph(f).cycles() == [], "H has a cycle")


@claim("mine/short", ALL_FUNCTIONS, scope="3 variables, no big block", reaches=["a cycle"])
def every_cycle_is_of_type_1_or_3(f):
    """Three variables leave no room for types 4 and 5."""
    H = graph(f)
    require(all(H.types(cycle) & {1, 3} != set() for cycle in H.cycles()), "it has neither type")
    reach("a cycle", H.cycles() != [])
