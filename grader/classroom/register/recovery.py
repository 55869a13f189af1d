"""A register made from marks.csv, for a folder from before there was one, or one that has lost it.

Those files say some things only in words, so this reads the wording that the earlier releases had.
"""

import contextlib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from fractions import Fraction

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.assigning import Assigned, assign
from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.marks import Kind, Line, Mark, extension_in_words, final_mark
from grader.classroom.gradebook.matching import matches
from grader.classroom.gradebook.records import Gradebook, Person, number
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.gradebook.table import as_text
from grader.classroom.gradebook.timing import Timing
from grader.classroom.intake.roster import Directory, Student
from grader.classroom.jobs.store import Store, StoredResult
from grader.classroom.pages.changes import key_in, read_marks
from grader.classroom.pages.spreadsheet import COLUMNS, DAYS_LATE, mark_cells
from grader.classroom.register.history import history_line, read_history
from grader.classroom.register.identity import identity_of
from grader.classroom.register.model import Basis, MarkEntry, Register, Registered
from grader.classroom.register.released import names_in, said_in, times_in
from grader.classroom.settings import Settings, adjustments_digest, typed_rows
from grader.errors import UserError
from grader.files import digest
from grader.lateness import Lateness
from grader.result import ExerciseResult, exact, rounded
from grader.spec.model import Late

_KEY = re.compile(r"[a-z0-9][a-z0-9_.-]*")
_MANUAL = re.compile(r"(?:^| \| )Manual: (.+?), out of (\d+(?:\.\d+)?)")
_LATE = re.compile(
    r".*Late: (?P<reason>.*? (?P<days>[\d,]+) days? late, which costs (?P<percent>[\d.]+)%\.)$"
)
_DUE = re.compile(r", due (\d{4}-\d\d-\d\d \d\d:\d\d):")
_AMOUNTS: dict[str, Kind] = {"adjustments": "Adjustment", "lateness": "Late", "override": "Override"}

Cells = Mapping[str, str]
"""A row of marks.csv."""


def recover(store: Store, settings: Settings) -> Register:
    """Each mark is the one in marks.csv, whatever today's rules would give. Raises UserError."""
    rows = read_marks(store)
    for row in rows:
        _refuse_unreadable(row, store)
    exercises = sorted({row["exercise"] for row in rows})
    students: dict[str, Student] = {}
    schemes: dict[str, Scheme] = {}
    for row in rows:
        key = key_in(row)
        record = store.load(key)
        students[key] = _student(key, row, record)
        result = record.result(row["exercise"]) if record else None
        if result or row["exercise"] not in schemes:
            schemes[row["exercise"]] = _scheme(row, result, None)
    book, people = _gradebook(settings, exercises, list(students.values()))
    for key, person in people.items():
        students[key] = replace(students[key], aliases=(person.heading, *person.others.values()))
    assigned = _assigned(store, settings, list(students.values()), schemes)
    policies = {name: _policy([row for row in rows if row["exercise"] == name]) for name in exercises}

    register = Register(
        id=digest(store.read("marks.csv")),
        exercises=exercises,
        due=_deadline(rows),
        adjustments=adjustments_digest(store, settings),
    )
    for key, student in students.items():
        register.students[key] = Registered(identity_of(student, "", book, people.get(key)))
    for row in rows:
        key = key_in(row)
        name = row["exercise"]
        entry, is_current = _entry(row, store.load(key), policies[name], assigned.get((key, name), []))
        register.students[key].entries[name] = entry
        if not is_current:
            register.adjustments = ""
    _begin_history(register, store)
    return register


def _refuse_unreadable(row: Cells, store: Store) -> None:
    place = f"{store.folder / 'marks.csv'}: the row of {row['student']}"
    if not _KEY.fullmatch(key_in(row)):
        raise UserError(f"{place} does not name their page under `feedback`.")
    for column in ("score", "max", "automatic", *_AMOUNTS):
        if number(row[column]) is None and (row[column] or column == "max"):
            raise UserError(f"{place} has '{row[column][:60]}' under `{column}`, which is not a number.")


def _student(key: str, row: Cells, record: StoredResult | None) -> Student:
    label = record.student if record else row["student"].removeprefix("'")
    own_id = record.id if record else row["id"].removeprefix("'")
    return Student(
        name=label.removesuffix(f" ({own_id})"),
        parts=(),
        id=own_id,
        label=label,
        group=record.group if record else "",
        absent=bool(record and record.absent),
        stored_key=key,
    )


def _gradebook(
    settings: Settings, exercises: Sequence[str], students: Sequence[Student]
) -> tuple[Gradebook | None, dict[str, Person]]:
    """The one that the folder remembers, and each student's row in it, by key."""
    if settings.book is None:
        return None, {}
    try:
        book = parse_gradebook(settings.book.data, settings.book.name, exercises, settings.book.column)
    except UserError:
        return None, {}
    # The folder does not say which platform the download came from.
    readings = []
    for layout in (book.platform, "gradescope", "folders"):
        found = matches(book, layout, students)
        readings.append({each.student.key: each.person for each in found if each.student})
    return book, max(readings, key=len)


def _assigned(
    store: Store, settings: Settings, students: Sequence[Student], schemes: Mapping[str, Scheme]
) -> Assigned:
    with contextlib.suppress(UserError):
        return assign(typed_rows(store, settings) or [], Directory(students), schemes)[0]
    return {}


def _scheme(row: Cells, result: ExerciseResult | None, policy: Late | None) -> Scheme:
    manual = {name: float(most) for name, most in _MANUAL.findall(row["comments"])}
    if result:
        return Scheme(
            row["exercise"], {task.name: task.max for task in result.tasks}, result.max, manual, policy
        )
    full = float(number(row["max"]) or 0) - sum(manual.values())
    return Scheme(row["exercise"], {}, full, manual, policy)


