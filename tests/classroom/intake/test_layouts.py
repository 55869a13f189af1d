import os
import re
import stat
import unicodedata
import zipfile
from datetime import UTC, datetime

import pytest

from grader.classroom.intake.download import open_download
from grader.classroom.intake.layouts import read_roster
from grader.errors import SubmissionError, UserError
from tests.classroom.kit import UUID, write
from tests.support import zip_of


@pytest.fixture(params=["class", "class.zip"])
def read(request, tmp_path):
    """The roster of some files, and what each student handed in. A folder and a zip must agree."""

    def run(files, layout=None):
        with open_download(write(tmp_path / request.param, files)) as download:
            roster = read_roster(download, ["sat", "horn"], layout)
            return roster, {each.label: each.read(download).files for each in roster.students}

    return run


def subjects(roster):
    return [notice.subject for notice in roster.notices]


@pytest.mark.parametrize(
    ("file", "name", "user", "late", "called"),
    [
        ("student_LATE_123_4567_sat-1.py", "student", "123", True, "sat.py"),
        (f"de_la_peñaana_8_90_my_helpers-{UUID}.py", "de_la_peñaana", "8", False, "my_helpers.py"),
        ("lee_5_60_20271234_77_sat.py", "lee", "5", False, "20271234_77_sat.py"),
        ("anna_late_5_60_sat.py", "anna_late", "5", False, "sat.py"),
        ("LATE_anon_31_60_sat.py", "anon", "31", True, "sat.py"),
        ("anon_x7Kq2_60_sat-7.py", "anon", "x7Kq2", False, "sat.py"),
        ("anon_LATE_31_60_sat.py", "anon", "31", True, "sat.py"),
        ("anon_12_34_56_sat.py", "anon", "12", False, "56_sat.py"),
        ("_4_5_sat.py", "4", "4", False, "sat.py"),
    ],
)
def test_canvas_names_are_taken_apart(read, file, name, user, late, called):
    roster, work = read({file: "x"})
    [student] = roster.students
    assert (roster.layout, student.name, student.id, student.late) == ("canvas", name, user, late)
    assert work == {name: {called: b"x"}}


def test_canvas_grades_the_later_of_two_uploads_and_lists_the_other(read):
    roster, work = read({"a_1_99_sat.py": "old", "a_LATE_1_100_sat-1.py": "new", "notes.txt": ""})
    assert work == {"a": {"sat.py": b"new"}} and roster.students[0].late
    assert subjects(roster) == ["notes.txt", "a_1_99_sat.py"]


def test_canvas_keeps_files_that_the_student_numbered(read):
    assert sorted(read({"a_1_2_part-1.py": "1", "a_1_3_part-2.py": "2"})[1]["a"].values()) == [b"1", b"2"]


def test_moodle_is_read_with_folders_old_and_new_or_with_none(read):
    roster, work = read(
        {
            "Zoë O_Neil_11_assignsubmission_file/sat.py": "1",
            "Zoë O_Neil_11_assignsubmission_onlinetext/onlinetext.html": "hello",
            "Old_12_assignsubmission_file_/hw/sat.py": "2",
            "Flat_13_assignsubmission_file_my_sat.py": "3",
            ". Dot_14_assignsubmission_file/sat.py": "4",
            "__MACOSX/._Flat_13_assignsubmission_file_my_sat.py": "junk",
            "stray/sat.py": "5",
        }
    )
    assert work == {
        "Zoë O_Neil": {"sat.py": b"1"},
        "Old": {"hw/sat.py": b"2"},
        "Flat": {"my_sat.py": b"3"},
        ". Dot": {"sat.py": b"4"},
    }
    assert (roster.layout, subjects(roster)) == ("moodle", ["stray/"])


EXPORT = """---
submission_1:
  :submitters:
  - :name: Ada
    :sid: 0042
    :email: ada@example.edu
  - :name: !binary Wm/Dqw==
    :sid:
    :email: zoe@example.edu
  :history:
  - :created_at: &when 2027-01-15 09:30:00.123456000 -08:00
    :results: {tests: [[[[{name: x}]]]]}
  :created_at: *when
submission_2:
  :submitters: []
submission_3:
  :submitters: [{":name": Ada, ":sid": "0042"}]
  :created_at: !ruby/object:ActiveSupport::TimeWithZone
    utc: 2027-01-14 10:00:00.000000000 Z
    zone: !ruby/object:ActiveSupport::TimeZone {name: Etc/UTC}
submission_4:
  :submitters: [{":name": "No"}]
"""


def test_gradescope_groups_resubmissions_and_gaps_are_all_accounted_for(read):
    files = {f"export/submission_{n}/sat.py": str(n) for n in (1, 2, 3)}
    roster, work = read(files | {"export/submission_metadata.yml": EXPORT})
    first = {"sat.py": b"1"}
    assert work == {"Ada": first, "Zoë": first, "submission_2": {"sat.py": b"2"}, "No": {}}
    ada = roster.students[0]
    assert (ada.id, ada.submitted) == ("0042", datetime(2027, 1, 15, 17, 30, tzinfo=UTC))
    assert subjects(roster) == ["export/submission_3/", "submission_2"]


