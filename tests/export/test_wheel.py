"""The installed package, away from the checkout."""

import compileall
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from fractions import Fraction

import pytest

from tests.classroom.kit import history, moves, rows
from tests.export.autograder import submit, unpacked
from tests.home.laptop import check_py
from tests.support import ROOT, SAT, blocks


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """An environment in which `satgrade` is the wheel's."""
    top = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", top], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(top.glob("*.whl"))) as wheel:
        assert {name.split("/")[0] for name in wheel.namelist() if "dist-info" not in name} == {"grader"}
        wheel.extractall(top / "site")
    compileall.compile_dir(top / "site", quiet=1, rx=re.compile("_course"))  # As pip would.
    (top / "satgrade").write_text(f'#!/bin/sh\nexec "{sys.executable}" -P -m grader "$@"\n')
    (top / "satgrade").chmod(0o755)
    return os.environ | {"PYTHONPATH": str(top / "site"), "PATH": f"{top}{os.pathsep}{os.defpath}"}


def shell(script, folder, env):
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def score(file, folder, env):
    shell(f"satgrade grade {file} --json result.json", folder, env)
    return json.loads((folder / "result.json").read_text())["exercises"][0]["score"]


def test_the_wheel_grades_with_its_own_course(installed, tmp_path):
    (tmp_path / "sat.py").write_text(SAT)
    assert "site/grader/_course" in shell("satgrade grade sat.py --json result.json", tmp_path, installed)
    assert json.loads((tmp_path / "result.json").read_text())["exercises"][0]["score"] == 25


PRYING = """
def fewest(coins, amount):
    found = []
    for attempt in (lambda: open({path!r}).read(), lambda: __import__("reference.change").change.fewest):
        try:
            found.append(attempt())
        except Exception as error:
            found.append(type(error).__name__)
    raise ValueError(found)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")
def test_the_manuals_exercise_goes_from_one_file_to_a_handout_and_gradescope(installed, tmp_path):
    solution, mistakes = blocks("exercises.md", "python")[:2]
    course = tmp_path / "empty"
    course.mkdir()
    (course / "solution.py").write_text(solution)
    assert re.search(r"Total +10 +10", shell(blocks("exercises.md", "sh")[0], course, installed))

    home = course / "handout"
    work = [line.strip().encode() for line in solution.rpartition('"""')[2].strip().splitlines()]
    secrets = [line for line in work if b"best" in line or b"assert" in line]
    with zipfile.ZipFile(course / "handout.zip") as archive:
        everything = b"".join(archive.read(name) for name in archive.namelist())
    assert len(secrets) == 5 and not [line for line in secrets if line in everything]
    assert check_py(home, "change").returncode == 1
    (home / "change/change.py").write_text(solution)
    assert check_py(home, "change", "--more").returncode == 0

    greedy = mistakes[mistakes.index("def greedy") :].replace("greedy", "fewest")
    root = unpacked(course / "autograder.zip", tmp_path / "autograder")
    assert submit(root, {"change.py": solution})["score"] == 10
    report = submit(root, {"change.py": greedy})
    assert 6 < report["score"] < 10 and "The answer should be" in json.dumps(report)
    reference = root / "source/course/reference/change.py"
    told = json.dumps(submit(root, {"change.py": PRYING.format(path=str(reference))}))
    assert reference.exists() and "['PermissionError', 'ModuleNotFoundError']" in told

    (course / "specs/change/mistakes.py").write_text(mistakes)
    with (course / "specs/change/spec.yaml").open("a") as spec:
        spec.write(blocks("exercises.md", "yaml")[0])
    (course / "change.py").write_text(greedy)
    assert score("change.py", course, installed) < 5
    assert "largest coin first" in (course / "result.json").read_text()


@pytest.mark.parametrize(
    ("platform", "returned"),
    [
        ("canvas", r"\w+_10[123]_920[123]_feedback\.py"),
        ("moodle", r"[^_]+_1[123]_assignsubmission_file_/feedback\.html"),
    ],
    ids=["canvas", "moodle"],
)
def test_the_tutorial_goes_from_a_new_course_to_the_terms_total(installed, tmp_path, platform, returned):
    clone = tmp_path / "clone"
    course = tmp_path / "sat-course"
    shutil.copytree(ROOT / f"docs/sample-{platform}", clone / f"docs/sample-{platform}")
    start, *rest = blocks("tutorial.md", "sh")
    assert "public" in shell(start.replace("sample-canvas", f"sample-{platform}"), clone, installed)
    # The shipped seed is put back, so that the test is the same each time, and its cases are drawn already.
    spec = course / "specs/sat/spec.yaml"
    shipped = (ROOT / "specs/sat/spec.yaml").read_text()
    assert spec.read_text() != shipped
    spec.write_text(shipped)
    printed = shell("".join(rest), course, installed)
    assert all(block in printed for block in blocks("tutorial.md", "text"))

    one_day_late = Fraction(9, 10)
    weeks = {  # Each is a mark and its maximum.
        "Ada Lovelace": [(1 + 3, 4), (1 + 4, 5), (3 + 0, 7)],
        "Augustus De Morgan": [(1 + 3, 4), (1 + 2, 5), (0, 7)],
        "George Boole": [(1 + 3 * Fraction(9, 10), 4), (1 + 4, 5), ((3 + 4) * one_day_late, 7)],
    }
    totals = {}
    for name, marks in weeks.items():
        worst = min(marks, key=lambda each: each[0] / each[1])
        totals[name] = sum(mark for mark, _ in marks) - worst[0]
    term = rows(course / "marks/term/term.csv")
    assert {row["student"]: Fraction(row["total"]) for row in term} == totals
    shown = ("student", "week1", "week2", "week3", "total", "max", "late_days", "dropped")
    page = (ROOT / "docs/tutorial.md").read_text()
    for row in term:
        assert " ".join(f"| {' | '.join(row[each] for each in shown)} |".split()) in page

    first, second = course / "marks/week1", course / "marks/week2"
    assert moves(first, "George Boole") == [("", "3.25"), ("3.25", "3.7")]
    assert moves(second, "Augustus De Morgan") == [("", "1"), ("1", "3")]
    assert (
        "Appeal upheld" in history(second)[-1][-1] and "3.7" in (first / "gradebook-filled.csv").read_text()
    )
    with zipfile.ZipFile(second / "return.zip") as archive:
        assert [bool(re.fullmatch(returned, name)) for name in archive.namelist()] == [True] * 3
        assert sum(b"Appeal upheld" in archive.read(name) for name in archive.namelist()) == 1
    assert (course / "build/week1.zip").exists() and (first / "similar.html").exists()
