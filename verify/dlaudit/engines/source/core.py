"""The intermediate form. `lowering` makes it, and `interpreter` and `concrete` each run it.

Every node has a value, and its parts are evaluated once, from left to right. `place` is its line.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from dlaudit.engines.assertions import Stop


@dataclass(eq=False)
class Node:
    place: str


@dataclass(eq=False)
class Const(Node):
    """A literal, or what a name from outside the function stands for."""

    value: Any


@dataclass(eq=False)
class Name(Node):
    """A variable. The name of one that the source does not have starts with a dot."""

    name: str


@dataclass(eq=False)
class Assign(Node):
    name: str
    value: Node


@dataclass(eq=False)
class Op(Node):
    """An operator, a display, or a look-up or a store of an item or an attribute."""

    name: str
    arguments: list[Node]


@dataclass(eq=False)
class Call(Node):
    """`rest` is a tuple of further arguments, as in f(a, *rest)."""

    callee: Node
    arguments: list[Node]
    rest: Node | None = None
    named: tuple[tuple[str, Node], ...] = ()


@dataclass(eq=False)
class Block(Node):
    """Its value is that of the last step, or None."""

    steps: list[Node]


@dataclass(eq=False)
class If(Node):
    test: Node
    then: Node
    otherwise: Node


@dataclass(eq=False)
class Loop(Node):
    """`for name in over`, or `while over` if there is no name. `header` is its text."""

    header: str
    name: str | None
    over: Node
    body: Node
    orelse: Node


@dataclass(eq=False)
class Jump(Node):
    kind: Literal["break", "continue", "return", "raise"]
    value: Node


@dataclass(eq=False)
class Try(Node):
    caught: type[Exception]
    body: Node
    handler: Node
    orelse: Node


@dataclass(eq=False)
class Function(Node):
    """A def, a lambda or a comprehension. Only the first `positional` parameters have a place."""

    name: str
    parameters: list[str]
    positional: int
    defaults: dict[str, Any]
    variables: set[str]
    body: Node


@dataclass(eq=False)
class Lazy(Node):
    """A generator expression. `each` maps a member of `over` to (value,), or to () to drop it."""

    over: Node
    each: Function


class Jumped(Stop):
    """A `Jump` on its way to the loop, the call or the `Try` that it leaves."""

    def __init__(self, kind: str, value: Any) -> None:
        self.kind, self.value = kind, value


@dataclass(eq=False)
class Frame:
    """The variables of one call. `outer` is the frame in which a nested function was made."""

    function: Function
    variables: dict[str, Any]
    outer: "Frame | None"

    def owner(self, name: str) -> "Frame":
        """The frame to which a variable belongs."""
        is_own = name in self.function.variables or name.startswith(".")
        return self if is_own or not self.outer else self.outer.owner(name)

    def visible(self) -> dict[str, Any]:
        """All the variables that are set and in scope."""
        outside = self.outer.visible() if self.outer else {}
        own = self.function.variables
        return {k: v for k, v in outside.items() if k not in own} | self.variables


def bound(function: Function, arguments: Any, named: dict[str, Any]) -> dict[str, Any] | None:
    """The parameters that a call gives, or None if Python would refuse the call."""
    given = dict(zip(function.parameters, arguments, strict=False))
    is_whole = {*function.defaults, *given, *named} == {*function.parameters}
    fits = is_whole and len(arguments) <= function.positional and not given.keys() & named
    return given | named if fits else None


def below(part: Any) -> Iterator[Node]:
    """A node and all that are in it, but not in the functions that it makes."""
    if isinstance(part, Node):
        yield part
        part = [] if isinstance(part, Const | Function) else [*vars(part).values()]
    if isinstance(part, list | tuple):
        for each in part:
            yield from below(each)


def is_last(call: Node | None, function: Function) -> bool:
    """Whether the function returns what this call does, with no handler that could go on."""
    nodes = [*below(function.body)]
    is_tried = any(call in [*below(each)] for each in nodes if isinstance(each, Try))
    returned = [each.value for each in nodes if isinstance(each, Jump) and each.kind == "return"]
    for steps in (each.steps for each in nodes if isinstance(each, Block)):
        match steps:
            case [*_, Block(_, [Assign(_, _, value), Assign(_, a)]), Jump(_, "return", Name(_, b))]:
                returned += [value] * (a == b)  # As in `answer = call()` and `return answer`.
    return call in returned and not is_tried


def assigned(*parts: Node) -> set[str]:
    """The variables that some nodes may set."""
    return {each.name for each in below(parts) if isinstance(each, Assign | Loop) and each.name}
