from datetime import UTC, datetime, timedelta
from fractions import Fraction

import pytest
from msgspec import structs

from grader.classroom.gradebook.adjustments import Adjustment, read_adjustments
from grader.classroom.gradebook.assigning import assign
from grader.classroom.gradebook.scheme import scheme_of
from grader.classroom.intake.cells import parse_time
from grader.classroom.intake.roster import Directory, Student, labelled
from grader.errors import UserError
from grader.lateness import lateness
from grader.spec.model import Late
from tests.classroom import kit
from tests.classroom.kit import NO_TIES, RIGHT, Person, contents, rows, scores, write

CLEAN = 'student,marks,extension,comment\nZoë,-1.5,,"Tidy, but; long"\nbo,,2027-01-20 17:00,\n'
SAVED = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\t but", ", but").encode("utf-16"),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "German Excel": (
        'sep=;\nStyle marks;;;\n;;;\n Student ;Marks;EXTENSION;Comments;\nZoë;-1,5;;"Tidy, but; long";\n'
        ";;;\n\nbo;;20.01.2027 17:00;;\ncy;;;;\n"
    ).encode("cp1252"),
    "quoted decimal comma": CLEAN.replace("-1.5", '"−1,50"')
    .replace("2027-01-20 17:00", "1/20/27 5:00 PM")
    .encode(),
}


def read(tmp_path, data):
    (tmp_path / "a.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return [
        row for row in read_adjustments(tmp_path / "a.csv", "a.csv", Directory([]))[0] if not row.is_blank
    ]


@pytest.mark.parametrize("form", SAVED)
def test_the_file_reads_the_same_however_it_was_saved(tmp_path, form):
    found = [(each.student, each.marks, each.extension, each.comment) for each in read(tmp_path, SAVED[form])]
    assert found == [
        ("Zoë", Fraction(-3, 2), None, "Tidy, but; long"),
        ("bo", None, datetime(2027, 1, 20, 17), ""),
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"PK\x03\x04 a workbook", "Save it as CSV"),
        ("", "It is empty"),
        ("name,marks\nada,1", "no header with a 'student' column"),
        ("student,marsk\nada,1", "Did you mean 'marks'"),
        ("student,points\nada,1", "unknown column 'points'"),
        ("student,marks,Marks\nada,1,2", "two columns called 'marks'"),
        ("student,marks\n\nada,one", "line 3: marks: 'one' is not a number"),
        ("student,marks\nada,nan", "is not a number"),
        ("student,marks,out of\nada,1,5,", "line 2: there are more cells"),
        ("student,comment\nada,good, but long", "Put double quotes"),
        ('student,comment\nada,"good\nbo,fine\n', "line 2: a cell opens with"),
        ("student,marks\n,1", "names no student"),
        ("student,override\nada,-1", "below zero"),
        ("student,extension\nada,01/02/2027", "day or the month first"),
        ("student,extension\nada,46402", "more than 366 days"),
        ("student,submitted\nada,2027-02-30", "not a date that exists"),
    ],
)
def test_a_file_that_cannot_be_understood_names_the_cause(tmp_path, data, message):
    with pytest.raises(UserError, match=message):
        read(tmp_path, data)


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-15T17:03",
        "15/03/2027 17:03:00",
        "Monday, 15 March 2027, 5:03 PM",
        "Monday, March 15, 2027, 5:03\u202fPM",
        "Montag, 15. März 2027, 17:03",
        "lundi 15 mars 2027, 17:03",
        "martes, 15 de marzo de 2027, 17:03",
    ],
)
def test_times_are_read_as_platforms_and_spreadsheets_write_them(text):
    assert parse_time(text) == datetime(2027, 3, 15, 17, 3)


