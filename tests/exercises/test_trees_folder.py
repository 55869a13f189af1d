"""The student's folder: what imports what, and the names that stay."""

import graphlib
import re
import shutil
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module

import pytest

from grader.course import Course
from grader.judging.contract import wire_for
from grader.sandbox.process import Sandbox
from grader.sandbox.worker import Runner
from grader.spec.code import imported_names
from tests.exercises.trees_kit import ROOT

EXERCISE = Course(ROOT).exercise("trees")
MODULES = dict(zip(EXERCISE.given_modules(), EXERCISE.given_sources().values(), strict=True))


def imports(module):
    return imported_names(MODULES[module]) & MODULES.keys()


def test_the_given_modules_import_in_no_circle():
    order = list(graphlib.TopologicalSorter({module: imports(module) for module in MODULES}).static_order())
    assert order.index("treeforms") < order.index("treefront") < order.index("treesolve")


def test_the_front_end_has_the_layers_that_the_manual_lists():
    table = (ROOT / "docs/trees.md").read_text("utf-8").partition("| Modules | Job |")[2].partition("\n\n")[0]
    rows = [re.findall(r"`(\w+)`", row.split("|")[1]) for row in table.strip().splitlines()]
    level = {f"treefront.{name}": i for i, row in enumerate(rows) for name in row}
    assert level.keys() == {module for module in MODULES if module.startswith("treefront.")}
    assert not [(a, b) for a in level for b in imports(a) & level.keys() if level[b] <= level[a]]


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("treedomains", "Bound Domain listOf oneOf tupleOf"),
        ("treeforms", "Endless OutOfTime SolveError TooLarge Unsupported parts showProgram"),
        ("treefront", "FrontEnd"),
        ("treesolve", "LOG Report solve"),
    ],
)
def test_the_names_of_the_first_release_can_be_imported(module, names):
    assert set(names.split()) <= vars(import_module(module)).keys()


def load_with_old_names(course):
    exercise = Course(course).exercise("trees")
    with Sandbox(exercise, {"trees.py": "from treeflow import Flow\nimport treeproblem"}) as sandbox:
        runner = Runner(sandbox)
        assert runner.load() and runner.loading.found.notes == ()
        runner.stop()
    assert "Node" in wire_for(exercise).classes


def test_a_spec_and_a_submission_may_still_name_the_modules_that_moved(tmp_path):
    for folder in ("specs/trees", "exercises/trees"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    spec = tmp_path / "specs/trees/spec.yaml"
    spec.write_text(spec.read_text().replace("given: [", "given: [treeexprs, treeflow, treetidy, "))
    with ProcessPoolExecutor(1) as pool:  # The copy's modules would replace those that other tests hold.
        pool.submit(load_with_old_names, tmp_path).result()
