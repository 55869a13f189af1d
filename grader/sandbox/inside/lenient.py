"""Reading code that ran in the student's own set-up, or would under a newer Python, as it was meant."""

import ast
import copy
import re
from collections.abc import Iterator

RELATIVE_IMPORT = re.compile(r"\bfrom *\.")


class PlainImports(ast.NodeTransformer):
    """Work that was part of a package is a plain folder here, so no import is relative."""

    def __init__(self, file: str) -> None:
        self.file = file

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt:
        module = absolute(node, self.file)
        plain = ast.ImportFrom(module, node.names, 0) if module else ast.Import(node.names)
        return ast.copy_location(plain, node)


def absolute(node: ast.ImportFrom, file: str) -> str:
    """The module that a file imports from. Every package above the graded file's folder is that folder."""
    package = file.split("/")[: -node.level] if node.level else []
    return ".".join(filter(None, [*package, node.module]))


def one_by_one(node: ast.stmt) -> Iterator[ast.stmt]:
    """An import for each name, so that a bad one does not take the others with it."""
    if not isinstance(node, ast.Import | ast.ImportFrom):
        yield node
        return
    for alias in node.names:
        single = copy.copy(node)
        single.names = [alias]
        yield single


def has_idle_annotations(node: ast.stmt) -> bool:
    """A function's annotations are only for show, unless a dataclass in it reads them."""
    return isinstance(node, ast.FunctionDef) and ast.ClassDef not in map(type, ast.walk(node))
