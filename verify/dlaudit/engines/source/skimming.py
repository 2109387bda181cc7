"""Reading only the decisions of a function, and skipping the code that gathers their inputs.

A skipped expression may have any value, and any record in it came from the proved `maker`. Such a
proof says what the function returns if it returns: skipped code may still crash, or run for ever.
"""

import ast
from collections.abc import Callable, Collection
from dataclasses import dataclass
from types import ModuleType
from typing import Any, ClassVar

from dlaudit.engines.source.confined import Confinement
from dlaudit.engines.source.interpreter import Frame, Interpreter
from dlaudit.engines.source.logic import Members, Row
from dlaudit.engines.source.path import Ended, path
from dlaudit.engines.source.reading import assigned, executed, outside
from dlaudit.engines.source.values import Object, Unread, any_value, is_record_class
from dltest.bits import distinct


@dataclass(frozen=True)
class Skim:
    """What to read and what to skip.

    Args:
        record: a `NamedTuple` that only the maker makes.
        error: an exception that only the maker raises.
        maker: the proof about a method that takes an integer. It shows that the method returns,
            and what is then true of the record.
        domain: what is known of each integer on which the maker returns or raises the error.
        follows: the functions and classes to read, beside those that have proofs.
        attributes: those that the inputs have.
    """

    record: type
    error: type
    maker: Any
    domain: Callable[[Any], Any]
    follows: Collection[Any]
    attributes: Collection[str]


@dataclass
class Skimmer(Interpreter):
    """An interpreter for which an expression is `Unread` unless it decides what is called."""

    skim: Any = None

    PARTS: ClassVar[tuple[type, ...]] = (
        *Interpreter.PARTS,
        *(ast.ExceptHandler, ast.Starred, ast.Dict, ast.DictComp, ast.SetComp, ast.operator),
    )
    READ: ClassVar[tuple[type, ...]] = ast.stmt, ast.Constant, ast.Tuple, ast.BoolOp

    def __post_init__(self) -> None:
        self._confinement = Confinement(
            self.skim.record, self.skim.maker.target, self.skim.attributes
        )
        self._is_safe = False

    def value(self, node: ast.AST, frame: Frame) -> Any:
        self._at(node, frame)
        match node:
            case ast.Name(id=name) if name in frame.visible():
                return frame.visible()[name]
            case ast.Attribute(value=ast.Name() | ast.Attribute() as of, attr=name):
                if isinstance(owner := self._known(of, frame), Unread) and name in owner.fields:
                    return owner.fields[name]
            case ast.Call(func=ast.Attribute(value=table, attr="items"), args=[], keywords=[]):
                if type(found := self._known(table, frame)) is dict:
                    return tuple(found.items())
            case ast.Call(func=func, args=[of, cls], keywords=[]) if (
                self._known(func, frame) is isinstance
            ):
                cls, found = self._known(cls, frame), self.value(of, frame)
                is_told = is_record_class(cls) and not isinstance(found, Unread)
                return type(found) is cls if is_told else path().refuse("this use of isinstance")
            case ast.Call(func=func, keywords=[]) if self._is_read(
                callee := self._known(func, frame)
            ):
                return self._call(callee, node.args, frame)
        if isinstance(node, self.READ):
            return super().value(node, frame)
        if any(isinstance(part, ast.NamedExpr) for part in [node, *executed(node)]):
            path().refuse(":= in code that it skips")
        self._confinement.require(node, frame.function, frame.visible())
        if self._confinement.reaches_an_object and not self._is_safe:
            self._is_safe = True
            self._any_record()  # This shows that the maker raises nothing.
        return self._made_by(self._known(node.func, frame) if isinstance(node, ast.Call) else None)

    def _made_by(self, callee: Any) -> Any:
        """A skipped value could be an iterator, or could change later. These two make neither."""
        if callee is frozenset:
            return any_value(Members, "set")
        if callee is distinct:
            strings = any_value(Row, "strings")
            path().know(strings.row.each(lambda x: x >= 0))
            return strings
        return Unread()

    def _known(self, node: ast.expr, frame: Frame) -> Any:
        """What a name or a dotted name stands for, if that takes no code to tell."""
        if isinstance(node, ast.Name):
            is_own = node.id in frame.names or node.id in frame.visible()
            return frame.visible().get(node.id) if is_own else outside(frame.function, node.id)
        if isinstance(node, ast.Attribute):
            owner = self._known(node.value, frame)
            if isinstance(owner, Unread | ModuleType):
                return (owner.fields if isinstance(owner, Unread) else vars(owner)).get(node.attr)
        return None

    def _is_read(self, callee: Any) -> bool:
        return any(callee is known for known in [*self.contracts, *self.skim.follows])

    def _call(self, callee: Any, nodes: list[ast.expr], frame: Frame) -> Any:
        proofs = [proof for proof in path().usable if proof.target is callee]
        shapes = list(proofs[0].shapes.values()) if proofs else [None] * len(nodes)
        arguments = [self.value(node, frame) for node in nodes]
        if nodes and isinstance(nodes[-1], ast.Starred) and proofs:
            arguments += [Unread()] * (len(shapes) - len(nodes))
        elif any(isinstance(node, ast.Starred) for node in nodes):
            path().refuse("* in this call")
        for i, shape in enumerate(shapes[: len(arguments)]):
            if isinstance(arguments[i], Unread) and shape is self.skim.record:
                arguments[i] = self._any_record()
        return self.call(callee, *arguments)

    def _any_record(self) -> Any:
        owners = [stored for stored in path().heap if isinstance(stored, Object)]
        if len(owners) != 1:
            path().refuse("records that need not come from one object")
        path().know(self.skim.domain(x := path().fresh("x")))
        return self.skim.maker.stand_in(*owners, x)

    def test(self, node: ast.expr, frame: Frame) -> bool:
        if isinstance(node, ast.BoolOp):  # Each operand is tested once, as Python does here.
            combine = any if isinstance(node.op, ast.Or) else all
            return combine(self.test(operand, frame) for operand in node.values)
        return super().test(node, frame)

    def truth(self, value: Any) -> bool:
        if isinstance(value, Unread):
            return path().branch(path().fresh("truth", "Bool"))
        return super().truth(value)

    def assign(self, target: ast.expr, value: Any, frame: Frame) -> None:
        if isinstance(target, ast.Tuple) and isinstance(value, Unread):
            value = tuple(Unread() for _ in target.elts)
        if isinstance(target, ast.Attribute) and self._running[-1].name != "__init__":
            path().refuse(f"an assignment to {target.attr} outside __init__")
        super().assign(target, value, frame)

    def AnnAssign(self, node: ast.AnnAssign, frame: Frame) -> None:
        if node.value:
            self.assign(node.target, self.value(node.value, frame), frame)

    def Try(self, node: ast.Try, frame: Frame) -> None:
        caught = [handler.type and self._known(handler.type, frame) for handler in node.handlers]
        if node.orelse or node.finalbody or caught != [self.skim.error]:
            path().refuse(f"a try that does more than catch {self.skim.error.__name__}")
        self.block(node.body, frame)

    def iterate(
        self, node: ast.AST, frame: Frame, over: Any, body: Callable[[Any], None], **ghosts: Any
    ) -> bool:
        if not isinstance(over, Unread):
            return super().iterate(node, frame, over, body, **ghosts)
        frame.variables |= {name: Unread() for name in assigned(node)}
        if not self.truth(Unread()):
            return True
        if self._pass(lambda: body(Unread())):
            raise Ended
        return False

    def iterable(self, node: ast.expr, frame: Frame) -> Any:
        return self.value(node, frame)
