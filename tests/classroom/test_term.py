"""`satgrade term`: the weeks added up."""

import random
import shutil
from fractions import Fraction

import pytest

from tests.classroom.kit import contents, earning, rows, saved, write
from tests.support import Toy

pytestmark = pytest.mark.usefixtures("by_label")
SHEET = ["Identifier", "Full name", "Email address", "Status", "Grade", "Maximum Grade"]


@pytest.fixture
def week(cli, toy, tmp_path):
    """Grade week N, which is due on the Nth of March. Lateness costs 10% a day, up to 30%."""
    late = "late: {{due: 2027-03-0{0} 12:00+00:00, percent_per_day: 10, max_percent: 30}}"
    weeks = [f"week{n}: {{tasks: {{stats: all}}, {late.format(n)}}}" for n in range(1, 6)]
    (toy.root / "specs/assignments.yaml").write_text("\n".join(weeks))

    def run(number, files, typed=(), book=None):
        top = tmp_path / f"in{number}"
        shutil.rmtree(top, ignore_errors=True)
        out = tmp_path / f"marks/{number}"
        write(out, {"adjustments.csv": saved([["student", "override", "submitted", "extension"], *typed])})
        options = ["--gradebook", write(top, {"book.csv": saved(book)}) / "book.csv"] if book else []
        download = write(top / "download", files)
        done = cli(
            "--course", toy.root, "class", download, "--out", out, "--assignment", f"week{number}", *options
        )
        assert done.status < 2, done.err
        return out

    return run


@pytest.fixture
def term(cli, tmp_path):
    def run(*words):
        done = cli("term", *words, "--out", tmp_path / "term")
        if done.status < 2:
            done.rows = {row["student"]: row for row in rows(tmp_path / "term/term.csv")}
            done.totals = {name: row["total"] for name, row in done.rows.items()}
        return done

    return run


def folders(**marks):
    return {f"{name}/stats.py": earning(each) for name, each in marks.items()}


def on_moodle(*people):
    """Each is a participant's number, a name, an address and a mark."""
    files = {f"{name}_{n}_assignsubmission_file/stats.py": earning(mark) for n, name, _, mark in people}
    sheet = [[f"Participant {n}", name, address, "Submitted", "", "10"] for n, name, address, _ in people]
    return {"files": files, "book": [SHEET, *sheet]}


def test_excused_missing_and_awaited_are_three_things(week, term):
    first = week(1, folders(ada=9, bo=8, cy=7, di=6, ed=5))
    second = week(2, folders(ada=4, bo=0) | {"cy/work.zip": "PK broken", "di/": ""}, [["di", "EX"]])
    before = contents(first.parent)
    run = term(first, second)
    assert [[row[each] for each in ("week1", "week2", "total", "max")] for row in run.rows.values()] == [
        ["9", "4", "13", "20"],
        ["8", "0", "8", "20"],
        ["7", "awaited", "", "20"],
        ["6", "EX", "6", "10"],
        ["5", "missing", "5", "20"],
    ]
    assert run.status == 1 and "still awaited:\n  cy: week2 is unreadable." in run.out
    assert "ed: Nobody in week2 was found to be them" in run.out and contents(first.parent) == before


def test_free_days_go_in_the_order_of_the_deadlines(week, term):
    third = week(3, folders(ada=10), [["ada", "", "2027-03-04T09:00"]])
    first = week(1, folders(ada=10), [["ada", "", "2027-03-04T09:00", 2]])
    second = week(2, folders(ada=10), [["ada", "", "2027-03-07T09:00"]])
    assert [rows(each / "marks.csv")[0]["days_late"] for each in (first, second, third)] == ["1", "5", "1"]
    found = [term(third, second, first, "--late-days", days).rows["ada"] for days in (0, 2, 4, 9)]
    assert [[row[each] for each in ("total", "late_days", "late_days_left")] for row in found] == [
        ["25", "", ""],
        ["26", "week1: 1; week2: 1", "0"],
        ["27", "week1: 1; week2: 3", "0"],
        ["30", "week1: 1; week2: 5; week3: 1", "2"],
    ]


