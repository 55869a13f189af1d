"""Released marks move only when the instructor asks."""

import json
import shutil

import pytest

from grader.classroom.jobs import plan
from tests.classroom.kit import (
    LATE,
    NO_TIES,
    RIGHT,
    Person,
    contents,
    earning,
    gradescope,
    history,
    moves,
    rows,
    saved,
    scores,
    write,
)

BOOK = [
    ["Student", "ID", "stats (1)"],
    ["Points Possible", "", "10"],
    *([name, number, ""] for number, name in enumerate(["Ada", "Bo", "Cy"], 101)),
]
labelled = pytest.mark.usefixtures("by_label")


def seen_by_students(out):
    names = ("marks.csv", "gradebook-filled.csv", "history.csv", "feedback/", "results/", "work/")
    return {name: data for name, data in contents(out).items() if name.startswith(names)}


def test_a_corrected_spec_moves_released_marks_only_when_asked(hand_in, release, toy, out):
    files = {"ada/stats.py": RIGHT, "bo/stats.py": NO_TIES}
    hand_in(files)
    assert "Released 2 marks" in release().out
    released = seen_by_students(out)
    toy.edit("spec.yaml", "marks: 4", "marks: 7")
    toy.edit("spec.yaml", "marks: 6", "marks: 3")
    run = hand_in(files)
    assert run.status == 0 and "1 mark would move with --regrade" in run.out
    assert "bo: stats: 4 to 7. The spec changed. (tally: 4 to 7)" in run.out
    assert seen_by_students(out) == released

    whole = contents(out)
    run = hand_in(files, "--regrade", "--dry-run")
    assert "1 mark would move.\n  bo, stats: 4 to 7." in run.out and contents(out) == whole

    assert "0 graded" in hand_in(files, "--regrade").out and scores(out) == {"ada": "10", "bo": "7"}
    assert json.loads((out / "results/bo.json").read_text())["exercises"][0]["score"] == 7
    assert history(out)[-1] == (
        "bo",
        "stats",
        "4",
        "7",
        "Regraded after release. The spec changed. (tally: 4 to 7)",
    )
    toy.edit("spec.yaml", "marks: 7", "marks: 5")
    assert "2 marks would move" in hand_in(files).out and scores(out) == {"ada": "10", "bo": "7"}


ON_CANVAS = {"ada_101_1_stats.py": earning(8), "bo_LATE_102_2_stats.py": earning(5)}
CHANGES = {
    "better work": ({"ada_101_3_stats.py": earning(10), "bo_LATE_102_2_stats.py": earning(5)}, "", "", 1),
    "late work": (
        {"ada_LATE_101_3_stats.py": earning(8) + "#", "bo_LATE_102_2_stats.py": earning(5)},
        "",
        "",
        1,
    ),
    "damaged work": ({"ada_101_3_work.zip": "PK broken", "bo_LATE_102_2_stats.py": earning(5)}, "", "", 0),
    "no work": ({"bo_LATE_102_2_stats.py": earning(5)}, "", "", 0),
    "a harder late policy": (ON_CANVAS, "per_day: 10", "per_day: 50", 1),
    "no late policy": (ON_CANVAS, LATE, "", 1),
    "a further manual mark": (ON_CANVAS, "{style: 2}", "{style: 2, proof: 3}", 2),
    "a renamed manual mark": (ON_CANVAS, "{style: 2}", "{taste: 2}", 2),
    "a smaller manual mark": (ON_CANVAS, "{style: 2}", "{style: 0.5}", 0),
}


