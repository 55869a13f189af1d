"""From each platform's download to its gradebook."""

import pytest

from tests.classroom import importers
from tests.classroom.kit import earning, rows, saved, scores, write

pytestmark = pytest.mark.usefixtures("by_label")

ENGLISH = ["Identifier", "Full name", "Status", "Group", "Grade", "Maximum Grade", "Marking workflow state"]
ENGLISH += [
    "Grade can be changed",
    "Last modified (submission)",
    "Last modified (grade)",
    "Feedback comments",
]
GERMAN = ["ID", "Vollständiger Name", "Status", "Gruppe", "Bewertung", "Bestwertung", "Bewertungsworkflow"]
GERMAN += ["Änderbar", "Zuletzt geändert (Abgabe)", "Zuletzt geändert (Bewertung)", "Feedback als Kommentar"]
LATE = "cap: 10\nlate: {percent_per_day: 10, due: 2026-10-31 20:00, zone: America/New_York}"


def worksheet(header, people, without=()):
    table = [header] + [
        [f"Participant {n}", name, status, group, "", "10.00", "Not marked", "Yes", time, "-", ""]
        for n, name, status, group, time in people
    ]
    return [[cell for index, cell in enumerate(row) if index not in without] for row in table]


def gradebook(people):
    return [["Student", "ID", "SIS Login ID", "stats (5)"], ["Points Possible", "", "", "10"]] + [
        [name, str(n), f"u{n}", ""] for n, name in people.items()
    ]


@pytest.fixture
def run(grade, out, tmp_path):
    """Grade some files. Returns the terminal's text, and the cells that were filled in."""

    def go(files, table=None, *options):
        if table:
            (tmp_path / "book.csv").write_bytes(saved(table))
            options = ("--gradebook", tmp_path / "book.csv", *options)
        done = grade(write(tmp_path / "class.zip", files), *options)
        assert done.status < 2, done.err
        if not table:
            return done.out, None
        column = next(n for n, title in enumerate(table[0]) if title in ("Grade", "Bewertung", "stats (5)"))
        filled = (out / "gradebook-filled.csv").read_bytes()
        if table[0][0] == "Student":
            return done.out, [row[column] for row in importers.canvas(table, filled)[2:]]
        return done.out, [row[column] for row in importers.table_of(filled)[1:]]

    return go


TEAMS = [(7, "Ada", "Sent", "Blue & Co_1", "-"), (8, "Bo", "Sent", "Team Red", "-")]
TEAMS += [(9, "Cy", "Sent", "Team Red", "-"), (10, "Di", "None", "Green", "-")]


@pytest.mark.parametrize("header", [ENGLISH, GERMAN])
@pytest.mark.parametrize("without", [(), (1,)], ids=["named", "blind"])
def test_each_member_of_a_moodle_team_gets_its_mark(run, header, without):
    files = {
        "Team Red_7_assignsubmission_file/stats.py": earning(3),
        "Blue  Co 1_8_assignsubmission_file/stats.py": earning(4),
        "Renamed_10_assignsubmission_file/stats.py": earning(5),
    }
    text, marks = run(files, worksheet(header, TEAMS, without))
    assert marks == ["4", "3", "3", ""] and "Renamed: No row matches them." in text


@pytest.mark.parametrize("without", [(3,), (1, 3)], ids=["named", "blind"])
def test_a_teams_mark_never_goes_to_the_participant_with_its_number(run, without):
    files = {"Équipe 1_7_assignsubmission_file/stats.py": earning(3)}
    text, marks = run(files, worksheet(ENGLISH, TEAMS, without))
    assert marks == [""] * 4 and "In the download that id is Équipe 1's" in text


def test_moodles_default_group_and_its_older_folders_for_each_member_are_read(run):
    files = {
        "Default group_assignsubmission_file/stats.py": earning(1),
        "Team Red-Bo_8_assignsubmission_file_/stats.py": earning(2),
    }
    assert run(files, worksheet(ENGLISH, [(7, "Ada", "", "Default group", "-"), TEAMS[1]]))[1] == ["1", "2"]


