"""However work is handed in, it is graded, or it gets no mark and a cause. The three ways in agree."""

import json
import sys
from functools import partial

import pytest

from grader.classroom.intake.download import open_download
from grader.classroom.intake.layouts import read_roster
from grader.course import Course
from grader.errors import SubmissionError
from grader.export.gradescope_run import main as run_autograder
from grader.grading.grader import Grader
from grader.submission.read import Submission, read_submission
from tests.classroom.kit import NO_TIES, RIGHT, TALLY_ONLY, rows, write
from tests.submission.wrappings import (
    GRADED,
    LISTED,
    NBCONVERT,
    PDF,
    STUB,
    UNREADABLE,
    beside_stub,
    notebook,
)
from tests.support import ROOT, failure, task

EVERYONE = GRADED | {name: row[0] for name, row in (UNREADABLE | LISTED).items()}
if sys.version_info >= (3, 14):
    EVERYONE = {name: files for name, files in EVERYONE.items() if not name.startswith("new-")}


@pytest.fixture(scope="module")
def grader(brisk_toy):
    with Grader(Course(brisk_toy.root)) as grader:
        yield grader


def found(grader, read):
    try:
        [attempt] = grader.attempts(read())
    except SubmissionError:
        return None
    return attempt.files["stats.py"], len(attempt.unread), len(attempt.passed_over)


@pytest.mark.parametrize("name", EVERYONE)
def test_a_folder_a_zip_a_lone_file_and_a_download_give_the_same_code(grader, tmp_path, name):
    files = EVERYONE[name]
    folder, archive = write(tmp_path / "ada", files), write(tmp_path / "ada.zip", files)
    expected = found(grader, lambda: read_submission(folder))
    if name != "nested":  # It is at the limit already.
        assert found(grader, lambda: read_submission(archive)) == expected
    if len(files) == 1 or name.startswith("helper-"):
        assert found(grader, lambda: read_submission(folder / next(iter(files)))) == expected
    inside = {f"ada/{path}": data for path, data in files.items()} | {"bob/stats.py": ""}
    with open_download(write(tmp_path / "class.zip", inside)) as download:
        ada = read_roster(download, ["stats"]).students[0]
        assert found(grader, lambda: ada.read(download)) == expected


def test_a_class_marks_what_it_read_and_lists_the_rest(cli, grader, brisk_toy, tmp_path):
    # Where the very solution comes out, there is no need to run it each time.
    clean = {
        name
        for name, own in GRADED.items()
        if found(grader, partial(read_submission, write(tmp_path / name, own))) == (RIGHT, 0, 0)
    }
    graded = GRADED.keys() - clean | {"tar-gz", "conda", "helper-copy"}
    plain = {"wrong": {"stats.py": NO_TIES, "report.pdf": PDF}, "idle": {"stats.py": STUB}}
    chosen = {name: own for name, own in EVERYONE.items() if name in graded or name not in clean} | plain
    files = {f"{name}/{path}": data for name, own in chosen.items() for path, data in own.items()}
    out = tmp_path / "out"
    assert (
        cli("--course", brisk_toy.root, "class", write(tmp_path / "all.zip", files), "--out", out).status == 1
    )
    marks = {row["student"]: (row["score"], row["status"]) for row in rows(out / "marks.csv")}
    problems = dict.fromkeys(marks, "")
    for row in rows(out / "problems.csv"):
        _, subject, reason = row.values()
        problems[subject] = problems.get(subject, "") + reason
    assert {name: (marks[name], problems[name]) for name in graded} == dict.fromkeys(
        graded, (("10", "passed"), "")
    )
    for name, (_, cause) in UNREADABLE.items():
        assert marks[name] == ("", "unreadable") and cause in problems[name], (name, problems[name])
    for name in LISTED.keys() & EVERYONE:
        _, mark, cause = LISTED[name]
        assert marks[name][0] == str(mark) and cause in problems[name], (name, marks[name], problems[name])
    assert [(marks[name][0], problems[name]) for name in plain] == [("4", ""), ("0", "")]


