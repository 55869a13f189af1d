"""Parting the types that students need from the solution that they must not get."""

import ast
import copy
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from grader.authoring.from_file.solution import LineNote, Solution, Unfit, globals_read
from grader.source.bindings import stored
from grader.spec.stub import GIVEN_MARK, first_line
from grader.text import listed

# What a value needs in order to be made, shown and put in a set.
_PART_OF_THE_TYPE = ("__init__", "__post_init__", "__repr__", "__eq__", "__hash__")
_IMPORTS = (ast.Import, ast.ImportFrom)


@dataclass(frozen=True)
class Declarations:
    """The statements that the tasks' annotations need, with the methods that are work taken out."""

    imports: str
    contract_imports: str
    """Those that the contracts need, if they import the classes."""
    body: str
    names: list[str]
    """Those that the body defines."""
    has_classes: bool
    """Then they become a given module. Mere aliases are repeated beside the contracts."""
    reference: str
    """The solution, which imports the given module if there is one."""
    notes: list[LineNote]


def declarations_of(solution: Solution, module: str) -> Declarations:
    """`module` is the name that the given module will have. Raises Unfit."""
    needed, names = _needed(solution)
    for node in needed:
        if isinstance(node, ast.FunctionDef) and node.name in solution.tasks:
            problem = f"students get a class that needs {node.name}, which is a task. Name it _{node.name}."
            raise Unfit(solution.path, [LineNote(node.lineno, problem)])
    defining = [node for node in needed if not _imports_in(node)]
    aliases = [node for node in defining if not isinstance(node, ast.ClassDef | ast.FunctionDef)]
    in_contracts = _names_in_signatures(solution).union(*map(_names_in_type, aliases))
    defined = list(dict.fromkeys(name for node in defining for name in sorted(stored([node]))))
    has_classes = any(isinstance(node, ast.ClassDef) for node in defining)
    reference = solution.text
    if has_classes:
        reference = _with_import(solution, defining, f"from {module} import {', '.join(defined)}")
    return Declarations(
        imports=_imports_for(solution, names),
        contract_imports=_imports_for(solution, in_contracts),
        body=_joined(solution, defining),
        names=defined,
        has_classes=has_classes,
        reference=reference,
        notes=list(_notes(solution, defining)),
    )


def _needed(solution: Solution) -> tuple[list[ast.stmt], set[str]]:
    """The statements, in the file's order, and the names for which they are wanted."""
    names = _names_in_signatures(solution)
    found: list[ast.stmt] = []
    while more := [
        node for node in solution.statements if node not in found and _is_wanted(node, names, found)
    ]:
        found += more
        for node in more:
            names |= _names_needed_by(solution, node)
    return [node for node in solution.statements if node in found], names


def _names_in_signatures(solution: Solution) -> set[str]:
    annotations = [annotation for task in solution.tasks.values() for annotation in _annotations(task)]
    return {name for annotation in annotations for name in _names_in_type(annotation)}


def _is_wanted(node: ast.stmt, names: set[str], found: list[ast.stmt]) -> bool:
    if isinstance(node, ast.ClassDef) and any(
        "dataclass" in ast.unparse(each) for each in node.decorator_list
    ):
        bases = {ast.unparse(base).partition("[")[0] for base in node.bases}
        if bases & {each.name for each in found if isinstance(each, ast.ClassDef)}:
            return True
    return bool(stored([node]) & names)


def _names_needed_by(solution: Solution, node: ast.stmt) -> set[str]:
    if _imports_in(node):
        return set()
    if isinstance(node, ast.ClassDef):
        withheld = _withheld_methods(solution, node)
        node = copy.copy(node)
        node.body = [each for each in node.body if each not in withheld] or [ast.Pass()]
    types = list(_annotations(node))
    if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
        types.append(node.value)
    quoted = {name for each in types for name in _names_in_type(each)}
    return globals_read(node) | (quoted - _functions(solution))


def _functions(solution: Solution) -> set[str]:
    return {node.name for node in solution.statements if isinstance(node, ast.FunctionDef)}


def _annotations(node: ast.stmt) -> Iterator[ast.expr]:
    """Those of a signature, or of a class's fields and methods."""
    if isinstance(node, ast.FunctionDef):
        parameters = [each for each in ast.walk(node.args) if isinstance(each, ast.arg)]
        yield from filter(None, [*(each.annotation for each in parameters), node.returns])
    elif isinstance(node, ast.AnnAssign):
        yield node.annotation
    elif isinstance(node, ast.ClassDef):
        yield from (annotation for member in node.body for annotation in _annotations(member))


def _names_in_type(node: ast.AST) -> set[str]:
    """Those in quotes too."""
    match node:
        case ast.Name(name):
            return {name}
        case ast.Subscript(head) if ast.unparse(head).endswith("Literal"):
            return _names_in_type(head)
        case ast.Constant(str(text)):
            return set(re.findall(r"[^\W\d]\w*", text))
    return {name for child in ast.iter_child_nodes(node) for name in _names_in_type(child)}


def _imports_in(node: ast.stmt) -> list[ast.Import | ast.ImportFrom]:
    """Itself if it is an import. A contract needs those under `if TYPE_CHECKING:` at run time."""
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    body = node.body if isinstance(node, ast.If) and is_for_types else [node]
    return [each for each in body if isinstance(each, _IMPORTS)]


