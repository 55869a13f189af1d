"""What one marker can do, and what the class folder holds afterwards."""

import json
import shutil

import pytest

from grader.classroom.desk.files import update_files
from tests.classroom import kit
from tests.classroom.kit import RIGHT, contents, earning, history, moves, rows, saved, scores, write
from tests.classroom.review.marker import in_this_process

pytestmark = pytest.mark.usefixtures("by_label")


def test_the_mark_follows_each_change_and_each_undo(graded):
    page = in_this_process(graded).go("Bo Boole")
    steps = [
        ("manual-1", {"value": "3"}, "9 / 15"),
        ("task-2", {"value": "4,5"}, "10.35 / 15"),
        ("extension", {"value": "30.000001h"}, "11.5 / 15"),
        ("comment", {"comment": "Slow", "marks": "-1", "line": "3"}, "10.5 / 15"),
        ("note", {"note": "Ask"}, "10.5 / 15"),
        ("override", {"value": "ex"}, "excused"),
    ]
    finals = [page.text("final")]
    for form, values, final in steps:
        page = page.save(form, **values)
        finals.append(page.text("final"))
        assert finals[-1] == final
    for number in range(len(steps), 0, -1):
        page = page.save(f"undo-{number}")
        assert page.text("final") == finals[number - 1]
    assert (
        ",".join(after for _, after in moves(graded, "Bo Boole")) == "9,10.35,11.5,10.5,EX,10.5,11.5,10.35,9,"
    )
    assert all("ann" in cause for *_, cause in history(graded))
    assert [(row["task"], row["marks"]) for row in rows(graded / "adjustments.csv")] == [("style", "")] * 3


def test_the_files_get_marks_and_comments_without_the_course_or_the_download(graded, download, styled):
    page = in_this_process(graded).go("Ada").save("manual-1", value="4")
    page.save("comment", comment="Count once", marks="-1", line="3").save("note", note="SECRET")
    shutil.rmtree(download)
    shutil.rmtree(styled.root)
    update_files(graded)
    assert scores(graded)["Ada Lovelace"] == "13" and "1,13" in (graded / "gradebook-filled.csv").read_text()
    feedback = (graded / rows(graded / "marks.csv")[0]["feedback"]).read_text()
    assert '<p class="remark">Count once</p>' in feedback.split("<li")[-5]
    assert [name for name, data in contents(graded).items() if b"SECRET" in data] == [
        ".satgrade/saves",
        "adjustments.csv",
    ]
    assert rows(graded / "changes.csv")[0]["after"] == "13"


@pytest.mark.parametrize("released", [False, True])
def test_a_run_afterwards_changes_nothing(graded, download, release, agrees_with_a_run, released):
    first = in_this_process(graded)
    first.go("Ada").save("manual-1", value="4")
    if released:
        release()
    first.go("Ada").save("comment", comment="Count\nonce", marks="-1", line="3").save("note", note="SECRET")
    first.go("Bo").save("manual-1", value="2").save("submitted", value="2027-01-18 09:00")
    first.go("Cy").save("manual-1", value="1").save("override", value="3").save("override", value="")
    files = agrees_with_a_run(download)
    assert scores(graded) == {"Ada Lovelace": "13", "Bo Boole": "6.3", "Cy Turing": "6"}
    returned = files["lovelaceada_1_11_feedback.py"].decode()
    assert "set(numbers)]  # <-- Count once\n" in returned and "SECRET" not in returned


def test_a_mark_that_is_given_after_the_release_is_released(graded, download, release, grade):
    release()
    in_this_process(graded).go("Cy").save("manual-1", value="1")
    write(download, {"turingcy_3_33_stats.py": earning(9)})
    assert "1 mark would move" in grade(download).out and scores(graded)["Cy Turing"] == "6"


