"""Laying out a small working exercise for an instructor to edit."""

import keyword
import random
import re
import sys
from pathlib import Path

from grader.course import Course
from grader.errors import UserError
from grader.files import write_whole
from grader.spec.schema import schema_text
from grader.spec.sheet import current_sheet
from grader.spec.stub import make_stub

_TEMPLATES = Path(__file__).with_name("new_files")
_TAKEN = {"common", "grader", "lab", "labkit", "reference", "specs", *sys.stdlib_module_names}


def lay_out(root: Path, name: str) -> list[Path]:
    """Returns the files written. Nothing that exists is overwritten."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,50}", name) or keyword.iskeyword(name):
        raise UserError(f"'{name}' cannot name a Python module. Use letters, digits and _, a letter first.")
    if name in _TAKEN:
        raise UserError(f"'{name}' is already the name of a module that students or the grader need.")
    for other in Course(root).names():
        if other != name and other.lower() == name.lower():
            raise UserError(f"There is an exercise '{other}', and some disks cannot tell it from '{name}'.")
    elsewhere = {"README.md": f"exercises/{name}/README.md", "reference.py": f"reference/{name}.py"}
    for path in (root / "specs" / name, root / "exercises" / name, root / elsewhere["reference.py"]):
        if path.exists():
            raise UserError(f"{path} exists already.")
    written = []
    seed = str(random.randrange(10**5, 10**6))
    for template in sorted(_TEMPLATES.glob("*.txt")):
        text = template.read_text(encoding="utf-8").replace("{name}", name).replace("{seed}", seed)
        written.append(root / elsewhere.get(template.stem, f"specs/{name}/{template.stem}"))
        write_whole(written[-1], text.encode())
    exercise = Course(root).exercise(name)
    write_whole(exercise.stub, make_stub(exercise).encode())
    if sheet := current_sheet(exercise):
        write_whole(exercise.sheet, sheet.encode())
    if not (schema := root / "specs" / "spec.schema.json").exists():
        write_whole(schema, schema_text().encode())
    return [*written, exercise.stub]