@labelled
@pytest.mark.parametrize("with_book", [False, True], ids=["alone", "with a gradebook"])
@pytest.mark.parametrize("change", CHANGES)
def test_a_released_mark_stands_and_still_takes_adjustments(
    hand_in, release, toy, out, tmp_path, change, with_book
):
    files, old, new, count = CHANGES[change]
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\nmanual: {{style: 2}}\n{LATE}")
    typed = "student,task,marks\nada,style,2\nbo,style,1\n"
    write(tmp_path, {"book.csv": saved(BOOK), "out/adjustments.csv": typed})
    hand_in(ON_CANVAS, *(["--gradebook", tmp_path / "book.csv"] if with_book else []))
    release()
    lines = history(out)
    toy.edit("spec.yaml", old, new)
    run = hand_in(files)
    assert run.status == 0, run.out + run.err
    assert [(row["score"], row["max"]) for row in rows(out / "marks.csv")][:2] == [
        ("10", "12"),
        ("5.4", "12"),
    ]
    assert run.out.count(": stats: ") == count and history(out) == lines
    [page] = out.glob("feedback/ada*")
    assert "# earns 8" in page.read_text() and "10 / 12" in page.read_text()

    write(out, {"adjustments.csv": f"{typed}ada,,-1\nbo,,1\n"})
    hand_in(files)
    assert list(scores(out).values())[:2] == ["9", "6.3"]
    if with_book:
        assert [row["stats (1)"] for row in rows(out / "gradebook-filled.csv")] == ["10", "9", "6.3"]


@labelled
def test_another_satgrade_moves_no_released_mark(hand_in, release, toy, out, monkeypatch):
    files = {"ada/stats.py": earning(3)}
    hand_in(files)
    release()
    monkeypatch.setattr(plan, "engine_digest", lambda: "newer")
    monkeypatch.setattr("grader.classroom.gradebook.marks._within", lambda marks, most: most)
    run = hand_in(files)
    assert "1 graded" in run.out and "1 mark would move" in run.out and scores(out) == {"ada": "3"}


@labelled
def test_a_regrade_keeps_the_mark_of_work_that_it_cannot_read(hand_in, release, out):
    hand_in({"ada/stats.py": earning(3), "bo/stats.py": earning(4), "cy/stats.py": earning(5)})
    release()
    run = hand_in({"ada/stats.py": earning(6), "bo/work.zip": "PK broken"}, "--regrade")
    assert scores(out) == {"ada": "6", "bo": "4", "cy": "5"}
    assert "bo: Their mark for stats stands." in run.out and "cy: Their mark for stats stands." in run.out


@labelled
def test_a_student_without_a_mark_gets_one_which_is_then_released(hand_in, release, out, tmp_path):
    write(tmp_path, {"book.csv": saved(BOOK)})
    first = {"ada_101_1_stats.py": earning(3), "bo_102_2_work.zip": "PK broken"}
    hand_in(first, "--gradebook", tmp_path / "book.csv")
    assert "Bo, stats: unreadable\n  Cy, stats: missing" in release().out
    for marks in (5, 9):
        hand_in(
            {
                f"{name}_{n}_{marks}_stats.py": earning(marks)
                for n, name in enumerate(["ada", "bo", "cy"], 101)
            }
        )
        assert scores(out) == {"Ada": "3", "Bo": "5", "Cy": "5"}
    assert history(out)[-1] == ("Cy", "stats", "", "5", "Work was handed in. (tally: 4; modes: 1)")


@labelled
@pytest.mark.parametrize(("override", "between"), [("EX", "EX"), ("60", ""), ("1", "1")])
def test_a_mark_comes_back_as_it_was_released_once_an_override_is_withdrawn(
    hand_in, release, out, override, between
):
    hand_in({"ada/stats.py": earning(3)})
    release()
    for typed in (f"ada,{override}", ""):
        write(out, {"adjustments.csv": f"student,override\n{typed}"})
        hand_in({"ada/stats.py": earning(9)})
    assert moves(out, "ada") == [("", "3"), ("3", between), (between, "3")]


@labelled
def test_an_extension_after_release_goes_by_the_released_deadline(hand_in, release, toy, out):
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\n{LATE}")
    write(out, {"adjustments.csv": "student,submitted\nada,2027-01-18T09:00\n"})
    hand_in({"ada/stats.py": earning(10)})
    release()
    toy.edit("spec.yaml", "01-15", "01-01")
    write(out, {"adjustments.csv": "student,submitted,extension\nada,2027-01-18T09:00,2\n"})
    hand_in({"ada/stats.py": earning(10)})
    assert [(row["score"], row["days_late"]) for row in rows(out / "marks.csv")] == [("9", "1")]


@labelled
def test_a_namesake_who_comes_later_takes_nothing_from_a_released_mark(hand_in, release, out):
    write(out, {"adjustments.csv": "student,marks\nSam Lee,2\n"})
    first = {"Sam Lee_1_assignsubmission_file/stats.py": earning(3)}
    second = {"Sam Lee_2_assignsubmission_file/stats.py": earning(7)}
    hand_in(first)
    release()
    for files in (second, first | second):
        assert hand_in(files).status == 0
        assert scores(out) == {"Sam Lee (1)": "5", "Sam Lee (2)": "7"}


