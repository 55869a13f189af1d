import json
import re
import shutil
import zipfile

import pytest

from grader.authoring.new import lay_out
from grader.course import Course, full_marks
from grader.errors import UserError
from grader.export.gradescope_run import main as run_autograder
from grader.export.handout import student_folder
from tests.classroom.kit import RIGHT, TALLY_ONLY, Person, gradescope, rows, write
from tests.home.laptop import check_py
from tests.support import ROOT, Toy

MODES_ONLY = RIGHT.removeprefix(TALLY_ONLY)
WEEKS = """
week1:
  tasks: {stats: [tally]}
  late: {due: 2027-01-14 17:00}
week2:
  tasks: {stats: modes}
  late: {due: 2027-01-22 17:00, percent_per_day: 50}
whole:
  tasks: {stats: all}
own:
  tasks: {stats: all}
  marks: {stats: {tally: 20.5}}
  manual: {proof: 5}
"""


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    toy = Toy.create(tmp_path_factory.mktemp("term"), partial=False)
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nfollow_through: 0.5\nlate: {percent_per_day: 25, zone: UTC}")
    (toy.root / "specs/assignments.yaml").write_text(WEEKS)
    return toy


def test_only_its_tasks_count_and_the_others_serve_follow_through_for_free(cli, term, tmp_path):
    work, out = write(tmp_path / "ada", {"stats.py": MODES_ONLY}), tmp_path / "out.json"
    assert cli("--course", term.root, "grade", work, "--assignment", "week2", "--json", out).status == 0
    [result] = json.loads(out.read_bytes())["exercises"]
    assert (result["score"], result["max"], result["assignment"]) == (6, 6, "week2")
    assert [(task["name"], task["status"]) for task in result["tasks"]] == [("modes", "inherited")]
    write(work, {"stats.py": TALLY_ONLY})
    assert cli("--course", term.root, "check", work, "--assignment", "week1").status == 0
    run = cli("--course", term.root, "check", work, "--assignment", "week1", "--task", "modes")
    assert run.status == 2 and "'modes' is not set this week (week1). You can check tally." in run.err
    run = cli("--course", term.root, "check", work, "--assignment", "week1", "--task", "taly")
    assert run.status == 2 and "no task 'taly' in week1. Did you mean 'tally'?" in run.err


def test_a_class_has_the_assignments_deadline_and_its_folder_remembers_it(cli, term, tmp_path):
    download = write(tmp_path / "all", gradescope([Person("Ada", 1, {"stats.py": RIGHT})]))
    words = ["--course", term.root, "class", download, "--out", tmp_path / "out"]
    for more in (["--assignment", "week1"], []):
        assert cli(*words, *more).status == 0
        assert [(row["score"], row["max"]) for row in rows(tmp_path / "out/marks.csv")] == [("3", "4")]
    run = cli(*words, "--assignment", "week2")
    assert run.status == 2 and "holds the marks of week1" in run.err


def test_the_handout_says_what_is_set_and_checks_only_that(cli, term, tmp_path):
    out = tmp_path / "handout"
    assert cli("--course", term.root, "handout", "--assignment", "week2", "--out", out).status == 0
    for page in ("README.md", "stats/README.md"):
        text = (out / page).read_text()
        assert "| `modes` | 6 |" in text and "| `tally` |" not in text and "out of 6" in text
        assert "due on 2027-01-22 at 17:00 (UTC)" in text and "may call `tally`" in text
    assert {each[1] for each in json.loads((out / ".satgrade/checks.json").read_bytes())} == {"modes"}
    assert list(Course(out / ".satgrade/course").exercise("stats").spec.set_tasks) == ["modes"]

    sheet = (out / "stats/README.md").read_text()
    [marked] = [line for line in sheet.split("\n") if "(not set this week)" in line]
    assert "`tally(numbers)` (not set this week)" in marked and "Not set this week: `tally`." in sheet
    done = check_py(out, "--task", "tally")
    assert done.returncode == 2 and "'tally' is not set this week (week2)" in done.stderr


