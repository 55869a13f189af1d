"""What the names in a submission's files stand for, going by Python's rules of scope. Nothing is run."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from grader.sandbox.inside.lenient import absolute
from grader.sandbox.inside.salvage import Statement, parse_statements

LONGEST_PARSED = 200_000
"""How much of a file is read where the rest can be spared. Its tree takes 500 times as much memory."""

Function = ast.FunctionDef | ast.AsyncFunctionDef
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp
_SURE = (ast.Constant, ast.List, ast.Tuple, ast.Dict, ast.Set, ast.Lambda, ast.Name)


@dataclass(frozen=True)
class Binding:
    """A top-level statement that gives a name its value, or changes that value."""

    node: ast.stmt
    order: int
    replaces: bool
    """Whatever the name stood for before is gone."""
    imported: str | None = None
    """The dotted name that it is imported from."""


@dataclass(eq=False)
class SourceFile:
    path: str
    statements: list[ast.stmt | Statement]
    """At the top level, with those that have a syntax error."""
    bindings: dict[str, list[Binding]] = field(default_factory=lambda: defaultdict(list))
    starred: list[tuple[int, str]] = field(default_factory=list)
    """The modules that it imports `*` from, each with its place in the order."""
    top_of: dict[ast.stmt, ast.stmt] = field(default_factory=dict)
    """For each statement that importing may run, the top-level one that it is or lies within."""

    @property
    def body(self) -> list[ast.stmt]:
        return [node for node in self.statements if isinstance(node, ast.stmt)]

    def live(self, name: str, before: int | None) -> list[Binding]:
        """The bindings that count at a place in the order, or once the file is imported."""
        found = [each for each in self.bindings.get(name, ()) if before is None or each.order < before]
        last = max((index for index, each in enumerate(found) if each.replaces), default=0)
        return found[last:]


def read_file(path: str, text: str) -> SourceFile:
    file = SourceFile(path, parse_statements(text, path))
    statements = []
    for top in file.body:
        for node, always in _at_import([top], True):
            statements.append((node, always))
            file.top_of[node] = top
    mentioned = {n.id for node, _ in statements for n in ast.walk(node) if isinstance(n, ast.Name)}
    variables = set[str]()
    for order, (node, always) in enumerate(statements):
        for name, module in imports(node, path):
            if name == "*":
                file.starred.append((order, module))
            else:
                file.bindings[name].append(Binding(node, order, always, module))
        if isinstance(node, Function | ast.ClassDef):
            file.bindings[node.name].append(Binding(node, order, always))
            changed = _declared_global(node) if node.name in mentioned else set()
        elif isinstance(node, ast.Delete):
            changed = set()
            for name in stored([node]):
                file.bindings[name] = [
                    Binding(each.node, each.order, False, each.imported) for each in file.bindings[name]
                ]
        elif isinstance(node, ast.Import | ast.ImportFrom):
            continue
        else:
            # A statement that raises is skipped, and leaves the name as it was.
            sure = always and isinstance(node, ast.Assign | ast.AnnAssign) and isinstance(node.value, _SURE)
            names = stored([node])
            for name in names:
                file.bindings[name].append(Binding(node, order, sure))
            variables |= names
            changed = _changed(node, variables) - names
        for name in changed:
            file.bindings[name].append(Binding(node, order, False))
    return file


def _at_import(body: list[ast.stmt], always: bool) -> Iterator[tuple[ast.stmt, bool]]:
    """The statements that importing may run, each with whether it surely does."""
    for node in body:
        if isinstance(node, ast.If) and is_main_guard(node.test):
            yield from _at_import(node.orelse, always)
        elif isinstance(node, ast.If):
            yield from _at_import([ast.Expr(node.test), *node.body, *node.orelse], False)
        elif isinstance(node, ast.Try):
            handlers = [each for handler in node.handlers for each in handler.body]
            yield from _at_import([*node.body, *handlers, *node.orelse, *node.finalbody], False)
        else:
            yield node, always


def is_main_guard(test: ast.expr) -> bool:
    match test:
        case ast.Compare(ast.Name("__name__"), [ast.Eq()], [ast.Constant("__main__")]):
            return True
        case ast.Compare(ast.Constant("__main__"), [ast.Eq()], [ast.Name("__name__")]):
            return True
        case ast.Compare(ast.Name("__name__"), [ast.In()], [ast.Tuple() | ast.List() | ast.Set() as names]):
            return any(getattr(each, "value", "") == "__main__" for each in names.elts)
        case ast.BoolOp(ast.And(), conditions):
            return any(map(is_main_guard, conditions))
    return False


def _changed(node: ast.stmt, variables: set[str]) -> set[str]:
    """The names whose values it alters, as `table[0] = x` and `table.append(x)` do."""
    found = set()
    for each in ast.walk(node):
        match each:
            case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                found.add(_root(each))
            case ast.Expr(ast.Call(ast.Attribute() as method)) if _root(method) in variables:
                found.add(_root(method))
    return found - {""}


def _root(node: ast.expr) -> str:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _declared_global(node: ast.AST) -> set[str]:
    found = set()
    for function in ast.walk(node):
        if isinstance(function, Function):
            found |= globals_of(function.body) & stored(function.body)
    return found


def imports(node: ast.AST, path: str) -> Iterator[tuple[str, str]]:
    """Each name that an import binds, with the dotted name that it stands for."""
    if isinstance(node, ast.Import):
        for alias in node.names:
            top = alias.name.partition(".")[0]
            yield (alias.asname, alias.name) if alias.asname else (top, top)
    elif isinstance(node, ast.ImportFrom):
        module = absolute(node, path)
        for alias in node.names:
            yield alias.asname or alias.name, ".".join(filter(None, [module, alias.name.strip("*")]))


def in_scope(body: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """The nodes of one scope, without the insides of the scopes in it."""
    pending = list(body)
    for node in pending:
        yield node
        if isinstance(node, ast.comprehension):
            pending += [node.iter, *node.ifs]
        elif not isinstance(node, Function | ast.ClassDef | ast.Lambda):
            pending += ast.iter_child_nodes(node)


def stored(body: Iterable[ast.AST]) -> set[str]:
    """The names that a scope binds."""
    found = set()
    for node in in_scope(body):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            found.add(node.id)
        elif isinstance(node, ast.alias):
            found.add(node.asname or node.name.partition(".")[0])
        else:  # A definition, an exception's name, or a capture in a pattern.
            name = getattr(node, "name", None) or getattr(node, "rest", None)
            if isinstance(name, str):
                found.add(name)
    return found


def globals_of(body: Iterable[ast.AST]) -> set[str]:
    return {name for node in in_scope(body) if isinstance(node, ast.Global) for name in node.names}


def live_code(body: list[ast.stmt]) -> list[ast.stmt]:
    """A block, up to the statement that leaves it."""
    leaves = (ast.Return, ast.Raise, ast.Break, ast.Continue)
    return body[: next((n for n, node in enumerate(body, 1) if isinstance(node, leaves)), len(body))]
