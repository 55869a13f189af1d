"""Several markers, a spreadsheet and a run, all at the same class."""

import csv
import errno
import io
import os
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from grader.classroom.desk import desk
from grader.classroom.desk.files import update_files
from grader.classroom.gradebook.editing import EditedFile
from grader.classroom.jobs.store import open_store
from grader.files import decode_text
from tests.classroom.kit import history, moves, rows, scores
from tests.classroom.review.marker import in_this_process

NAMES = ("Ada Lovelace", "Bo Boole", "Cy Turing")


class Spreadsheet:
    """It saves all that it had when the file was opened, with its own edits, in its own way."""

    def __init__(self, out, separator=",", encoding="utf-8"):
        self.path, self.separator, self.encoding = out / "adjustments.csv", separator, encoding
        text = decode_text(self.path.read_bytes())
        reader = csv.DictReader(io.StringIO(text), delimiter=text[len("student")], restval="")
        self.rows = list(reader)
        self.columns = reader.fieldnames

    def row(self, **cells):
        return next(row for row in self.rows if cells.items() <= row.items())

    def save(self):
        text = io.StringIO()
        writer = csv.DictWriter(text, self.columns, delimiter=self.separator)
        writer.writeheader()
        writer.writerows(sorted(self.rows, key=lambda row: row["student"]))
        self.path.write_bytes(text.getvalue().encode(self.encoding))


def test_two_markers_clash_only_over_the_same_mark(graded):
    ann, raj = (in_this_process(graded, name).go("Ada") for name in ("ann", "raj"))
    ann.save("manual-1", value="4")
    assert raj.save("comment", comment="Slow", marks="-1").text("final") == "13 / 15"
    clash = raj.submit("manual-1", value="2")
    assert clash.status == 409 and "ann has saved 4" in clash.text("manual-1-value-problem")
    assert clash.typed("manual-1", "value") == "2" and ann.again().text("final") == "13 / 15"
    assert clash.save("manual-1").text("final") == "11 / 15"
    assert "changed again since" in ann.send(ann.address, "do=undo&save=1").text("status")
    assert [after for _, after in moves(graded, NAMES[0])] == ["14", "13", "11"]
    assert {row["marker"] for row in rows(graded / "adjustments.csv") if row["student"] == NAMES[0]} == {
        "raj"
    }


def test_a_row_that_a_spreadsheet_deletes_stays_deleted(graded):
    page = in_this_process(graded).go("Ada").save("manual-1", value="4").save("comment", marks="-1")
    sheet = Spreadsheet(graded)
    sheet.rows.remove(sheet.row(marks="-1"))
    sheet.save()
    assert page.again().text("final") == "14 / 15"
    assert [cause.rpartition(") ")[2] for *_, cause in history(graded)[1:]] == [
        "Saved by ann.",
        "Read from the adjustments.",
    ]


@pytest.mark.parametrize("by_a_run", [False, True])
def test_what_an_older_copy_was_saved_over_is_put_back(graded, download, grade, by_a_run):
    sheet = Spreadsheet(graded)
    first = in_this_process(graded)
    first.go("Ada").save("manual-1", value="4").save("comment", marks="-1")
    for name, marks in (("Bo Boole", "3"), ("Cy Turing", "1")):
        sheet.row(student=name)["marks"] = marks
        sheet.save()
        assert "A real run first puts back" in grade(download, "--dry-run").out
        told = grade(download).out if by_a_run else first.again().text("changes")
        assert "A spreadsheet saved an older copy" in told
    update_files(graded)
    assert list(scores(graded).values()) == ["13", "9", "6"] and len(history(graded)) == 4


def test_where_both_changed_one_mark_the_clash_is_shown_until_it_is_settled(graded, download, grade):
    sheet = Spreadsheet(graded)
    first = in_this_process(graded)
    first.go("Ada").save("manual-1", value="4")
    sheet.row(student=NAMES[0])["marks"] = "2"
    sheet.save()
    assert "Ada Lovelace 12 / 15 Clash" in first.again().text("waiting")
    assert "Adjustments that clashed" in grade(download).out
    page = first.go("Ada")
    assert page.save(page.form_in("Does not count", "count")).text("final") == "14 / 15"
    sheet.save()  # It has still not been opened again.
    assert page.again().text("final") == "14 / 15" and "Clash" not in first.again().text("waiting")


