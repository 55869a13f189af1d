"""What the instructor should look at before they rely on a student's total."""

from collections.abc import Iterator, Sequence

from grader.classroom.notices import Notice, Topic
from grader.classroom.register.model import Registered
from grader.classroom.term.totals import TermTotal, WeekMark, days_charged
from grader.classroom.term.weeks import Week
from grader.result import rounded
from grader.text import counted, listed

Doubt = tuple[Topic, str]


def doubts_about(total: TermTotal, weeks: Sequence[Week]) -> Iterator[Doubt]:
    person = total.person
    absent_from = [week.title for place, week in enumerate(weeks) if place not in person.rows]
    if person.doubt:
        yield Topic.UNTOLD, person.doubt
    elif absent_from:
        yield (
            Topic.NOT_IN_CLASS,
            f"Nobody in {listed(absent_from)} was found to be them, so that counts as missing.",
        )
    if names := person.other_names:
        yield Topic.NOTES, f"They were taken to be {listed(names)} too, who has the same id."
    for place, row in sorted(person.rows.items()):
        yield from _about_week(row, total.marks[place], weeks[place].title)
    if total.awaits:
        yield (
            Topic.AWAITED,
            f"They have no total until then. The other marks come to {rounded(total.so_far)}.",
        )


def _about_week(row: Registered, mark: WeekMark, title: str) -> Iterator[Doubt]:
    for entry in row.entries.values():
        own = entry.mark
        if not own.recorded and not own.is_absent:
            yield Topic.AWAITED, f"{title} is {own.status}. {own.note}".strip()
        late = entry.basis.late
        if late is None or not mark.free_days or not days_charged(entry):
            continue
        if late.assumed:
            days = counted(late.days, "day")
            yield Topic.ASSUMED_LATE, f"{title} was taken to be {days} late, as Canvas does not say how late."
        if entry.basis.is_policy_guessed and mark.free_days < late.days:
            yield Topic.NOTES, f"{title} has no record of its late policy, so a day's cost is from its marks."
    if row.identity.excused_on_platform and mark.state != "excused":
        yield (
            Topic.LEFT_OPEN,
            f"The gradebook has them excused from {title}, but the adjustments have no `EX`.",
        )


def _has_the_same_work(one: Week, other: Week) -> bool:
    students = other.register.students
    if one.assignment != other.assignment or one.register.students.keys() != students.keys():
        return False
    uploads = [
        (each.identity.upload, students[key].identity.upload) for key, each in one.register.students.items()
    ]
    return all(first == second for first, second in uploads) and any(first for first, _ in uploads)


def on_weeks(weeks: Sequence[Week], totals: Sequence[TermTotal]) -> Iterator[Notice]:
    for place, week in enumerate(weeks):
        yield from week.notices
        own = [total for total in totals if place in total.person.rows]
        if len(weeks) > 1 and all(len(total.person.rows) == 1 for total in own):
            reason = "None of its students is in another of these classes. Is it of another course or year?"
            yield Notice(Topic.UNSHARED, week.title, reason)
        for earlier in weeks[:place]:
            if _has_the_same_work(earlier, week):
                reason = (
                    f"Everyone's work is the same as in {earlier.title}. Is it one assignment, graded twice?"
                )
                yield Notice(Topic.NOTES, week.title, reason)
        if not week.register.due and any(total.marks[place].free_days for total in own):
            reason = (
                "It has no record of a deadline, so free days were spent in the order that you named it in."
            )
            yield Notice(Topic.NOTES, week.title, reason)
