"""What to see to on the platform before the marks are imported."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.moodle import is_draft
from grader.classroom.gradebook.records import Gradebook, Person
from grader.classroom.gradebook.times import lacks_due_date
from grader.classroom.intake.roster import Student, sharing_files
from grader.classroom.notices import Notice, Topic
from grader.text import listed

_DRAFT = "Moodle has their work as a draft, which they have not submitted. It was marked as it is."
_NO_DUE_DATE = (
    "Their Due date in the worksheet is empty, so an override may have lifted their deadline. They were "
    "charged for lateness by the spec's. Fill in `extension` to change that, or put 0 there to confirm it."
)
_DIFFERENT = (
    "They are a group, and their marks differ. Turn on 'Assign grades to each student individually' in "
    "the assignment's settings, or Canvas will give them all one member's mark."
)


def on_worksheet(
    book: Gradebook, rows: Mapping[str, Person], marks: Sequence[tuple[Student, Sequence[Mark]]]
) -> Iterator[Notice]:
    for student, own in marks:
        person = rows.get(student.key)
        if person is None or student.absent:
            continue
        if is_draft(book, person):
            yield Notice(Topic.ON_PLATFORM, student.label, _DRAFT)
        kinds = {line.kind for mark in own for line in mark.lines}
        if "Late" in kinds and "Extension" not in kinds and lacks_due_date(book, person):
            yield Notice(Topic.ASSUMED_LATE, student.label, _NO_DUE_DATE)


def on_canvas_groups(marks: Sequence[tuple[Student, Sequence[Mark]]]) -> Iterator[Notice]:
    """Canvas gives one member's mark to all, even to one who is excused or has no mark yet."""
    totals = {student.key: [mark.shown for mark in own] for student, own in marks}
    students = [student for student, _ in marks]
    named: dict[str, list[Student]] = defaultdict(list)
    for student in students:
        for group in student.member_of:
            named[group].append(student)
    told: list[set[str]] = []
    for members in (*named.values(), *sharing_files(students)):
        keys = {member.key for member in members}
        agree = all(totals[key] == totals[members[0].key] for key in keys)
        if agree or any(keys <= each for each in told):
            continue
        told.append(keys)
        subject = listed([member.label for member in members])
        if group := members[0].group:
            subject = f"{group} ({subject})"
        yield Notice(Topic.ON_PLATFORM, subject, _DIFFERENT)
