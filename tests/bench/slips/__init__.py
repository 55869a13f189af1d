"""Model-written slips, as data for a benchmark: each is one small edit from a solution with full marks.

`solutions/` holds the solutions, as EXERCISE_STYLE.py, and each module here lists one exercise's slips.
They imitate students' mistakes, and none comes from a real submission. Each loses a case in its task.
"""

from difflib import SequenceMatcher
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

EXERCISES = ("sat", "horn", "encoders", "pce")
SOLUTIONS = Path(__file__).parent / "solutions"


class Slip(NamedTuple):
    """`right` occurs once in the solution, and `wrong` takes its place.

    `task` is the first task, in the spec's order, that then loses a case.
    """

    solution: str
    task: str
    right: str
    wrong: str

    @property
    def exercise(self) -> str:
        return self.solution.partition("_")[0]

    def correct_source(self) -> str:
        """The text of the solution, without the slip."""
        return (SOLUTIONS / f"{self.solution}.py").read_text(encoding="utf-8")

    def source(self) -> str:
        """The text of the faulty file."""
        correct = self.correct_source()
        if (count := correct.count(self.right)) != 1:
            raise ValueError(f"{self.right!r} occurs {count} times in {self.solution}.py, not once.")
        return correct.replace(self.right, self.wrong)

    def faulty_lines(self) -> set[int]:
        """The lines of the faulty file, counted from 1, that an examiner would accept as the place.

        They are the changed or added lines, or the lines on either side of something missing.
        """
        correct, faulty = self.correct_source().splitlines(), self.source().splitlines()
        lines: set[int] = set()
        for kind, _, _, start, end in SequenceMatcher(None, correct, faulty, autojunk=False).get_opcodes():
            if kind == "delete":
                lines.update(line for line in (start, start + 1) if 1 <= line <= len(faulty))
            elif kind != "equal":
                lines.update(range(start + 1, end + 1))
        return lines


def every_slip() -> list[Slip]:
    """All the slips: exercise by exercise, and within each as its module lists them."""
    # The modules import Slip from here, so they are loaded late.
    return [slip for name in EXERCISES for slip in import_module(f"{__name__}.{name}").SLIPS]