@pytest.mark.parametrize("seed", range(2))
def test_totals_equal_plain_arithmetic(week, term, seed):
    chance = random.Random(seed)
    names = [f"s{n}" for n in range(12)]
    kinds = ["work"] * 5 + ["none", "excused", "override"]
    table = {
        name: [(chance.choice(kinds), chance.randrange(11), chance.choice([0, 0, 1, 2, 5])) for _ in range(4)]
        for name in names
    }
    outs = []
    for number in range(1, 5):
        files = {f"{name}/": "" for name in names}
        typed = []
        for name in names:
            kind, marks, days = table[name][number - 1]
            if kind != "none":
                files[f"{name}/stats.py"] = earning(marks)
                override = {"excused": "EX", "override": 5}.get(kind, "")
                typed.append([name, override, f"2027-03-{number + days:02}T12:00"])
        outs.append(week(number, {name: text for name, text in files.items() if text}, typed))
    chance.shuffle(outs)
    for free, drop in [(0, 0), (3, 0), (0, 2), (2, 1)]:
        totals = term(*outs, "--late-days", free, "--drop", drop).totals
        for name in names:
            left, earned = free, []
            for kind, marks, days in table[name]:
                if kind == "work":
                    spent = min(left, days)
                    left -= spent
                    earned.append(marks * (1 - Fraction(min(days - spent, 3), 10)))
                elif kind != "excused":
                    earned.append(5 if kind == "override" else 0)
            assert Fraction(totals[name]) == sum(sorted(earned)[min(drop, len(earned) - 1) :])


def test_the_lowest_share_is_dropped_and_not_the_lowest_mark(week, term, toy):
    first = week(1, folders(ada=6))
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 10}")
    second = week(2, folders(ada=0), [["ada", 8]])
    row = term(first, second, "--drop", 1).rows["ada"]
    assert (row["total"], row["max"], row["percent"], row["dropped"]) == ("6", "10", "60", "week2")
    assert "--drop 2 would leave nothing" in term(first, second, "--drop", 2).err


def test_one_free_day_covers_all_of_an_assignments_exercises(cli, toy, term, tmp_path):
    cli("new", "more", "--course", toy.root)
    for name in ("stats", "more"):
        toy.edit(f"specs/{name}/spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10}")
    files = {
        "ada_LATE_1_1_stats.py": earning(10),
        "ada_LATE_1_2_more.py": earning(5),
        "bo_2_3_more.py": earning(4),
    }
    cli("--course", toy.root, "class", write(tmp_path / "in", files), "--out", tmp_path / "total")
    run = term(tmp_path / "total", "--late-days", 2)
    assert run.totals == {"ada": "15", "bo": "4"} and run.rows["ada"]["late_days_left"] == "1"
    assert "Canvas does not say how late" in run.out


def test_moodles_students_are_matched_by_address_and_never_by_number(week, term):
    first = week(
        1, **on_moodle((1, "Sam Lee", "a@x", 1), (2, "Sam Lee", "b@x", 2), (3, "Ada Byron", "c@x", 3))
    )
    second = week(
        2, **on_moodle((3, "Sam Lee", "A@x", 4), (1, "Sam Lee", "b@x", 6), (2, "Ada King", "c@x", 8))
    )
    run = term(first, second)
    assert run.status == 0 and run.totals == {"Ada King": "11", "Sam Lee (A@x)": "5", "Sam Lee (b@x)": "8"}
    assert "taken to be Ada Byron too" in run.out


def test_without_addresses_a_name_serves_unless_it_is_shared(week, term):
    first = week(1, on_moodle((1, "Sam Lee", "", 1), (2, "Sam Lee", "", 2), (3, "Zoë Li", "", 3))["files"])
    second = week(2, on_moodle((1, "Sam Lee", "", 4), (3, "Sam Lee", "", 6), (2, "LI, Zoe", "", 8))["files"])
    run = term(first, second)
    assert run.status == 1 and sorted(run.totals.values()) == ["", "", "", "", "11"]
    assert "could not be told apart" in run.out


def test_one_name_with_two_addresses_is_two_students_and_is_listed(week, term):
    ada = (9, "Ada", "c@x", 1)
    run = term(
        week(1, **on_moodle((1, "Sam", "a@x", 1), ada)), week(2, **on_moodle((1, "Sam", "b@x", 4), ada))
    )
    assert run.status == 1 and run.totals == {"Ada": "2", "Sam (a@x)": "1", "Sam (b@x)": "4"}
    assert "has their name but another email address" in run.out


