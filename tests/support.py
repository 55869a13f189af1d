"""What several test files share."""

import io
import re
import textwrap
import zipfile
from dataclasses import dataclass
from pathlib import Path

from grader.authoring.new import lay_out
from grader.course import Course
from grader.grading.grader import Grader
from grader.spec.sheet import current_sheet
from grader.submission.read import Submission

ROOT = Path(__file__).parents[1]
SAT = (ROOT / "reference" / "sat.py").read_text()
# Goes after the toy's solution. `spin` uses CPU time.
SPIN = """
import time
good = modes
def spin(seconds):
    until = time.process_time() + seconds
    while time.process_time() < until: pass
"""


@dataclass
class Toy:
    """The exercise that `satgrade new` lays out: `tally` for 4 marks, and `modes`, which uses it, for 6."""

    root: Path

    @classmethod
    def create(cls, root, partial=True, slip=False):
        lay_out(root, "stats")
        toy = cls(root)
        text = re.sub(r"seed: \d+", "seed: 7\nlimits: {seconds: 0.5, memory_mb: 128}", toy.spec.read_text())
        toy.spec.write_text(text if slip else text.replace("slip: 0.75\n", ""))
        toy.exercise().sheet.write_text(current_sheet(toy.exercise()))
        if not partial:
            toy.edit("spec.yaml", "partial: 0.9\n", "")
        return toy

    @property
    def spec(self):
        return self.root / "specs/stats/spec.yaml"

    @property
    def solution(self):
        return (self.root / "reference/stats.py").read_text()

    def exercise(self):
        return Course(self.root).exercise("stats")

    def edit(self, file, old, new, count=1):
        path = self.root / ("" if "/" in file else "specs/stats") / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new, count))

    def grade(self, source, **others):
        files = {"stats.py": source, **{f"{name}.py": text for name, text in others.items()}}
        return self.grade_from(Submission("someone", {name: text.encode() for name, text in files.items()}))

    def grade_from(self, submission):
        with Grader(Course(self.root)) as grader:
            return grader.grade(submission).exercises[0]

    def changed(self, source):
        """Grade the solution with more code after it."""
        return self.grade(self.solution + textwrap.dedent(source))


def sat_with(source):
    return {"sat.py": SAT + textwrap.dedent(source)}


def task(result, name):
    return next(each for each in result.tasks if each.name == name)


def failure(result, name):
    """The task's failed check with the shortest call."""
    return min((c for c in task(result, name).checks if not c.passed), key=lambda c: len(c.call or ""))


def statuses(result):
    return {each.name: each.status for each in result.tasks if each.status != "passed"}


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.DOTALL | re.MULTILINE
    )


def zip_of(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return buffer.getvalue()