def test_gradescope_says_the_same(brisk_toy, tmp_path):
    for name, score, status, words in [
        ("tar-xz", 10, "passed", "was graded as stats.py"),
        ("word", 0, "unreadable", "a Word document"),
        ("stub-and-7z", 0, "unreadable", "this 0 is not a mark. hw.7z was not read"),
    ]:
        root = write(tmp_path / name, {"source/settings.json": '{"exercise": "stats", "hidden": "visible"}'})
        (root / "source/course").symlink_to(brisk_toy.root)
        write(root / "submission", EVERYONE[name])
        run_autograder(str(root))
        report = json.loads((root / "results/results.json").read_bytes())
        assert (report["score"], report["extra_data"]["status"]) == (score, status)
        assert words in report["output"]


def test_grade_gives_no_mark_and_check_names_the_cause(cli, brisk_toy, tmp_path):
    work = write(tmp_path / "ada", EVERYONE["under-main"])
    graded = cli("--course", brisk_toy.root, "grade", work, "--json", tmp_path / "out.json")
    assert graded.status == 2 and "there is no mark" in graded.err and "__main__" in graded.err
    assert json.loads((tmp_path / "out.json").read_bytes())["exercises"][0]["score"] is None
    checked = cli("--course", brisk_toy.root, "check", work)
    assert checked.status == 1 and "__main__" in checked.out and "does not define" not in checked.out


def marked(grader, files):
    return grader.grade(Submission("ada", {name: text.encode() for name, text in files.items()})).exercises[0]


def test_half_done_work_wins_over_the_stub(grader):
    assert marked(grader, beside_stub("mywork.py", TALLY_ONLY)).score == 4


def test_messages_name_the_cell(grader):
    cells = ["md:Title", TALLY_ONLY, "x = 1\n1 / 0", "def modes(numbers):\n    return nothing"]
    result = marked(grader, {"hw.ipynb": notebook(*cells)})
    assert "hw.ipynb, cell 3, line 2, outside any function" in result.notes[1]
    assert "hw.ipynb, cell 4, line 2, in modes" in failure(result, "modes").reason
    result = marked(grader, {"stats.py": NBCONVERT.replace("numbers.count(n)", "oops") + "1 / 0"})
    assert "the cell on line 3, line 4, in" in failure(result, "tally").reason
    assert result.notes[0].startswith("stats.py, line 7,")


def test_a_conflict_inside_a_function_is_its_cause(grader):
    assert "conflict marker" in task(marked(grader, EVERYONE["conflict"]), "modes").note


def test_no_break_spaces_are_cleaned_with_a_note_unless_only_strings_have_them(grader):
    [dirty] = grader.attempts(Submission("ada", {"stats.py": RIGHT.replace(" ", "\xa0").encode()}))
    assert dirty.files == {"stats.py": RIGHT} and "no-break spaces" in dirty.notes[0]
    meant = f'{RIGHT}GAP = "\xa0"\nHELP = """\n!ls\n```\n%time\n"""\nODD = (7\n%len(GAP))\n'
    meant += 'SHOWN = "%s" %GAP\nMORE = """\n%s"""%GAP\n'
    [clean] = grader.attempts(Submission("ada", {"stats.py": meant.encode()}))
    assert (clean.files, clean.notes) == ({"stats.py": meant}, ())


def test_the_untouched_exercises_hold_no_work_and_no_doubt():
    course = Course(ROOT)
    attempts = Grader(course).attempts(read_submission(ROOT / "exercises"))
    assert [(each.file, each.notes, each.unread) for each in attempts] == [
        (f"{name}/{name}.py", (), ()) for name in course.names()
    ]


def test_each_form_can_be_one_students_file_in_a_class(tmp_path):
    names = ["ada.tar.gz", "bob.ipynb", "cy.7z", "di_stats.ipynb", "ed_stats.txt", "flo.py.gz", "README.txt"]
    with open_download(write(tmp_path, dict.fromkeys(names, "x"))) as download:
        roster = read_roster(download, ["stats"])
    assert [each.name for each in roster.students] == ["ada", "bob", "cy", "di", "ed", "flo"]
    assert [each.subject for each in roster.notices] == ["README.txt"]
