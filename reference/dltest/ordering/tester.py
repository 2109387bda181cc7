"""Algorithm 5, which draws the samples of Algorithms 1, 3 and 4."""

from dltest.ordering.cycles import Crowded, find_local_cycle, find_long_edge
from dltest.ordering.sketch import Edge, Less, build_order_sketch
from dltest.stages import Decision, Draw, Setting, draws


def total_ordering(less: Less, draw: Draw[Edge], setting: Setting) -> Decision:
    """Tell total orders from tournaments that are eps-far from them.

    Algorithm 5. Only the stage "crowded-block" can reject a total order.
    """
    sizes = setting.sizes

    def draw_vertex() -> int:  # The paper's D*.
        return draw()[setting.rng.random() < 0.5]

    sketch = build_order_sketch(less, draws(draw_vertex, sizes.order_sketch))
    if sketch is None:
        return Decision(False, "sketch")
    if find_long_edge(less, sketch, draws(draw, sizes.long_edges)):
        return Decision(False, "long-cycles")
    pairs, vertices = draws(draw, sizes.local_edges), draws(draw_vertex, sizes.local_vertices)
    if found := find_local_cycle(less, sketch, pairs, vertices, sizes.crowd):
        return Decision(False, "crowded-block" if isinstance(found, Crowded) else "local-cycles")
    return Decision(True, "all-stages")
