"""Cases are drawn again when, and only when, something that they came from changes."""

import os
from importlib.metadata import version

import pytest

from grader import pool
from grader.cases import keys
from grader.cases.build import case_set, case_set_key
from grader.spec.code import sources

INPUTS = """
import importlib
from pathlib import Path
from ..common.values import VALUE
HERE = Path(__file__).parent
def listed():
    files = [*HERE.glob("data/**/*.txt"), Path({outside!r}), HERE.parent / "common/maybe.txt"]
    numbers = [int(path.read_text()) for path in files if path.exists()]
    late = importlib.import_module("specs.common." + "late")
    return [([number],) for number in [VALUE, late.VALUE, *numbers]]
"""


@pytest.fixture
def course(toy, tmp_path):
    toy.spec.write_text(
        "format: 1\ncap: 4\nseed: 1\ntasks:\n  tally:\n    marks: 4\n"
        "    checks: {all: {every: listed, weight: 1, label: Old}}\n"
    )
    write(toy, "stats/inputs.py", INPUTS.format(outside=str(tmp_path / "outside.txt")))
    files = {"common/values.py": "VALUE = 1", "common/late.py": "VALUE = 2", "stats/data/deep/a.txt": "3"}
    for name, text in (files | {"../../outside.txt": "4"}).items():
        write(toy, name, text)
    return toy


def write(toy, name, text):
    path = toy.root / "specs" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink() if text is None else path.write_text(text)


def numbers(toy):
    return {
        int(case.args.strip(b"[]")) for case in case_set(toy.exercise()).tasks["tally"].checks["all"].cases
    }


def test_whatever_a_generator_read_or_imported_is_watched(course):
    assert numbers(course) == {1, 2, 3, 4}
    seen = {case_set_key(course.exercise())}
    for name, text, now in [
        ("stats/data/deep/a.txt", "5", {1, 2, 5, 4}),
        ("stats/data/deep/b.txt", "6", {1, 2, 5, 4, 6}),
        ("stats/data/deep/a.txt", None, {1, 2, 4, 6}),
        ("../../outside.txt", "7", {1, 2, 7, 6}),
        ("common/maybe.txt", "8", {1, 2, 7, 6, 8}),
        ("common/values.py", "VALUE = 9", {9, 2, 7, 6, 8}),
        ("common/late.py", "VALUE = 0", {9, 0, 7, 6, 8}),
    ]:
        write(course, name, text)
        key = case_set_key(course.exercise())  # What a class run goes by, before it grades.
        assert numbers(course) == now and key not in seen and key == case_set_key(course.exercise())
        seen.add(key)


@pytest.mark.skipif(os.name != "posix", reason="it runs cat")
def test_the_data_of_a_generator_that_runs_another_program_is_watched(course):
    code = "import subprocess\ndef listed(): return [([int(subprocess.check_output(['cat', {!r}]))],)]"
    write(course, "stats/inputs.py", code.format(str(course.spec.parent / "data/deep/a.txt")))
    assert numbers(course) == {3}
    write(course, "stats/data/deep/a.txt", "5")
    assert numbers(course) == {5}


def test_marks_weights_labels_and_unread_files_draw_nothing(course, monkeypatch):
    before = case_set_key(course.exercise())
    course.edit("spec.yaml", "marks: 4", "marks: 3")
    course.edit("spec.yaml", "weight: 1, label: Old", "weight: 2, label: New")
    write(course, "../notes.txt", "unread")
    monkeypatch.setattr(pool, "Pool", None)
    assert case_set_key(course.exercise()) == before


def test_an_export_finds_relative_imports(course):
    write(course, "stats/extra.py", "from . import inputs\nfrom ..common import late")
    wanted = {"specs/common/values.py", "specs/common/late.py", "specs/stats/inputs.py"}
    assert wanted <= sources(course.exercise(), "extra").keys()


def test_the_installed_version_of_hypothesis_is_part_of_every_key(shared_toy, monkeypatch):
    assert keys.hypothesis_version() == version("hypothesis")
    before = keys.case_keys(shared_toy.exercise())
    monkeypatch.setattr(keys, "hypothesis_version", lambda: "99.0")
    monkeypatch.setattr(keys, "_tools_digest", keys._tools_digest.__wrapped__)
    assert not set(before.values()) & set(keys.case_keys(shared_toy.exercise()).values())
