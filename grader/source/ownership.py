"""Which top-level statements are each task's own work. A helper may belong to several tasks."""

import ast
import sys
from collections.abc import Collection, Mapping
from typing import NamedTuple

from grader.source.bindings import LONGEST_PARSED, Function, SourceFile, imports
from grader.source.edits.site import is_docstring, is_print
from grader.source.edits.vocabulary import FileWords, Vocabulary
from grader.source.names import Program, Reach
from grader.spec.model import Spec

_TABLE_NODES = 16  # A longer constant is work, such as the clauses of a gate.


class Piece(NamedTuple):
    """A top-level statement of a submission."""

    file: str
    node: ast.stmt


class Ownership:
    def __init__(self, spec: Spec, module: str, files: Mapping[str, str]) -> None:
        self._spec = spec
        self._files = files
        self._program = Program({path: text for path, text in files.items() if len(text) <= LONGEST_PARSED})
        self._definitions = {name: Reach(self._program, module, name).definitions for name in spec.tasks}
        self._words: dict[str, FileWords] = {}
        self.own: dict[str, list[Piece]] = {}
        """What each task reaches without going into another, in the order of the files."""
        self._mentioned: dict[str, list[str]] = {}
        for task in spec.tasks:
            self._follow(module, task)

    def _follow(self, module: str, task: str) -> None:
        others = {node: name for name in self._spec.tasks for _, node in self._definitions[name]}
        for _, node in self._definitions[task]:
            others.pop(node, None)
        reach = Reach(self._program, module, task, others)
        pieces = {self._piece(path, node) for path, node in reach.statements() if node not in others}
        self.own[task] = sorted(pieces, key=lambda each: (each.file, each.node.lineno, each.node.col_offset))
        mentioned = {others[node] for node in reach.stopped_at if node in others}
        self._mentioned[task] = [name for name in self._spec.tasks if name in mentioned]

    def _piece(self, path: str, node: ast.stmt) -> Piece:
        """The node may lie in a top-level `if` or `try`."""
        return Piece(path, self.file(path).top_of[node])

    def file(self, path: str) -> SourceFile:
        return self._program.file(path)

    def callees(self, task: str, spared: Collection[str] = ()) -> list[str]:
        """The tasks that it may call, directly or not, without going into those that are spared."""
        found = [task]
        for caller in found:
            found += [name for name in self._mentioned[caller] if name not in found and name not in spared]
        return found[1:]

    def reached(self, task: str, spared: Collection[str] = ()) -> list[Piece]:
        """Its own, and those of its callees."""
        tasks = [task, *self.callees(task, spared)]
        return list(dict.fromkeys(piece for name in tasks for piece in self.own[name]))

    def sharers(self, tasks: Collection[str]) -> list[str]:
        """The tasks, and those in whose own work an edit could change how one of them is marked."""
        found = list(tasks)
        for task in found:
            reached = set(self.reached(task))
            found += [
                name for name, own in self.own.items() if name not in found and reached.intersection(own)
            ]
        return found

    def has_work(self, task: str) -> bool:
        """False if it only gives a constant, an argument or another task's answer."""
        return any(_works(node, self._spec.tasks) for _, node in self._definitions[task])

    def vocabulary(self, task: str, piece: Piece) -> Vocabulary:
        """An edit may not hand the task over to another, unless `uses` lets it."""
        if piece.file not in self._words:
            file = self.file(piece.file)
            self._words[piece.file] = FileWords(file, self._library_names(file))
        uses = self._spec.used_by(task)
        barred = self._spec.tasks.keys() - {task, *uses}
        return self._words[piece.file].of(piece.node, task, uses, barred)

    def files_with(self, edited: Mapping[Piece, ast.stmt]) -> dict[str, str]:
        """The submission as text, with other statements in the place of some. Comments are lost."""
        files = dict(self._files)
        for path in {piece.file for piece in edited}:
            body = [edited.get(Piece(path, node), node) for node in self.file(path).body]
            files[path] = ast.unparse(ast.Module(body, []))
        return files

    def _library_names(self, file: SourceFile) -> set[str]:
        """The names that it imports from the standard library or an installed package. `*` may be one."""
        libraries = sys.stdlib_module_names.union(name.partition(".")[0] for name in self._spec.imports)
        found = set()
        for node in file.top_of:
            for name, module in imports(node, file.path):
                if module.partition(".")[0] in libraries:
                    found.add(name)
        return found


def _works(definition: ast.stmt, tasks: Collection[str]) -> bool:
    functions = [node for node in ast.walk(definition) if isinstance(node, Function | ast.Lambda)]
    if not functions:  # It is another name for something.
        return True
    for function in functions:
        body = function.body if isinstance(function.body, list) else [function.body]
        if not all(_is_idle(node, function.args.vararg, tasks) for node in body):
            return True
    return False


def _is_idle(node: ast.AST, rest: ast.arg | None, tasks: Collection[str]) -> bool:
    """Whether it only passes constants and names along, perhaps through tasks. `rest` is `*args`."""
    if is_docstring(node) or isinstance(node, ast.Raise):
        return True
    match node:
        case ast.Expr(ast.Call(args=arguments)) if is_print(node):
            return all(_is_idle(each, rest, tasks) for each in arguments)
        case ast.Call(ast.Name(name), arguments, []) if name in tasks:
            return all(_is_idle(each, rest, tasks) for each in arguments)
        case ast.Constant() | ast.Name() | ast.Pass() | ast.Load() | ast.UnaryOp(_, ast.Constant()):
            return True
        case ast.Subscript(ast.Name(name)):
            return rest is not None and name == rest.arg
        case ast.List() | ast.Tuple() | ast.Set() | ast.Dict() if len(list(ast.walk(node))) > _TABLE_NODES:
            return False
        case ast.Return() | ast.Expr() | ast.Assign() | ast.List() | ast.Tuple() | ast.Set() | ast.Dict():
            return all(_is_idle(each, rest, tasks) for each in ast.iter_child_nodes(node))
    return False
