"""What binds a name, and the bindings that some versions of CPython compile wrongly.

Those are sought in the whole text of a function, since even a line that never runs is compiled.
"""

import ast
from collections.abc import Iterator

_INLINED = ast.ListComp | ast.SetComp | ast.DictComp


def bindings(node: ast.AST) -> Iterator[tuple[str, ast.AST]]:
    """The names that a node binds in the scope that it stands in."""
    children = list(ast.iter_child_nodes(node))
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            yield node.name, node
            children = [child for child in children if child not in node.body]
        case ast.Lambda():
            children = [node.args]
        case ast.comprehension():
            within = [each for each in ast.walk(node.target) if isinstance(each, ast.NamedExpr)]
            children = [node.iter, *node.ifs, *within]
        case ast.Name(id=name, ctx=ast.Store() | ast.Del()):
            yield name, node
        case ast.alias():
            yield node.asname or node.name.partition(".")[0], node
        case ast.ExceptHandler() | ast.MatchAs() | ast.MatchStar() | ast.MatchMapping():
            yield getattr(node, "name", None) or getattr(node, "rest", None) or "", node
    for child in children:
        yield from bindings(child)


def _names(node: ast.AST) -> list[str]:
    return [each.id for each in ast.walk(node) if isinstance(each, ast.Name)]


def _scoped(node: ast.AST, scopes: list[set[str]]) -> Iterator[tuple[ast.AST, list[set[str]]]]:
    """Each part of a node, with the variables of each scope that it stands in."""
    yield node, scopes
    inner, outside = scopes, list[ast.AST]()
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        body = node.body if isinstance(node.body, list) else [node.body]
        own = {each.arg for each in ast.iter_child_nodes(node.args) if isinstance(each, ast.arg)}
        inner = [*scopes, own | {name for line in body for name, _ in bindings(line)}]
        outside = [each for each in ast.iter_child_nodes(node) if each not in body]
    parts = [*ast.iter_child_nodes(node)]
    if isinstance(node, _INLINED | ast.GeneratorExp):
        inner, first = [*scopes, _variables(node)], node.generators[0]
        parts, outside = (
            [*(x for x in parts if x is not first), *ast.iter_child_nodes(first)],
            [first.iter],
        )
    for part in parts:
        yield from _scoped(part, scopes if part in outside else inner)


def _variables(node: _INLINED | ast.GeneratorExp) -> set[str]:
    return {name for each in node.generators for name in _names(each.target)}


def miscompiled(function: ast.FunctionDef | ast.Lambda) -> Iterator[tuple[str, int]]:
    """Each such form in a function, with its line.

    Python 3.11.2 keeps x after `a, a = x, y`. From 3.12, a comprehension runs in its function's
    frame, where its variable can be mixed up with another of the same name. So it may hide only one
    of that function's own, and no function may then keep it.
    """
    parts = [(node, scopes) for node, scopes in _scoped(function, []) if scopes]
    names = [(node, scopes) for node, scopes in parts if isinstance(node, ast.Name)]
    global_names = {x.id for x, scopes in names if not any(x.id in each for each in scopes)}
    in_use = {x.id for x, _ in names if isinstance(x.ctx, ast.Load)}
    in_use |= {x.arg for x in ast.walk(function) if isinstance(x, ast.arg)}  # As by super().
    in_use.update(*(_names(x.target) for x, _ in parts if isinstance(x, ast.AugAssign)))
    for node, scopes in parts:
        if isinstance(node, ast.Tuple | ast.List) and isinstance(node.ctx, ast.Store):
            stored = [name for name, _ in bindings(node)]
            if any(stored.count(name) > 1 for name in in_use.intersection(stored)):
                yield "a line that sets a name twice", node.lineno
        elif isinstance(node, _INLINED):
            keepers = (x for x in ast.walk(node) if isinstance(x, ast.Lambda | ast.GeneratorExp))
            kept = {name for keeper in keepers for name in _names(keeper)}
            hidden = global_names.union(*scopes[:-1], scopes[-1] & kept)
            for name in sorted(_variables(node) & hidden):
                yield f"a comprehension whose {name} hides another: rename it", node.lineno
