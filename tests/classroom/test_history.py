"""history.csv says why any mark moved, and a dry run says what it would add."""

import pytest

from tests.classroom.kit import LATE, contents, earning, history, moves, saved, write

pytestmark = pytest.mark.usefixtures("by_label")


def test_the_history_has_each_move_with_its_cause(hand_in, toy, out):
    bo = {"bo/stats.py": earning(1)}
    steps = [
        (3, "", "First graded. (tally: 3; modes: 0)"),
        (6, "", "Their work changed. (tally: 3 to 4; modes: 0 to 2)"),
        (
            6,
            "ada,modes,1,,,Appeal upheld",
            "Adjustment: task modes, marks 1, “Appeal upheld”. (modes: 2 to 3;",
        ),
        (6, "ada,,,EX,,", "Adjustment: override excused. Adjustment withdrawn: task modes, marks 1,"),
        (6, "ada,,,,2027-01-17T09:00,", "due 2027-01-15 17:00: 2 days late, which costs 20%."),
    ]
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\n{LATE}")
    before = b""
    for marks, typed, cause in steps:
        write(out, {"adjustments.csv": f"student,task,marks,override,submitted,comment\n{typed}"})
        for _ in range(2):
            hand_in(bo | {"ada/stats.py": earning(marks)})
        assert cause in [line for line in history(out) if line[0] == "ada"][-1][-1]
        assert (after := (out / "history.csv").read_bytes()).startswith(before)
        before = after
    toy.edit("spec.yaml", "per_day: 10", "per_day: 25")
    hand_in(bo | {"ada/stats.py": earning(6)})
    assert history(out)[-1][-1].startswith("The spec's late policy changed.")
    hand_in(bo)
    assert history(out)[-1][-1] == "They are no longer in the class."
    marks = ["", "3", "6", "7", "EX", "4.8", "3", ""]
    assert moves(out, "ada") == list(zip(marks, marks[1:], strict=False)) and moves(out, "bo") == [("", "1")]


def test_a_history_that_was_saved_over_or_deleted_is_made_whole(hand_in, out):
    hand_in({"ada/stats.py": earning(3)})
    edited = (out / "history.csv").read_bytes().replace(b",", b";") + b"my own remark\r\n"
    write(out, {"history.csv": edited})
    assert "history-edited-1.csv" in hand_in({"ada/stats.py": earning(4)}).out
    assert (out / "history-edited-1.csv").read_bytes() == edited
    (out / "history.csv").unlink()
    hand_in({"ada/stats.py": earning(4)})
    assert moves(out, "ada") == [("", "3"), ("3", "4")]


def test_an_instructors_own_history_csv_is_left_alone(hand_in, out):
    write(out, {"history.csv": "year,mean\n2025,14\n"})
    assert "history.csv that satgrade did not write" in hand_in({"ada/stats.py": earning(3)}).err
    assert (out / "history.csv").read_text() == "year,mean\n2025,14\n"


def test_a_dry_run_writes_nothing_and_says_what_the_real_one_does(hand_in, toy, out, tmp_path):
    files = {"ada/stats.py": earning(3), "bo/stats.py": earning(4)}
    assert "2 marks would move" in hand_in(files, "--dry-run").out and not out.exists()
    hand_in(files)
    assert "would move no mark" in hand_in(files, "--dry-run").out
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 2}")
    write(tmp_path, {"mine.csv": "student,task,marks\nada,style,1\n", "cy.py": earning(2)})
    options = ["--adjustments", tmp_path / "mine.csv", "--add", "cy", tmp_path / "cy.py"]
    before = contents(out), (tmp_path / "mine.csv").read_bytes()
    told = hand_in(files, *options, "--dry-run").out
    assert (contents(out), (tmp_path / "mine.csv").read_bytes()) == before
    hand_in(files, *options)
    assert "2 marks would move" in told and len(history(out)) == 4
    for student, exercise, old, new, cause in history(out)[2:]:
        assert f"{student}, {exercise}: {old} to {new or 'none'}. {cause}\n" in told


def test_students_text_stays_text_in_the_history_and_the_terminal(hand_in, release, out, tmp_path):
    name = "=cmd|' calc'!A0\x1b[2J"
    files = {f"{name}/stats.py": earning(3), "@x\x1b[2J/": ""}
    write(tmp_path, {"mail/=1+1;=2\x1b.py": earning(5)})
    write(out, {"adjustments.csv": saved([["student", "marks", "comment"], [name, 1, "x;=HYPERLINK()\n@y"]])})
    printed = hand_in(files, "--dry-run").out + hand_in(files).out + release().out
    printed += hand_in(files, "--regrade", "--add", name, tmp_path / "mail/=1+1;=2\x1b.py").out
    text = (out / "history.csv").read_text()
    assert len(history(out)) == 2 and "\x1b" not in printed + text
    assert not [cell for line in history(out) for cell in line if cell.startswith(("=", "@")) or ";=" in cell]
