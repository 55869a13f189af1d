"""Class folders that earlier releases wrote can be released, and added into a term."""

import shutil
from pathlib import Path

import pytest

from tests.classroom.kit import contents, history, moves, rows, scores, write
from tests.classroom.review.marker import in_this_process
from tests.formats.test_stored_files import FIRST, holds, marks

SECOND = Path(__file__).parent / "1-ef80ee8"


def totals(cli, tmp_path, *words):
    run = cli("term", *words, "--out", tmp_path / "term")
    assert run.status == 0, run.out + run.err
    return {row["student"].lower(): row["total"] for row in rows(tmp_path / "term/term.csv")}


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(SECOND, tmp_path / "copy")


def regrade(cli, copy, *options):
    return cli("class", copy / "download", "--out", copy / "class", "--course", copy / "course", *options)


def edit(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


@pytest.mark.parametrize("released", [False, True])
def test_they_make_a_term_without_their_courses(cli, tmp_path, released):
    weeks = [shutil.copytree(each / "class", tmp_path / each.name) for each in (FIRST, SECOND)]
    for week, original in zip(weeks, (FIRST, SECOND), strict=True):
        if released:
            assert cli("release", week).status == 0
            assert contents(original / "class").items() <= contents(week).items()
    before = [contents(week) for week in weeks]
    expected = {"first": "19.8", "second": "11.3", "third": "7.66", "fourth": "0", "fifth": "0"}
    assert totals(cli, tmp_path, *weeks) == expected
    assert totals(cli, tmp_path, *weeks, "--late-days", "1") == expected | {"first": "20.8", "second": "12"}
    assert totals(cli, tmp_path, *weeks, "--late-days", "2")["first"] == "22"
    assert [contents(week) for week in weeks] == before


def test_the_second_releases_marks_stand_when_the_spec_changes(cli, copy):
    out = copy / "class"
    cli("release", out)
    spec = copy / "course/specs/stats/spec.yaml"
    for old, new in [("marks: 6", "marks: 3"), ("per_day: 10", "per_day: 40")]:
        edit(spec, old, new)
    run = regrade(cli, copy)
    assert run.status == 0 and "3 marks would move" in run.out and holds(marks(out), marks(SECOND / "class"))
    with (out / "adjustments.csv").open("a") as file:
        file.write("Second,stats,,2,,,,Appeal\n")
    regrade(cli, copy)
    assert moves(out, "Second") == [("", "6.3"), ("6.3", "8.1")] and len(history(out)) == 6
    regrade(cli, copy, "--regrade")
    assert scores(out)["Second"] == "3.6" and "by a newer satgrade" in history(out)[-1][-1]


def test_the_first_releases_marks_stand_when_the_work_changes(cli, toy, tmp_path):
    shutil.copy(FIRST / "spec.yaml", toy.spec)
    out = shutil.copytree(FIRST / "class", tmp_path / "out")
    cli("release", out)
    download = write(tmp_path / "work", {"first/stats.py": "def tally(numbers): return []\n"})
    assert "1 mark would move" in cli("class", download, "--out", out, "--course", toy.root).out
    assert holds(marks(out), marks(FIRST / "class"))
    edit(out / "adjustments.csv", "first,stats,1,2,,1,", "first,stats,1,2,,2,")
    edit(out / "adjustments.csv", "second,stats,,,5,,,Remarked", "")
    cli("class", download, "--out", out, "--course", toy.root)
    assert scores(out) == {"first": "10", "second": "3"}


def test_a_charge_that_todays_rules_would_not_make_stands(cli, copy):
    """That release took 17:00:30 to be after a deadline of 17:00."""
    out = copy / "class"
    edit(out / "adjustments.csv", "2027-01-17 09:00", "2027-01-16 17:00:30")
    edit(out / "marks.csv", "2027-01-17 09:00", "2027-01-16 17:00")
    cli("release", out)
    assert "First: stats: 10.8 to 12." in regrade(cli, copy).out and scores(out)["First"] == "10.8"
    edit(out / "adjustments.csv", "First,stats,style,2", "First,stats,style,1")
    regrade(cli, copy)
    assert scores(out)["First"] == "9.9"


@pytest.mark.parametrize(
    ("row", "mark"), [("Second,stats,,1,,,,", "7.2"), ("Second,,,,,1,,", "7"), ("Second,,,,EX,,,", "")]
)
def test_a_row_that_was_typed_before_the_release_and_not_yet_run_applies(cli, copy, row, mark):
    with (copy / "class/adjustments.csv").open("a") as file:
        file.write(f"{row}\n")
    assert "not those of the last run" in cli("release", copy / "class").out
    regrade(cli, copy)
    assert scores(copy / "class")["Second"] == mark


def test_the_history_of_an_older_folder_begins_with_the_marks_that_it_had(cli, copy):
    [work] = copy.glob("download/second_*")
    shutil.copy(copy / "course/reference/stats.py", work)
    regrade(cli, copy)
    assert moves(copy / "class", "Second") == [("", "6.3"), ("6.3", "9.9")]
    assert history(copy / "class")[-1][-1].startswith("Their work changed.")


def test_a_stored_release_stands_with_its_history_and_its_added_work(cli, copy):
    out = copy / "class"
    stored = SECOND.with_name("1-released") / "class"
    shutil.rmtree(out)
    shutil.copytree(stored, out)
    edit(copy / "course/specs/stats/spec.yaml", "marks: 6", "marks: 3")
    assert "4 marks would move" in regrade(cli, copy).out and holds(marks(out), marks(stored))
    assert (out / "history.csv").read_bytes() == (stored / "history.csv").read_bytes()
    regrade(cli, copy, "--regrade")
    assert moves(out, "Fourth") == [("", "0"), ("0", "10"), ("10", "7")]


def test_a_folder_that_was_marked_in_the_page_keeps_its_history_and_its_undo(cli, copy):
    out = copy / "class"
    stored = SECOND.with_name("1-reviewed") / "class"
    shutil.rmtree(out)
    shutil.copytree(stored, out)
    assert regrade(cli, copy).status == 0 and holds(marks(out), marks(stored))
    assert (out / "history.csv").read_bytes() == (stored / "history.csv").read_bytes()
    page = in_this_process(out).go("Second")
    assert "Ask in the lab" in page.text("rows")
    assert page.save(page.form_in("Added a comment", "undo")).text("final") == "7.2 / 12"


@pytest.mark.parametrize(
    ("old", "new", "mark"),
    [(",1,2027", ",2,2027", "12"), (",1,2027", ",,2027", "9.6"), ("01-17 09:00", "01-16 09:00", "12")],
)
def test_a_time_that_was_changed_before_the_release_and_not_yet_run_applies(cli, copy, old, new, mark):
    edit(copy / "class/adjustments.csv", old, new)
    assert "not those of the last run" in cli("release", copy / "class").out
    regrade(cli, copy)
    assert scores(copy / "class")["First"] == mark


def test_canvas_namesakes_are_told_apart_in_folders_that_had_no_gradebook(cli, tmp_path):
    header = (FIRST / "class/marks.csv").read_text().splitlines()[0]
    for week, marks_given in {"a": (1, 2), "b": (3, 5)}.items():
        lines = [
            f"leesam ({user}),stats,{mark},9,failed,{user},{mark},,,,,,feedback/leesam.{user}.html"
            for user, mark in zip((101, 102), marks_given, strict=True)
        ]
        write(tmp_path / week, {"marks.csv": "\n".join([header, *lines])})
    assert totals(cli, tmp_path, tmp_path / "a", tmp_path / "b") == {"leesam (101)": "4", "leesam (102)": "7"}