def test_a_comment_that_both_changed_counts_once(graded):
    page = in_this_process(graded).go("Ada").save("manual-1", value="4")
    page = page.save("comment", comment="Slow", marks="-1")
    sheet = Spreadsheet(graded)
    page.save(page.form_in("Slow", "edit"), marks="-2")
    sheet.row(comment="Slow")["marks"] = "-3"
    sheet.save()
    page = page.again()
    assert page.text("final") == "11 / 15" and "Count it instead of: -3 Slow" in page.text("rows")
    page.save(page.form_in("Does not count", "count"))
    sheet.save()
    assert page.again().text("final") == "12 / 15" and "Clash" not in page.again().text("needs")


def test_a_row_that_one_removed_and_the_other_changed_is_a_clash(graded):
    page = in_this_process(graded).go("Ada").save("comment", comment="Slow", marks="-1")
    sheet = Spreadsheet(graded)
    page.save(page.form_in("Slow", "remove"))
    sheet.row(comment="Slow")["marks"] = "-3"
    sheet.save()
    page = page.again()
    assert "a marker removed this" in page.text("rows") and "Clash" in page.text("needs")
    page.save(page.form_in("Does not count", "remove"))
    sheet.save()
    assert "Clash" not in page.again().text("needs")


def test_an_older_copy_without_its_number_loses_nothing_either(graded):
    first = in_this_process(graded)
    first.go("Ada").save("manual-1", value="4")
    sheet = Spreadsheet(graded)
    first.go("Cy").save("manual-1", value="5")
    heading = sheet.columns.pop()
    for row in sheet.rows:
        del row[heading]
    sheet.save()
    assert [first.go(name).text("final") for name in ("Ada", "Cy")] == ["14 / 15", "10 / 15"]


def test_a_comment_outlasts_the_mark_that_it_came_with(graded):
    for name, marks in (("ann", "3"), ("raj", "2")):
        page = in_this_process(graded, name).go("Ada")
        page = page.save("comment", comment=f"Says {name}", marks=marks, task="style")
    assert page.text("final") == "12 / 15" and "Says ann by ann" in page.text("rows")


def test_undoing_keeps_a_rubric_whole(graded):
    ann, raj = (in_this_process(graded, name) for name in ("ann", "raj"))
    for name in NAMES:
        ann.go(name).save("manual-1", value="5")

    def switch(first, name, **values):
        page = first.go(name)
        return page.save(page.form_in("Slow", "item"), **values)

    added = ann.go("Ada").save("comment", comment="Slow", marks="-1", keep="on")
    switch(raj, "Cy")
    added.save("undo-last")
    changed = ann.go("Rubric").save("item-1-1", marks="-3")
    switch(raj, "Ada")
    changed.save("undo-last")
    assert [ann.go(name).text("final") for name in ("Ada", "Cy")] == ["14 / 15", "9 / 15"]
    taken = switch(ann, "Ada")
    switch(raj, "Ada", line="3")
    assert "given that again" in taken.submit("undo-last").text("status")


def test_an_undo_brings_back_the_rubrics_comment_as_it_is_now_and_nothing_twice(graded):
    ann, raj = (in_this_process(graded, name) for name in ("ann", "raj"))
    page = ann.go("Ada").save("manual-1", value="5").save("comment", comment="Slow", marks="-1", keep="on")
    taken = page.save(page.form_in("Slow", "item"))
    raj.go("Rubric").save("item-1-1", marks="-3")
    page = taken.save("undo-last").save("comment", comment="Late", marks="-2")
    assert page.text("final") == "10 / 15"
    removed = page.save(page.form_in("Late", "remove"))
    raj.go("Ada").save("comment", comment="Late", marks="-1")
    assert "given that again" in removed.submit("undo-last").text("status")


