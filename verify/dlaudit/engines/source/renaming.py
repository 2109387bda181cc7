"""A guess at how the code has renamed the variables that an invariant or a `then` speaks of.

All that these say is then shown of the variables guessed, so a wrong guess proves nothing.
"""

from collections.abc import Callable, Collection
from types import UnionType
from typing import Any, get_args

from dlaudit.engines.source.core import Frame
from dlaudit.engines.source.logic import parameters
from dlaudit.engines.source.statements import annotations_of
from dlaudit.engines.source.values import SEQUENCES, Items, Object, is_number, options_of, reachable

GHOSTS = {"queries", "entry", "over", "done", "made", "result"}


def _kind_of_value(value: Any) -> type | None:
    if isinstance(value, Items):
        return Items
    return int if value is None or is_number(value) else Object if reachable(value) else None


def _kind_of_shape(shape: Any) -> type:
    first = (get_args(shape) if type(shape) is UnionType else options_of(shape))[0]
    return int if first in (int, bool) else Items if first in (*SEQUENCES,) else Object


def missing(speaker: Callable[..., Any], frame: Frame) -> list[str]:
    """The variables that a function of a proof names, and that the code does not have."""
    known = {*frame.function.variables, *frame.visible(), *GHOSTS}
    return [name for name in parameters(speaker) if name not in known]


def renaming(
    speaker: Callable[..., Any], frame: Frame, carried: Collection[str] = ()
) -> dict[str, str]:
    """Pair the variables that are gone with new ones of their kind, where they are as many.

    It tries those that a loop has `carried`, then all but the parameters, then the lists.
    """
    own, spoken = frame.variables, parameters(speaker)
    gone, found = missing(speaker, frame), dict[str, str]()
    shapes = annotations_of(speaker) if gone else {}
    for kind in (int, Items, Object) if gone else ():
        old = [name for name in gone if _kind_of_shape(shapes.get(name, int)) is kind]
        unspoken = (name for name in own if name not in spoken and not name.startswith("."))
        new = [name for name in unspoken if _kind_of_value(own[name]) is kind]
        choices = (
            [name for name in new if name in carried],
            [name for name in new if name not in frame.function.parameters],
            [name for name in new if getattr(own[name], "kind", None) is list],
        )
        found |= zip(old, next((x for x in choices if len(x) == len(old)), ()), strict=False)
    return found


def variables_of(frame: Frame, renamed: dict[str, str]) -> dict[str, Any]:
    """The variables that are set, under their old names too."""
    visible = frame.visible()
    return visible | {old: visible[new] for old, new in renamed.items() if new in visible}
