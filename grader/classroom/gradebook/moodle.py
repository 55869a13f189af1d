"""Moodle's grading worksheet, which is in its user's language, and goes back whole."""

import re
from collections.abc import Sequence

from grader.classroom.gradebook.columns import MarkColumn, named_column
from grader.classroom.gradebook.records import FilledRows, Gradebook, Person, by_heading, filled_cells, number
from grader.classroom.gradebook.table import Table, title, to_csv
from grader.errors import UserError

_PARTICIPANT = re.compile(r"\D{2,40}?([0-9]+)")
_TIME = re.compile(r"-?|.*\d[:.h]\d\d.*", re.S)
_NO = re.compile(
    "no|nein|non|nee|não|nie|ne|nej|nei|ei|nem|nu|hayır|tidak|không|нет|ні|не|όχι|否|いいえ|아니오|아니요|لا|לא"
)
_DRAFT = re.compile(
    "draft|entwurf|brouillon|borrador|esborrany|bozza|rascunho|concept|utkast|kladde|luonnos|szkic"
    "|wersja robocza|návrh|piszkozat|taslak|черновик|чернетка|草稿|下書き|초안|مسودة|טיוטה"
)


def is_header(titles: list[str], below: list[str]) -> bool:
    """Its headings are in the user's language, but its first column is always a word and a number."""
    if "identifier" in titles and "grade" in titles:
        return True
    headings = [each for each in titles if each]
    return len(headings) > 3 and len(below) > 3 and bool(_PARTICIPANT.fullmatch(below[0].strip()))


def read(table: Table, _: Sequence[str], wanted: str | None) -> Gradebook:
    """Each column is found by its English heading, or else by its place and what it holds."""
    titles = table.titles
    ids = titles.index("identifier") if "identifier" in titles else 0
    most = _maximum_column(table, ids)
    column = _grade_column(table, wanted, most)
    if "scale" in titles:
        raise UserError(f"{table.name} is graded on a scale. Set the assignment's grade type to points.")
    if column is None:
        raise UserError(f"{table.name} has no column that is plainly the grade. Name it with --column.")
    names = _name_columns(table, column)
    others = [index for index in range(column) if index not in (ids, *names)]
    people = []
    for row in table.rows:
        identifier = row.cells[ids].strip()
        participant = re.fullmatch(r"\D*([0-9]+)", identifier)
        person = Person(
            row=row,
            id=participant[1] if participant else "",
            name="".join(filled_cells(row, names)),
            heading=identifier,
            others={kind: cell for kind, cell in by_heading(table, row, others).items() if " " not in cell},
            most=row.cells[most] if most else "",
        )
        people.append(person)
    submitted, comments = _time_and_comment_columns(table, most)
    return Gradebook("moodle", table, column, people, names, submitted, comments)


def for_import(book: Gradebook, filled: FilledRows) -> bytes:
    """The import skips a row that was graded since the download, so the other rows can change nothing."""
    table = book.table
    rows = [filled.get(row.line) or book.defused(row) for row in table.rows]
    separator = ";" if table.separator == ";" else ","
    return to_csv([table.header, *rows], separator)


def is_locked(book: Gradebook, person: Person) -> bool:
    """`Grade can be changed` stands between the grade and the times, and alone there says yes or no."""
    columns = book.table.places(("grade can be changed",)) or range(book.column + 1, book.submitted or 0)
    return any(_NO.fullmatch(title(cell)) for cell in filled_cells(person.row, columns))


def is_draft(book: Gradebook, person: Person) -> bool:
    """Where the status has another heading, it is told by its form: `Draft (not submitted)`."""
    statuses = filled_cells(person.row, book.table.places(("status",)))
    if not statuses:
        statuses = [cell for cell in filled_cells(person.row, book.details) if "(" in title(cell)]
    return any(_DRAFT.search(title(status)) for status in statuses)


def _maximum_column(table: Table, ids: int) -> int | None:
    """In any language the maximum is the same number in every row."""
    titles = table.titles
    if "maximum grade" in titles:
        return titles.index("maximum grade")
    rows = [row for row in table.rows if _PARTICIPANT.fullmatch(row.cells[ids].strip())]
    for index in reversed(range(2, len(titles))):
        values = {number(row.cells[index]) for row in rows}
        if len(values) == 1 and all(values):
            return index
    return None


def _grade_column(table: Table, wanted: str | None, most: int | None) -> int | None:
    """In any language the grade comes just before the maximum."""
    titles = table.titles
    if wanted:
        columns = [MarkColumn(index, each) for index, each in enumerate(titles)]
        return named_column(table, columns, wanted).place
    if "grade" in titles:
        return titles.index("grade")
    if most is None:
        return None
    return max(most - 1, 0)


def _time_and_comment_columns(table: Table, most: int | None) -> tuple[int | None, int | None]:
    """Columns come and go after the maximum, but the first with times is always the submission's."""
    titles = table.titles
    last = max(index for index, each in enumerate(titles) if each)
    is_english = "grade" in titles
    to_guess_from = range(most + 1, last + 1) if most and not is_english else ()
    times = [i for i in to_guess_from if _holds_times([row.cells[i].strip() for row in table.rows])]

    submitted = None
    if "last modified (submission)" in titles:
        submitted = titles.index("last modified (submission)")
    elif times:
        submitted = times[0]

    comments = None
    if "feedback comments" in titles:
        comments = titles.index("feedback comments")
    elif submitted and to_guess_from:
        last_is_a_time = "(" in titles[last] or last in times
        if last > submitted + 1 and not last_is_a_time:
            comments = last
    return submitted, comments


def _name_columns(table: Table, grade: int) -> tuple[int, ...]:
    """Names are second. Under blind marking the status is, which in any language varies little."""
    titles = table.titles
    if "full name" in titles:
        return (titles.index("full name"),)
    if grade < 3 or titles[1] == "status":
        return ()
    openings = {row.cells[1].partition(" - ")[0] for row in table.rows}
    varies_little = 2 * len(openings) < len(table.rows)
    if varies_little and "status" not in titles:
        return ()
    return (1,)


def _holds_times(cells: Sequence[str]) -> bool:
    return any(cells) and all(map(_TIME.fullmatch, cells))
