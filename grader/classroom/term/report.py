"""`satgrade term`: term.csv, its page, and the list of doubts."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.classroom.gradebook.table import as_text, to_csv
from grader.classroom.intake.roster import Student, labelled
from grader.classroom.jobs.store import private_files
from grader.classroom.notices import Notice, by_topic
from grader.classroom.pages.html import sortable_page
from grader.classroom.pages.spreadsheet import problems_csv
from grader.classroom.term.doubts import doubts_about, on_weeks
from grader.classroom.term.people import Attendee, attendees
from grader.classroom.term.totals import TermTotal, total_of
from grader.classroom.term.weeks import Week, on_courses, read_weeks
from grader.errors import UserError
from grader.files import write_whole
from grader.result import rounded
from grader.text import counted

TABLE = "term.csv"
PAGE = "term.html"
PROBLEMS = "term-problems.csv"
_BEFORE = ("student", "id")
_AFTER = ("total", "max", "percent", "late_days", "late_days_left", "dropped", "note")
_IDS = ("student number", "login", "email address", "Canvas id", "Brightspace id")


class TermRow(NamedTuple):
    label: str
    id: str
    total: TermTotal
    note: str


@dataclass(frozen=True)
class TermRun:
    weeks: list[Week]
    rows: list[TermRow]
    notices: list[Notice]
    late_days: int
    drop: int

    @property
    def complete(self) -> bool:
        return not any(notice.topic.withholds_mark for notice in self.notices)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A term's records all stay in use, and Python's collector would go through them again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collecting()
def add_up_term(folders: Sequence[Path], out: Path, late_days: int = 0, drop: int = 0) -> TermRun:
    if out.exists() and not out.is_dir():
        raise UserError(f"{out} is a file. The term's files need a folder.")
    # A pattern such as marks/* takes in the term's own folder, the second time.
    classes = [each for each in folders if each.resolve() != out.resolve() or (each / "marks.csv").exists()]
    weeks = read_weeks(classes or folders, _BEFORE + _AFTER)
    if drop >= len(weeks):
        raise UserError(f"--drop {drop} would leave nothing of {counted(len(weeks), 'assignment')}.")
    rows = []
    notices = []
    for student, person in _in_order(attendees(weeks)):
        total = total_of(person, weeks, late_days, drop)
        doubts = list(dict.fromkeys(doubts_about(total, weeks)))
        notices += [Notice(topic, student.label, reason) for topic, reason in doubts]
        rows.append(TermRow(student.label, student.id, total, " ".join(reason for _, reason in doubts)))
    notices += on_weeks(weeks, [row.total for row in rows])
    notices += on_courses(weeks)
    term = TermRun(weeks, rows, notices, late_days, drop)
    with private_files():
        write_whole(out / PROBLEMS, problems_csv(notices))
        write_whole(out / PAGE, sortable_page("term.html", term=term, topics=by_topic(notices)))
        write_whole(out / TABLE, _table(term))
    return term


def _in_order(people: Sequence[Attendee]) -> list[tuple[Student, Attendee]]:
    """Each under a label that no other has."""
    by_key: dict[str, Attendee] = {}
    students = []
    for number, person in enumerate(people):
        identity = person.identity
        lasting = next((identity.lasting[kind] for kind in _IDS if kind in identity.lasting), "")
        key = f"row {number + 1}"
        by_key[key] = person
        students.append(Student(identity.name, (), lasting, origin=identity.id, stored_key=key))
    return [(student, by_key[student.key]) for student in labelled(students)]


def _table(term: TermRun) -> bytes:
    titles = [week.title for week in term.weeks]
    lines = [[*_BEFORE, *map(as_text, titles), *_AFTER]]
    for row in term.rows:
        total = row.total
        by_title = list(zip(titles, total.marks, strict=True))
        spent = [f"{title}: {mark.free_days}" for title, mark in by_title if mark.free_days]
        dropped = [title for title, mark in by_title if mark.is_dropped]
        lines.append(
            [
                as_text(row.label),
                as_text(row.id),
                *(mark.shown for mark in total.marks),
                total.total,
                rounded(total.most),
                total.percent,
                as_text("; ".join(spent)),
                str(total.days_left) if term.late_days else "",
                as_text("; ".join(dropped)),
                as_text(row.note),
            ]
        )
    return to_csv(lines)
