"""The roll: what a run learnt from the course and the download. With it, `review` needs neither.

It is no format. Where it is missing or cannot be read, the next run writes it afresh.
"""

import contextlib

from msgspec import Struct

from grader.classroom.intake.roster import Roster, Student
from grader.classroom.jobs.logs import as_json
from grader.classroom.jobs.store import DamagedRecord, Store
from grader.classroom.notices import Notice
from grader.classroom.pages.overview import ExerciseOutline
from grader.classroom.register.model import Register, recall_json

ROLL = "roll"


class Roll(Struct, frozen=True):
    students: list[Student]
    outlines: list[ExerciseOutline]
    """By today's spec, which a released mark may not go by."""
    roster: Roster
    book_lines: dict[str, int] = {}
    """By key, where each student's row is in the gradebook."""
    kept: dict[str, dict[str, str]] = {}
    """By key and by exercise, why an earlier result stands in."""
    other_exercises: list[str] = []
    """The rest of the course's."""
    notices: list[Notice] = []
    """Those that no adjustment bears on."""


def remember_roll(store: Store, roll: Roll) -> None:
    store.remember(ROLL, as_json(roll))


def recall_roll(store: Store, register: Register) -> Roll | None:
    """None if the last run was an earlier satgrade's."""
    with contextlib.suppress(DamagedRecord):
        roll = recall_json(store, ROLL, Roll, "")
        has_the_students = roll and [each.key for each in roll.students] == list(register.students)
        if roll and has_the_students and [each.name for each in roll.outlines] == register.exercises:
            return roll
    return None