@pytest.mark.parametrize(
    ("header", "time", "extension"),
    [
        (
            ENGLISH,
            "Sunday, 1 November 2026, 7:30 PM",
            "Extension granted until: Monday, 2 November 2026, 9:00 AM",
        ),
        (GERMAN, "Sonntag, 1. November 2026, 19:30", "Verlängert bis: Montag, 2. November 2026, 09:00"),
    ],
    ids=["English", "German"],
)
def test_a_worksheet_with_a_workflow_gives_times_and_extensions(run, toy, out, header, time, extension):
    toy.edit("spec.yaml", "cap: 10", LATE)
    statuses = ["Sent - 1 day late", f"Sent - {extension}", f"Sent - {extension.replace('2026', '2025')}"]
    statuses += ["Sent - Until: 26 Dey 1405, 13:00", f"Sent - {extension}"]
    people = [(n, f"S{n}", status, "", time) for n, status in enumerate(statuses)]
    files = {f"S{n}_{n}_assignsubmission_file/stats.py": earning(10) for n in range(5)}
    text, marks = run(files, table := worksheet(header, people, (3,)))
    assert marks == ["9", "10", "9", "", "10"] and "held back:\n  S3: In the worksheet, 'Until: 26" in text
    (out / "adjustments.csv").write_text("student,extension\nS3,1\nS4,0\n")
    assert run(files, table)[1] == ["9", "10", "9", "10", "9"]


CANVAS = gradebook({1: "Lovelace, Ada", 4242: "Lee, Sam", 5: "Lee, Sam", 6: "Wu, Di"})


def test_a_canvas_group_is_one_members_until_the_others_are_named(run, out, tmp_path):
    files = {"team_1_4242_9001_stats.py": earning(3)}
    run(files)
    assert [row["id"] for row in rows(out / "marks.csv")] == ["4242"]
    text, marks = run(files, CANVAS)
    assert marks == ["", "3", "", ""] and "--groups" in text
    for table in (
        [["name", "canvas_user_id", "group_name"], ["Lee, Sam", 4242, "Team 1"], ["Wu, Di", 6, "Team 1"]],
        [["Student", "Group"], ["u4242", "A"], ["Di Wu", "A"], ["Ada Lovelace", ""]],
    ):
        (tmp_path / "groups.csv").write_bytes(saved(table))
        text, marks = run(files, CANVAS, "--groups", tmp_path / "groups.csv")
        assert marks == ["", "3", "", "3"] and "--groups" not in text
    text, marks = run(files | {"wudi_6_9002_stats.py": earning(4)}, CANVAS)
    assert marks == ["", "3", "", "4"]
    (tmp_path / "groups.csv").write_text("student,group\n4242,A\n6,A\n5,A\nSam Lee,B\n")
    text, marks = run(files | {"wudi_6_9002_stats.py": earning(4)}, CANVAS)
    assert marks[2] == "" and "A has several submissions" in text and "could be several students" in text


def test_a_folder_named_after_a_group_goes_to_its_members(run, out, tmp_path):
    (tmp_path / "groups.csv").write_text("student,group\nAda,Team 1\nBo,Team 1\n")
    run({"team-1/stats.py": earning(3), "cy/stats.py": earning(4)}, None, "--groups", tmp_path / "groups.csv")
    assert scores(out) == {"Ada": "3", "Bo": "3", "cy": "4"}


def test_spacing_and_case_in_a_groups_name_do_not_split_it(run, out, tmp_path):
    (tmp_path / "groups.csv").write_text("student,group\nAda,Team\xa01\nBo,team  1\n", "utf-8")
    run({"Ada/stats.py": earning(3), "cy/stats.py": earning(4)}, None, "--groups", tmp_path / "groups.csv")
    assert scores(out) == {"Ada": "3", "Bo": "3", "cy": "4"}