def _is_future(node: ast.stmt) -> bool:
    return isinstance(node, ast.ImportFrom) and node.module == "__future__"


def _imports_for(solution: Solution, names: set[str]) -> str:
    """Any other import could hint at the solution."""
    lines = []
    for node in (copy.copy(each) for top in solution.statements for each in _imports_in(top)):
        is_all_of_typing = isinstance(node, ast.ImportFrom) and ast.unparse(node) == "from typing import *"
        if not _is_future(node) and not is_all_of_typing:
            node.names = [alias for alias in node.names if stored([alias]) & names]
        if node.names:
            lines.append(ast.unparse(node))
    return "\n".join(dict.fromkeys(lines))


def _withheld_methods(solution: Solution, cls: ast.ClassDef) -> list[ast.FunctionDef]:
    """A method may do a task's work. It goes to students only if the author shows that it is theirs."""
    sheet = "\n".join(ast.get_docstring(node) or "" for node in solution.on_the_sheet)
    methods = [each for each in cls.body if isinstance(each, ast.FunctionDef)]
    given = []
    for method in methods:
        is_marked = GIVEN_MARK.search(solution.lines[method.lineno - 1])
        is_on_the_sheet = re.search(rf"\.{method.name}\b", sheet) and method.name not in solution.tasks
        if is_marked or is_on_the_sheet or method.name in _PART_OF_THE_TYPE:
            given.append(method)
    for method in given:  # And those that these call.
        used = {node.attr for node in ast.walk(method) if isinstance(node, ast.Attribute)}
        given += [each for each in methods if each.name in used and each not in given]
    return [method for method in methods if method not in given]


def _joined(solution: Solution, nodes: Iterable[ast.stmt]) -> str:
    text = ""
    previous = None
    for node in nodes:
        if previous:
            is_apart = any(isinstance(each, ast.ClassDef | ast.FunctionDef) for each in (previous, node))
            text += "\n\n\n" if is_apart else "\n"
        text += "\n".join(_as_given(solution, node))
        previous = node
    return text


def _as_given(solution: Solution, node: ast.stmt) -> list[str]:
    withheld = _withheld_methods(solution, node) if isinstance(node, ast.ClassDef) else []
    if not isinstance(node, ast.ClassDef) or not withheld:
        return solution.source_of(node)
    lines = solution.lines[first_line(node) - 1 : first_line(node.body[0]) - 1]
    lines = [line for line in lines if line.strip() and not line.strip().startswith("#")]
    kept = [member for member in node.body if member not in withheld]
    for member in kept:  # A comment between members may be about a method, so it stays behind.
        if isinstance(member, ast.FunctionDef):
            lines.append("")
        lines += solution.source_of(member)
    return lines if kept else [*lines, "    pass"]


def _with_import(solution: Solution, moved: list[ast.stmt], statement: str) -> str:
    """The solution without what has moved, and without the imports that only that needed."""
    replacements = {node: _methods_put_back(solution, node) for node in moved}
    replacements[moved[0]] = [statement, *replacements[moved[0]]]
    without_imports: dict[ast.stmt, list[str]] = {
        node: [] for node in solution.statements if isinstance(node, _IMPORTS)
    }
    words = set(re.findall(r"\w+", _replaced(solution, without_imports | replacements)))
    for node in without_imports:
        if not _is_future(node) and not stored([node]) & (words | {"*"}):
            replacements[node] = []
    return _replaced(solution, replacements)


def _replaced(solution: Solution, replacements: dict[ast.stmt, list[str]]) -> str:
    lines = list(solution.lines)
    for node in sorted(replacements, key=first_line, reverse=True):
        end = node.end_lineno or node.lineno
        while not replacements[node] and end < len(lines) and not lines[end].strip():
            end += 1
        lines[first_line(node) - 1 : end] = replacements[node]
    return "\n".join(lines).rstrip() + "\n"


def _methods_put_back(solution: Solution, node: ast.stmt) -> list[str]:
    """Code that gives a class its withheld methods, in the reference alone."""
    if not isinstance(node, ast.ClassDef) or not (methods := _withheld_methods(solution, node)):
        return []
    holder = f"_{node.name}Methods"
    indent = " " * methods[0].col_offset
    lines = ["", f"class {holder}:", f'{indent}"""Those of {node.name} that students do not get."""']
    for method in methods:
        lines += ["", *solution.source_of(method)]
    lines += ["", ""]
    lines += [f'{node.name}.{method.name} = vars({holder})["{method.name}"]' for method in methods]
    return lines


def _notes(solution: Solution, defining: list[ast.stmt]) -> Iterator[LineNote]:
    for node in defining:
        if isinstance(node, ast.FunctionDef):
            yield LineNote(node.lineno, f"students get {node.name}, since a class of theirs needs it.")
        elif isinstance(node, ast.ClassDef) and (methods := _withheld_methods(solution, node)):
            names = listed([method.name for method in methods])
            yield LineNote(
                node.lineno,
                f"students get {node.name} without {names}, since a method may give a task away. "
                "To hand one over, move it from the reference to the given module.",
            )
