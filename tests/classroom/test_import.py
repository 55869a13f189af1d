"""Each filled gradebook, imported into one that has changed since its export."""

from copy import deepcopy

import pytest

from tests.classroom import importers
from tests.classroom.kit import earning, rows, saved, scores, write

pytestmark = pytest.mark.usefixtures("by_label")

# Ada and Bo hand in. Cy does not, and is marked on the platform after the export. Di is excused there.
CANVAS = [
    ["Student", "ID", "SIS User ID", "SIS Login ID", "Integration ID", "Section", "Notes", "Essay (4)"]
    + ["HW (5)", "Current Score (2027)"],
    ["", "", "", "", "", "", "", "Manual Posting", "Manual Posting", ""],
    ["    Points Possible", "", "", "", "", "", "", "20", "10", "(read only)"],
    ["Lovelace, Ada", "101", "2001", "al42", "i1", "A", "Keen", "", "", "80"],
    ["Ek, Bo", "102", "2002", "bo-ek", "i2", "A", "", "5", "1", "70"],
    ["Wu, Cy", "103", "2003", "cw", "i3", "A", "", "6", "", "60"],
    ["Ng, Di", "104", "2004", "dn", "i4", "A", "", "", "EX", ""],
]
MOODLE = [
    ["Identifier", "Full name", "Email address", "Status", "Grade", "Maximum Grade", "Grade can be changed"]
    + ["Last modified (submission)", "Last modified (grade)", "Feedback comments"],
    ["Participant 1", "Ada Lovelace", "al42@example.edu", "Submitted", "", "10", "Yes", "-", "-", "= 2 ways"],
    ["Participant 2", "Bo Ek", "bo-ek@example.edu", "Submitted", "1", "10", "Yes", "-", "-", ""],
    ["Participant 3", "Cy Wu", "cw@example.edu", "No submission", "2", "10", "Yes", "-", "-", ""],
    ["Participant 4", "Di Ng", "dn@example.edu", "Submitted", "4", "10", "No", "-", "-", ""],
]
BLACKBOARD = [
    ["Last Name", "First Name", "Username", "Student ID", "Total [Total Pts: up to 30 Score] |3"]
    + ["Essay [Total Pts: 20 Score] |4", "HW [Total Pts: 10 Score] |5", "Feedback to Learner"],
    ["Lovelace", "Ada", "al42", "2001", "", "", "Needs Grading", "Keen"],
    ["Ek", "Bo", "bo-ek", "2002", "6", "5", "1", ""],
    ["Wu", "Cy", "cw", "2003", "6", "6", "", ""],
    ["Ng", "Di", "dn", "2004", "", "", "Exempt", ""],
]
BRIGHTSPACE = [
    ["OrgDefinedId", "Username", "Last Name", "First Name", "Essay Points Grade <Numeric MaxPoints:20>"]
    + ["HW Points Grade <Numeric MaxPoints:10 Weight:5>", "HW Scheme Symbol", "End-of-Line Indicator"],
    ["#2001", "#al42", "Lovelace", "Ada", "", "", "", "#"],
    ["#2002", "#bo-ek", "Ek", "Bo", "5", "1", "F", "#"],
    ["#2003", "#cw", "Wu", "Cy", "6", "", "", "#"],
    ["#2004", "#dn", "Ng", "Di", "", "Exempt", "", "#"],
]
DOWNLOADS = {
    "canvas": ["lovelaceada_101_901_stats.py", "ekbo_102_902_stats.py", "ngdi_104_904_stats.py"],
    "moodle": [f"{n}_assignsubmission_file/stats.py" for n in ("Ada Lovelace_1", "Bo Ek_2", "Di Ng_4")],
    "blackboard": [f"HW_{user}_attempt_2027-01-15-09-00-00_stats.py" for user in ("al42", "bo-ek", "dn")],
    "brightspace": [
        f"{user} - Jan 15, 2027 503 PM - stats.py"
        for user in ("2002-7 - Ada Lovelace", "8-7 - 2002 - Robert Ek", "9-7 - Di Ng")
    ],
    "clones": [f"cs1010-hw-1-{login}/stats.py" for login in ("AL42", "bo-ek", "dn")],
}
BOOKS = {"canvas": CANVAS, "moodle": MOODLE, "blackboard": BLACKBOARD, "brightspace": BRIGHTSPACE}


def work(names):
    return dict(zip(names, map(earning, ["7.5", "3", "9"]), strict=False))


def place(table, word):
    return next((index for index, title in enumerate(table[0]) if title.startswith(word)), None)


@pytest.fixture
def run(grade, out, tmp_path):
    """Returns the run, and the file to import."""

    def go(files, book, *options):
        (tmp_path / "book.xls").write_bytes(book if isinstance(book, bytes) else saved(book))
        done = grade(write(tmp_path / "class.zip", files), "--gradebook", tmp_path / "book.xls", *options)
        filled = out / "gradebook-filled.csv"
        return done, filled.exists() and filled.read_bytes()

    return go


