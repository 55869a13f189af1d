import csv
import io
from fractions import Fraction

import pytest

from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.filling import fill
from grader.classroom.gradebook.marks import Line, Mark
from grader.classroom.gradebook.matching import match_rows
from grader.classroom.intake.roster import Roster, Student, labelled
from grader.errors import UserError
from tests.classroom import importers, kit
from tests.classroom.kit import RIGHT, Person, rows, write

CANVAS = [
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Essay (4)", "HW 1: sat (5)", "Final Score"],
    ["", "", "", "", "", "Manual Posting", "", ""],
    ["    Points Possible", "", "", "", "", "10.00", "25.00", "(read only)"],
    ["Müller, Zoë", "1", "0071", "zm@example.edu", "A", "8.00", "", "80.00"],
    ["Lee, Sam", "2", "0072", "sl1@example.edu", "A", "", "3.00", ""],
    ["Lee, Sam", "3", "0073", "sl2@example.edu", "B", "EX", "", ""],
    ["Student, Test", "9", "", "", "A", "", "", ""],
]
MOODLE = [
    ["Identifier", "Full name", "Email address", "Status", "Grade", "Maximum Grade", "Grade can be changed"]
    + ["Last modified (submission)", "Last modified (grade)", "Feedback comments"],
    ["Participant 1", "Zoë Müller", "zm@example.edu", "Submitted", "", "25.00", "Yes"]
    + ["Sunday, 17 January 2027, 9:00 AM", "-", ""],
    ["Participant 2", "Sam Lee", "sl1@example.edu", "Submitted", "", "25.00", "Yes", "-", "-", '- "See\nme"'],
    ["Participant 3", "Sam Lee", "sl2@example.edu", "No submission", "", "25.00", "Yes", "-", "-", ""],
]
GERMAN = [
    ["ID", "Vollständiger Name", "Matrikelnummer", "Status", "Bewertung", "Bestwertung"]
    + ["Bewertung kann geändert werden", "Zuletzt geändert (Abgabe)", "Zuletzt geändert (Bewertung)"],
    ["Teilnehmer/in1", "Zoë Müller", "71", "Abgegeben", "", "25,00", "Ja", "-", "-"],
]
CLASS = [Student("Zoë Müller", (), "1"), Student("Sam Lee", (), "2"), Student("Sam Lee", (), "3")]


def saved(table, separator=",", encoding="utf-8", above=""):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(table)
    return (above + text.getvalue()).encode(encoding)


def mark(score, status="failed", exercise="sat", lines=()):
    return Mark(exercise, status, None if score is None else Fraction(score), Fraction(25), "20", lines)


def filled(data, layout, students=CLASS, marks=None, column=None, **options):
    """The gradebook as it is after the import, and the reasons in its notices."""
    students = [next(each for each in labelled(students) if each.key == one.key) for one in students]
    marks = marks or [[mark("47/2")], [mark(25)], [mark(None, "unreadable")]]
    book = parse_gradebook(data, "book.csv", ["sat"], column)
    found, unmatched = match_rows(book, Roster(layout, students, []))
    result, notices = fill(book, found, list(zip(students, marks, strict=False)), **options)
    table = (
        importers.canvas(CANVAS, result) if book.platform == "canvas" else importers.table_of(result, ",;")
    )
    return table, [f"{notice.subject}: {notice.reason}" for notice in unmatched + notices]


def changed(table, column, cells):
    return [row[:column] + [cells.get(n, row[column])] + row[column + 1 :] for n, row in enumerate(table)]


@pytest.mark.parametrize(
    "form",
    [
        {},
        {"encoding": "utf-8-sig"},
        {"encoding": "utf-16", "separator": "\t"},
        {"encoding": "cp1252", "separator": ";", "above": "sep=;\nGrades;;\n;;\n\n"},
    ],
)
def test_only_the_marks_change_however_the_file_was_saved(form):
    table, notices = filled(saved([*CANVAS[:4], [""] * 8, *CANVAS[4:], []], **form), "canvas")
    assert table == changed(CANVAS, 6, {3: "23.5", 4: "25"})
    assert "Student, Test (9): No submission matches it." in notices[0]
    assert notices[-1] == "Sam Lee (3): They have no mark for sat."
    assert ["read as Windows-1252" in each for each in notices[1:-1]] == [True] * ("above" in form)
    assert filled(saved(MOODLE, **form), "moodle")[0] == changed(MOODLE, 4, {1: "23.5", 2: "25"})


@pytest.mark.parametrize("separator", ",;")
def test_another_language_keeps_its_decimal_commas(separator):
    table, notices = filled(saved(GERMAN, separator), "moodle")
    assert table == changed(GERMAN, 4, {1: "23,5"})
    assert notices == ["Sam Lee (2): No row matches them.", "Sam Lee (3): No row matches them."]


@pytest.mark.parametrize(
    ("layout", "students", "cells"),
    [
        ("folders", [Student("zoe_muller", ()), Student("sl2", ())], {3: "23.5", 5: "25"}),
        ("folders", [Student("71", ()), Student("Sam Lee", ())], {3: "23.5"}),
        (
            "gradescope",
            [Student("Z", (), "71"), Student("S", (), "1", "SL1@example.edu")],
            {3: "23.5", 4: "25"},
        ),
        ("moodle", [Student("Zoë Müller", (), "2"), Student("Other", (), "1")], {3: "23.5"}),
        ("canvas", [Student("müllerzoë", (), "77")], {}),
    ],
)
def test_rows_are_matched_by_what_can_be_trusted_and_never_by_a_shared_name(layout, students, cells):
    assert filled(saved(CANVAS), layout, students)[0] == changed(CANVAS, 6, cells)


