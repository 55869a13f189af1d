"""Programs that were written against an earlier release keep working."""

import subprocess
import sys
from importlib import import_module
from pkgutil import resolve_name

import pytest

from grader.moved import EMPTIED, MOVED
from grader.spec.code import course_module
from tests.support import ROOT


def listed_in(name):
    """By every release."""
    return sorted(
        {word for path in ROOT.glob(f"tests/formats/*/{name}") for word in path.read_text().split()}
    )


MODULES = listed_in("modules.txt")
PROGRAM = """
import sys
from pathlib import Path
from grader.classroom.pool import Terms
from grader.classroom.run import Options, Outcome, grade_class
from grader.course import find_course
from grader.marks import submission
from grader.marks.exercise import Marker

root, work, out = map(Path, sys.argv[1:])
course, file = find_course(root), work / "ada.py"
with submission.Grader(course) as grader, Marker(course.exercise("stats")) as marker:
    print(grader.grade(file).exercises[0].score, marker.mark({"stats.py": file.read_text()}).score)
outcome = grade_class(course, Options(work, out, terms=Terms(patience=100)))
print(isinstance(outcome, Outcome), outcome.complete, outcome.marks[0][1][0].score)
"""


def run(*words):
    done = subprocess.run([sys.executable, "-c", *words], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("form", ["import {0}.{1}; {0}.{1}.__name__", "from {0} import {1}"])
def test_every_module_of_each_release_imports_in_a_fresh_interpreter(form):
    lines = [form.format(*name.rsplit(".", 1)) for name in MODULES if "." in name]
    assert len(lines) > 80
    run("\n".join(lines))


def test_the_names_that_each_release_offered_are_there():
    assert all(callable(resolve_name(name)) for name in listed_in("names.txt"))


def test_a_spec_may_import_a_common_module_by_its_earlier_name(sat):
    old, new = (course_module(sat.exercise, f"specs.common.{name}") for name in ("dressing", "cnfs"))
    functions = [name for name in vars(new) if name[0] != "_"]
    assert "random_cnfs" in functions and all(getattr(old, name) is getattr(new, name) for name in functions)


def test_each_entry_gives_the_very_thing_that_it_points_to():
    for old, new in MOVED.items():
        assert f"grader.{old.partition(':')[0]}" in MODULES
        if new == EMPTIED:
            continue
        assert resolve_name(f"grader.{old}" + ":" * (":" not in old)) is resolve_name(
            f"grader.{new}" + ":" * (":" not in new)
        )


def test_no_entry_hides_a_module_of_today():
    paths = [ROOT.joinpath("grader", *old.split(".")) for old in MOVED if ":" not in old]
    assert not [path for path in paths if path.with_suffix(".py").exists() or (path / "__init__.py").exists()]


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(AttributeError, match="no attribute 'Nothing'"):
        import_module("grader.classroom.run").Nothing  # noqa: B018


def test_a_program_of_the_release_grades_a_file_and_a_class(shared_toy, tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "work/ada.py").write_text(shared_toy.solution)
    out = run(PROGRAM, shared_toy.root, tmp_path / "work", tmp_path / "out")
    assert out.split() == ["10.0", "10.0", "True", "True", "10"]
