import json
import re

import pytest

from tests.classroom import kit
from tests.classroom.kit import NO_TIES, RIGHT, TALLY_ONLY, UUID, Person, contents, rows, scores, write
from tests.support import zip_of

CLASS = [
    Person("Zoë Müller", 1, {"stats.py": RIGHT}, late=True),
    Person("Ana de_la_Peña", 2, {"stats.py": "from helpers import *", "helpers.py": NO_TIES}, suffix="-1"),
    Person("Sam Lee", 3, {"stats.py": TALLY_ONLY}, suffix=f"-{UUID}"),
    Person("Sam Lee", 4, {"hw.zip": zip_of({"hw/stats.py": RIGHT})}, folder="Sam Lee 2"),
    Person("No Files", 5, {}),
    Person("Bad Zip", 6, {"hw.zip": b"PK\x03\x04 and then nothing"}),
    Person("Loop Forever", 7, {"stats.py": RIGHT + "\nwhile True:\n    pass\n"}),
]
MARKS = [
    ("10", "passed"),
    ("4", "failed"),
    ("4", "failed"),
    ("10", "passed"),
    ("", "unreadable"),
    ("", "unreadable"),
    ("10", "passed"),
]


@pytest.mark.parametrize("layout", [kit.canvas, kit.moodle, kit.gradescope, kit.folders])
def test_the_same_class_earns_the_same_marks_in_every_layout(grade, out, tmp_path, layout):
    download = tmp_path / ("class" if layout is kit.folders else "class.zip")
    run = grade(write(download, layout(CLASS) | {"readme.txt": "Whose is this?"}))
    found = {row["id"] or row["student"]: row for row in rows(out / "marks.csv")}
    ordered = [found.get(str(each.id)) or found[each.folder or each.name] for each in CLASS]
    assert [(row["score"], row["status"]) for row in ordered] == MARKS
    assert len({row["student"] for row in ordered}) == len(list(out.glob("results/*"))) == len(CLASS)
    assert "not a zip that can be read" in ordered[5]["note"] and re.search(
        "text.html|is empty", ordered[4]["note"]
    )
    assert run.status == 1
    for problem in rows(out / "problems.csv"):
        assert problem["subject"] in run.out
    assert "readme.txt" in run.out and ordered[5]["note"] in run.out


def test_the_files_have_the_form_that_scripts_rely_on(grade, out, tmp_path):
    grade(write(tmp_path / "class", {"ada/stats.py": NO_TIES, "bo/": ""}))
    assert (out / "marks.csv").read_text().startswith("student,exercise,score,max,status,")
    ada, bo = (json.loads((out / f"results/{name}.json").read_bytes()) for name in ("ada", "bo"))
    assert (ada["format"], ada["student"], ada["exercises"][0]["score"]) == (1, "ada", 4)
    assert ada["isolation"] != "none" and ada["exercises"][0]["tasks"][1]["checks"][0]["call"]
    assert (bo["exercises"][0]["score"], bo["exercises"][0]["status"]) == (None, "ungraded")
    assert "It is empty" in bo["problem"]


@pytest.fixture
def download(grade, tmp_path):
    """A class that has been graded once."""
    folder = write(tmp_path / "class", {"ada/stats.py": RIGHT, "bo/stats.py": NO_TIES})
    assert "2 graded, 0 unchanged" in grade(folder).out
    return folder


def test_a_rerun_grades_only_the_changed_submission(grade, out, download):
    before = {path: path.stat().st_mtime_ns for path in out.rglob("*") if path.is_file()}
    assert "0 graded, 2 unchanged" in grade(download).out
    assert before == {path: path.stat().st_mtime_ns for path in before}
    write(download, {"bo/stats.py": RIGHT + "# fixed"})
    assert "1 graded, 1 unchanged" in grade(download).out
    assert scores(out) == {"ada": "10", "bo": "10"}
    assert "2 graded" in grade(download, "--again").out


@pytest.mark.parametrize(
    ("file", "old", "new", "bo"),
    [
        ("spec.yaml", "marks: 4", "marks: 3", "3"),
        ("reference/stats.py", "set(numbers)", "sorted(set(numbers))", "4"),
        ("checks.py", "sorted(answer) == expected", "set(answer) <= set(expected)", "10"),
    ],
)
def test_a_change_to_the_course_regrades_everyone(grade, toy, out, download, file, old, new, bo):
    toy.edit(file, old, new)
    assert "2 graded, 0 unchanged" in grade(download).out
    assert scores(out)["bo"] == bo


def test_a_change_to_the_grader_regrades_everyone(grade, download, monkeypatch):
    monkeypatch.setattr("grader.classroom.jobs.plan.engine_digest", lambda: "another engine")
    assert "2 graded, 0 unchanged" in grade(download).out


