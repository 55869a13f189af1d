"""What work on cdcl earns. Only the checks concerned are drawn and run."""

from dataclasses import replace

import pytest
from msgspec import structs

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from tests.support import ROOT

EXERCISE = Course(ROOT).exercise("cdcl").without_slip()
TASKS = EXERCISE.spec.tasks
CHECKS = {"checkDRAT": ["pivot"], "solve": ["opposite", "learning"]}
REFERENCE = (ROOT / "reference/cdcl.py").read_text()
SCANNING = """
def visit(self, false):
    for clause in self.clauses:
        if self.level.keys().isdisjoint(clause):
            free = [x for x in clause if -x not in self.level]
            if not free:
                return clause
            if len(free) == 1:
                self._assign(free[0], clause)

def watch(self, clause):
    vars(self).setdefault("clauses", []).append(clause)

Solver._visit, Solver._watch, Solver.bump = visit, watch, lambda self, literals: None
"""


@pytest.fixture(scope="module")
def graded():
    """Gives the results of a task's checks by name, for the reference with some text replaced."""
    tasks = {}
    for task, names in CHECKS.items():
        checks = {name: TASKS[task].checks[name] for name in names}
        tasks[task] = structs.replace(TASKS[task], uses=(), checks=checks)
    exercise = replace(EXERCISE, spec=structs.replace(EXERCISE.spec, tasks=tasks))

    def grade(task, old, new):
        assert REFERENCE.count(old) == 1
        [result] = marker.mark({"cdcl.py": REFERENCE.replace(old, new)}, only=[task], feedback=False).tasks
        return {check.name: check for check in result.checks}

    with ExerciseGrader(exercise, hints=False) as marker:
        yield grade


def test_a_model_may_be_a_set(graded):
    checks = graded("solve", "return True, solver.trail", "return True, set(solver.trail)")
    assert all(check.passed for check in checks.values())


@pytest.mark.parametrize(
    "test",
    [
        "any(isRAT(clauses, [x, *clause]) for x in clause)",
        "isRAT(clauses, clause[::-1])",
        "isRAT(clauses, sorted(clause))",
        "isRAT(clauses, list(set(clause)))",
    ],
)
def test_a_checker_with_another_pivot_loses_at_least_15_percent(graded, test):
    assert graded("checkDRAT", "isRAT(clauses, clause)", test)["pivot"].score == 0
    assert TASKS["checkDRAT"].worth()["pivot"] >= 0.15 * TASKS["checkDRAT"].marks


def test_a_solver_that_scans_in_a_fixed_order_earns_the_three_marks_for_learning(graded):
    assert graded("solve", "def solve(", f"{SCANNING}\ndef solve(")["learning"].passed
    assert TASKS["solve"].worth()["learning"] == 3


def test_a_solver_that_ignores_opposite_units_loses_a_whole_mark(graded):
    without_clash = "Solver([c for i, c in enumerate(cnf) if len(c) != 1 or [-c[0]] not in cnf[:i]])"
    assert graded("solve", "Solver(cnf)", without_clash)["opposite"].score == 0
    assert TASKS["solve"].worth()["opposite"] == 1
