"""How far the marks for ten kinds of slip in `sat` are from what an examiner would give."""

import statistics

from tabulate import tabulate

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.spec.answers import known_answers, with_answers
from tests.bench.baseline import ROOT
from tests.support import sat_with

TARGET = 0.15
# Model-labelled shares of the task's marks, from reading public solutions as an examiner would.
FAIR = {
    "stops_after_double_negation": 0.75,
    "distributes_unconverted": 0.67,
    "top_level_only": 0.33,
    "merges_a_left_and": 0.75,
    "removes_one_copy": 0.9,
    "strips_the_true_literal": 0.4,
    "empty_is_unsatisfiable": 0.88,
    "never_backtracks_below": 0.38,
    "leaves_free_variables_out": 0.25,
}
BARELY_BEGUN = "def propUnits(cnf):\n    return cnf, [clause[0] for clause in cnf if len(clause) == 1]\n"


def main():
    exercise = Course(ROOT).exercise("sat")
    known = {each.name: each for each in known_answers(exercise)}
    slips = [(name, known[name].task, with_answers(exercise, [known[name]]), FAIR[name]) for name in FAIR]
    rows = []
    with ExerciseGrader(exercise) as grader:
        for name, task, files, fair in [*slips, ("barely begun", "propUnits", sat_with(BARELY_BEGUN), 0.05)]:
            [result] = grader.mark(files, only=[task], feedback=False).tasks
            share = result.score / result.max
            rows.append([task, name, fair, share, abs(share - fair)])
    print(tabulate(rows, ["Task", "Slip", "Fair", "Earned", "Distance"], floatfmt=".2f"))
    mean = statistics.mean(row[-1] for row in rows)
    print(f"The mean distance is {mean:.3f} of a task (target: {TARGET}).")
    return mean > TARGET
