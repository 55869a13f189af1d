"""Running a handout as a student does."""

import os
import re
import subprocess
import sys
from importlib import metadata


def check_py(home, *words, python=(sys.executable,), env=None, typed="", timeout=300):
    """It keeps its bytecode, as on a laptop, whatever this machine's settings are."""
    return subprocess.run(
        [*python, "check.py", *map(str, words)],
        cwd=home,
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | (env or {}),
        input=typed,
        capture_output=True,
        text=True,
        timeout=timeout,
    )


def python_with(folder, packages, without=None):
    """Options for `check_py`: a Python that has only these packages, less the files that match `without`."""
    folder.mkdir()
    for package in map(metadata.distribution, packages):
        for file in package.files:
            if ".." not in file.parts and not (without and re.search(without, file.as_posix())):
                (folder / file).parent.mkdir(parents=True, exist_ok=True)
                if not (folder / file).is_symlink():
                    (folder / file).symlink_to(package.locate_file(file))
    return {"python": (sys.executable, "-S"), "env": {"PYTHONPATH": str(folder), "PIP_NO_INDEX": "1"}}
