"""Manual marks, and what a later run says of the marks that moved."""

import shutil

import pytest

from tests.classroom.kit import contents, earning, rows, saved, scores, write
from tests.support import ROOT

pytestmark = pytest.mark.usefixtures("by_label")


@pytest.fixture
def download(tmp_path):
    return write(tmp_path / "class", {"Zoë/stats.py": earning(10), "=李/stats.py": earning(7), "cy/": ""})


@pytest.fixture
def styled(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 5}")


def test_a_final_mark_waits_for_its_manual_mark(grade, out, download, styled):
    run = grade(download)
    assert "await a manual mark:\n  =李: stats has no mark yet for style.\n  Zoë:" in run.out
    assert set(scores(out).values()) == {""}
    file = out / "adjustments.csv"
    assert [(r["student"], r["task"], r["out of"]) for r in rows(file)] == [
        ("'=李", "style", "5"),
        ("Zoë", "style", "5"),
    ]
    file.write_bytes(
        typed := file.read_bytes().replace("Zoë,stats,style,".encode(), "Zoë,stats,style,4".encode())
    )
    run = grade(download)
    assert "0 graded" in run.out and "(1 applied)" in run.out and file.read_bytes() == typed
    found = [(r["score"], r["max"], r["status"], r["modes"], r["style"]) for r in rows(out / "marks.csv")]
    assert found[::2] == [("", "15", "unmarked", "3", ""), ("14", "15", "failed", "6", "4")]


@pytest.mark.parametrize(("encoding", "separator"), [("utf-8", ","), ("utf-16", "\t"), ("cp1252", ";")])
def test_rows_are_added_to_the_file_as_it_was_saved(grade, out, download, styled, encoding, separator):
    typed = 'Week 1\r\nStudent,Comments,Mark\r\nZoë,"Très\nbien",-1'.replace(",", separator)
    (file := download.parent / "mine.csv").write_bytes(typed.encode(encoding))
    grade(download, "--adjustments", file)
    text = file.read_bytes().decode(encoding)
    assert text.startswith(typed.replace("Mark", separator.join(["Mark", "exercise", "task"])) + "\r\n")
    file.write_bytes(text.replace(f"{separator}stats", f"2{separator}stats").encode(encoding))
    grade(download)
    assert scores(out) == {"cy": "", "'=李": "9", "Zoë": "11"}


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Zoë,style,6", "line 2: style must be between 0 and 5"),
        ("Zoë,style,8,10", "out of 5 in the spec, not 10"),
        ("Zoë,style,1\nzoe,Style,2", "already has 'style' filled in on line 2"),
        ("Zoë,modes,,,EX", "EX excuses a whole exercise"),
        ("Zoë,styel,1", "Did you mean 'style'?"),
    ],
)
def test_a_manual_mark_that_does_not_fit_is_named(grade, download, styled, typed, message):
    (file := download.parent / "mine.csv").write_text(f"student,task,marks,out of,override\n{typed}", "utf-8")
    run = grade(download, "--adjustments", file)
    assert run.status and message in run.out + run.err


def test_an_adjustment_to_a_task_stays_within_that_task(grade, out, download):
    grade(download)
    typed = "student,task,marks,override\nZoë,tally,,1\nZoë,modes,2\n=李,modes,-5\n"
    (out / "adjustments.csv").write_text(typed, "utf-8")
    grade(download)
    found = [(r["score"], r["tally"], r["modes"], r["adjustments"]) for r in rows(out / "marks.csv")]
    assert found[::2] == [("4", "4", "0", "-3"), ("7", "1", "6", "-3")]


def test_each_mark_that_moved_is_told_with_its_task(grade, out, download):
    grade(download)
    assert rows(out / "changes.csv") == []
    write(download, {"=李/stats.py": earning(9)})
    (out / "adjustments.csv").write_text("student,marks\nzoe,-1\n")
    assert "2 marks moved since the last run" in (text := grade(download).out) and "7 to 9 (modes: 3" in text
    assert [list(row.values()) for row in rows(out / "changes.csv")] == [
        ["'=李", "stats", "7", "9", "modes: 3 to 5", "last run"],
        ["Zoë", "stats", "10", "9", "adjustments: none to -1", "last run"],
    ]
    assert "moved since" not in grade(download).out and rows(out / "changes.csv") == []


def test_a_mark_that_the_import_would_replace_is_told_and_options_can_be_switched_off(grade, out, download):
    table = [
        ["Student", "ID", "stats (1)"],
        ["Points Possible", "", "20"],
        ["Zoë", 1, "10.00"],
        ["李", 2, ""],
    ]
    (book := download.parent / "book.csv").write_bytes(saved(table))
    assert "1 mark in the gradebook would be replaced" in grade(download, "--gradebook", book, "--scale").out
    assert [(r["student"], r["before"], r["after"]) for r in rows(out / "changes.csv")] == [
        ("Zoë", "10.00", "20")
    ]
    assert "would be replaced" in grade(download).out
    for options in (["--no-scale"], []):
        assert "would be replaced" not in grade(download, *options).out
        assert [row["stats (1)"] for row in rows(out / "gradebook-filled.csv")] == ["20", "10", "7"]
    assert "Gradebook  " not in grade(download, "--no-gradebook").out


def test_work_holds_the_files_that_were_graded(grade, out, tmp_path):
    first = {
        "ada/hw/stats (1).py": earning(1) + "import helpers\n",
        "ada/hw/helpers.py": "x = 1\n",
        "bo/": "",
    }
    grade(write(tmp_path / "first", first))
    graded = {"ada/stats/helpers.py": b"x = 1\n", "ada/stats/stats.py": first["ada/hw/stats (1).py"].encode()}
    assert contents(out / "work") == graded and "helpers.py" in (out / "feedback/ada.html").read_text()
    grade(write(tmp_path / "unreadable", {"ada/hw.zip": "PK broken"}))
    assert contents(out / "work") == graded and "# earns 1" in (out / "feedback/ada.html").read_text()
    grade(write(tmp_path / "second", {"ada/stats.py": earning(2)}))
    assert contents(out / "work") == {"ada/stats/stats.py": earning(2).encode()}
    assert "# earns 2" in (out / "feedback/ada.html").read_text()


def test_a_folder_of_the_last_release_tells_its_changes_and_keeps_the_instructors_files(grade, out, tmp_path):
    shutil.copytree(ROOT / "tests/formats/1/class", out)
    download = write(tmp_path / "class", {"first/stats.py": earning(4), "second/stats.py": earning(4)})
    write(out, {"return.zip": "mine"})
    assert "return.zip that satgrade did not write" in grade(download).err
    (out / "return.zip").unlink()
    typed = (out / "adjustments.csv").read_bytes()
    assert "(2 applied)" in grade(download).out and (out / "adjustments.csv").read_bytes() == typed
    [change] = rows(out / "changes.csv")
    assert (change["before"], change["after"]) == ("9", "5") and "modes: 6 to 0" in change["tasks"]
