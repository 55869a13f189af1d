"""return.zip, read by each platform's rules."""

import ast
import errno
import io
import json
import re
import tarfile
import zipfile
from contextlib import ExitStack

import pytest

from grader.classroom.pages.commented import commented_source
from tests.classroom.kit import ONE_WRONG_LINE, contents, earning, saved, scores, write
from tests.support import zip_of


def moodle_reads(name):
    """The id that the importer of any release finds, or None if it skips the file."""
    folder, file = name.split("/")
    parts = folder.split("_", 4)
    fits = parts[2:] == ["assignsubmission", "file", ""] and parts[1].isdigit() and name[0] not in ".~"
    return parts[1] if fits and file == "feedback.html" else None


def canvas_reads(name):
    """The user and the attachment, likewise."""
    parts = [part for part in name.split("_") if part != "LATE"]
    ids = parts[1:3] if parts[0] == "anon" else [part for part in parts if part.isdigit()][:2]
    return None if parts[-1].startswith("link") or "/" in name else tuple(ids)


@pytest.fixture
def returned(grade, out, tmp_path):
    def run(files, reads, **tables):
        options = []
        for option, table in tables.items():
            (tmp_path / f"{option}.csv").write_bytes(saved(table))
            options += [f"--{option}", tmp_path / f"{option}.csv"]
        done = grade(write(tmp_path / "class.zip", files), *options)
        with zipfile.ZipFile(out / "return.zip") as archive:
            found = {reads(name): archive.read(name) for name in archive.namelist()}
            assert len(found) == len(archive.namelist())
        return found, done.out

    return run


def test_moodle_gets_each_students_own_page(returned, by_label):
    names = {1: "Zoë O_Neil_2", 2: ". Dot", 3: "~李", 4: "Participant", 5: "Participant"}
    files = {f"{name}_{n}_assignsubmission_file/stats.py": earning(n) for n, name in names.items()}
    found, text = returned(files | {"Default group_assignsubmission_file/stats.py": earning(6)}, moodle_reads)
    assert {n: re.findall(rb"# earns (\d)", page) for n, page in found.items()} == {
        str(n): [b"%d" % n] for n in names
    }
    assert "not in return.zip:\n  Default group" in text


def test_a_team_gets_one_page_with_nothing_that_is_only_one_members(returned, by_label):
    sheet = [["Identifier", "Full name", "Group", "Grade", "Maximum Grade"]]
    sheet += [
        [f"Participant {n}", f"Member{n}", team, "", "10"] for n, team in enumerate(["Red", "Red", "B", "B"])
    ]
    files = {
        "Red_2_assignsubmission_file/stats.py": earning(3),
        "B_1_assignsubmission_file/stats.py": earning(4),
    }
    typed = [["student", "marks", "comment"], ["Member0", "1", "Was ill"], ["B", "2", "Good teamwork"]]
    found, _ = returned(files, moodle_reads, gradebook=sheet, adjustments=typed)
    assert sorted(found) == ["1", "2"] and not any(b"Member" in page for page in found.values())
    assert b"3 / 10" in found["2"] and b"Was ill" not in found["2"]
    assert b"6 / 10" in found["1"] and b"Good teamwork" in found["1"]


def test_canvas_gets_a_file_of_the_kind_that_each_student_uploaded(returned, by_label):
    cell = {"cell_type": "code", "source": earning(5), "metadata": {}, "outputs": [], "execution_count": 1}
    with tarfile.open(fileobj=(tar := io.BytesIO()), mode="w:gz") as archive:
        (entry := tarfile.TarInfo("stats.py")).size = len(earning(6))
        archive.addfile(entry, io.BytesIO(earning(6).encode()))
    files = {
        "ada_LATE_101_901_my_link.py": earning(1),
        "team_1_102_902_stats-1.py": earning(2),
        "team_1_102_899_stats.py": earning(9),
        "team_1_102_900_helpers.py": "",
        "LATE_anon_x7Kq2_903_stats.py": earning(3),
        "_104_904_hw.zip": zip_of({"hw/stats.py": earning(4)}),
        "ed_105_905_stats.ipynb": json.dumps({"cells": [cell], "nbformat": 4, "nbformat_minor": 4}),
        "flo_106_906_hw.tar.gz": tar.getvalue(),
        "gus_107_907_stats.py": b"%PDF-1.7\n\0\1",
        "hal_108_908_stats.pdf": b"%PDF-1.7\n\0\1",
    }
    book = [["Student", "ID", "stats (1)"], ["Lee, Sam", "102", ""]]
    typed = [["student", "comment"], ["Sam Lee", "Was ill"], ["ada", "Well done"]]
    found, text = returned(files, canvas_reads, gradebook=book, adjustments=typed)
    users = ["101", "102", "x7Kq2", "104", "105", "106", "107"]
    assert (
        list(map(found.__contains__, keys := [(u, f"90{n}") for n, u in enumerate(users, 1)])) == [True] * 7
    )
    ada, team, anonymous, zipped, notebook, tarred, unread = (found.pop(key) for key in keys)
    first, *rest = json.loads(notebook)["cells"]
    sources = [ada, team, anonymous, zipfile.ZipFile(io.BytesIO(zipped)).read("stats/stats.py")]
    sources += [(first["source"] + rest[0]["source"]).encode()]
    with tarfile.open(fileobj=io.BytesIO(tarred), mode="r:gz") as archive:
        sources += [archive.extractfile("stats/stats.py").read()]
    for marks, source in enumerate(sources, 1):
        assert b"# Mark for stats: %d / 10" % marks in source and source.endswith(earning(marks).encode())
    assert b"Well done" in ada and b"Was ill" not in team and rest == [cell] and not found
    assert b"could not be read" in unread and not ast.parse(unread).body
    assert "not in return.zip:\n  hal" in text