@labelled
@pytest.mark.parametrize(
    ("first", "later"),
    [("ada.py", "Ada/stats.py"), ("anon_Ab3Cd_1_stats.py", "lovelaceada_101_1_stats.py")],
)
def test_a_released_mark_follows_its_student_to_another_name(hand_in, release, toy, out, first, later):
    hand_in({first: earning(3)})
    release()
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 2}")
    hand_in({later: earning(3)})
    assert list(scores(out).values()) == ["3"] and len(history(out)) == 1


@labelled
def test_a_released_folder_keeps_its_exercises(cli, hand_in, release, toy, out):
    cli("new", "more", "--course", toy.root)
    hand_in({"ada/stats.py": earning(3)})
    release()
    files = {"ada/stats.py": earning(3), "ada/more.py": earning(4)}
    assert "Pass --regrade to take it in" in hand_in(files).out and len(rows(out / "marks.csv")) == 1
    assert "Leave out --exercise" in hand_in(files, "--exercise", "more").err
    hand_in(files, "--regrade")
    shutil.rmtree(toy.root / "specs/more")
    assert "released marks for more, which the course lacks" in hand_in(files).err
    assert [row["score"] for row in rows(out / "marks.csv")] == ["4", "3"]


@labelled
@pytest.mark.parametrize("lost", [".satgrade", ".satgrade/marks", ".satgrade/released"])
def test_a_repair_keeps_marks_released_and_the_history_whole(hand_in, release, out, lost):
    write(out, {"adjustments.csv": "student,marks\nada,1\n"})
    hand_in({"ada/stats.py": earning(3)})
    release()
    before = (out / "history.csv").read_bytes()
    (shutil.rmtree if (out / lost).is_dir() else type(out).unlink)(out / lost)
    better = {"ada/stats.py": earning(9)}
    run = hand_in(better)
    assert run.status == 2 and "--repair" in run.err
    assert "1 mark would move" in hand_in(better, "--repair").out
    assert hand_in(better).status == 0 and scores(out) == {"ada": "4"}
    assert (out / "history.csv").read_bytes() == before


@labelled
def test_release_says_what_it_cannot_do(cli, hand_in, release, out, tmp_path):
    run = cli("release", tmp_path / "nowhere")
    assert run.status == 2 and "holds no graded class" in run.err and not (tmp_path / "nowhere").exists()
    hand_in({"ada/stats.py": earning(3)})
    write(out, {"released.txt": "mine"})
    assert "released.txt that satgrade did not write" in cli("release", out).err
    (out / "released.txt").unlink()
    write(out, {"adjustments.csv": "student,marks\nada,1\n"})
    assert "not those of the last run" in release().out
    whole = contents(out)
    assert "already released" in release().out and contents(out) == whole
    hand_in({"ada/stats.py": earning(3)})
    assert scores(out) == {"ada": "4"}


@labelled
def test_a_teams_released_mark_goes_to_no_participant_with_its_number(hand_in, release, out, tmp_path):
    teams = {"Team A_12": 9, "Team B_13": 2}
    files = {f"{team}_assignsubmission_file/stats.py": earning(marks) for team, marks in teams.items()}
    hand_in(files)
    release()
    sheet = [
        ["Identifier", "Full name", "Status", "Group", "Grade", "Maximum Grade"],
        ["Participant 12", "Bo", "Submitted", "Team B", "", "10"],
        ["Participant 13", "Cy", "Submitted", "Team A", "", "10"],
    ]
    hand_in(files, "--gradebook", write(tmp_path, {"sheet.csv": saved(sheet)}) / "sheet.csv")
    assert scores(out) == {"Bo": "2", "Cy": "9", "Team A": "9", "Team B": "2"}
    assert "Bo: Nobody was removed." in hand_in(files, "--remove", "Bo").out
    for _ in range(2):
        assert hand_in(files, "--remove", "Team A", "--remove", "Team B").status == 0
    assert scores(out) == {"Bo": "2", "Cy": "9"} and moves(out, "Team A") == [("", "9"), ("9", "")]


