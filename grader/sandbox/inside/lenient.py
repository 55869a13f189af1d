"""Reading code that ran in the student's own set-up, or would under a newer Python, as it was meant."""

import ast
import copy
import re
from collections.abc import Iterator

DOTTED_IMPORT = re.compile(r"\bfrom +(?:\.|exercises\.)")


class PlainImports(ast.NodeTransformer):
    """Work that was part of a package, or of a copy of the course, is a plain folder here."""

    def __init__(self, at_top: bool) -> None:
        self.at_top = at_top

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.stmt:
        parts = (node.module or "").split(".")
        if node.level == 1 and self.at_top:
            module = node.module
        elif not node.level and parts[0] == "exercises" and len(parts) > 1:
            module = ".".join(parts[2:])
        else:
            return node
        return ast.copy_location(
            ast.ImportFrom(module, node.names, 0) if module else ast.Import(node.names), node
        )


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
