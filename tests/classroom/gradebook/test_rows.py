"""Each row of the adjustments is applied, listed, or stops the run at its line."""

import random
import re

import pytest

from tests.classroom.kit import earning, rows, scores, write

pytestmark = pytest.mark.usefixtures("by_label")
HEADER = "student,exercise,task,marks,out of,override,extension,submitted,comment,confirmed\n"
LATE = "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15, zone: UTC}"


@pytest.fixture
def download(tmp_path):
    return write(tmp_path / "class", {"ada/stats.py": earning(7), "bo/stats.py": earning(4)})


@pytest.fixture
def adjust(grade, out, download, tmp_path):
    def run(text, *options):
        (tmp_path / "a.csv").write_text(text, "utf-8")
        return grade(download, "--adjustments", tmp_path / "a.csv", *options)

    return run


def damaged(chance):
    """A file in which one row, for Ada, is odd. Returns it, and the line at which the damage begins."""
    values = {3: ["2", "-1.5", "60"], 5: ["5", "60", "EX"], 6: ["2"], 7: ["2027-01-20"], 8: ["Good"]}
    cells = ["ada", chance.choice(["", "stats"]), chance.choice(["", "", "tally"]), *[""] * 6]
    column = chance.choice(list(values))
    cells[column] = chance.choice(values[column])
    place = chance.randrange(len(cells))
    joined = ",".join(cells)
    row = chance.choice(
        [
            joined,
            joined.rstrip(","),
            chance.choice([";", "\t", "|", " ", "; ", ", "]).join(cells),
            f'"{joined}"',
            joined.replace(",", ";", chance.randint(1, 7)),
            ",".join(cells[:place] + cells[place + 1 :] if place != column else cells),
            ",".join([*cells[:place], "", *cells[place:]]),
            ",".join(chance.sample(cells, len(cells))),
            ",".join(filter(None, cells)),
            joined.replace("ada", chance.choice(["adda", "#ada", "", '"ada', "ADA ", "\ufeffada"])),
            joined.replace("stats", "stat").replace("tally", "taly"),
        ]
    )
    return chance.choice(
        [
            *[(f"{HEADER}{row}\nbo,,,1\n", 2), (f"{HEADER}bo,,,1\n\n{row}", 4)] * 4,
            (f"{joined}\n{HEADER}bo,,,1\n", 1),
            (f'{HEADER}bo,,,1,,,,,"Late\n{joined}\nbo,,,,,,,,Good"\n', 2),
        ]
    )


def test_no_row_is_dropped_in_silence(adjust, toy, out):
    toy.edit("spec.yaml", "cap: 10", LATE)
    adjust(HEADER)
    untouched = rows(out / "marks.csv")[0]
    chance = random.Random(18)
    fates = set()
    for _ in range(120):
        text, line = damaged(chance)
        run = adjust(text)
        if run.status == 2:
            assert f"a.csv, line {line}:" in run.err, text
            fates.add("stopped")
        elif any(each["subject"] == f"a.csv, line {line}" for each in rows(out / "problems.csv")):
            fates.add("listed")
        else:
            assert rows(out / "marks.csv")[0] != untouched and scores(out)["bo"] == "5", text
            fates.add("applied")
    assert fates == {"stopped", "listed", "applied"}


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        (f"{HEADER}ada;stats;;;;5", 2, "line 2: 'ada;stats;;;;5' is all in one cell"),
        ("student;marks\nada,5", 2, "line 2: 'ada,5' is all in one cell"),
        (f"{HEADER}ada,,,,,,,,Good, but long", 0, "line 2: 'but long' confirms nothing"),
        (f"{HEADER}ada,5", 1, "line 2: '5' is not being graded"),
        (f"{HEADER}ada,,,,5,,,,See me", 0, "line 2: Its `out of` does nothing"),
        (f"{HEADER}ada,,,,,,,2027-01-20", 0, "line 2: Its `submitted` does nothing"),
        (f"{HEADER}ada,,,,,7\nada,,,1", 0, "line 3: Its marks do not count for ada's stats"),
    ],
)
def test_a_row_that_moves_no_mark_says_why(adjust, out, text, status, words):
    run = adjust(text)
    assert run.status == status and words in run.out + run.err
    if status != 2:
        assert [(row["score"], row["max"]) for row in rows(out / "marks.csv")] == [("7", "10"), ("4", "10")]