def test_a_rubric_that_a_marker_and_a_spreadsheet_both_add_to_charges_each_comment_once(graded):
    page = in_this_process(graded).go("Ada").save("manual-1", value="5")
    page = page.save("comment", comment="Slow", marks="-1", keep="on").go("Next j")
    sheet = Spreadsheet(graded)
    page = page.save("manual-1", value="3").save("extension", value="1")
    page.save(page.form_in("Slow", "item")).save("comment", comment="Names", marks="-0.5", keep="on")
    removed = page.go("Previous")
    removed.save(removed.form_in("Slow", "remove")).save("undo-last")
    sheet.row(student=NAMES[0], comment="Slow")["marks"] = "-2"
    sheet.rows.append({"student": NAMES[1], "marks": "-1", "comment": "Slow", "rubric": "1"})
    sheet.rows.append({"student": "", "exercise": "stats", "marks": "-3", "comment": "Copied", "rubric": "2"})
    for _ in range(2):
        sheet.save()
        assert page.again().text("final") == "8.5 / 15" and "Clash" in page.again().text("needs")
        assert removed.again().text("final") == "13 / 15" and not removed.again().text("needs")
    page.go("Rubric").save("item-1-2", marks="-4")
    assert page.again().text("final") == "8.5 / 15"


def test_settling_a_clash_leaves_the_rest_of_the_other_row(graded):
    page = in_this_process(graded).go("Bo").save("note", note="First")
    sheet = Spreadsheet(graded)
    page.save("override", value="9")
    sheet.rows.append({"student": NAMES[1], "override": "7", "extension": "2", "note": "Ill"})
    sheet.save()
    page = page.again()
    page.save(page.form_in("Does not count", "count"))
    sheet.save()
    page = page.again()
    assert (page.text("final"), page.typed("extension", "value")) == ("9 / 15", "2")
    assert "Ill" in page.text("rows") and "Clash" not in page.text("needs")


def test_rows_that_cannot_stand_together_hold_up_only_their_student(graded):
    first = in_this_process(graded)
    first.go("Ada").save("manual-1", value="4")
    with (graded / "adjustments.csv").open("a") as file:
        file.write("Ada Lovelace,stats,style,1\n")
    assert "already has 'style'" in first.again().text("waiting")
    first.go("Bo").save("manual-1", value="3")
    page = first.go("Ada")
    assert page.save(page.form_in("style: 4", "remove")).text("final") == "11 / 15"


@pytest.mark.parametrize("seed", range(3))
def test_two_markers_and_a_spreadsheet_in_turns_lose_nothing(graded, download, agrees_with_a_run, seed):
    chance = random.Random(seed)
    markers = {name: in_this_process(graded, name) for name in ("ann", "raj")}
    for name in NAMES:
        markers["ann"].go(name).save("manual-1", value="0")
    sheet = Spreadsheet(graded)
    expected = set()
    for turn in range(40):
        who = chance.choice(["ann", "raj", "sheet"])
        student = chance.choice(NAMES)
        words = f"{who} é {turn}."
        own = sorted(each for each in expected if each[1].startswith(who))
        gone = chance.choice(own) if own and chance.random() < 0.3 else None
        expected ^= {gone or (student, words)}
        if who == "sheet":
            if chance.random() < 0.4:
                markers["raj"].again()
                sheet = Spreadsheet(
                    graded, chance.choice(",;\t"), chance.choice(["utf-8", "cp1252", "utf-16"])
                )
            if gone:
                sheet.rows.remove(sheet.row(comment=gone[1]))
            else:
                sheet.rows.append({"student": student, "marks": "0.25", "comment": words})
            sheet.save()
        elif gone:
            page = markers[who].go(gone[0])
            page.save(page.form_in(gone[1], "remove"))
        else:
            markers[who].go(student).save("comment", comment=words, marks="0.25")
    finals = [markers["ann"].go(name).text("final") for name in NAMES]
    found = [(row["student"], row["comment"]) for row in Spreadsheet(graded).rows if row["comment"]]
    assert sorted(found) == sorted(expected)
    agrees_with_a_run(download)
    assert [f"{score} / 15" for score in scores(graded).values()] == finals
    for name in NAMES:
        befores, afters = zip(*moves(graded, name), strict=True)
        assert befores[1:] == afters[:-1] and afters[-1] == scores(graded)[name]


