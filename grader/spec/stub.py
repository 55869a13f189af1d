"""A student's starting file, made from the reference by taking the work out."""

import ast
import re

from grader.errors import SpecError
from grader.files import read_source
from grader.spec.exercise import Exercise

GIVEN_MARK = re.compile(r"#\s*given\s*$")
_HEADER = '''"""The {name} exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""
'''


def make_stub(exercise: Exercise) -> str:
    """Keeps each task's signature and docstring, definitions marked `# given`, and what those refer to."""
    source = read_source(exercise.reference)
    try:
        body = ast.parse(source).body
    except SyntaxError as error:
        raise SpecError(f"{exercise.reference}, line {error.lineno}: {error.msg}.") from None
    lines = source.split("\n")
    kept: dict[ast.stmt, str] = {}
    needed: set[str] = set()
    for node in body:
        if isinstance(node, ast.FunctionDef) and node.name in exercise.spec.tasks:
            kept[node] = _emptied(node, lines)
        elif isinstance(node, ast.ClassDef) and node.name in exercise.spec.tasks:
            kept[node] = _emptied_class(node, lines)
        elif GIVEN_MARK.search(lines[node.lineno - 1]):
            first = first_line(node)
            kept[node] = GIVEN_MARK.sub("", "\n".join(lines[first - 1 : node.end_lineno]), count=1)
        needed |= _names_in(kept.get(node, ""))
    missing = exercise.spec.tasks.keys() - {getattr(node, "name", None) for node in kept}
    if missing:
        name = next(iter(missing))
        raise exercise.places.error(("tasks", name), f"{exercise.reference} has no function '{name}'.")
    for node in reversed(body):
        if node in kept:
            continue
        if text := _supporting(node, lines, needed, exercise):
            kept[node] = text
            needed |= _names_in(text)
    stub = _HEADER.format(name=exercise.name)
    previous = None
    for node in body:
        if node in kept:
            stub += "\n" * _gap(previous, node, lines)
            stub += kept[node].rstrip() + "\n"
            previous = node
    return stub


def first_line(node: ast.stmt) -> int:
    """Counting its decorators."""
    decorators: list[ast.expr] = getattr(node, "decorator_list", [])
    return min([node.lineno, *(decorator.lineno for decorator in decorators)])


def _emptied(function: ast.FunctionDef, lines: list[str]) -> str:
    return "\n".join([*_head(function, lines), f"{_indent(function, lines)}raise NotImplementedError"])


def _before(node: ast.stmt, lines: list[str]) -> str:
    """What stands to its left. Columns count bytes."""
    return lines[first_line(node) - 1].encode()[: node.col_offset].decode()


def _indent(node: ast.FunctionDef | ast.ClassDef, lines: list[str]) -> str:
    """That of its body, which may be tabs or any number of spaces."""
    own = _before(node.body[0], lines)
    return own if own.isspace() else f"{_before(node, lines)}    "


def _emptied_class(cls: ast.ClassDef, lines: list[str]) -> str:
    """Private methods and attributes would hint at the solution."""
    methods = [each for each in cls.body if isinstance(each, ast.FunctionDef)]
    public = [_emptied(each, lines) for each in methods if each.name[0] != "_" or each.name.endswith("__")]
    gap = "\n" if ast.get_docstring(cls) is None else "\n\n"
    return "\n".join(_head(cls, lines)) + gap + ("\n\n".join(public) or f"{_indent(cls, lines)}pass")


def _head(node: ast.FunctionDef | ast.ClassDef, lines: list[str]) -> list[str]:
    """The signature and the docstring."""
    first = node.body[0]
    head = [*lines[node.lineno - 1 : first_line(first) - 1], _before(first, lines)]
    while head[-1].strip()[:1] in ("", "#"):  # A comment here would belong to the solution.
        head.pop()
    if ast.get_docstring(node) is None:
        return head
    docstring = ast.get_source_segment("\n".join(lines), first)
    return [*head, f"{_indent(node, lines)}{docstring}"]


def _names_in(source: str) -> set[str]:
    return {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}


def _supporting(node: ast.stmt, lines: list[str], needed: set[str], exercise: Exercise) -> str | None:
    """An import or alias that the stub needs. Other imports would hint at the solution."""
    text = "\n".join(lines[node.lineno - 1 : node.end_lineno])
    provided = {"__future__", *exercise.spec.given, *(name.split(".")[0] for name in exercise.spec.imports)}
    match node:
        case ast.ImportFrom(module) if str(module).split(".")[0] in provided:
            return text
        case ast.ImportFrom("typing", [ast.alias("*")]):
            return text
        case ast.Import(names) if all(alias.name.split(".")[0] in provided for alias in names):
            return text
        case ast.Import(names) | ast.ImportFrom(_, names):
            node.names = [each for each in names if (each.asname or each.name.split(".")[0]) in needed]
            return ast.unparse(node) if node.names else None
        case ast.Assign([ast.Name(name)]) | ast.AnnAssign(ast.Name(name)) if name in needed:
            return text
    return None


def _gap(previous: ast.stmt | None, node: ast.stmt, lines: list[str]) -> int:
    """Blank lines, as a formatter would leave them."""
    if previous is None:
        return 1
    if any(isinstance(each, ast.FunctionDef | ast.ClassDef) for each in (previous, node)):
        return 2
    was_apart = "" in lines[previous.end_lineno : node.lineno]
    return 1 if was_apart else 0