def test_a_row_finds_one_student_or_is_reported(toy):
    scheme = scheme_of(toy.exercise())
    schemes = {name: structs.replace(scheme, exercise=name) for name in ("horn", "sat")}
    people = [("Zoë Müller", "007"), ("Sam Lee", "2"), ("Sam Lee", "3"), ("=1+1", "4")]
    students = labelled(Student(name, (), number) for name, number in people)
    names = ["muller, zoe", "7", "Sam Lee (3)", "'=1+1", "Sam Lee", "Nobody"]
    typed = [Adjustment(line, name, "SAT", marks=Fraction(1)) for line, name in enumerate(names)]
    typed += [Adjustment(6, "2", "hron", comment="x"), Adjustment(7, "2", marks=Fraction(1))]
    assigned, notices = assign(typed, Directory(students), schemes)
    lines = {each.id: [row.line for row in assigned.get((each.key, "sat"), [])] for each in students}
    assert lines == {"007": [0, 1], "2": [], "3": [2], "4": [3]}
    reasons = [
        "could be Sam Lee (2) or Sam Lee (3)",
        "No student matches",
        "Did you mean 'horn'",
        "Say which",
    ]
    assert all(reason in notice.reason for reason, notice in zip(reasons, notices, strict=True))
    with pytest.raises(UserError, match="line 2: 7 already has 'override' filled in on line 1"):
        twice = [Adjustment(n, "7", "sat", override=Fraction(n)) for n in (1, 2)]
        assign(twice, Directory(students), schemes)


DUE = datetime.fromisoformat("2027-01-15 17:00+01:00")
HOUR = timedelta(hours=1)


@pytest.mark.parametrize(
    ("submitted", "options", "percent"),
    [
        (DUE + HOUR / 4, {}, 0),
        (DUE + HOUR / 3, {}, 10),
        (DUE + 24 * HOUR, {}, 10),
        (DUE + 25 * HOUR, {}, 20),
        (DUE + 900 * HOUR, {}, 35),
        (datetime(2027, 1, 15, 16, 30, tzinfo=UTC), {}, 10),
        (datetime(2027, 1, 15, 16, 30), {}, 0),
        (DUE + 49 * HOUR, {"extension": 48 * HOUR}, 10),
        (DUE + 49 * HOUR, {"extension": datetime(2027, 1, 17, 18)}, 0),
        (DUE - HOUR, {"flagged": True}, 0),
        (None, {}, 0),
        (None, {"flagged": True}, 10),
        (None, {"flagged": True, "extension": 24 * HOUR}, 0),
        (None, {"flagged": True, "extension": DUE + HOUR}, 0),
    ],
)
def test_lateness_counts_days_begun_after_the_students_own_deadline(submitted, options, percent):
    late = lateness(Late(percent_per_day=10, due=DUE, grace_minutes=15, max_percent=35), submitted, **options)
    assert (late.share * 100 if late else 0) == percent


LATE = "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 17:00:00+00:00}"
TWO_DAYS = "2027-01-17 12:00:00.000000000 Z"


def test_adjustments_and_lateness_need_no_regrade_and_survive_one(grade, toy, out, tmp_path):
    names = ["style", "late", "extended", "overridden", "excused", "capped"]
    people = [Person(name, n, {"stats.py": NO_TIES}) for n, name in enumerate(names)] + [
        Person("empty", 9, {})
    ]
    for each in people[1:4]:
        each.created = TWO_DAYS
    download = write(tmp_path / "class.zip", kit.gradescope(people))
    assert grade(download).status == 1
    results = contents(out / "results")
    toy.edit("spec.yaml", "cap: 10", LATE)
    (out / "adjustments.csv").write_text(
        "student;marks;out of;override;extension;comment\nstyle;1,5;2;;;Good names\nlate;1\n"
        "extended;;;;1;Ill\noverridden;;;7;;Appeal\nexcused;;;EX\ncapped;-9\nempty;;;0;;Nothing came\n"
    )
    run = grade(download)
    assert run.status == 0 and "0 graded, 6 unchanged" in run.out and contents(out / "results") == results
    columns = ("score", "max", "status", "automatic", "adjustments", "lateness", "override")
    expected = {
        "style": ("5.5", "12", "failed", "4", "1.5", "", ""),
        "late": ("4", "10", "failed", "4", "1", "-1", ""),
        "extended": ("3.6", "10", "failed", "4", "", "-0.4", ""),
        "overridden": ("7", "10", "overridden", "4", "", "", "7"),
        "excused": ("", "10", "excused", "4", "", "", ""),
        "capped": ("0", "10", "failed", "4", "-4", "", ""),
        "empty": ("0", "10", "overridden", "", "", "", "0"),
    }
    assert {row["student"]: tuple(map(row.get, columns)) for row in rows(out / "marks.csv")} == expected
    [page] = [path.read_text() for path in out.glob("feedback/extended.*")]
    assert (
        page.count('class="line"') == 2 and "By 1 day. Ill" in page and "1 day late, which costs 10%" in page
    )
    marks = (out / "marks.csv").read_bytes()
    assert "6 graded" in grade(download, "--again").out and (out / "marks.csv").read_bytes() == marks