@pytest.mark.parametrize("cloned", [False, True], ids=["its download", "clones, and UTF-16 with tabs"])
@pytest.mark.parametrize("platform", BOOKS)
def test_an_import_changes_only_the_cells_that_we_have_marks_for(run, platform, cloned):
    export = BOOKS[platform]
    ours = place(export, "HW") or place(export, "Grade")
    with_tabs = "".join("\t".join(f'"{cell}"' for cell in row) + "\r\n" for row in export)
    data = with_tabs.encode("utf-16") if cloned else saved(export)
    options = ["--column", "HW"] if platform != "moodle" else []
    done, filled = run(work(DOWNLOADS["clones" if cloned else platform]), data, *options)
    live = deepcopy(export)
    ada, bo, cy, _ = live[-4:]
    cy[ours] = "8"
    if platform == "moodle":
        cy[-2:] = ["Saturday, 16 January 2027, 9:00 AM", "Marked by hand"]
    else:
        for row in (ada, bo, cy):
            row[place(export, "Essay")] = "19"
    if notes := place(export, "Notes") or place(export, "Feedback to"):
        ada[notes] = "Changed since"
    after = getattr(importers, platform)(live, filled)
    ada[ours], bo[ours] = "7.5", "3"
    assert after == live and done.status == 0
    assert "not in the gradebook:\n  Di Ng" in done.out and "layout that is not known" not in done.out
    assert "1 mark in the gradebook would be replaced" in done.out


def test_canvas_gets_its_identity_columns_in_its_own_order_and_no_other(run):
    turned = [[row[index] for index in (8, 9, 6, 5, 4, 3, 2, 1, 0)] for row in CANVAS]
    turned[3][7] = "101.0"
    assert importers.table_of(run(work(DOWNLOADS["canvas"][:1]), turned)[1]) == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "HW (5)"],
        ["    Points Possible", "", "", "", "", "10"],
        ["Lovelace, Ada", "101", "2001", "al42", "A", "7.5"],
    ]


@pytest.mark.parametrize(
    "total", ["Final Score (2027)", "stats Unposted Current Points (1)", "Override Score"]
)
def test_a_grading_periods_total_is_no_assignment(run, total):
    _, filled = run(work(DOWNLOADS["canvas"][:1]), [["Student", "ID", total, "HW (5)"], ["Ada", 101, 50, ""]])
    assert importers.table_of(filled) == [["Student", "ID", "HW (5)"], ["Ada", "101", "7.5"]]


def test_a_student_to_whom_the_work_is_not_assigned_is_listed_and_left_out(run):
    done, filled = run(work(DOWNLOADS["canvas"][:1]), [["Student", "ID", "HW (5)"], ["Ada", 101, "N/A"]])
    assert "Ada: The gradebook has N/A" in done.out and len(importers.table_of(filled)) == 1


def test_an_anonymous_download_is_graded_and_said_not_to_be_importable(run, out):
    files = work(["anon_x7Kq2_901_stats.py", "LATE_anon_101_902_stats.py"])
    done, filled = run(files, CANVAS, "--column", "HW")
    assert done.status == 1 and "Canvas cannot import these marks" in done.out
    assert "handed in" not in done.out and b"Lovelace" not in filled
    assert scores(out) == {"anon (x7Kq2)": "7.5", "anon (101)": "3"}


@pytest.mark.parametrize(
    ("header", "row", "filled"),
    [
        (
            ["Nachname", "Vorname", "Benutzername", "HW [Gesamtpunktzahl: 1.000 Punktzahl] |5"],
            ["Lovelace", "Ada", "al42", "1,00"],
            [["Benutzername", "HW [Gesamtpunktzahl: 1.000 Punktzahl] |5"], ["al42", "750"]],
        ),
        (
            ["Username", "HW Points Grade <Numeric MaxPoints:5>"],
            ["#al42", ""],
            [
                ["Username", "HW Points Grade <Numeric MaxPoints:5>", "End-of-Line Indicator"],
                ["#al42", "3.75", "#"],
            ],
        ),
    ],
    ids=["blackboard", "brightspace"],
)
def test_marks_are_scaled_to_the_maximum_in_a_heading(run, header, row, filled):
    assert importers.table_of(run(work(["al42/stats.py"]), [header, row], "--scale")[1]) == filled


