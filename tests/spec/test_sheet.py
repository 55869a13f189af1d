import pytest

from grader.course import Course
from grader.export.handout import handout_files
from grader.spec.sheet import END, current_sheet, marks_and_limits, misfit, stale_sheet
from tests.support import ROOT


@pytest.mark.parametrize("exercise", Course(ROOT).exercises(), ids=lambda each: each.name)
def test_a_shipped_exercise_adds_up_and_its_sheet_is_current(exercise):
    assert current_sheet(exercise) and not stale_sheet(exercise) and not misfit(exercise)


@pytest.mark.parametrize(
    ("old", "new", "sums"),
    [
        (
            "propUnits:\n    marks: 5",
            "propUnits:\n    marks: 3",
            "23, or 25 with the bonus, but its cap is 25",
        ),
        (
            "propUnits:\n    marks: 5",
            "propUnits:\n    marks: 15",
            "35, or 37 with the bonus, but its cap is 25",
        ),
        ("cap: 25", "cap: 100", "25, or 27 with the bonus, but its cap is 100"),
    ],
)
def test_marks_that_do_not_fit_the_cap_are_named_with_their_sums(tmp_path, old, new, sums):
    (tmp_path / "specs/sat").mkdir(parents=True)
    text = (ROOT / "specs/sat/spec.yaml").read_text("utf-8").replace(old, new).replace("given:", "#")
    (tmp_path / "specs/sat/spec.yaml").write_text(text, "utf-8")
    assert sums in misfit(Course(tmp_path).exercise("sat"))


def test_each_of_the_instructors_commands_warns_once(toy, cli, tmp_path):
    toy.edit("spec.yaml", "cap: 10", "cap: 100")
    for student in ("ada", "bob"):
        (tmp_path / "in" / student).mkdir(parents=True)
        (tmp_path / "in" / student / "stats.py").write_text(toy.solution)
    for times, *words in [
        (0, "check", tmp_path / "in/ada"),
        (1, "grade", tmp_path / "in/ada"),
        (1, "class", tmp_path / "in", "--out", tmp_path / "out"),
        (1, "audit", "--quick"),
        (1, "handout", "--out", tmp_path / "kit"),
        (1, "gradescope", "--exercise", "stats", "--out", tmp_path / "a.zip"),
    ]:
        assert cli(*words, "--course", toy.root).err.count("add up to 10, but its cap is 100") == times


def test_the_sheet_follows_the_spec(toy, cli):
    toy.edit("spec.yaml", "marks: 4", "marks: 3.5")
    assert "| `tally` | 3.5 |" in handout_files([toy.exercise()])["stats/README.md"].decode()
    assert cli("stubs", "--check", "--course", toy.root).status == 1
    assert "README.md are not what the spec gives" in cli("audit", "--quick", "--course", toy.root).out
    assert cli("stubs", "--course", toy.root).status == 0
    assert "| `tally` | 3.5 |" in toy.exercise().sheet.read_text()
    assert cli("stubs", "--check", "--course", toy.root).status == 0


def test_the_block_gives_the_limits_and_each_checks_own_rules(toy):
    toy.spec.write_text(
        "format: 1\ncap: 4\nseed: 1\npartial: 0.9\nlimits: {memory_mb: 64, recursion: 2000, answer_kb: 8}\n"
        "tasks:\n  tally:\n    marks: 4\n    checks:\n      plain: {every: a, weight: 3}\n"
        "      fast: {every: a, label: a | b, seconds: 7, partial: 0}\n"
    )
    block = marks_and_limits(toy.exercise().spec)
    assert all(each in block for each in ("out of 4", "90%", "2 s, plus 30", "64 MB", "2,000", "8 KB"))
    assert r"| a \| b | 1 | A call may take 7 s" in block and "All or nothing." in block
    assert "plain" not in block


def test_a_sheet_with_no_block_is_left_alone(toy, cli):
    toy.exercise().sheet.write_bytes(b"caf\xe9\r\n")
    assert cli("stubs", "--course", toy.root).out == ""
    assert handout_files([toy.exercise()])["stats/README.md"] == b"caf\xe9\r\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_sheet_saved_on_windows_is_current(toy, encoding):
    sheet = toy.exercise().sheet
    sheet.write_text(sheet.read_text(), encoding, newline="\r\n")
    assert current_sheet(toy.exercise()) and not stale_sheet(toy.exercise())


def test_a_block_with_no_end_is_refused_and_nothing_is_lost(toy, cli):
    toy.edit("exercises/stats/README.md", END, "My own words")
    run = cli("stubs", "--course", toy.root)
    assert run.status == 2 and END in run.err and "My own words" in toy.exercise().sheet.read_text()