def test_canvas_lateness_is_assumed_until_the_instructor_gives_the_time(grade, toy, out, tmp_path):
    download = write(tmp_path / "class.zip", kit.canvas([Person("Ada", 1, {"stats.py": RIGHT}, late=True)]))
    assert "the spec has no late policy" in grade(download).out and scores(out) == {"ada": "10"}
    toy.edit("spec.yaml", "cap: 10", LATE)
    assert "Lateness that was assumed" in grade(download).out and scores(out) == {"ada": "9"}
    (out / "adjustments.csv").write_text("student,submitted\n1,2027-01-18 09:00\n")
    assert "assumed" not in grade(download).out and scores(out) == {"ada": "7"}


def test_a_file_named_once_is_remembered_and_its_loss_is_noticed(grade, out, tmp_path):
    download, file = write(tmp_path / "class", {"ada/stats.py": RIGHT}), tmp_path / "mine.csv"
    file.write_text("student,marks\nada,-2\nadda,1\n")
    run = grade(download, "--adjustments", file)
    assert run.status == 1 and "mine.csv, line 3: No student matches 'adda'" in run.out
    grade(download)
    assert scores(out) == {"ada": "8"}
    file.unlink()
    assert "mine.csv, are gone" in grade(download).err
    assert grade(download, "--adjustments", out / "adjustments.csv").status == 0 and scores(out) == {
        "ada": "10"
    }


def test_one_assignments_adjustments_never_pass_to_the_next(grade, cli, toy, out, tmp_path):
    cli("--course", toy.root, "new", "second")
    grade(first := write(tmp_path / "first", {"ada/stats.py": RIGHT}))
    (out / "adjustments.csv").write_text("student,override\nada,3\n")
    run = grade(second := write(tmp_path / "second", {"ada/second.py": RIGHT}))
    assert run.status == 2 and "was last used for stats" in run.err
    (out / "adjustments.csv").write_text("student,exercise,override\nada,stats,3\n")
    assert grade(second).status == 0 and scores(out) == {"ada": "10"}
    assert grade(first).status == 0 and scores(out) == {"ada": "3"}


def test_a_deadline_without_a_time_zone_is_refused(grade, toy, tmp_path):
    toy.edit("spec.yaml", "cap: 10", LATE.replace("+00:00", ""))
    run = grade(write(tmp_path / "class", {"ada/stats.py": RIGHT}))
    assert run.status == 2 and "late.due" in run.err and "timezone" in run.err


def test_an_extension_to_before_the_deadline_is_refused(grade, toy, tmp_path):
    toy.edit("spec.yaml", "cap: 10", LATE)
    (file := tmp_path / "mine.csv").write_text("student,extension\nada,2026-01-20\n")
    run = grade(write(tmp_path / "class", {"ada/stats.py": RIGHT}), "--adjustments", file)
    assert run.status == 2 and "line 2: extension: 2026-01-20 23:59 is before the deadline" in run.err


def test_a_kept_result_is_not_charged_for_a_later_upload(grade, toy, out, tmp_path):
    toy.edit("spec.yaml", "cap: 10", LATE)
    grade(write(tmp_path / "first", {"ada_1_10_stats.py": RIGHT}))
    for _ in range(2):
        assert grade(write(tmp_path / "second", {"ada_LATE_1_12_hw.zip": "PK broken"})).status == 1
        assert scores(out) == {"ada": "10"}
    grade(write(tmp_path / "third", {"ada_LATE_1_13_stats.py": RIGHT + "# again"}))
    assert scores(out) == {"ada": "9"}


def test_a_folder_name_read_under_an_ascii_locale_is_still_found():
    students = labelled([Student("Zoë".encode().decode("ascii", "surrogateescape"), ())])
    assert Directory(students).find("Zoë") == students
