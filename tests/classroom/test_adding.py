"""`class --add`: work that came by email."""

import shutil
import zipfile

import pytest

from tests.classroom.kit import contents, earning, history, rows, saved, scores, write

pytestmark = pytest.mark.usefixtures("by_label")
BOOK = [
    ["Student", "ID", "SIS Login ID", "stats (1)"],
    ["Points Possible", "", "", "10"],
    ["Lovelace, Ada", 101, "al1", ""],
    ["Boole, George", 102, "gb2", ""],
]
OTHER_WORK = "other work on the platform than was added:\n  George Boole:"


@pytest.fixture
def download(tmp_path):
    return write(tmp_path / "download", {"lovelaceada_101_1_stats.py": earning(3)})


@pytest.fixture
def book(tmp_path):
    return "--gradebook", write(tmp_path, {"book.csv": saved(BOOK)}) / "book.csv"


@pytest.fixture
def email(tmp_path):
    return write(tmp_path / "mail", {"stats (1).py": earning(7), "someone.py": earning(1)}) / "stats (1).py"


@pytest.mark.parametrize("name", ["George Boole", "boole, george", "gb2", "102"])
def test_added_work_is_kept_and_later_runs_use_it(grade, out, download, book, email, name):
    run = grade(download, *book, "--add", name, email)
    assert run.status == 0 and "George Boole: stats (1).py is graded for stats." in run.out
    shutil.rmtree(email.parent)
    assert "0 graded, 2 unchanged" in grade(download).out
    assert [row["stats (1)"] for row in rows(out / "gradebook-filled.csv")] == ["10", "3", "7"]
    assert history(out)[-1][2:] == ("", "7", "Work was added, from stats (1).py. (tally: 4; modes: 3)")
    assert [path.name for path in out.glob("work/george*/stats/*")] == ["stats.py"]


@pytest.mark.parametrize("form", ["work.zip", "work"])
def test_a_folder_or_a_zip_can_be_added(grade, out, download, tmp_path, form):
    work = write(tmp_path / form, {"hw/stats.py": earning(6) + "import helper\n", "hw/helper.py": "x = 1\n"})
    grade(download, "--add", "Ada Lovelace", work)
    assert "0 graded" in grade(download).out and scores(out) == {"lovelaceada": "6"}
    assert len(list(out.glob("work/*/stats/*.py"))) == 2


@pytest.mark.parametrize("with_book", [True, False])
def test_other_work_on_the_platform_is_listed_until_one_is_chosen(
    grade, out, download, book, email, with_book
):
    grade(download, *(book if with_book else ()), "--add", "George Boole", email)
    write(download, {"boolegeorge_LATE_102_2_stats.py": earning(7)})
    assert grade(download).status == 0 and len(scores(out)) == 2
    write(download, {"boolegeorge_LATE_102_2_stats.py": earning(9)})
    for _ in range(2):
        run = grade(download, *book)
        assert run.status == 1 and OTHER_WORK in run.out and scores(out)["George Boole"] == "7"
    assert grade(download, "--add", "gb2", email).status == grade(download).status == 0
    for _ in range(2):
        assert grade(download, "--no-add", "gb2").status == 0 and scores(out)["George Boole"] == "9"


def test_added_work_is_on_time_until_its_time_is_typed(grade, toy, out, tmp_path, email):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 17:00+00:00}")
    download = write(tmp_path / "download", {"ada_LATE_101_1_work.zip": "PK broken"})
    run = grade(download, "--exercise", "stats", "--add", "ada", email)
    assert run.status == 0 and "counts as on time" in run.out and scores(out) == {"ada": "7"}
    write(out, {"adjustments.csv": "student,submitted\nada,2027-01-17T09:00\n"})
    assert "counts as on time" not in grade(download).out and scores(out) == {"ada": "5.6"}


def test_it_replaces_only_the_exercises_that_it_holds(cli, grade, toy, out, tmp_path):
    cli("new", "more", "--course", toy.root)
    download = write(tmp_path / "download", {"ada/stats.py": earning(3), "ada/more.py": earning(4)})
    handout = {"stats.py": toy.exercise().stub.read_text(), "more.py": earning(8)}
    grade(download, "--add", "ada", write(tmp_path / "work.zip", handout))
    assert [(row["exercise"], row["score"]) for row in rows(out / "marks.csv")] == [
        ("more", "8"),
        ("stats", "3"),
    ]


