"""A mark that is given by hand is for one version of the work. On another, it is listed until confirmed."""

from collections.abc import Collection, Sequence

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.jobs.ledger import GivenMark, History, Ledger
from grader.classroom.jobs.plan import Work
from grader.classroom.notices import Notice, Topic


def enter_work(
    ledger: Ledger,
    works: Sequence[Work],
    exercises: Sequence[str],
    assigned: Assigned,
    standing: Collection[tuple[str, str]],
) -> list[Notice]:
    """Enter this download's work and the marks given by hand. Returns those given to other work.

    `standing` has the released marks, by key and exercise. Those stay with the work that they were for.
    """
    notices = []
    for work in works:
        student = work.student
        for exercise in exercises:
            history = ledger.history(student, exercise)
            before = history.versions[-1] if history.versions else None
            history.see(work.digests(exercise), work.author(exercise))
            if before and (student.key, exercise) in standing:
                history.return_to(before)
            latest = history.versions[-1]
            # Whoever typed a mark since the last run was looking at that run's work.
            seen = before or latest
            rows = assigned.get((student.key, exercise), [])
            for row in _unconfirmed(history, rows, seen.code, latest.code):
                notices.append(on_unconfirmed(row, student.label, exercise, latest.code))
    return notices


def on_unconfirmed(row: Adjustment, label: str, exercise: str, code: str) -> Notice:
    what = "mark" if row.gives_marks else "comment"
    reason = (
        f"Their work on {exercise} has changed since the {what} on {row.place} was given. It still "
        f"counts. Change it, or keep it by typing {code} in a column called `confirmed`."
    )
    return Notice(Topic.UNCONFIRMED, label, reason)


def for_earlier_work(history: History, rows: Sequence[Adjustment]) -> list[Adjustment]:
    """The rows that a run over the same download would list. Nothing is entered."""
    copy = History(history.versions, list(history.given))
    return _unconfirmed(copy, rows, history.latest_code, history.latest_code)


def _unconfirmed(history: History, rows: Sequence[Adjustment], seen: str, latest: str) -> list[Adjustment]:
    """`seen` and `latest` are the codes of versions."""
    rows = [row for row in rows if row.is_for_one_version]
    earlier = {(each.task, each.value): each.work for each in history.given}
    # A mark is forgotten only when another takes its place, and not when its file is left out of a run.
    tasks = {row.task for row in rows}
    history.given = [each for each in history.given if each.task not in tasks]
    unconfirmed = []
    for row in rows:
        # A change of the rubric is made without looking at anyone's work.
        amount = f"rubric {row.rubric}" if row.rubric and row.marker else f"{row.marks} {row.override}"
        value = f"{amount} {row.at}".strip()
        work = latest if latest in row.confirmations else earlier.get((row.task, value), seen)
        history.given.append(GivenMark(row.task, value, work))
        if work != latest:
            unconfirmed.append(row)
    return unconfirmed
