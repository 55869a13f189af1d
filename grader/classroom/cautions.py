"""Notes on a run as a whole, where something may not be as the instructor meant it."""

import os
import stat
from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.intake.roster import Student
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.overview import ExerciseSummary
from grader.course import Exercise
from grader.sandbox.process import weaknesses
from grader.text import counted


def on_maxima(summaries: Sequence[ExerciseSummary]) -> Iterator[Notice]:
    for summary in summaries:
        if len({row.mark.most for row in summary.rows if row.mark.score is not None}) > 1:
            reason = (
                "Not all marks are out of the same. For marks that everyone gets, use the spec's `manual`."
            )
            yield Notice(Topic.NOTES, summary.exercise.name, reason)


def on_lateness(
    students: Sequence[Student], exercises: Sequence[Exercise], assigned: Assigned, layout: str
) -> Iterator[Notice]:
    """A policy that cannot be applied does not pass in silence."""
    students = [student for student in students if not student.absent]
    flagged = len([student for student in students if student.late])
    for exercise in exercises:
        policy = exercise.spec.late
        timed = 0
        for student in students:
            rows = assigned.get((student.key, exercise.name), [])
            if student.submitted or any(row.submitted for row in rows):
                timed += 1
        if policy is None and flagged:
            reason = (
                f"{counted(flagged, 'submission')} came in late, at no cost, as the spec has no late policy."
            )
        elif policy and not policy.due and timed:
            reason = "The spec's late policy has no `due`, so the times of submissions were not used."
        elif policy and policy.due and layout != "canvas" and timed < len(students):
            unknown = counted(len(students) - timed, "submission")
            reason = f"No time is known for {unknown}, so the late policy took nothing from them."
        else:
            continue
        yield Notice(Topic.NOTES, exercise.name, reason)


def on_safety(isolations: set[str], submissions: Path, scheduler: str | None) -> Iterator[Notice]:
    for isolation in sorted(isolations - {"none"}):
        if weakness := weaknesses(isolation):
            yield Notice(Topic.NOTES, isolation, weakness)
    layers = [isolation.split("+") for isolation in isolations]
    exposed = any("user" in each and "landlock" not in each for each in layers)
    if exposed and not scheduler and _open_to_all(submissions):
        reason = "Any user can read it, so students' code could too. Close it with `chmod go-rwx`."
        yield Notice(Topic.NOTES, str(submissions), reason)


def _open_to_all(path: Path) -> bool:
    path = path.resolve()
    if not os.stat(path).st_mode & stat.S_IROTH:
        return False
    return all(os.stat(parent).st_mode & stat.S_IXOTH for parent in path.parents)