def test_everyone_in_the_gradebook_is_in_the_class_under_their_real_name(run, out):
    files = {"lovelaceada_1_4242_5_stats.py": earning(3)}
    run(files)
    (out / "adjustments.csv").write_text(
        "student,marks,override\nAda Lovelace,1\nlovelaceada,1\nDi Wu,,EX\n5,,0\n"
    )
    text, marks = run(files, CANVAS)
    assert marks == ["5", "", "0", "EX"] and "not applied" not in text
    found = {row["student"]: row for row in rows(out / "marks.csv")}
    assert list(found) == ["Ada Lovelace", "Di Wu", "Sam Lee (4242)", "Sam Lee (5)"]
    assert (found["Sam Lee (4242)"]["status"], found["Sam Lee (4242)"]["score"]) == ("missing", "")
    assert "<h1><bdi>Ada Lovelace" in (out / found["Ada Lovelace"]["feedback"]).read_text()
    text, marks = run(files | {"leesam_4242_9001_stats.py": earning(2)}, CANVAS)
    assert marks[1] == "2" and "earlier/" not in text and len(list(out.glob("results/*"))) == 4


def test_blackboard_gives_one_row_a_student_from_their_latest_attempt(run, toy, out):
    toy.edit("spec.yaml", "cap: 10", LATE)
    first, second = "HW_1_a_l_attempt_2026-10-30-09-00-00", "HW_1_a_l_attempt_2026-11-01-19-30-00"
    receipt = f"Name: Ada L (a_l)\n\nFiles:\n\tOriginal filename: stats.py\n\tFilename: {second}_st.py\n"
    files = {f"{first}_stats.py": earning(1), f"{second}_st.py": earning(10), f"{second}_helpers.py": ""}
    text, _ = run(
        files | {f"{second}.txt": receipt, "HW_1_b_2_attempt_2026-10-30-09-00-00_stats.py": earning(2)}
    )
    assert scores(out) == {"Ada L": "9", "b_2": "2"} and "not the earlier: 2026-10-30" in text


def test_brightspace_gives_one_row_a_student_from_their_latest_attempt(run, toy, out):
    toy.edit("spec.yaml", "cap: 10", LATE)
    files = {
        "11-7 - Ada L - Oct 9, 2026 1159 AM - stats.py": earning(1),
        "11-7 - Ada L - Nov 1, 2026 730 PM - stats.py": earning(10),
        "11-7 - Ada L - Nov 1, 2026 730 PM - my - helpers.py": "",
        "12-7 - 20261234 - Bo Ek-Li - 13 September 2026 310 PM/stats.py": earning(2),
        "12-7 - 20261234 - Bo Ek-Li - 13 September 2026 1210 PM/stats.py": earning(3),
        "13-7 - Cy - 1 Dey 2026 1310/stats.py": earning(4),
        "13-7 - Cy - 2 Dey 2026 1310/stats.py": earning(5),
        "index.html": "",
    }
    text, _ = run(files)
    assert scores(out) == {"Ada L": "9", "Bo Ek-Li": "2", "Cy": ""} and "index.html:" not in text


@pytest.mark.parametrize(
    ("names", "options", "warned"),
    [
        (["ada-2027-01-15", "ada-2027-01-16", "bo-2027-01-15"], (), True),
        (["Ada (48151)", "Bo (62342)"], (), True),
        (["Ada (48151)", "Bo (62342)"], ("--layout", "folders"), False),
        (["s1234567", "7654321", "team 12"], (), False),
    ],
)
def test_names_with_ids_or_dates_in_no_known_layout_get_a_warning(run, names, options, warned):
    text, _ = run({f"{name}/stats.py": earning(1) for name in names}, None, *options)
    assert ("A layout that is not known" in text) == warned