def test_a_groups_name_adds_it_for_each_member(grade, out, download, book, email, tmp_path):
    write(tmp_path, {"groups.csv": "student,group\nal1,Team 1\ngb2,Team 1\n"})
    grade(download, *book, "--groups", tmp_path / "groups.csv", "--add", "team 1", email)
    assert set(scores(out).values()) == {"7"}


def test_a_mistyped_name_is_pointed_out_and_can_be_withdrawn(cli, grade, out, tmp_path, email):
    download = write(tmp_path / "download", {"george/stats.py": earning(3)})
    assert "or a gradebook. If you meant 'george'" in grade(download, "--add", "goerge", email).out
    cli("release", out)
    assert scores(out) == {"george": "3", "goerge": "7"}
    assert "1 mark would move" in grade(download, "--no-add", "goerge").out
    grade(download, "--regrade")
    grade(download)
    assert scores(out) == {"george": "3"}


def test_added_work_moves_a_released_mark_only_with_regrade(cli, grade, out, download, book, email):
    grade(download, *book)
    cli("release", out)
    assert "1 mark would move" in grade(download, "--add", "al1", email, "--add", "gb2", email).out
    assert scores(out) == {"Ada Lovelace": "3", "George Boole": "7"}
    grade(download, "--regrade")
    assert scores(out) == {"Ada Lovelace": "7", "George Boole": "7"}


@pytest.mark.parametrize(
    ("name", "file", "message"),
    [
        ("Gorge Bool", "good.py", "Did you mean 'George Boole'?"),
        ("gb2", "gone.py", "gone.py was not added. There is no such file"),
        ("gb2", "essay.pdf", "essay.pdf was not added."),
        ("gb2", "huge.py", "limit of 50 MB"),
    ],
)
def test_work_that_cannot_be_added_changes_nothing(grade, out, download, book, tmp_path, name, file, message):
    write(tmp_path, {"good.py": earning(1), "essay.pdf": b"%PDF-1.4\n\x00"})
    with (tmp_path / "huge.py").open("wb") as huge:
        huge.truncate(1 << 30)
    grade(download, *book)
    before = contents(out)
    run = grade(download, "--add", name, tmp_path / file)
    assert run.status == 2 and message in run.err and contents(out) == before


def test_moodle_gets_feedback_for_added_work_and_its_extension_counts(grade, toy, out, tmp_path, email):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 17:00+00:00}")
    sheet = [
        ["Identifier", "Full name", "Status", "Grade", "Maximum Grade"],
        ["Participant 1", "Ada", "Submitted for grading", "", "10"],
        [
            "Participant 2",
            "Bo",
            "No submission - Extension granted until: 20 January 2027, 5:00 PM",
            "",
            "10",
        ],
    ]
    write(
        tmp_path, {"sheet.csv": saved(sheet), "out/adjustments.csv": "student,submitted\nBo,2027-01-19T09:00"}
    )
    download = write(tmp_path / "download", {"Ada_1_assignsubmission_file/stats.py": earning(3)})
    grade(download, "--gradebook", tmp_path / "sheet.csv", "--add", "Bo", email)
    assert scores(out) == {"Ada": "3", "Bo": "7"}
    with zipfile.ZipFile(out / "return.zip") as archive:
        assert b"# earns 7" in archive.read("bo_2_assignsubmission_file_/feedback.html")


def test_mending_one_exercise_leaves_the_other_awaited_until_it_is_added_too(
    cli, grade, toy, out, tmp_path, email
):
    cli("new", "more", "--course", toy.root)
    files = {"ada/work.zip": "PK broken", "bo/stats.py": earning(1), "bo/more.py": earning(1)}
    download = write(tmp_path / "download", files)
    assert grade(download, "--add", "ada", email).status == 1
    assert [(row["score"], row["status"]) for row in rows(out / "marks.csv")][:2] == [
        ("", "ungraded"),
        ("7", "failed"),
    ]
    assert grade(download, "--add", "ada", write(tmp_path, {"more.py": earning(5)}) / "more.py").status == 0
    assert [row["score"] for row in rows(out / "marks.csv")][:2] == ["5", "7"]


@pytest.mark.parametrize(("upload", "mark"), [("work.zip", ""), ("stats.py", "6.3")])
def test_withdrawing_it_puts_back_what_was_there(grade, toy, out, tmp_path, email, upload, mark):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10}")
    work = earning(7) if upload.endswith(".py") else "PK broken"
    download = write(tmp_path / "download", {f"ada_LATE_101_1_{upload}": work})
    grade(download, "--add", "ada", email)
    assert scores(out) == {"ada": "7"}
    grade(download, "--no-add", "ada")
    assert scores(out) == {"ada": mark}