def test_markers_who_save_at_the_same_moment_lose_nothing(graded, monkeypatch):
    monkeypatch.setattr(desk, "_SECONDS_TO_WAIT", 120)  # The machine may be busy with other tests.

    def mark(page):
        for turn in range(10):
            page.save("note", note=f"{page.text('top')} {turn}")

    with ThreadPoolExecutor() as pool:
        list(pool.map(mark, [in_this_process(graded, name).go("Ada") for name in ("ann", "raj", "li")]))
    assert len({row["note"] for row in rows(graded / "adjustments.csv") if row["note"]}) == 30


def test_a_spreadsheets_save_in_the_middle_of_a_markers_is_kept(graded, monkeypatch):
    page = in_this_process(graded).go("Ada")
    sheet = Spreadsheet(graded)
    sheet.row(student=NAMES[2])["marks"] = "1"
    real = EditedFile.save

    def save(file):
        monkeypatch.setattr(EditedFile, "save", real)
        sheet.save()
        real(file)

    monkeypatch.setattr(EditedFile, "save", save)
    page.save("manual-1", value="4")
    assert [row["marks"] for row in rows(graded / "adjustments.csv")] == ["4", "", "1"]


def test_the_rest_of_a_file_stays_as_it_was_saved(graded):
    typed = 'Week 1\r\nStudent;Mark;Room;Notes\r\n;;;\r\n"lovelace, ada";-0,5;"É 1";Mine\r\n'
    (graded / "adjustments.csv").write_bytes(typed.encode("cp1252"))
    page = in_this_process(graded).go("Ada").save("manual-1", value="2.5")
    above, header, below = (graded / "adjustments.csv").read_bytes().decode("cp1252").split("\r\n", 2)
    assert header.startswith("Student;Mark;Room;Notes;") and above == "Week 1"
    assert below.startswith(typed.split("\r\n", 2)[2] + "Ada Lovelace;2,5;")
    page.save(page.form_in("-0.5", "edit"), comment="很好")
    assert (
        "-0,5;É 1;Mine;" in (text := (graded / "adjustments.csv").read_text("utf-8-sig")) and "很好" in text
    )


def test_nothing_is_shown_as_saved_unless_it_is(graded, monkeypatch):
    page = in_this_process(graded).go("Ada")
    file = graded / "adjustments.csv"
    before = file.read_bytes()

    def fail(path, _):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", fail)
        assert "adjustments.csv: No space left" in page.submit("manual-1", value="4").text("problem")
    monkeypatch.setattr(desk, "_SECONDS_TO_WAIT", 0)
    with open_store(graded):
        assert "is running on this class" in page.submit("manual-1", value="4").text("problem")
    file.write_bytes(before + b"Bo Boole,stats,,lots\n")
    assert "line 5: marks: 'lots'" in page.submit("manual-1", value="4").text("problem")
    file.write_bytes(before)
    assert page.again().text("final") == "no mark yet" and not history(graded)


def test_a_save_that_was_cut_short_is_finished_by_the_next_marker(graded, download, agrees_with_a_run):
    in_this_process(graded).go("Ada").save("manual-1", value="4")
    for log in (graded / ".satgrade/saves", *(graded / ".satgrade/journal").iterdir()):
        log.write_bytes(log.read_bytes()[:-20])
    (graded / "history.csv").write_text("")
    in_this_process(graded).go("Ada").save("manual-1", value="5")
    agrees_with_a_run(download)
    assert moves(graded, NAMES[0]) == [("", "14"), ("14", "15")]