@labelled
def test_an_absent_namesake_does_not_get_a_leavers_released_mark(hand_in, release, out, tmp_path):
    bo = {"bo_102_2_stats.py": earning(1)}
    book = write(tmp_path, {"book.csv": saved(BOOK)}) / "book.csv"
    hand_in(bo | {"ada_101_1_stats.py": earning(9)}, "--gradebook", book)
    release()
    book.write_bytes(book.read_bytes().replace(b"101", b"777"))
    hand_in(bo, "--gradebook", book)
    assert (scores(out)["Ada (101)"], scores(out)["Ada (777)"]) == ("9", "")


@labelled
def test_a_released_mark_follows_a_student_number_to_a_new_name(hand_in, release, out, tmp_path):
    bo = Person("Bo", 2, {"stats.py": earning(1)})
    hand_in(gradescope([Person("Cy Wu", 1, {"stats.py": earning(9)}), bo]))
    release()
    book = [["Student", "ID", "SIS User ID", "stats (1)"], ["King, Cy", 101, 1, ""], ["Bo", 102, 2, ""]]
    hand_in(gradescope([bo]), "--gradebook", write(tmp_path, {"book.csv": saved(book)}) / "book.csv")
    assert scores(out) == {"Bo": "1", "Cy King": "9"}


@labelled
def test_another_weeks_moodle_download_is_refused(hand_in, release, out):
    def week(first):
        names = enumerate(["Ada", "Bo"], first)
        return {f"{name}_{number}_assignsubmission_file/stats.py": earning(3) for number, name in names}

    hand_in(week(11))
    release()
    before = contents(out)
    assert "another assignment's download" in hand_in(week(21)).err and contents(out) == before


@labelled
def test_a_released_mark_keeps_its_groups_adjustments_until_a_regrade(hand_in, release, out, tmp_path):
    files = {"team1/stats.py": earning(6), "team2/stats.py": earning(8)}
    groups = "student,group\nAda,team1\nBo,team1\nCy,team2\n"
    write(tmp_path, {"groups.csv": groups, "out/adjustments.csv": "student,marks\nteam1,1\nteam2,-3\n"})
    hand_in(files, "--groups", tmp_path / "groups.csv")
    release()
    write(tmp_path, {"groups.csv": groups.replace("Bo,team1", "Bo,team2")})
    assert "Bo: stats: 7 to 5." in hand_in(files).out and scores(out)["Bo"] == "7"
    hand_in(files, "--regrade")
    assert scores(out) == {"Ada": "7", "Bo": "5", "Cy": "5"}


@labelled
def test_work_that_comes_after_a_released_override_is_listed(hand_in, release, out):
    write(out, {"adjustments.csv": "student,override\nada,0\n"})
    hand_in({"ada/": "", "bo/stats.py": earning(1)})
    release()
    run = hand_in({"ada/stats.py": earning(9), "bo/stats.py": earning(1)})
    assert "ada: Their new work on stats earns 9" in run.out and scores(out)["ada"] == "0"


@labelled
def test_a_new_maximum_is_pointed_out_though_no_score_would_move(hand_in, release, toy, out):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 2}")
    write(out, {"adjustments.csv": "student,task,marks\nada,style,1\n"})
    hand_in({"ada/stats.py": earning(3)})
    release()
    toy.edit("spec.yaml", "style: 2", "style: 10")
    for options in ([], ["--regrade"]):
        assert "released out of 12 are out of 20" in hand_in({"ada/stats.py": earning(3)}, *options).out


@labelled
def test_a_repair_adds_no_line_for_a_new_name_and_keeps_the_terms_total(
    cli, hand_in, release, toy, out, tmp_path
):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 25, max_percent: 50, assumed_days: 4}")
    files = {"ada_LATE_101_1_stats.py": earning(10)}
    hand_in(files)
    hand_in(files, "--gradebook", write(tmp_path, {"book.csv": saved(BOOK)}) / "book.csv")
    release()
    (out / ".satgrade/marks").unlink()
    hand_in(files, "--repair")
    cli("term", out, "--out", tmp_path / "term", "--late-days", "2")
    assert rows(tmp_path / "term/term.csv")[0]["total"] == "5" and len(history(out)) == 1