def test_a_notebook_goes_back_with_its_cells_and_the_comment(grade, out, tmp_path, agrees_with_a_run):
    cells = [{"cell_type": "code", "source": earning(6)}, {"cell_type": "markdown", "source": "My report"}]
    download = write(tmp_path / "class.zip", {"ada_1_11_stats.ipynb": json.dumps({"cells": cells})})
    grade(download)
    in_this_process(out).go("ada").save("comment", comment="Well put", line="3")
    notebook = json.loads(agrees_with_a_run(download)["ada_1_11_feedback.ipynb"])
    assert "your marker means: def tally(numbers):" in notebook["cells"][0]["source"]
    assert "Well put" in notebook["cells"][0]["source"] and notebook["cells"][1:] == cells


@pytest.mark.parametrize(
    ("form", "values", "field", "reason"),
    [
        ("manual-1", {"value": "5.5"}, "value", "from 0 to 5"),
        ("manual-1", {"value": "four"}, "value", "is not a number"),
        ("task-1", {"value": "-1"}, "value", "from 0 to 4"),
        ("task-1", {"value": "EX"}, "value", "is not a number"),
        ("override", {"value": "150"}, "value", "from 0 to 15"),
        ("extension", {"value": "2026-01-20"}, "value", "is before the deadline"),
        ("submitted", {"value": "01/02/2027"}, "value", "01/02/2027"),
        ("comment", {"comment": "Kept\n<b>", "marks": "-50"}, "marks", "from -15 to 15"),
        ("comment", {"comment": "Kept", "marks": "-1", "task": "style"}, "marks", "from 0 to 5"),
        ("comment", {"comment": "Kept", "line": "99"}, "line", "has the lines 1 to 7"),
        ("comment", {"comment": "Kept", "line": "../x.py:1"}, "line", "There is no file"),
        ("comment", {"comment": "See\nAda Lovelace,stats"}, "comment", "taken for a row"),
        ("note", {"note": "x" * 5001}, "note", "limit of 5,000"),
    ],
)
def test_what_does_not_fit_is_refused_beside_its_field_and_kept(graded, form, values, field, reason):
    before = (graded / "adjustments.csv").read_bytes()
    page = in_this_process(graded).go("Ada").submit(form, **values)
    assert page.status == 422 and reason in page.text(f"{form}-{field}-problem")
    assert {name: page.typed(form, name) for name in values} == values
    assert (graded / "adjustments.csv").read_bytes() == before


def test_those_who_need_a_person_come_first_until_they_are_seen_to(hand_in, out, monkeypatch):
    monkeypatch.undo()  # Concerns come from real grading.
    files = {
        "al/stats.py": RIGHT,
        "bo/stats.py": kit.TALLY_ONLY,
        "bo/stats.pdf": "%PDF-1.4",
        "cy/stats.zip": "damaged",
        "di/stats.py": RIGHT,
        "ed/stats.py": RIGHT,
    }
    write(out.parent, {"mine.csv": "student,override,comment,line\ndi,50\ned,,Neat,2\n"})
    hand_in(files, "--adjustments", out.parent / "mine.csv")
    hand_in(files | {"ed/stats.py": RIGHT + "# Again"})
    first = in_this_process(out)
    waiting = first.text("waiting")
    reasons = ["di no mark yet Held", "cy no mark yet No mark", "bo 4 / 10 Concern", "ed 10 / 10 To confirm"]
    assert sorted(reasons, key=waiting.index) == reasons and "stats.pdf" in waiting
    assert first.text("left") == "4 of 5 left" and "al 10 / 10" in first.text("others")

    page = first.go("Next unmarked").save("looked").go("Next unmarked").save("override", value="2")
    for words in ("Final mark: 50", "Neat"):
        page = page.go("Next unmarked")
        page = page.save(page.form_in(words, "confirm"))
    assert "Nobody does" in page.go("Next unmarked").text()
    run = hand_in(files | {"ed/stats.py": RIGHT + "# Again"})
    assert run.status == 0 and "confirms nothing" not in run.out and scores(out)["di"] == "50"
    hand_in(files | {"bo/stats.py": kit.TALLY_ONLY + "# Again", "ed/stats.py": RIGHT + "# Again"})
    assert first.again().text("left") == "1 of 5 left"