def test_another_maximum_is_pointed_out_or_scaled():
    table, notices = filled(saved(CANVAS), "canvas", column="essay")
    assert (
        table == changed(CANVAS, 5, {3: "23.5", 4: "25"}) and sum("--scale" in each for each in notices) == 1
    )
    assert "already has them excused" in notices[-1]
    assert filled(saved(CANVAS), "canvas", column="4", scale=True)[0] == changed(
        CANVAS, 5, {3: "9.4", 4: "10"}
    )
    smaller = changed(MOODLE, 5, dict.fromkeys([1, 2, 3], "24.00"))
    table, notices = filled(saved(smaller), "moodle")
    assert table == changed(smaller, 4, {1: "23.5"}) and "Moodle would skip 25" in notices[1]


def test_exercises_add_up_and_only_a_whole_sum_is_written():
    marks = [[mark(1), mark(2)], [mark(1), mark(None, "ungraded")], [mark(None, "excused")]]
    assert filled(saved(CANVAS), "canvas", marks=marks)[0] == changed(CANVAS, 6, {3: "3", 5: "EX"})


def test_comments_go_only_into_empty_cells_and_stay_text():
    marks = [[mark(21, lines=(Line("Adjustment", "<b>Neat</b>", Fraction(1)),))]] * 2
    table = filled(saved(MOODLE), "moodle", marks=marks, comments=True)[0]
    assert "<p>Adjustment: +1 &lt;b&gt;Neat&lt;/b&gt;</p>" in table[1][9] and table[2][9] == MOODLE[2][9]


def test_a_formula_in_a_name_is_made_text():
    table = filled(saved(changed(MOODLE, 1, {1: "=1+1", 2: "@SUM(1)\x1b[2J"})), "moodle")[0]
    assert [row[1] for row in table[1:3]] == ["'=1+1", "'@SUM(1)\\x1b[2J"]


@pytest.mark.parametrize(
    ("data", "column", "message"),
    [
        (saved(changed(CANVAS, 6, {0: "Satellites (5)"})), None, "Name one with --column: 'Essay .4.' and"),
        (saved(CANVAS), "Esay (4)", "Did you mean 'Essay .4.'"),
        (saved(CANVAS), "Final Score", "no column for marks"),
        (saved([row[:5] for row in CANVAS]), None, "no assignment's column"),
        (saved(changed(MOODLE, 5, {0: "Scale"})), None, "graded on a scale"),
        (saved(CANVAS).replace(b'"Lee, Sam",2', b"Lee, Sam,2").replace(b"3.00,", b"3.00,9"), None, "line 5"),
        (b"Name,Mark\nAda,3\n", None, "no header with Canvas's Student and ID"),
        (b"\xd0\xcf\x11\xe0 an old workbook", None, "Save it as CSV"),
    ],
)
def test_a_gradebook_that_cannot_be_filled_names_the_cause(data, column, message):
    with pytest.raises(UserError, match=message):
        parse_gradebook(data, "book.csv", ["sat"], column)


def test_a_worksheet_gives_the_times_and_is_filled_again_by_later_runs(grade, toy, out, tmp_path):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 17:00:00+00:00}")
    download = write(tmp_path / "class.zip", kit.moodle([Person("Zoë Müller", 1, {"stats.py": RIGHT})]))
    assert "No time is known for 1 submission" in grade(download).out
    (book := tmp_path / "book.csv").write_bytes(saved(MOODLE))
    run = grade(download, "--gradebook", book, "--scale")
    assert run.status == 0 and "Sam Lee (2): No submission matches them." in run.out
    assert [row["Grade"] for row in rows(out / "gradebook-filled.csv")] == ["20", "", ""]
    assert book.read_bytes() == saved(MOODLE)
    book.unlink()
    (out / "adjustments.csv").write_text("student,extension\n1,1\n")
    grade(download)
    assert rows(out / "gradebook-filled.csv")[0]["Grade"] == "22.5"


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Sam Lee", {}),
        ("Zed Other", {}),
        *((name, {1: "23.5"}) for name in ("Muller Zoe", "Zoë A. Müller", "Zoδ Mⁿller", "Participant")),
    ],
)
def test_another_assignments_worksheet_puts_no_mark_on_the_wrong_student(name, cells):
    table, notices = filled(saved(MOODLE), "moodle", [Student(name, (), "1")])
    assert table == changed(MOODLE, 4, cells)
    assert ("another assignment's worksheet?" in notices[0]) == (not cells)


def test_a_time_that_is_unreadable_or_may_be_stale_is_listed(grade, toy, out, tmp_path):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 17:00:00+00:00}")
    download = write(tmp_path / "class", kit.moodle([Person("Zoë Müller", 1, {"stats.py": RIGHT})]))
    (book := tmp_path / "book.csv").write_bytes(saved(changed(MOODLE, 7, {1: "26 Dey 1405, 13:00"})))
    run = grade(download, "--gradebook", book)
    assert run.status == 1 and "Zoë Müller: In the worksheet, '26 Dey 1405, 13:00' is not a date" in run.out
    assert rows(out / "gradebook-filled.csv")[0]["Grade"] == ""
    (out / "adjustments.csv").write_text(
        "student,marks,submitted\nzm@example.edu,-1,2027-01-15\nParticipant 1,-2\n"
    )
    assert "earlier worksheet" not in grade(download).out and kit.scores(out)["Zoë Müller"] == "7"
    write(download, kit.moodle([Person("Zoë Müller", 1, {"stats.py": RIGHT + "# again"})]))
    assert "earlier worksheet" in grade(download).out
