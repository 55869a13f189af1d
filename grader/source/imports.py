"""What a student's file imports."""

import ast
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.sandbox.inside.lenient import absolute
from grader.sandbox.inside.salvage import parse_statements
from grader.source.bindings import LONGEST_PARSED
from grader.spec.code import imported_names

_MOST = 200


class Import(NamedTuple):
    module: str
    members: tuple[str, ...] = ()
    """The names after `from MODULE import`, any of which may be a module too."""

    def names(self) -> list[str]:
        """All that it might load: the module, the packages around it, and the members."""
        parts = self.module.split(".")[:20]
        packages = [".".join(parts[:length]) for length in range(1, len(parts) + 1)]
        return packages + [f"{self.module}.{member}" for member in self.members]


@lru_cache(maxsize=8)
def imports_in(text: str, file: str) -> tuple[Import, ...]:
    """Wherever they stand, and none of them relative. The end of a very long file is read by pattern."""
    if "import" not in text:
        return ()
    found: list[Import] = []
    for statement in parse_statements(text[:LONGEST_PARSED], file):
        if isinstance(statement, ast.stmt):
            found += imports_under(statement, file)
    found += [Import(name.lstrip(".")) for name in sorted(imported_names(text[LONGEST_PARSED:]))]
    usable = [each for each in found if re.fullmatch(r"\w+(\.\w+){0,19}", each.module)]
    return tuple(dict.fromkeys(usable))[:_MOST]


def imports_under(tree: ast.AST, file: str) -> Iterator[Import]:
    for node in ast.walk(tree):
        match node:
            case ast.Import(aliases):
                yield from (Import(alias.name) for alias in aliases)
            case ast.ImportFrom(_, aliases):
                members = tuple(alias.name for alias in aliases[:_MOST] if alias.name != "*")
                if module := absolute(node, file):
                    yield Import(module, members)
                else:
                    yield from map(Import, members)
            case ast.Call(function, [ast.Constant(str(name)), *_]):
                called = getattr(function, "id", getattr(function, "attr", ""))
                if called in ("__import__", "import_module"):
                    yield Import(name.lstrip("."))


def loadable(text: str, file: str) -> list[str]:
    """The dotted name of every module that the file might load."""
    return list(dict.fromkeys(name for each in imports_in(text, file) for name in each.names()))


def files_of(module: str) -> tuple[str, str]:
    """Where a module may be. As in Python, the package comes first."""
    base = module.replace(".", "/")
    return f"{base}/__init__.py", f"{base}.py"


def module_of(file: str) -> str:
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