def test_what_a_student_wrote_stays_a_comment_in_the_returned_python(returned):
    nasty = "coding: rot13\rimport os\nimport sys\f\0\x1b[2J\u202e\\"
    source = (
        f"# coding: latin-1\n{ONE_WRONG_LINE}\ndef tally(numbers):\n    raise ValueError({nasty!a} + 'é')\n"
    )
    book = [["Student", "ID", "stats (1)"], ["import re\nimport os, coding: rot13", "1", ""]]
    typed = [["student", "comment"], ["1", nasty]]
    files = {"_1_2_stats.py": source.encode("latin-1")}
    [data] = returned(files, canvas_reads, gradebook=book, adjustments=typed)[0].values()
    assert ast.dump(ast.parse(data)) == ast.dump(ast.parse(source))
    assert data.count(b"import sys") >= 3 and all(line.isprintable() for line in data.decode().split("\n"))


def test_the_returned_python_marks_the_line_that_a_failure_points_at(returned):
    [data] = returned({"ada_1_2_stats.py": ONE_WRONG_LINE}, canvas_reads)[0].values()
    assert b"# REMARK  # <-- see the feedback on modes\n" in data


def test_no_comment_is_put_where_it_would_change_the_program():
    source = 'a = """x\ny"""\nb = 1 + \\\n  2\n'
    marked = commented_source("", source, dict.fromkeys(range(9), ["t"])).decode()
    assert ast.dump(ast.parse(marked)) == ast.dump(ast.parse(source)) and marked.count("<--") == 2


BOOK = [["Student", "ID", "stats (1)"], ["Lovelace, Ada", 101, ""], ["Ek, Bo", 102, ""], ["Wu, Cy", 103, ""]]
GROUP = [["student", "group"], [101, "Red"], [102, "Red"], [103, "Red"]]
SHARED = ["lovelaceada_LATE_101_900_stats.py", "ekbo_102_900_stats.py"]


@pytest.mark.parametrize(
    ("names", "tables"),
    [
        (SHARED, {}),
        (SHARED, {"gradebook": BOOK}),
        (SHARED, {"gradebook": BOOK, "groups": GROUP}),
        ([*SHARED, "lovelaceada_LATE_101_901_notes.py"], {}),
        (["red_LATE_101_900_stats.py"], {"groups": GROUP[:2]}),
        (["red_LATE_101_900_stats.py", "red_102_901_stats.py"], {"groups": GROUP}),
    ],
    ids=[
        "one attachment",
        "with a gradebook",
        "with groups",
        "and one more",
        "one known member",
        "two uploads",
    ],
)
def test_nothing_that_is_one_members_is_in_a_file_that_others_may_get(returned, by_label, toy, names, tables):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10}")
    files = {name: "" if "notes" in name else earning(5) for name in names}
    typed = [["student", "marks", "comment"], [101, "1", "Was ill"]]
    found, text = returned(files, canvas_reads, adjustments=typed, **tables)
    assert ("101", "900") in found and "Others may see their file" in text
    for data in found.values():
        assert b"Mark for stats: 5 / 10" in data and not re.search(rb"Was ill|Adjustment|[Ll]ate", data)


@pytest.mark.parametrize("tables", [{}, {"groups": GROUP}], ids=["by attachment", "by name"])
@pytest.mark.parametrize(
    ("typed", "told"), [("comment\n101,Hi", False), ("marks\n101,1", True), ("override\n102,EX", True)]
)
def test_canvas_is_to_grade_individually_where_members_marks_differ(
    returned, by_label, out, tables, typed, told
):
    adjustments = [line.split(",") for line in f"student,{typed}".split("\n")]
    files = dict.fromkeys(SHARED, earning(5))
    _, text = returned(files, canvas_reads, gradebook=BOOK, adjustments=adjustments, **tables)
    assert text.count("Assign grades to each student individually") == told
    assert scores(out)["Cy Wu"] == ("5" if tables else "")


def test_a_disk_that_fills_under_return_zip_leaves_the_earlier_one(
    grade, by_label, out, tmp_path, monkeypatch
):
    download = write(tmp_path / "class", {f"s_10{n}_90{n}_stats.py": earning(n) for n in range(3)})
    grade(download)
    before = contents(out)

    class Filling(io.FileIO):
        def write(self, data):
            if self.tell() + len(data) > len(before["return.zip"]) // 2:
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data)

    real = zipfile.ZipFile
    monkeypatch.setattr(
        zipfile, "ZipFile", lambda path, mode: real(stack.enter_context(Filling(path, mode)), mode)
    )
    with ExitStack() as stack:
        run = grade(download)
    assert run.status == 2 and f"The disk is full, so {out / 'return.zip'} could not" in run.err
    assert contents(out) == before | {".satgrade/unfinished": b""}