def test_a_failed_regrade_keeps_the_good_result_and_is_tried_again(grade, toy, out, download):
    good = contents(out / "results")
    toy.edit("reference/stats.py", "count >= other", "count // 0 >= other")
    write(download, {"cy/stats.py": TALLY_ONLY + "def modes(numbers): return []"})
    run = grade(download)
    assert (
        run.status == 1 and "ada: The mark for stats is from an earlier run. The reference fails" in run.out
    )
    assert good.items() < contents(out / "results").items()
    assert scores(out) == {"ada": "10", "bo": "4", "cy": ""}
    assert "earlier grading" in (out / "feedback/ada.html").read_text()
    toy.edit("reference/stats.py", "count // 0 >= other", "count >= other")
    run = grade(download)
    assert (run.status, scores(out)["cy"]) == (0, "4") and "1 graded, 2 unchanged" in run.out


def test_a_submission_that_turns_unreadable_keeps_its_mark_and_is_listed(grade, out, download):
    whole = (download / "ada/stats.py").read_text()
    write(download, {"ada/stats.py": "%PDF-1.7"})
    run = grade(download)
    assert (run.status, scores(out)["ada"]) == (1, "10")
    assert "from an earlier run. The submission has no code" in run.out
    write(download, {"ada/stats.py": whole})
    assert grade(download).status == 0 and "could not be read" not in (out / "feedback/ada.html").read_text()


def test_a_damaged_result_is_made_again(grade, out, download):
    good = contents(out)
    (out / "results/bo.json").write_bytes(good["results/bo.json"][:200])
    assert "1 graded, 1 unchanged" in grade(download).out
    assert contents(out) == good


def test_a_student_who_leaves_the_download_is_set_aside_and_not_lost(grade, out, download, tmp_path):
    (download / "bo").rename(tmp_path / "bo")
    assert "1 student who this download lacks" in grade(download).out
    assert list(scores(out)) == ["ada"] and list(contents(out / "results")) == ["ada.json"]
    (tmp_path / "bo").rename(download / "bo")
    assert "0 graded, 2 unchanged" in grade(download).out
    assert scores(out)["bo"] == "4" and (out / "results/bo.json").exists()


def test_each_exercise_has_its_own_row_and_its_own_regrade(grade, cli, toy, out, tmp_path):
    for name in ("second", "third"):
        cli("--course", toy.root, "new", name)
        toy.edit(f"specs/{name}/spec.yaml", "partial: 0.9\nslip: 0.75\n", "")
    stub = (toy.root / "exercises/third/third.py").read_text()
    files = {"ada/stats.py": RIGHT, "ada/second.py": NO_TIES, "ada/third.py": stub, "bo/stats.py": NO_TIES}
    run = grade(download := write(tmp_path / "class", files))
    found = [(r["student"], r["exercise"], r["score"], r["status"]) for r in rows(out / "marks.csv")]
    assert found == [
        ("ada", "second", "4", "failed"),
        ("ada", "stats", "10", "passed"),
        ("bo", "second", "", "missing"),
        ("bo", "stats", "4", "failed"),
    ]
    assert "bo: There is no second.py." in run.out
    toy.edit("specs/second/spec.yaml", "marks: 4", "marks: 2")
    assert "1 graded, 2 unchanged" in grade(download).out
    grade(download, "--exercise", "stats")
    assert {row["exercise"] for row in rows(out / "marks.csv")} == {"stats"}
    assert "0 graded, 3 unchanged" in grade(download).out


def test_marks_may_go_inside_the_class_folder(cli, toy, tmp_path):
    download = write(tmp_path / "class", {"ada/stats.py": RIGHT})
    for _ in range(2):
        assert cli("--course", toy.root, "class", download, "--out", download / "build/class").status == 0
    assert scores(download / "build/class") == {"ada": "10"}


@pytest.mark.parametrize(
    ("files", "target", "message"),
    [
        ({}, "nowhere", "No such file"),
        ({"class/": ""}, "class", "It is empty"),
        ({"class/ada.pdf": ""}, "class", "ada.pdf: It is not a folder, an archive, a notebook"),
        ({"class.zip": "PK torn"}, "class.zip", "Download it again"),
        ({"stats.py": RIGHT}, "stats.py", "For one student, use `grade`"),
        ({"out/ada/stats.py": RIGHT}, "out", "a folder of their own"),
        (
            {"class/ada.py": RIGHT, "out/index.html": "mine"},
            "class",
            "index.html that satgrade did not write",
        ),
        ({"class/ada.py": RIGHT, "out": "a file"}, "class", "is a file"),
    ],
)
def test_a_wrong_call_names_its_cause_and_changes_nothing(grade, tmp_path, files, target, message):
    before = contents(write(tmp_path, files))
    run = grade(tmp_path / target)
    assert run.status == 2 and message in run.err
    assert contents(tmp_path) == before
