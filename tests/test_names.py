"""Each word names one thing."""

import ast
import re
from collections import defaultdict

from tests.support import ROOT


def type_names(source):
    """The classes, and the aliases, which are the top-level names in CapWords."""
    for node in ast.parse(source).body:
        if isinstance(node, ast.ClassDef):
            yield node.name.lstrip("_")
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                if isinstance(target, ast.Name) and re.fullmatch(r"_?[A-Z][a-z]\w*", target.id):
                    yield target.id.lstrip("_")


def test_classes_and_aliases_are_found_but_not_constants_or_type_variables():
    source = "class _A: pass\nRow = list[str]\nJob: TypeAlias = int\nMOST = 3\nT = TypeVar('T')"
    assert list(type_names(source)) == ["A", "Row", "Job"]


def test_no_two_types_in_the_engine_share_a_name():
    homes = defaultdict(list)
    for path in sorted((ROOT / "grader").rglob("*.py")):
        for name in type_names(path.read_text(encoding="utf-8")):
            homes[name].append(path.relative_to(ROOT).as_posix())
    shared = {name: paths for name, paths in homes.items() if len(paths) > 1}
    assert not shared