def _charged(row: Cells) -> Lateness | None:
    found = _LATE.match(row["comments"]) if row["lateness"] else None
    if found is None:
        return None
    assumed = found["reason"].startswith("Marked late")
    days = int(found["days"].replace(",", ""))
    return Lateness(Fraction(found["percent"]) / 100, found["reason"], assumed, days)


def _policy(rows: Sequence[Cells]) -> Late | None:
    """The mildest that gives these charges. It is the true one unless every late student met its cap."""
    charges = [late for late in map(_charged, rows) if late and late.days]
    if not charges:
        return None
    daily = max(late.share / late.days for late in charges)
    most = max(late.share for late in charges)
    return Late(percent_per_day=float(100 * daily), max_percent=float(100 * most))


def _deadline(rows: Sequence[Cells]) -> datetime | None:
    """Good enough to put weeks in order. Its zone is not known, and it may have been extended."""
    times = [found[1] for late in map(_charged, rows) if late and (found := _DUE.search(late.reason))]
    return datetime.fromisoformat(min(times)).replace(tzinfo=UTC) if times else None


def _entry(
    row: Cells, record: StoredResult | None, policy: Late | None, adjustments: Sequence[Adjustment]
) -> tuple[MarkEntry, bool]:
    """Also whether the adjustments are those that the mark was made with."""
    result = record.result(row["exercise"]) if record else None
    scheme = _scheme(row, result, policy)
    timing = Timing(record.late, record.submitted) if record else Timing()
    late = _charged(row)
    written = _as_written(row, late, policy)
    again = final_mark(scheme, result, adjustments, timing, late, note=row["note"])

    said = said_in(adjustments)
    applied = _with_applied_times(adjustments, row, late)
    if again.status != "held" and _by_hand(again) != _by_hand(written):
        applied = [*times_in(applied), _by_hand(written)]

    is_same = (again.status, again.shown) == (written.status, written.shown)
    is_same = is_same and rounded(again.most) == rounded(written.most)
    mark = again if is_same and applied == said else written
    group = record.group if record else ""
    called = names_in(adjustments, group)
    basis = Basis(scheme, timing, late, applied, called, group, is_recovered=True, is_policy_guessed=True)
    return MarkEntry(mark, basis), applied == said


def _with_applied_times(
    adjustments: Sequence[Adjustment], row: Cells, late: Lateness | None
) -> list[dict[str, str]]:
    """What the rows say, but with the times that the mark shows, where others have been typed since."""
    rows = []
    unexplained = "Extension: By " in row["comments"]
    for each in adjustments:
        says = each.says
        if (
            each.extension is not None
            and f"Extension: {extension_in_words(each.extension)}" in row["comments"]
        ):
            unexplained = False
        else:
            says.pop("extension", None)
        if (
            each.submitted
            and late
            and not late.reason.startswith(f"Handed in {each.submitted:%Y-%m-%d %H:%M}")
        ):
            del says["submitted"]
        if not each.is_blank:
            rows.append(says)
    return [*rows, {"extension": "as marks.csv had it"}] if unexplained else rows


def _by_hand(mark: Mark) -> dict[str, str]:
    """What the adjustments came to, as one row."""
    cells = mark_cells(mark)
    if mark.status == "excused":
        return {"override": "excused"}
    if mark.status == "overridden":
        return {"override": cells["override"]}
    return {"marks": cells["adjustments"] or "0"}


def _as_written(row: Cells, late: Lateness | None, policy: Late | None) -> Mark:
    """The mark from its cells alone, which have only the sum of its adjustments."""
    lines = []
    comments = row["comments"].removeprefix("'")
    if late:
        comments = comments.removesuffix(f"Late: {late.reason}").removesuffix(" | ")
    if comments:
        lines.append(Line("Comment", comments))
    for column, kind in _AMOUNTS.items():
        amount = number(row[column])
        if amount is not None:
            lines.append(Line(kind, late.reason if late and kind == "Late" else "", amount))
    automatic = number(row["automatic"])
    tasks = []
    for column, cell in row.items():
        marks = number(cell)
        if column not in (*COLUMNS, DAYS_LATE) and marks is not None:
            tasks.append((column.removeprefix("task "), rounded(marks)))
    days_late = None
    if policy and automatic is not None:
        days_late = late.days if late else 0
    return Mark(
        exercise=row["exercise"],
        status=row["status"],
        score=number(row["score"]),
        most=number(row["max"]) or exact(0),
        automatic="" if automatic is None else rounded(automatic),
        lines=tuple(lines),
        note=row["note"],
        assumed_late=bool(late and late.assumed),
        tasks=tuple(tasks),
        days_late=days_late,
    )


def _begin_history(register: Register, store: Store) -> None:
    """Whatever history.csv has, and a line for each mark that it does not end with."""
    register.history = read_history(store) or []
    last = {(line.student, line.exercise): line.after for line in register.history}
    labels = {as_text(student.identity.label) for student in register.students.values()}
    # A student's lines may bear an earlier name, as before a gradebook was given.
    renamed = Counter((exercise, after) for (name, exercise), after in last.items() if name not in labels)
    for key, entry in register.entries():
        label = register.students[key].identity.label
        mark = entry.mark
        before = last.get((as_text(label), as_text(mark.exercise)), "")
        if not before and renamed[mark.exercise, mark.recorded]:
            renamed[mark.exercise, mark.recorded] -= 1
        elif before != mark.recorded:
            cause = (
                f"As marks.csv had it, with no record of how it came about. {mark_cells(mark)['comments']}"
            )
            register.history.append(history_line(label, mark.exercise, before, mark.recorded, cause.strip()))