def test_titles_bare_names_and_long_comments_are_no_trouble(adjust, out):
    run = adjust('Week 1,2027\nstudent,marks,comment\nada,1,"Try:\nmodes([1,2,2])\nBo, too"\nbo,,\n')
    assert (run.status, rows(out / "problems.csv"), scores(out)["ada"]) == (0, [], "8")


def test_marks_for_work_that_has_no_mark_are_listed(adjust, out, download):
    write(download, {"cy/": ""})
    run = adjust("student,task,marks,override\ncy,,2\ncy,tally,,3\n")
    assert run.out.count("There is no automatic mark for cy's stats") == 2 and "(0 applied)" in run.out


def test_several_files_all_count_once_and_are_remembered(grade, out, download, tmp_path):
    write(tmp_path, {"a.csv": "student,marks\nada,1\n", "b/a.csv": "student;marks\nbo;2\ncy;1\n"})
    files = [tmp_path / "a.csv", tmp_path / "b/a.csv", tmp_path / "b/../a.csv"]
    for options in ([f"--adjustments={file}" for file in files], []):
        run = grade(download, *options)
        assert scores(out) == {"ada": "8", "bo": "6"} and f"{files[1]}, line 3: No student" in run.out
    assert f"{files[1]}: It is not used" in grade(download, "--adjustments", files[0]).out


def test_two_files_cannot_both_override_one_mark(adjust, tmp_path):
    write(tmp_path, {"b.csv": "student,override\nada,2\n"})
    run = adjust("student,override\nada,1\n", "--adjustments", tmp_path / "b.csv")
    assert "b.csv, line 2: ada already has 'override' filled in on a.csv, line 2" in run.err


@pytest.mark.parametrize("option", ["--gradebook", "--groups", "--exercise", "--assignment", "--column"])
def test_an_option_that_takes_one_value_refuses_two(grade, download, option):
    run = grade(download, option, "one", option, "two")
    assert run.status == 2 and f"{option} was given twice, as one and as two" in run.err


@pytest.mark.parametrize(
    ("row", "meanwhile", "confirmed"),
    [
        ("ada,,,60", "", "60"),
        ("ada,modes,,60", "10", "10"),
        ("ada,,60,", "10", "10"),
        ("ada,,-60,", "0", "0"),
    ],
)
def test_a_mark_above_the_maximum_is_listed_until_it_is_confirmed(adjust, out, row, meanwhile, confirmed):
    header = "student,task,marks,override,confirmed\n"
    run = adjust(f"{header}{row},6\n")
    assert run.status == 1 and "larger than the maximum:\n  a.csv, line 2" in run.out
    assert scores(out)["ada"] == meanwhile
    word = re.search(r"type (\S+) in a column called `confirmed`", run.out)[1]
    assert adjust(f"{header}{row},{word}\n").status == 0 and scores(out)["ada"] == confirmed


@pytest.mark.parametrize("order", [1, -1])
def test_a_members_own_row_takes_the_place_of_the_groups(adjust, toy, out, download, tmp_path, order):
    toy.edit("spec.yaml", "cap: 10", LATE)
    write(tmp_path, {"groups.csv": "student,group\nada,Team\ncy,Team\n"})
    header = "student,task,override,extension,submitted\n"
    typed = ["Team,,,1,2027-01-18 12:00\n", "cy,,,3\n", "Team,modes,6\n", "cy,modes,5\n"][::order]
    run = adjust(header + "".join(typed), "--groups", tmp_path / "groups.csv")
    assert (run.status, scores(out)) == (0, {"ada": "8", "bo": "4", "cy": "9"})
    assert run.out.count("takes the place of the group's") == 2


def test_the_overview_shows_a_tasks_new_mark_and_flags_it(adjust, out):
    adjust("student,task,override\nada,modes,5.5\n")
    assert (out / "index.html").read_text().count('title="adjusted by hand, from 3">5.5*<') == 1
