"""The deterministic cores of dltest, and every mutant that mutmut's operators make of them."""

import inspect
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pkgutil import iter_modules
from types import CodeType, FunctionType, ModuleType

import libcst as cst
import libcst.matchers as m
from mutmut.mutation.mutators import mutation_operators

from dltest import general, monotone, ordering
from dltest.instances import lower_bound

BIJECTION = [lower_bound.to_no, lower_bound.to_yes, lower_bound.groups, lower_bound._ite]
RANDOMNESS = {"draw", "setting"}  # A function with either parameter is a sampling wrapper.
SENTENCE = m.SimpleString(m.MatchRegex(".* .*")) | m.FormattedString()
SKIPPED = m.Annotation() | m.Call(args=[m.Arg(SENTENCE)])  # The calls are error messages.


@dataclass(frozen=True)
class Mutant:
    """A core with one change. `line` is the changed line, numbered if another reads alike."""

    core: str
    line: str
    source: str


def cores() -> dict[str, FunctionType]:
    """Each core under a name such as `monotone.pool.UnionPool.pop`."""
    modules = [
        import_module(module.name)
        for package in (monotone, ordering, general)
        for module in iter_modules(package.__path__, f"{package.__name__}.")
    ]
    functions = [function for module in modules for function in _written_in(module)]
    return {
        f"{function.__module__}.{function.__qualname__}".removeprefix("dltest."): function
        for function in (*functions, *BIJECTION)
        if not RANDOMNESS & set(inspect.signature(function).parameters)
    }


def _written_in(module: ModuleType) -> Iterator[FunctionType]:
    for value in vars(module).values():
        for member in vars(value).values() if inspect.isclass(value) else [value]:
            member = member.fget if isinstance(member, property) else member
            if inspect.isfunction(member) and member.__code__.co_filename == module.__file__:
                yield member


def mutants_of(name: str, function: FunctionType) -> Iterator[Mutant]:
    """Apply every operator at every node of a core."""
    tree, seen = _parse(function), Counter[str]()
    original = tree.code.splitlines()
    for node in _nodes(tree):
        for kind, _, operator in mutation_operators:
            for changed in operator(node) if isinstance(node, kind) else ():
                source = tree.deep_replace(node, changed).code
                lines = zip(original, source.splitlines(), strict=False)
                line = next(new for old, new in lines if old != new).split("  #")[0].strip()
                seen[line] += 1
                yield Mutant(name, line if seen[line] == 1 else f"{line} #{seen[line]}", source)


def _parse(function: FunctionType) -> cst.Module:
    return cst.parse_module(textwrap.dedent(inspect.getsource(function)))


def _nodes(node: cst.CSTNode) -> Iterator[cst.CSTNode]:
    if not m.matches(node, SKIPPED):
        yield node
        for child in node.children:
            yield from _nodes(child)


def starting_with(statement: str, function: FunctionType) -> str:
    """The source of a core, with one more statement at its start."""
    tree = _parse(function)
    block = tree.body[0].body
    if not isinstance(block, cst.IndentedBlock):  # A protocol's `...`.
        return tree.code
    return tree.with_deep_changes(block, body=[cst.parse_statement(statement), *block.body]).code


def compiled(function: FunctionType, source: str) -> CodeType:
    """Code that can take the place of `function.__code__`."""
    *owner, _ = path = function.__qualname__.split(".")
    if owner:  # `super()` compiles only inside a class.
        source = f"class {owner[0]}:\n{textwrap.indent(source, '    ')}"
    code = compile(source, "<mutant>", "exec")
    for name in path:
        code = next(inner for inner in code.co_consts if getattr(inner, "co_name", "") == name)
    return code
