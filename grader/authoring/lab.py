"""Running an exercise's lab on the reference or on a submission. A lab runs unconfined."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from grader.course import Course
from grader.errors import UserError
from grader.grading.grader import Grader
from grader.sandbox.scratch import write_files
from grader.submission.read import read_submission


def run_lab(course: Course, name: str, student: Path | None, arguments: Sequence[str]) -> int:
    exercise = course.exercise(name)
    script = exercise.folder / "lab.py"
    if not script.exists():
        raise UserError(f"The {name} exercise has no lab.")
    attempts = Grader(course).attempts(read_submission(student), name) if student else []
    with tempfile.TemporaryDirectory() as own:
        for attempt in attempts:
            code = {file: text.encode() for file, text in attempt.files.items()}
            write_files(Path(own), code | attempt.data_beside())
        path = [own, course.root / "reference", exercise.folder, course.root / "exercises" / "common"]
        env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path)), "PYTHONSAFEPATH": "1"}
        return subprocess.call([sys.executable, "-B", str(script), *arguments], env=env)