def test_a_page_from_before_new_work_came_in_saves_nothing(graded, download, grade):
    page = in_this_process(graded).go("Cy")
    grade(write(download, {"turingcy_3_33_stats.py": earning(9)}))
    page = page.submit("manual-1", value="1")
    assert "their work has changed" in page.text("status") and "9 from the checks" in page.text("who")
    assert page.save("manual-1", value="1").text("final") == "10 / 15"


def test_a_rubrics_comment_changes_for_all_who_have_it(graded, download, agrees_with_a_run):
    first = in_this_process(graded)
    pages = [first.go(name).save("manual-1", value="5") for name in ("Ada", "Bo", "Cy")]
    pages[0].save("comment", comment="No docstring", marks="-1", keep="on")
    for page in (pages[1].again(), pages[2].again()):
        page.save(page.form_in("No docstring", "item"), line="2")
    assert "have that comment already" in page.submit(page.form_in("No docstring", "item")).text("status")
    page = page.again()
    page.save(page.form_in("No docstring", "edit"), comment="Only half a docstring", marks="-0.5")

    rubric = first.go("Rubric")
    assert "given to 2 students" in rubric.text()
    changed = rubric.save("item-1-1", comment="Say what it does", marks="-2")
    files = agrees_with_a_run(download)
    assert scores(graded) == {"Ada Lovelace": "13", "Bo Boole": "9", "Cy Turing": "9.5"}
    assert b"Say what it does (stats.py, line 2)" in files["boolebo_2_22_feedback.py"]
    assert "has saved -2 “Say what it does”" in rubric.submit("item-1-1", marks="-3").text("status")
    removed = changed.save("remove-item-1-1")
    assert first.go("Ada").text("final") == "15 / 15"
    removed.save("undo-last")
    assert first.go("Ada").text("final") == "13 / 15"


def test_a_rubric_can_be_typed_beforehand_and_give_a_manual_mark(graded):
    typed = "student,task,marks,comment,rubric\n,style,5,Clear,1\n,style,2,Hard to follow,2\n"
    (graded / "adjustments.csv").write_text(typed)
    page = in_this_process(graded).go("Ada")
    for words, final in [("Clear", "15 / 15"), ("Hard", "12 / 15"), ("Hard", "no mark yet")]:
        page = page.save(page.form_in(words, "item"))
        assert page.text("final") == final
    assert "Hard" not in page.text("rows")


def test_a_comment_that_is_moved_off_a_manual_mark_leaves_the_maximum_alone(graded):
    page = (
        in_this_process(graded).go("Cy").save("comment", comment="Neat", marks="1", task="style", keep="on")
    )
    page.go("Rubric").save("item-1-1", task="")
    assert page.again().save("manual-1", value="2").text("final") == "8 / 15"


def test_one_decision_is_for_all_who_made_a_mistake_and_is_undone_for_one(hand_in, out, monkeypatch):
    monkeypatch.undo()
    hand_in({f"{name}/stats.py": kit.NO_TIES for name in ("al", "bo", "cy")} | {"di/stats.py": RIGHT})
    first = in_this_process(out)
    first.go("bo").save("task-2", value="1")
    decided = first.go("numbers tie").save("decision", value="4", comment="Only ties")

    def marks():
        update_files(out)
        return "".join(scores(out).values())

    assert marks() == "88810"
    page = first.go("bo")
    page.save(page.form_in("Decided", "undo"))
    assert marks() == "85810"
    decided.save("undo-last")
    assert marks() == "45410"


