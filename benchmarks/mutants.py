"""Every mutant of `reference/`: those of mutmut, and the slips that programmers make."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import pairwise
from pathlib import Path
from typing import Any

import libcst as cst
import libcst.matchers as m
from libcst.metadata import MetadataWrapper, PositionProvider
from mutmut.mutation.mutators import mutation_operators

import dltest
from dltest.constants import Constants

ROOT = Path(dltest.__file__).parent
SIZES = [field.name for field in fields(Constants)]
SENTENCE = m.SimpleString(m.MatchRegex(r"(?s).*\w \w.*")) | m.FormattedString()
SKIPPED = (
    m.Annotation()
    | m.Raise()
    | SENTENCE
    | m.Expr(m.SimpleString())
    | m.Arg(keyword=m.Name("source"))
    | m.Assign(targets=[m.AssignTarget(m.Name("__all__"))])
    | m.Assign(value=m.Call(m.Name("TypeVar")))
)
"""Types and words."""
UNUSED = {"assignment", "lambda", "argument.removal", "argument.keyword"}
UNUSED |= {"string.lower", "string.upper"}
"""These of mutmut's put `None` or a wrong name in place, which crashes, or repeat another."""
FILTERS = m.Name("distinct") | m.Name("sorted") | m.Name("reversed") | m.Name("abs")
SYMMETRIC = m.Name("min") | m.Name("max") | m.Name("isinstance")


@dataclass(frozen=True)
class Mutant:
    """A file with one change, at `number`, in a function or else in a table.

    `line` is the changed line, numbered if another of the site reads alike.
    """

    site: str
    file: str
    number: int
    line: str
    text: str
    function: str | None
    """Its qualified name, if the change is inside its body."""


def dropped(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    """A call, a branch, a filter or a keyword argument is left out."""
    if isinstance(node, cst.Expr) and isinstance(node.value, cst.Call):
        yield cst.Expr(cst.parse_expression(f"False and {_code(node.value)}"))
    if isinstance(node, cst.If | cst.CompIf):
        fixed = "True or" if isinstance(node, cst.CompIf) else "False and"
        yield node.with_changes(test=cst.parse_expression(f"{fixed} ({_code(node.test)})"))
    if isinstance(node, cst.Call):
        if m.matches(node.func, FILTERS):
            yield node.with_changes(func=cst.parse_expression("(lambda x, key=0: x)"))
        for argument in node.args:
            if argument.keyword and not m.matches(argument, SKIPPED):
                yield node.with_changes(args=[a for a in node.args if a is not argument])


def swapped(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    """Two neighbouring arguments change places, or one size is taken for the next."""
    if isinstance(node, cst.Call) and not m.matches(node.func, SYMMETRIC):
        for a, b in pairwise(a for a in node.args if not a.keyword and not a.star):
            other = {a: a.with_changes(value=b.value), b: b.with_changes(value=a.value)}
            yield node.with_changes(args=[other.get(each, each) for each in node.args])
    is_size = m.Attribute(m.Name("sizes") | m.Attribute(attr=m.Name("sizes")))
    if isinstance(node, cst.Attribute) and m.matches(node, is_size):
        following = SIZES[(SIZES.index(node.attr.value) + 1) % len(SIZES)]
        yield node.with_changes(attr=cst.Name(following))


def truncated(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    """A loop sees only its first three items."""
    if isinstance(node, cst.For | cst.CompFor) and not isinstance(node.iter, cst.Tuple):
        yield node.with_changes(iter=cst.parse_expression(f"first_three({_code(node.iter)})"))


def narrowed(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    """A string that is passed in is kept in one machine word."""
    if isinstance(node, cst.FunctionDef) and isinstance(block := node.body, cst.IndentedBlock):
        start = int(node.get_docstring() is not None)
        for parameter in node.params.params:
            if m.matches(parameter, m.Param(annotation=m.Annotation(m.Name("Bits")))):
                statement = cst.parse_statement(f"{parameter.name.value} %= 2**64")
                body = [*block.body[:start], statement, *block.body[start:]]
                yield node.with_changes(body=block.with_changes(body=body))


OPERATORS: list[tuple[Any, Callable[[Any], Iterable[cst.CSTNode]]]] = [
    *((kind, operator) for kind, name, operator in mutation_operators if name not in UNUSED),
    *((cst.CSTNode, operator) for operator in (dropped, swapped, truncated, narrowed)),
]


def all_mutants(prefix: str = "") -> dict[str, list[Mutant]]:
    """The mutants of each function or table, under a name such as `monotone.pool.UnionPool.pop`."""
    found: dict[str, list[Mutant]] = {}
    for file in sorted(ROOT.rglob("*.py")):
        module = ".".join(file.relative_to(ROOT).with_suffix("").parts)
        if not (module.startswith(prefix) or prefix.startswith(module)):
            continue
        wrapper = MetadataWrapper(cst.parse_module(text := file.read_text("utf-8")))
        places = wrapper.resolve(PositionProvider)
        for name, node in _sites(wrapper.module.body):
            decorators = getattr(node, "decorators", ())
            span = places[(*decorators, node)[0]].start.line, places[node].end.line
            site = f"{module}.{name}"
            if site.startswith(prefix) and (some := _mutants(site, name, file, text, span)):
                found.setdefault(site, []).extend(some)
    return found


def _sites(body: Iterable[cst.CSTNode], owner: str = "") -> Iterator[tuple[str, cst.CSTNode]]:
    for node in body:
        if isinstance(node, cst.ClassDef):
            yield from _sites(node.body.body, f"{owner}{node.name.value}.")
        elif isinstance(node, cst.FunctionDef):
            yield owner + node.name.value, node
        elif m.matches(node, m.SimpleStatementLine([m.Assign() | m.AnnAssign()])):
            name: Any = m.findall(node, m.Name())[0]
            yield owner + name.value, node


def _mutants(site: str, name: str, file: Path, text: str, span: tuple[int, int]) -> list[Mutant]:
    lines, (first, last) = text.splitlines(keepends=True), span
    own, head = lines[first - 1 : last], "class Owner:\n" * ("." in name)
    tree, seen, found = cst.parse_module(head + "".join(own)), Counter[str](), []
    functions: Any = m.findall(tree, m.FunctionDef())
    inside = set(_nodes(functions[0].body)) | {functions[0]} if functions else set()
    for node in _nodes(tree):
        for changed in (c for kind, op in OPERATORS if isinstance(node, kind) for c in op(node)):
            new = tree.deep_replace(node, changed).code.removeprefix(head).splitlines(keepends=True)
            differing = (i for i, (a, b) in enumerate(zip(own, new, strict=False)) if a != b)
            if (place := next(differing, None)) is None:
                continue
            line = new[place] if len(new) >= len(own) else f"without {own[place].strip()}"
            line = line.split("  #")[0].strip()
            seen[line] += 1
            line += f" #{seen[line]}" * (seen[line] > 1)
            whole = "".join([*lines[: first - 1], *new, *lines[last:]])
            function = name if node in inside else None
            found.append(Mutant(site, str(file), first + place, line, whole, function))
    return found


def _nodes(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    if not m.matches(node, SKIPPED):
        yield node
        for child in node.children:
            yield from _nodes(child)


def _code(node: cst.CSTNode) -> str:
    return cst.Module([]).code_for_node(node)