@pytest.fixture
def first_tasks(tmp_path):
    """This course, with an assignment that sets the first task of each exercise."""
    for folder in ("specs", "exercises", "reference"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    tasks = {each.name: list(each.spec.tasks)[:1] for each in Course(ROOT).exercises()}
    weeks = {"first": {"tasks": tasks}, "names": {"tasks": {"sat": ["lookUp"]}}}
    (tmp_path / "specs/assignments.yaml").write_text(json.dumps(weeks))
    return Course(tmp_path)


def test_each_sheet_marks_every_unset_task_and_each_part_that_has_no_other(first_tasks):
    sheets = {}
    for exercise in first_tasks.assigned("first").exercises():
        sheets[exercise.name] = student_folder(exercise)["README.md"].decode()
        marked = re.findall(r"`(?:class )?(\w+)[^`]*` \(not set this week\)", sheets[exercise.name])
        assert sorted(marked) == sorted(list(exercise.spec.tasks)[1:])
    parts = re.findall(r"## (Part \d).*\n\n\*The tasks of this part are not set this week", sheets["sat"])
    assert parts == ["Part 2", "Part 3", "Part 4"]


@pytest.mark.parametrize("name", ["toCNF", "isHorn"])
def test_a_task_of_another_week_is_not_set_whichever_exercise_it_is_in(cli, first_tasks, name):
    work = ROOT / "reference/sat.py"
    run = cli("--course", first_tasks.root, "check", work, "--assignment", "names", "--task", name)
    assert run.status == 2 and f"'{name}' is not set this week (names). You can check lookUp." in run.err


def test_the_autograder_grades_the_assignment_by_its_deadline(cli, term, tmp_path):
    assert (
        cli("--course", term.root, "gradescope", "--assignment", "week2", "--out", tmp_path / "a.zip").status
        == 0
    )
    zipfile.ZipFile(tmp_path / "a.zip").extractall(tmp_path / "source")
    late = '{"created_at": "2027-01-23T09:00:00Z"}'
    write(tmp_path, {"submission/stats.py": MODES_ONLY, "submission_metadata.json": late})
    run_autograder(str(tmp_path))
    assert json.loads((tmp_path / "results/results.json").read_bytes())["score"] == 3


def test_a_bonus_does_not_raise_what_it_is_out_of(toy):
    toy.edit("spec.yaml", "  modes:\n", "  modes:\n    bonus: true\n")
    toy.edit("spec.yaml", "cap: 10", "cap: 4")
    (toy.root / "specs/assignments.yaml").write_text("a: {tasks: {stats: all}}\nb: {tasks: {stats: [modes]}}")
    assert [full_marks(Course(toy.root).assigned(name).exercise("stats")) for name in "ab"] == [4, 4]


def test_grading_the_handout_and_the_autograder_agree_on_its_own_marks(cli, term, tmp_path):
    own = ["--course", term.root, "--assignment", "own"]
    work = write(tmp_path / "submission", {"stats.py": TALLY_ONLY})
    assert re.search(r"Total +20.5 +26.5", cli("grade", work, *own).out)

    assert cli("handout", *own, "--out", tmp_path / "handout").status == 0
    for page in ("README.md", "stats/README.md"):
        text = (tmp_path / "handout" / page).read_text()
        assert "| `tally` | 20.5 |\n| `modes` | 6 |" in text
        assert "out of 26.5. On top of that, a person gives up to 5 for proof." in text

    run = cli("gradescope", *own, "--out", tmp_path / "a.zip")
    assert run.status == 0 and "warning" not in run.err
    zipfile.ZipFile(tmp_path / "a.zip").extractall(tmp_path / "source")
    run_autograder(str(tmp_path))
    report = json.loads((tmp_path / "results/results.json").read_bytes())
    assert report["score"] == 20.5 and sum(test.get("max_score", 0) for test in report["tests"]) == 26.5


def test_a_class_awaits_its_own_manual_mark_and_adds_it(cli, term, tmp_path):
    download = write(tmp_path / "all", {"ada/stats.py": TALLY_ONLY})
    words = ["--course", term.root, "class", download, "--out", tmp_path / "out", "--assignment", "own"]
    assert "await a manual mark" in cli(*words).out
    (tmp_path / "out/adjustments.csv").write_text("student,task,marks\nada,proof,4\n")
    assert cli(*words).status == 0
    assert [(row["score"], row["max"]) for row in rows(tmp_path / "out/marks.csv")] == [("24.5", "31.5")]


@pytest.mark.parametrize(
    ("key", "for_stats", "for_more"),
    [
        ("", {"style": 1}, {"style": 1}),
        ("manual: {}", {}, {}),
        ("manual: {proof: 5}", {"proof": 5}, {}),
    ],
)
def test_its_manual_marks_replace_the_specs_and_go_with_the_first_exercise(toy, key, for_stats, for_more):
    lay_out(toy.root, "more")
    for name in ("stats", "more"):
        toy.edit(f"specs/{name}/spec.yaml", "cap: 10", "cap: 10\nmanual: {style: 1}")
    (toy.root / "specs/assignments.yaml").write_text(f"a:\n  tasks: {{stats: all, more: all}}\n  {key}")
    course = Course(toy.root).assigned("a")
    assert [course.exercise(name).spec.manual for name in ("stats", "more")] == [for_stats, for_more]


def test_a_bonus_with_its_own_marks_is_still_a_bonus(toy):
    toy.edit("spec.yaml", "  modes:\n", "  modes:\n    bonus: true\n")
    (toy.root / "specs/assignments.yaml").write_text("a: {tasks: {stats: all}, marks: {stats: {modes: 1}}}")
    sheet = student_folder(Course(toy.root).assigned("a").exercise("stats"))["README.md"].decode()
    assert "| `modes` | 1 (bonus) |" in sheet and "The exercise is out of 4." in sheet


TALLY = "week1:\n  tasks: {stats: [tally]}\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (None, "has no .*assignments.yaml"),
        ("week2: {tasks: {stats: all}}", "no assignment 'week1'.*Did you mean 'week2'"),
        ("week1: {tasks: {stat: all}}", "line 1: week1.tasks.stat: .*Did you mean 'stats'"),
        ("week1:\n  tasks:\n    stats: [taly]", "line 3: .*Did you mean 'tally'"),
        ("week1: {tasks: {stats: []}}", "there is no task"),
        ("week1: {tasks: {stats: all}, due: 1}", "unknown key"),
        ("week1: {tasks: {stats: all}, late: {due: 2027-01-01 10:00Z}}", "'percent_per_day' is missing"),
        ("week1: {tasks: {stats: all}, late: {due: 2027-01-01 10:00, percent_per_day: 1}}", "no timezone"),
        (TALLY + "  marks:\n    stat: {tally: 1}", "line 4: .*no exercise 'stat'. Did you mean 'stats'"),
        (TALLY + "  marks:\n    stats:\n      taly: 1", "line 5: .*Did you mean 'tally'"),
        (TALLY + "  marks:\n    stats:\n      modes: 1", "line 5: .*sets no task 'modes'"),
        (TALLY + "  marks:\n    stats:\n      tally: -1", "line 5: .*a number of at least 0, not -1"),
        (TALLY + "  marks:\n    stats:\n      tally: .nan", "line 5: .*expected a number"),
        (TALLY + "  marks:\n    stats:\n      tally: yes", "line 5: .*expected a number"),
        (TALLY + "  marks:\n    tally: 2", "line 4: .*expected keys with values"),
        ("week1: {tasks: {stats: all}, marks: {stats: {tally: 1000000}}}", "line 1: .*add up to more than"),
        (TALLY + "  manual:\n    style: 1\n    proof: lots", "line 5: week1.manual.proof: expected a number"),
        (TALLY + "  manual:\n    Modes: 1", "line 4: .*a plain name that nothing else has"),
        (TALLY + "  manual:", "line 3: .*expected keys with values"),
    ],
)
def test_a_mistake_in_the_file_is_named(toy, text, words):
    if text:
        (toy.root / "specs/assignments.yaml").write_text(text)
    with pytest.raises(UserError, match=words):
        Course(toy.root).assigned("week1").exercises()