def test_a_team_is_marked_together_or_one_alone(grade, out, tmp_path, styled, agrees_with_a_run):
    sheet = [["Identifier", "Full name", "Group", "Grade", "Maximum Grade"]]
    sheet += [[f"Participant {n}", name, "Red", "", "15"] for n, name in enumerate(["Al", "Bo"])]
    download = write(tmp_path / "class", {"Red_9_assignsubmission_file/stats.py": earning(3)})
    write(tmp_path, {"sheet.csv": saved(sheet)})
    grade(download, "--gradebook", tmp_path / "sheet.csv")
    page = in_this_process(out).go("Al").save("manual-1", value="2")
    page.send(page.address + "?alone=1").save("manual-1", value="5")
    page = page.go("Next j").submit("manual-1", value="3")
    assert page.status == 409 and "ann has saved 5" in page.text("status")
    with (out / "adjustments.csv").open("a") as file:
        file.write("Red,stats,,-1\n")
    alone = page.send(page.address + "?alone=1")
    assert "their whole group's" in alone.submit(alone.form_in("-1", "remove")).text("status")
    agrees_with_a_run(download)
    assert scores(out) == {"Al": "7", "Bo": "4"}


def test_those_who_share_a_gradescope_submission_are_a_group(grade, out, tmp_path, styled):
    files = kit.gradescope([kit.Person("Al", 1, {"stats.py": earning(3)})])
    metadata = "assignment_7_export/submission_metadata.yml"
    files[metadata] = files[metadata].replace("  :created", "  - :name: Bo\n    :sid: '2'\n  :created")
    grade(write(tmp_path / "class", files))
    first = in_this_process(out)
    first.go("Al").save("manual-1", value="2")
    assert first.go("Bo").text("final") == "5 / 15"


def test_changing_the_rubric_confirms_no_mark_for_new_work(graded, download, grade):
    first = in_this_process(graded)
    first.go("Cy").save("comment", comment="Slow", marks="-1", keep="on")
    grade(write(download, {"turingcy_3_33_stats.py": earning(9)}))
    first.go("Rubric").save("item-1-1", marks="-2")
    assert "To confirm" in first.again().text("waiting") and "to earlier work" in grade(download).out


def test_a_mark_can_be_confirmed_after_the_rows_above_it_have_moved(graded, download, grade):
    first = in_this_process(graded)
    page = first.go("Ada").save("note", note="Ask")
    first.go("Cy").save("comment", comment="Slow", marks="-1")
    grade(write(download, {"turingcy_3_33_stats.py": earning(9)}))
    page.save(page.form_in("Ask", "remove"))
    page = first.go("Cy")
    assert "To confirm" not in page.save(page.form_in("Slow", "confirm")).text("needs")


def test_hidden_names_are_nowhere_on_any_page(grade, out, tmp_path, styled):
    people = [
        kit.Person(name, 4000 + n, {"stats.py": f"{earning(n)}# By {name.upper()}, {4000 + n}\n"})
        for n, name in enumerate(["Max Zuse", "Édith Clarke", "Grace Hopper"])
    ]
    grade(write(tmp_path / "class", kit.gradescope(people)))
    first = in_this_process(out)
    first.go("Max").save("comment", comment="Well done, Max", line="2")
    first = first.submit("names")
    pages = [first, *(first.send(address) for _, address in first.links)]
    for page in pages:
        shown = page.text() + page.address
        # Only the form that edits the comment has it as it was written.
        shown = shown.replace("CommentWell done, Max", "")
        assert not [
            word for word in ("Max", "MAX", "zuse", "ZUSE", "DITH", "Hopper", ", 400") if word in shown
        ]
    assert any("== max(c" in page.text("code") for page in pages)
    assert "Max Zuse" in first.submit("names").text()


def test_the_term_counts_what_was_marked(graded, cli, tmp_path):
    first = in_this_process(graded)
    for name in ("Ada", "Bo", "Cy"):
        first.go(name).save("manual-1", value="3")
    update_files(graded)
    assert cli("term", graded, "--out", tmp_path / "term").status == 0
    assert [row["total"] for row in rows(tmp_path / "term/term.csv")] == ["13", "9", "8"]
