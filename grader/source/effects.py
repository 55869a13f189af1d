"""What a statement that was not run would have changed. Nothing is run."""

import ast
import builtins
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grader.source.bindings import Function, SourceFile, globals_of, imports, in_scope, stored

Bearing = Literal["names", "exception", "failure"]
"""Whom it may have harmed: the tasks that use its names, also any that raises or reads files, or any."""

# Libraries that a student uses to try or to show their work.
_FOR_TRIALS = """
    argparse cProfile doctest IPython json logging matplotlib pprint pytest seaborn sys.exit sys.stderr
    sys.stdout time timeit tqdm traceback unittest warnings
""".split()  # noqa: SIM905
_ALTERING = ("add", "append", "clear", "extend", "insert", "pop", "remove", "setdefault", "update")
_BINDS_ANYTHING = ("exec", "globals", "setattr", "vars")


class Omission(NamedTuple):
    """Something of the student's that the grader withheld or changed."""

    words: str
    """Completes "... perhaps because"."""
    code: str = ""
    """Python that does what it would have done, if that is known."""
    bearing: Bearing = "names"


@dataclass
class Effect:
    bound: set[str] = field(default_factory=set)
    """The names that it binds in its own file."""
    altered: set[str] = field(default_factory=set)
    """Those whose values it alters, or that its calls bind, in any file."""
    bearings: set[Bearing] = field(default_factory=set)


def effect_of(
    statements: Iterable[ast.stmt], files: Collection[SourceFile], tasks: Collection[str]
) -> Effect:
    """It follows calls into the student's own functions. Calling a task is a trial, and changes nothing."""
    statements = list(statements)
    imported: dict[str, str] = {}
    functions: dict[str, ast.stmt] = {}
    for file in files:
        for name, bindings in file.bindings.items():
            for binding in bindings:
                if binding.imported:
                    imported[name] = binding.imported
                elif getattr(binding.node, "name", "") == name:
                    functions[name] = binding.node

    effect = Effect()
    for name in stored(statements):
        if name == "*":
            effect.bearings.add("failure")
        else:
            effect.bound.add(name)
    decorators: list[ast.expr] = []
    for node in in_scope(statements):
        imported.update(imports(node, ""))
        if isinstance(node, Function | ast.ClassDef):
            functions[node.name] = node
            decorators += node.decorator_list

    own = {part for file in files for part in file.path.removesuffix(".py").split("/")}
    libraries = {name: module for name, module in imported.items() if module.split(".")[0] not in own}
    pending: list[tuple[Sequence[ast.AST], set[str]]] = [([*statements, *decorators], set())]
    for body, local in pending:  # It grows as calls are found.
        for node in in_scope(body):
            for target in _altered(node, tasks):
                _note(effect, target, local, libraries, is_call=isinstance(node, ast.Expr))
            name = getattr(node, "id", getattr(node, "attr", ""))
            if name in functions and name not in tasks:
                for function in ast.walk(functions.pop(name)):
                    if isinstance(function, Function):
                        shared = globals_of(function.body)
                        effect.altered |= shared & stored(function.body)
                        pending.append((function.body, _locals(function) - shared))
    return effect


def _locals(function: Function) -> set[str]:
    parameters = {each.arg for each in ast.walk(function.args) if isinstance(each, ast.arg)}
    return parameters | stored(function.body)


def _altered(node: ast.AST, tasks: Collection[str]) -> Iterator[list[str]]:
    """Each as its path, such as `["table", "update"]`. A call whose answer is dropped is made to alter."""
    match node:
        case ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store() | ast.Del()):
            yield _path(node)
        case ast.Attribute(attr=method) if method in _ALTERING:
            yield _path(node)
        case ast.Expr(ast.Call(called, arguments)):
            path = _path(called)
            is_built_in = len(path) == 1 and hasattr(builtins, path[0])
            if path[0] in _BINDS_ANYTHING or not (is_built_in or path[-1] in tasks):
                yield path
                for argument in arguments:
                    if isinstance(argument, ast.Name) and argument.id not in tasks:
                        yield [argument.id, ""]


def _note(effect: Effect, path: list[str], local: set[str], libraries: dict[str, str], is_call: bool) -> None:
    root, *attributes = path
    if root in libraries:
        dotted = ".".join([libraries[root], *attributes, ""])
        if not any(dotted.startswith(f"{each}.") for each in _FOR_TRIALS):
            effect.bearings.add("exception" if is_call else "failure")
    elif root in _BINDS_ANYTHING:
        effect.bearings.add("failure")
    elif root not in local and (attributes or not is_call):
        effect.altered.update(path)


def _path(node: ast.expr) -> list[str]:
    attributes = []
    while isinstance(node, ast.Attribute | ast.Subscript | ast.Call):
        if isinstance(node, ast.Attribute):
            attributes.append(node.attr)
        node = node.func if isinstance(node, ast.Call) else node.value
    return [getattr(node, "id", ""), *reversed(attributes)]