@pytest.mark.parametrize("metadata", ["a: [unclosed", "- a list", b"\xff\x00\x01"])
def test_damaged_gradescope_metadata_is_named(read, metadata):
    with pytest.raises(UserError, match="submission_metadata.yml"):
        read({"submission_metadata.yml": metadata, "submission_1/sat.py": ""})


def test_folders_files_and_zips_can_be_mixed(read):
    roster, work = read(
        {
            "ada/sat.py": "1",
            "ada/.venv/x.py": "",
            "ada.zip": zip_of({"sat.py": "2"}),
            "bo.py": "3",
            "cy_sat.py": "4",
            "cy_horn.py": "5",
            "di/": "",
            "ed.pdf": "6",
            ".DS_Store": "",
        }
    )
    assert work == {
        "ada": {"sat.py": b"1"},
        "ada (ada.zip)": {"ada.zip/sat.py": b"2"},
        "bo": {"bo.py": b"3"},
        "cy": {"horn.py": b"5", "sat.py": b"4"},
        "di": {},
    }
    assert (roster.layout, subjects(roster)) == ("folders", ["ed.pdf"])


@pytest.mark.parametrize(
    ("files", "students"),
    [
        (["hw1/all/ada/sat.py", "hw1/all/bo/sat.py"], ["ada", "bo"]),
        (["ada/hw/sat.py"], ["ada"]),
        (["ada/sat.py", "ada/helpers.py"], ["ada"]),
        (["hw_1_2_ada.py", "bo.py", "cy.py"], ["bo", "cy", "hw_1_2_ada"]),
    ],
)
def test_a_wrapping_folder_is_told_from_a_students_own(read, files, students):
    assert list(read(dict.fromkeys(files, "x"))[1]) == students


def test_a_layout_can_be_named(read):
    assert list(read({"hw_1_2_ada.py": "", "hw_1_2_bo.py": ""}, "folders")[1]) == ["hw_1_2_ada", "hw_1_2_bo"]


def test_file_names_are_safe_distinct_and_the_same_whoever_else_is_there(read, tmp_path):
    accented = [unicodedata.normalize(form, "Zoë") for form in ("NFC", "NFD")]
    names = ["ada", "Ada", "con", "-rf", "a b", "a-b", "$(x) '\"\n", "李", "王", "x" * 200, *accented]
    roster, work = read({f"{name}/sat.py": "" for name in names})
    keys = {student.name: student.key for student in roster.students}
    assert len(work) == len({key.lower() for key in keys.values()}) == len(names)
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9_.-]{0,59}", key) for key in keys.values())
    assert keys["ada"] == "ada" and keys["con"].split(".")[0] != "con"
    with open_download(write(tmp_path / "alone", {"Ada/sat.py": ""})) as download:
        assert read_roster(download, ["sat"]).students[0].key == keys["Ada"]


def test_a_name_that_is_not_text_is_spelled_out(tmp_path):
    os.makedirs(os.fsencode(tmp_path) + b"/zo\xeb")
    with open_download(tmp_path) as download:
        assert read_roster(download, ["sat"]).students[0].label == "zo\\udceb"


def test_one_bad_member_of_the_zip_affects_only_its_owner(tmp_path):
    link = zipfile.ZipInfo("link/sat.py")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    with zipfile.ZipFile(path := tmp_path / "class.zip", "w") as archive:
        archive.writestr("good/sat.py", "mine")
        archive.writestr("good/film.mp4", bytes(60 << 20), zipfile.ZIP_DEFLATED)
        archive.writestr("sly/../good/sat.py", "theirs")
        archive.writestr("torn/sat.py", "intact")
        archive.writestr("huge/sat.py", bytes(2 << 20), zipfile.ZIP_DEFLATED)
        archive.writestr(link, "../good/sat.py")
    path.write_bytes(path.read_bytes().replace(b"intact", b"broken"))
    with open_download(path) as download:
        roster = read_roster(download, ["sat"])
        students = {student.name: student for student in roster.students}
        assert students.pop("good").read(download).files == {"sat.py": b"mine"}
        for name, reason in {
            "torn": "damaged sat.py",
            "huge": "larger than",
            "link": "points outside",
        }.items():
            with pytest.raises(SubmissionError, match=reason):
                students.pop(name).read(download)
    assert not students and subjects(roster) == ["sly/../good/sat.py"]


def test_plain_files_with_numbers_in_their_names_are_never_merged(read):
    files = {"ada_2027_1_sat.py": "1", "bob_2027_2_sat.py": "2"}
    roster, work = read(files)
    assert (roster.layout, work) == (
        "folders",
        {"ada_2027_1": {"sat.py": b"1"}, "bob_2027_2": {"sat.py": b"2"}},
    )
    assert read(files, "canvas")[1] == {"ada": {"sat.py": b"1"}, "bob": {"sat.py": b"2"}}
