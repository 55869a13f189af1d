"""What a class folder remembers from run to run: the work, the options and the course."""

import json
import re
import shutil

import pytest

from tests.classroom import kit
from tests.classroom.kit import RIGHT, Person, contents, earning, outcome_in, rows, saved, scores, write
from tests.support import ROOT, zip_of

pytestmark = pytest.mark.usefixtures("by_label")
LATE = "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15 23:59, zone: UTC}"
CHANGED = "Marks that were given by hand to earlier work"
BOOK = saved([["Student", "ID", "stats (1)"], ["Points Possible", "", "10"], ["Ada", 1, ""], ["Bo", 2, ""]])


@pytest.fixture
def older(tmp_path):
    return shutil.copytree(ROOT / "tests/formats/1-ef80ee8", tmp_path / "older")


def listed(out, topic=CHANGED):
    return [row["subject"] for row in rows(out / "problems.csv") if row["topic"] == topic]


@pytest.mark.parametrize("row", ["ada,,,5", "ada,,1,", "ada,tally,,1", "ada,style,2,"])
def test_a_mark_given_to_earlier_work_is_listed_until_it_is_confirmed(hand_in, toy, out, row):
    if "style" in row:
        toy.edit("spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 5}")
    header = "student,task,marks,override,confirmed\n"
    hand_in({"ada/stats.py": earning(3)})
    write(out, {"adjustments.csv": header + row})
    for _ in range(2):  # The mark was typed before the new work was downloaded.
        run = hand_in({"ada/stats.py": earning(4)})
        assert (run.status, listed(out)) == (1, ["ada"])
    code = re.search(r"line 2 was given.* typing (\w+) in a column called `confirmed`", run.out)[1]
    write(out, {"adjustments.csv": f"{header}{row},{code}"})
    assert hand_in({"ada/stats.py": earning(4)}).status == 0
    assert CHANGED in hand_in({"ada/stats.py": earning(5)}).out
    write(out, {"adjustments.csv": header + re.sub(r"\d", "0.5", row)})
    assert hand_in({"ada/stats.py": earning(5)}).status == 0


def test_neither_saving_the_file_anew_nor_leaving_it_out_confirms_a_mark(hand_in, out, tmp_path):
    mine = write(tmp_path, {"a.csv": "student,override\nada,5\n"}) / "a.csv"
    hand_in({"ada/stats.py": earning(3)}, "--adjustments", mine)
    hand_in({"ada/stats.py": earning(4)}, "--no-adjustments")
    mine.write_text("override;comment;student\n\n5,00;Seen;ADA\n")
    assert CHANGED in hand_in({"ada/stats.py": earning(4)}, "--adjustments", mine).out


def test_the_same_files_are_the_same_work_however_they_come(hand_in, toy, out, monkeypatch):
    files = {"stats.py": earning(3), "report.pdf": "%PDF-1"}
    hand_in({"ada_1_10_hw.zip": zip_of(files)})
    write(out, {"adjustments.csv": "student,override\nada,5\n"})
    toy.edit("spec.yaml", "marks: 4", "marks: 3")
    monkeypatch.setattr("grader.classroom.jobs.plan.engine_digest", lambda: "another release")
    rezipped = zip_of({f"hw/{name}": files[name] for name in reversed(files)} | {"__MACOSX/._hw": "x"})
    assert hand_in({"ada_1_11_hw-1.zip": rezipped}).status == 0
    assert hand_in({"ada_1_12_stats-2.py": earning(3), "ada_1_13_report-1.pdf": "%PDF-1"}).status == 0
    assert CHANGED in hand_in({"ada_1_14_stats.py": earning(3), "ada_1_15_report.pdf": "%PDF-2"}).out


