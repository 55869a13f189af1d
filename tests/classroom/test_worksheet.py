"""What Moodle's worksheet says of each student's work, and of when it came in."""

import pytest

from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.times import with_time
from grader.classroom.intake.roster import Student
from tests.classroom.kit import earning, rows, saved, scores, write

pytestmark = pytest.mark.usefixtures("by_label")

HEADER = ["Identifier", "Full name", "Status", "Due date", "Grade", "Maximum Grade", "Grade can be changed"]
HEADER += ["Last modified (submission)", "Last modified (grade)", "Feedback comments"]
DUE = "Friday, 15 January 2027, 5:00 PM"
ON_TIME = "Friday, 15 January 2027, 9:00 AM"
LATE = "Saturday, 16 January 2027, 9:00 AM"
STALE = "Their work has changed, but its time is from the earlier worksheet"


def row(number, status="Submitted for grading", due=DUE, changeable="Yes", time=ON_TIME):
    return [f"Participant {number}", f"S{number}", status, due, "", "10.00", changeable, time, "-", ""]


@pytest.fixture
def run(grade, toy, tmp_path):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 17:00:00+00:00}")

    def go(marks, worksheet=None):
        files = {f"S{n}_{n}_assignsubmission_file/stats.py": earning(each) for n, each in enumerate(marks, 1)}
        options = []
        if worksheet:
            (tmp_path / "book.csv").write_bytes(worksheet)
            options = ["--gradebook", tmp_path / "book.csv"]
        return grade(write(tmp_path / "class.zip", files), *options)

    return go


def test_work_handed_in_again_is_listed_until_a_worksheet_has_its_time(run, out):
    old = [HEADER, row(1), row(2), row(3, "No submission", time="-")]
    assert STALE not in run([5, 5], saved(old)).out
    filled = (out / "gradebook-filled.csv").read_bytes()
    for same in (None, None, saved(old), b"\xef\xbb\xbf" + saved(old, ";"), filled):
        text = run([10, 5, 5], same).out
        assert [f"S{n}: {STALE}" in text for n in (1, 2, 3)] == [True, False, True]
    new = saved([HEADER, row(1, time=LATE), row(2), row(3, time=LATE)])
    for worksheet in (new, None):
        assert STALE not in run([10, 5, 5], worksheet).out and scores(out)["S1"] == "9"
    assert STALE in run([10, 5, 5], saved(old)).out


def test_a_folder_that_remembers_no_times_still_lists_new_work_and_a_damaged_memory_is_named(run, out):
    run([5], saved([HEADER, row(1)]))
    memory = out / ".satgrade/worksheet-times"
    memory.unlink()
    assert STALE in run([6]).out and STALE in run([6]).out
    memory.write_bytes(memory.read_bytes()[:20])
    done = run([6])
    assert done.status == 2 and "worksheet-times is damaged" in done.err


@pytest.mark.parametrize(
    ("header", "no", "draft"),
    [
        (HEADER, "No", "Draft (not submitted)"),
        (["Identifiant", "Nom", "Statut", *"DEFGHIJ"], "Non", "Brouillon (non remis) - En retard"),
    ],
    ids=["English", "French"],
)
def test_locked_rows_and_drafts_are_listed(run, out, header, no, draft):
    text = run([4, 5, 6], saved([header, row(1, changeable=no), row(2, draft), row(3)])).out
    assert [each[header[4]] for each in rows(out / "gradebook-filled.csv")] == ["", "5", "6"]
    assert "S1: Their grade is locked" in text and "S2: Moodle has their work as a draft" in text
    assert "S3" not in text


def test_a_charge_for_lateness_is_listed_where_an_override_may_have_lifted_the_deadline(run, out):
    worksheet = saved([HEADER, row(1, due="", time=LATE), row(2, due=""), row(3, time=LATE)])
    text = run([10] * 3, worksheet).out
    assert "S1: Their Due date in the worksheet is empty" in text and text.count("is empty") == 1
    for extension, mark in [(0, "9"), (5, "10")]:
        (out / "adjustments.csv").write_text(f"student,extension\nS1,{extension}\n")
        assert "is empty" not in run([10] * 3).out and scores(out)["S1"] == mark


def test_an_extension_counts_though_the_time_of_the_work_had_to_be_typed(run, out):
    extended = f"Submitted - Extension granted until: {LATE}"
    done = run([10], saved([HEADER, row(1, extended, time="2/4/2027 17:00")]))
    assert done.status == 1 and "Write it as 2027-01-15T17:00" in done.out
    (out / "adjustments.csv").write_text("student,submitted\nS1,2027-01-16T08:00\n")
    assert run([10]).status == 0 and scores(out) == {"S1": "10"}


def test_a_due_date_that_a_spreadsheet_rewrote_is_read_or_holds_the_mark(run, out):
    run(
        [10, 10],
        saved([HEADER, row(1, due="1/20/27 17:00", time=LATE), row(2, due="2/4/27 17:00", time=LATE)]),
    )
    assert scores(out) == {"S1": "10", "S2": ""}


@pytest.mark.parametrize(
    ("time", "due", "unread"),
    [
        (LATE, DUE, ()),
        ("1/2/27", DUE, ("submitted",)),
        (LATE, "1/2/27", ("extension",)),
        ("1/2/27", "3/4/27", ("submitted", "extension")),
    ],
)
def test_a_student_says_which_of_their_times_could_not_be_read(time, due, unread):
    book = parse_gradebook(saved([HEADER, row(1, due=due, time=time)]), "book.csv", ["stats"])
    student = with_time(Student("S1", ()), book, book.people[0])
    assert student.unread_times == unread and student.time_doubt.count("In the worksheet") == len(unread)


def test_a_typed_time_does_not_settle_an_extension_that_cannot_be_read(run, out):
    run([10], saved([HEADER, row(1, due="2/4/27 17:00", time=LATE)]))
    (out / "adjustments.csv").write_text("student,submitted\nS1,2027-01-16T08:00\n")
    assert run([10]).status == 1 and scores(out) == {"S1": ""}
