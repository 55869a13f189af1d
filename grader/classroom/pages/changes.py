"""changes.csv: the marks that moved since the last run, and those in the gradebook that would be replaced."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.records import number
from grader.classroom.gradebook.table import as_text, parse_table, title, to_csv
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Change, Notice, Topic
from grader.classroom.pages.spreadsheet import COLUMNS, DAYS_LATE, mark_cells, marks_row, task_column
from grader.errors import UserError

_PARTS = ("adjustments", "lateness", "override")


class Earlier(NamedTuple):
    """The last run's rows of marks.csv."""

    by_page: Mapping[tuple[str, str], dict[str, str]]
    by_label: Mapping[tuple[str, str], dict[str, str]]
    notices: Sequence[Notice] = ()


def read_marks(store: Store) -> list[dict[str, str]]:
    """The rows of marks.csv, however it was saved since. Raises UserError or FileNotFoundError."""
    path = store.folder / "marks.csv"
    wanted = "the columns that satgrade writes"
    table = parse_table(path.read_bytes(), str(path), lambda titles, _: set(COLUMNS) <= set(titles), wanted)
    ours = (*COLUMNS, title(DAYS_LATE))
    titles = [title(cell).replace(" ", "_") if title(cell) in ours else cell for cell in table.header]
    rows = [dict(zip(titles, map(str.strip, row.cells), strict=False)) for row in table.rows]
    if len(titles) == len(COLUMNS):  # The first release had no column for each task.
        for row in rows:
            row |= _stored_tasks(store, row)
    return rows


def key_in(row: Mapping[str, str]) -> str:
    """The key of the student whose row of marks.csv that is."""
    return row["feedback"].rpartition("/")[2].removesuffix(".html")


def earlier_marks(store: Store) -> Earlier:
    """Read before grading, which replaces the results."""
    try:
        rows = read_marks(store)
    except FileNotFoundError:
        return Earlier({}, {})
    except UserError:
        reason = "The last run's could not be read, so changes.csv lacks the marks that moved since."
        return Earlier({}, {}, [Notice(Topic.NOTES, "marks.csv", reason)])
    return _indexed(rows)


def as_earlier(marks: Iterable[tuple[Student, Sequence[Mark]]]) -> Earlier:
    return _indexed([marks_row(student, mark) for student, own in marks for mark in own])


def _indexed(rows: Sequence[dict[str, str]]) -> Earlier:
    return Earlier(
        {(row.get("feedback", ""), row.get("exercise", "")): row for row in rows},
        {(row.get("student", ""), row.get("exercise", "")): row for row in rows},
    )


def _stored_tasks(store: Store, row: Mapping[str, str]) -> dict[str, str]:
    """The cells that a row would have had for its tasks."""
    record = store.load(key_in(row))
    if record is None:
        return {}
    cells: dict[str, str] = {}
    for result in record.exercises:
        if result.name == row["exercise"]:
            cells |= {task_column(task.name): task.shown for task in result.tasks if task.marks is not None}
    return cells


def moved(earlier: Earlier, marks: Iterable[tuple[Student, Sequence[Mark]]]) -> Iterator[Change]:
    for student, own in marks:
        for mark in own:
            new = marks_row(student, mark)
            old = earlier.by_page.get((new["feedback"], mark.exercise))
            old = old or earlier.by_label.get((new["student"], mark.exercise))
            if old is None or _same(_shown(old), _shown(new)):
                continue
            parts = parts_that_moved(old, mark)
            yield Change(student.label, mark.exercise, _shown(old), _shown(new), parts, "last run")


def parts_that_moved(old: Mapping[str, str], mark: Mark) -> str:
    """Such as `lateness: none to -1`. `old` has the earlier mark's cells in marks.csv."""
    new = mark_cells(mark)
    columns = [*(task_column(task) for task, _ in mark.tasks), *_PARTS]
    return "; ".join(
        f"{column}: {old.get(column) or 'none'} to {new[column] or 'none'}"
        for column in columns
        if not _same(old.get(column, ""), new[column])
    )


def changes_csv(changes: Iterable[Change]) -> bytes:
    rows = [[as_text(cell) for cell in change] for change in changes]
    return to_csv([Change._fields, *rows])


def _shown(row: Mapping[str, str]) -> str:
    return "EX" if row.get("status") == "excused" else row.get("score", "")


def _same(one: str, other: str) -> bool:
    """A spreadsheet may have saved 2.5 as 2,50."""
    return one == other or (number(one) is not None and number(one) == number(other))