@pytest.mark.parametrize("before", [{}, {"bo_2_20_stats.pdf": "%PDF-1"}], ids=["absent", "unreadable"])
def test_a_mark_given_for_no_work_is_listed_when_the_work_comes(hand_in, out, tmp_path, before):
    ada = {"ada_1_10_stats.py": earning(3)}
    hand_in(ada | before, "--gradebook", write(tmp_path, {"book.csv": BOOK}) / "book.csv")
    write(out, {"adjustments.csv": "student,override,extension,comment\nBo,0\nAda,,1,Ill\n"})
    assert hand_in(ada | before).status == 0
    hand_in({"ada_1_11_stats.py": earning(4), "bo_2_21_stats.py": earning(9)})
    assert listed(out) == ["Bo"]


def test_new_work_on_one_exercise_is_not_new_work_on_another(hand_in, cli, toy, out):
    cli("--course", toy.root, "new", "second")
    hand_in({"ada/stats.py": earning(3), "ada/second.py": RIGHT}, "--exercise", "stats")
    write(out, {"adjustments.csv": "student,exercise,override\nada,stats,5\n"})
    assert hand_in({"ada/stats.py": earning(3), "ada/second.py": "# new"}, "--exercise", "stats").status == 0


def test_an_older_folders_marks_are_for_the_work_that_it_holds(cli, older, monkeypatch):
    monkeypatch.undo()
    third = older / "download/third_103_9003_stats.py"
    third.write_text(third.read_text() + "# again\n")
    (older / "download/fourth_104_9004_stats.py").rename(older / "download/fourth_LATE_104_9005_stats-1.py")
    first = older / "download/first_101_9001_stats.py"
    cells = [{"cell_type": "code", "source": text} for text in ("%pip list", first.read_text())]
    first.rename(first.with_suffix(".ipynb")).write_text(json.dumps({"cells": cells}))
    shutil.copy(third, older / "download/fifth_105_9006_stats.py")
    cli("class", older / "download", "--out", older / "class", "--course", older / "course")
    assert listed(older / "class") == ["Fifth", "Third", "Third"]
    assert listed(older / "class", "Late work that had been handed in before") == ["Fourth"]


def test_work_that_was_on_time_stays_so_when_canvas_has_it_again_as_late(hand_in, toy, out):
    toy.edit("spec.yaml", "cap: 10", LATE)
    hand_in({"ada_1_10_stats.py": earning(10)})
    for name, work, score in [
        ("stats-1.py", earning(10), "10"),
        ("hw.zip", "PK broken", "10"),
        ("stats-2.py", earning(10) + "# new", "9"),
        ("stats-3.py", earning(10), "10"),
    ]:
        run = hand_in({f"ada_LATE_1_11_{name}": work})
        assert scores(out) == {"ada": score}
    assert "ada: An earlier download had the same files" in run.out


def test_work_counts_from_the_first_time_that_it_came_in(hand_in, toy, out):
    toy.edit("spec.yaml", "cap: 10", LATE)
    for day, more, score in [(15, "", "10"), (18, "", "10"), (16, "# new", "9"), (19, "# new", "9")]:
        ada = Person("Ada", 1, {"stats.py": earning(10) + more}, created=f"2027-01-{day} 23:59:30.5 Z")
        hand_in(kit.gradescope([ada]))
        assert scores(out) == {"Ada": score}


def test_neither_an_unknown_time_nor_an_old_worksheets_makes_work_on_time(hand_in, toy, out, tmp_path):
    toy.edit("spec.yaml", "cap: 10", LATE)

    def run(more, time=None):
        header = ["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (submission)"]
        write(tmp_path, {"book.csv": saved([header, ["Participant 1", "Ada", "", "10", time]])})
        options = ["--gradebook", tmp_path / "book.csv"] if time else []
        hand_in(kit.moodle([Person("Ada", 1, {"stats.py": earning(10) + more})]), *options)
        return scores(out)["Ada"]

    assert [run(""), run("", "16 January 2027, 12:00")] == ["10", "9"]
    assert run("# new") in ("9", "") and run("# new", "18 January 2027, 12:00") == "7"