@pytest.mark.parametrize(
    ("header", "message"),
    [
        (["Username", "HW [Total Pts: 10 Score]"], "would make a new column"),
        (["Username", "HW [Total Pts: 10 Percentage] |5"], "does not hold points"),
        (["Last Name", "HW [Total Pts: 10 Score] |5"], "no Username column"),
        (["Last Name", "HW Points Grade <Numeric MaxPoints:10>"], "neither OrgDefinedId nor Username"),
        (["OrgDefinedId", "HW Points Grade <PassFail MaxPoints:10>"], "no assignment's column"),
    ],
)
def test_a_gradebook_that_its_platform_would_misread_stops_the_run(run, header, message):
    done, filled = run(work(["al42/stats.py"]), [header, ["al42", ""]])
    assert done.status == 2 and message in done.err and not filled


def test_a_row_of_totals_is_no_student(run, out):
    done, _ = run(work(["al42/stats.py"]), [*BRIGHTSPACE[:2], ["Total", "", "", "", "11"]], "--column", "HW")
    assert list(scores(out)) == ["Ada Lovelace"] and "It has no id." in done.out


def test_an_excuse_that_the_import_cannot_say_is_listed(run, tmp_path):
    (tmp_path / "typed.csv").write_text("student,override\nal42,EX\n2003,0\n")
    options = ("--column", "5", "--adjustments", tmp_path / "typed.csv")
    done, filled = run(work(DOWNLOADS["blackboard"][:2]), BLACKBOARD, *options)
    assert importers.table_of(filled)[1:] == [["bo-ek", "3"], ["cw", "0"]]
    assert "Ada Lovelace: Excused, which Blackboard's import cannot say." in done.out


@pytest.mark.parametrize(
    ("numbers", "folders", "marks"),
    [
        (["1001", "1003", ""], ["1001", "1002"], {"Ada": "7.5"}),
        (["1001", "1003", ""], ["1002"], {}),
        (["", "", ""], ["1001", "1002", "1003"], {}),
        (["1001", "1002", "1005"], ["1001", "1002"], {"Ada": "7.5", "Bo": "3"}),
        (["1001", "1002", "1005"], ["1002"], {"Bo": "7.5"}),
        (["1001", "1003", ""], ["5001", "1002"], {"Ada": "7.5", "Cy": "3"}),
    ],
)
def test_rows_are_matched_by_one_kind_of_id(run, out, numbers, folders, marks):
    """Cy's Canvas id is 1002. In the last case the folders do go by Canvas's ids."""
    book = [["Student", "ID", "SIS User ID", "HW (5)"]]
    book += zip(["Ada", "Bo", "Cy"], [5001, 5002, 1002], numbers, [""] * 3, strict=True)
    done, _ = run(work([f"{folder}/stats.py" for folder in folders]), book)
    assert {row["Student"]: row["HW (5)"] for row in rows(out / "gradebook-filled.csv")} == marks
    assert ("Cy (1002): Its Canvas id is 1002, but" in done.out) == ("Cy" not in marks)


def test_a_login_is_not_taken_for_the_start_of_anothers_address(run, out):
    book = [["Identifier", "Full name", "Username", "Email address", "Grade", "Maximum Grade"]]
    for number, (login, address) in enumerate([("al", "ada"), ("be", "bo"), ("cw", "sam")]):
        book.append([f"Participant {number}", f"S{number}", login, f"{address}@example.edu", "", 10])
    done, _ = run(work(["al/stats.py", "be/stats.py", "sam/stats.py"]), book)
    assert [row["Grade"] for row in rows(out / "gradebook-filled.csv")] == ["7.5", "3", ""]
    assert "sam: No row matches them." in done.out


@pytest.mark.parametrize(
    ("folders", "marks"),
    [
        (["hw-bo-ek"], {"102": "7.5"}),
        (["hw_al42", "hw_bo-ek", "starter"], {"101": "7.5", "102": "3"}),
        (["hw-ada-lovelace", "hw-2002", "hw-al4"], {"101": "7.5", "102": "3"}),
        (["team-1", "team-2"], {}),
        (["team-101", "team-102"], {}),
    ],
)
def test_a_clone_is_matched_by_what_follows_the_slug(run, out, folders, marks):
    book = [*CANVAS, ["Oh, Ed", "1", "2", "eo", *[""] * 6]]
    run(work([f"{folder}/stats.py" for folder in folders]), book, "--column", "HW")
    assert {row["ID"]: row["HW (5)"] for row in rows(out / "gradebook-filled.csv")[1:]} == marks


def test_groups_and_adjustments_may_name_a_clone_without_its_slug(grade, out, tmp_path):
    write(
        tmp_path,
        {"groups.csv": "student,group\nAda,Team Red\nBo,Team Red\n", "typed.csv": "student,marks\ncw,1\n"},
    )
    download = write(tmp_path / "class", work(["hw1-team-red/stats.py", "hw1-cw/stats.py"]))
    grade(download, "--groups", tmp_path / "groups.csv", "--adjustments", tmp_path / "typed.csv")
    assert scores(out) == {"Ada": "7.5", "Bo": "7.5", "hw1-cw": "4"}