def test_students_are_found_across_layouts(week, term):
    book = [
        ["Student", "ID", "SIS Login ID", "stats (1)"],
        ["Lovelace, Ada", 101, "al1", ""],
        ["Ek, Bo", 102, "be2", "EX"],
    ]
    outs = [
        week(1, {"lovelaceada_101_1_stats.py": earning(1)}, book=book),
        week(2, {"lovelaceada_101_2_stats.py": earning(2), "ekbo_102_3_stats.py": earning(3)}),
        week(3, {"hw3-al1/stats.py": earning(4), "hw3-be2/stats.py": earning(5)}),
    ]
    run = term(*outs)
    assert run.totals == {"Ada Lovelace": "7", "Bo Ek": "8"} and "has them excused from week1" in run.out


def test_folders_that_do_not_belong_together_are_refused(cli, week, term, toy, tmp_path):
    first = week(1, folders(ada=1))
    (tmp_path / "link").symlink_to(first)
    other = Toy.create(tmp_path / "other")
    download = write(tmp_path / "in", folders(ada=2))
    for course, out, options in [
        (other, "a", []),
        (toy, "b", ["--assignment", "week1"]),
        (toy, "c", []),
        (toy, "d", []),
    ]:
        cli("--course", course.root, "class", download, "--out", tmp_path / out, *options)
    shutil.copytree(tmp_path / "c", tmp_path / "copy")
    anonymous = week(2, {f"anon_{n}_{n}_stats.py": earning(n) for n in (1, 2, 3)})
    for one, another, message in [
        (first, first, "are the same folder"),
        (first, tmp_path / "link", "are the same folder"),
        (first, tmp_path / "a", "are of two different courses"),
        (first, tmp_path / "b", "hold the same assignment, week1"),
        (tmp_path / "c", tmp_path / "copy", "are copies of the same class"),
        (first, anonymous, "are anonymous"),
        (first, download, "holds no graded class"),
    ]:
        run = term(one, another)
        assert run.status == 2 and message in run.err and not (tmp_path / "term").exists()
    run = term(tmp_path / "c", tmp_path / "d")
    assert run.totals == {"ada": "4"} and "one assignment, graded twice?" in run.out
    assert term(tmp_path / "c", tmp_path / "term").totals == {"ada": "2"}
    assert "another course or year" in term(first, week(3, folders(bo=1))).out


def test_a_course_that_moved_is_one_course(cli, week, term, toy, tmp_path):
    first = week(1, folders(ada=1))
    moved = toy.root.rename(tmp_path / "moved")
    cli("--course", moved, "class", write(tmp_path / "in", folders(ada=2)), "--out", tmp_path / "next")
    run = term(first, tmp_path / "next")
    assert run.status == 0 and run.totals == {"ada": "3"} and "taken to have moved" in run.out
    (moved / "specs/stats").rename(moved / "specs/other")
    run = term(first, tmp_path / "next")
    assert run.status == 1 and "has no stats. Is it of a different course?" in run.out


def test_what_a_class_run_has_not_taken_in_is_listed(week, term):
    first = week(1, folders(ada=1), [["adda", 5]])
    run = term(first)
    assert run.status == 1 and "No student matches 'adda'" in run.out
    week(1, folders(ada=1))
    write(first, {"adjustments.csv": "student,marks\nada,2\n"})
    run = term(first)
    assert run.status == 1 and "not those of its last run" in run.out


def test_students_text_stays_text(cli, toy, term, tmp_path):
    names = ["=1+1", "<img src=x onerror=alert(1)>", "a;@b\x1b[2J", "caf\udce9"]
    outs = [tmp_path / "=<b>", tmp_path / "total"]
    for out, present in zip(outs, (names, names[:1]), strict=True):
        download = write(tmp_path / f"in{len(present)}", {f"{name}/stats.py": earning(1) for name in present})
        cli("--course", toy.root, "class", download, "--out", out)
    run = term(*outs, "--drop", 1)
    assert list(run.totals.values()) == ["1"] * 4 and "\x1b" not in run.out
    for file in ("term.csv", "term-problems.csv"):
        cells = [cell for row in rows(tmp_path / "term" / file) for cell in (*row, *row.values())]
        assert not [cell for cell in cells if cell.startswith("=") or ";@" in cell or "\x1b" in cell]
    page = (tmp_path / "term/term.html").read_text()
    assert "&lt;img src=x" in page and "<img" not in page and "<b>" not in page and "\x1b" not in page