DAMAGE = {
    "cut short": lambda path: path.write_bytes(path.read_bytes()[:-40]),
    "emptied": lambda path: path.write_bytes(b""),
    "one letter": lambda path: path.write_bytes(path.read_bytes().replace(b"Ada", b"Adb")),
    "deleted": lambda path: path.unlink(),
    "deleted with its folder": lambda path: shutil.rmtree(path.parent),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("name", ["settings", "ledger"])
def test_a_damaged_record_stops_the_run_with_advice_that_works(hand_in, out, tmp_path, name, damage):
    write(tmp_path, {"book.csv": BOOK, "a.csv": "student,marks\nAda,2\n"})
    options = ["--gradebook", tmp_path / "book.csv", "--adjustments", tmp_path / "a.csv"]
    files = {"ada_1_10_stats.py": earning(3)}
    hand_in(files, *options)
    whole = outcome_in(out)
    DAMAGE[damage](out / ".satgrade" / name)
    damaged = contents(out)
    run = hand_in(files)
    assert run.status == 2 and "--repair" in run.err and contents(out) == damaged
    assert hand_in(files, "--repair", *options).status == hand_in(files).status == 0
    assert outcome_in(out) | {".satgrade/ledger": b""} == whole | {".satgrade/ledger": b""}
    assert CHANGED in hand_in({"ada_1_11_stats.py": earning(4)}).out


def test_adjustments_that_are_deleted_stop_the_run(hand_in, out):
    files = {"ada/stats.py": earning(3)}
    hand_in(files)
    write(out, {"adjustments.csv": "student,marks\nada,2\n", "marks.csv": "stud"})
    assert "changes.csv lacks the marks that moved" in hand_in(files).out
    (out / "adjustments.csv").unlink()
    assert "adjustments.csv, are gone" in hand_in(files).err and scores(out) == {"ada": "5"}
    assert hand_in(files, "--no-adjustments").status == 0 and scores(out) == {"ada": "3"}


def test_the_course_is_found_from_within_and_kept_from_without(cli, toy, out, tmp_path, monkeypatch):
    command = ["class", write(tmp_path / "class", {"ada/stats.py": earning(3)}), "--out", out]
    monkeypatch.chdir(toy.root / "specs/stats")
    run = cli(*command)
    assert run.status == 0 and f"using the course in {toy.root}" in run.err and "course in" not in run.out
    before = contents(out)
    for place in (tmp_path, ROOT):
        monkeypatch.chdir(place)
        run = cli(*command)
        assert run.status == 2 and f"was graded by the course in {toy.root}" in run.err
        assert ("the packaged one is used" in run.err) == (place != ROOT) and contents(out) == before
    monkeypatch.chdir(toy.root.rename(tmp_path / "moved"))
    run = cli(*command)
    assert run.status == 0 and "course in" not in run.err


def test_an_older_folder_is_not_given_to_the_packaged_course(cli, older, tmp_path, monkeypatch):
    before = contents(older)
    for place in (tmp_path, ROOT):
        monkeypatch.chdir(place)
        run = cli("class", older / "download", "--out", older / "class")
        assert run.status == 2 and "Name that once, with --course" in run.err and contents(older) == before
    (older / "class/.satgrade/settings").unlink()
    assert "Name that once" in cli("class", older / "download", "--out", older / "class", "--repair").err


def test_an_exercise_that_was_not_handed_in_is_0_on_the_page_as_in_the_gradebook(
    hand_in, cli, toy, out, tmp_path
):
    cli("--course", toy.root, "new", "second")
    write(
        toy.root,
        {"specs/assignments.yaml": json.dumps({"both": {"tasks": {"stats": "all", "second": "all"}}})},
    )
    book = write(tmp_path, {"book.csv": BOOK}) / "book.csv"
    hand_in(
        {"ada_1_10_stats.py": earning(3)}, "--assignment", "both", "--gradebook", book, "--column", "stats"
    )
    filled = {row["Student"]: row["stats (1)"] for row in rows(out / "gradebook-filled.csv")}
    assert (filled["Ada"], filled.get("Bo", "")) == ("3", "")
    ada, bo = (page.read_text() for page in sorted(out.glob("feedback/*")))
    assert re.findall(r'"score">([^<]*)', ada) == ["0 / 10", "3 / 10"] and "counts as 0" in ada
    assert re.findall(r'"score">([^<]*)', bo) == ["not handed in"] * 2
