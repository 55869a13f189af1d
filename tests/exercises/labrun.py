"""Running a lab as a student does, and the examples of a sheet."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def run_lab(name, folder, *args, edit=None, stub=False):
    """Run it in `folder` on the reference, on the reference with `edit` appended, or on the stub."""
    source = ROOT / (f"exercises/{name}" if stub else "reference") / f"{name}.py"
    (folder / f"{name}.py").write_text(source.read_text("utf-8") + "\n" + (edit or ""), "utf-8")
    path = [folder, ROOT / "exercises" / name, ROOT / "exercises" / "common"]
    return subprocess.run(
        [sys.executable, "-BP", ROOT / "exercises" / name / "lab.py", *map(str, args)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))},
        capture_output=True,
        text=True,
        timeout=120,
    )


def rows(output):
    """The cells of each line of the tables."""
    return [re.split(r" {2,}", line.strip()) for line in output.splitlines()]


def is_png(path):
    return path.read_bytes().startswith(b"\x89PNG")


def run_sheet(name, module):
    """The numbers of failed and of attempted examples."""
    text = (ROOT / "exercises" / name / "README.md").read_text("utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, dict(vars(module)), name, name, 0)
    return doctest.DocTestRunner().run(test)
