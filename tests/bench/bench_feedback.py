"""How often feedback is given and is right, on the slips of `feedback_trial.py`, and the time it adds."""

import statistics
import time
from itertools import combinations
from unittest.mock import patch

from tabulate import tabulate

from grader.course import Course
from grader.feedback.explain import explain
from grader.grading.exercise import ExerciseGrader
from grader.judging.judge import Judge
from grader.reports.words import failures_of
from tests.bench.baseline import ROOT, baseline_now
from tests.bench.feedback_trial import KNOWN, SOLUTIONS, UNFORESEEN

_SLOW_SECONDS = 0.25


def with_slips(slips):
    source = SOLUTIONS[slips[0].exercise]
    for slip in slips:
        assert source.count(slip.old) == 1, slip
        source = source.replace(slip.old, slip.new)
    return source


def failures(grader, slips, feedback=True):
    """The task's marks, its failed checks with the shortest call first, and the seconds that explaining took.

    The difference between two whole gradings would be mostly noise, where a slip runs into time limits.
    """
    task, spent = slips[0].task, []

    def timed(*args):
        begun = time.perf_counter()
        shown = explain(*args)
        spent.append(time.perf_counter() - begun)
        return shown

    grader.judges[task] = Judge(grader.exercise, task)  # One that remembers no verdict.
    files = {f"{grader.exercise.name}.py": with_slips(slips)}
    with patch("grader.grading.exercise.explain", timed):
        [result] = grader.mark(
            files, trust=grader.exercise.spec.tasks.keys() - {task}, feedback=feedback
        ).tasks
    failed = sorted((check for check in result.checks if not check.passed), key=lambda check: len(check.call))
    assert failed, slips
    return result.exact, failed, sum(spent)


def sorted_hints(failed, slips):
    """Those that are right, and those that are wrong."""
    hints = {each.hint for check in failed for each in failures_of(check) if each.hint}
    right = {hint for hint in hints if any(words in hint for slip in slips for words in slip.hints)}
    return right, hints - right


def unforeseen(graders):
    traced = wrong = changed = 0
    added = []
    for slip in UNFORESEEN:
        grader = graders[slip.exercise]
        first_marks, failed, with_feedback = failures(grader, [slip])
        marks, _, without = failures(grader, [slip], feedback=False)
        hints = sorted_hints(failed, [slip])[1]
        traced += bool(failed[0].trace)
        wrong += len(hints)
        changed += marks != first_marks
        added.append(with_feedback - without)
        if added[-1] > _SLOW_SECONDS:
            print(f"{slip.new.strip()} added {added[-1]:.2f} s")
        if hints:
            print(f"{slip.new.strip()} got {sorted(hints)}")
    count, baseline = len(UNFORESEEN), baseline_now(3)
    yield "slips with a trace", f"{traced} of {count}", "9 in 10", traced >= 0.9 * count
    yield "wrong hints", wrong, "none", not wrong
    yield "marks changed by feedback", changed, "none", not changed
    for what, seconds in (("median", statistics.median(added)), ("most", max(added))):
        ratio = seconds / baseline
        yield f"time added, {what}", f"{seconds:.2f} s, {ratio:.2f} x baseline", "0.15", ratio <= 0.15


def pairs(grader):
    tried = [(a, b) for a, b in combinations(KNOWN, 2) if a.task == b.task and a.old != b.old]
    hinted = wrong = 0
    for pair in tried:
        right, others = sorted_hints(failures(grader, pair)[1], pair)
        hinted, wrong = hinted + bool(right), wrong + len(others)
        if not right:
            print(f"{' with '.join(each.hints[0] for each in pair)}: got {sorted(others) or 'no hint'}")
    yield "pairs with one of their hints", f"{hinted} of {len(tried)}", "7 in 10", hinted >= 0.7 * len(tried)
    yield "pairs with a wrong hint", wrong, "none", not wrong


def main():
    course = Course(ROOT)
    with (
        ExerciseGrader(course.exercise("sat").without_slip()) as sat,
        ExerciseGrader(course.exercise("horn").without_slip()) as horn,
    ):
        for grader in (sat, horn):
            _ = grader.cases
        rows = [*unforeseen({"sat": sat, "horn": horn}), *pairs(sat)]
    table = [[*row, "met" if met else "MISSED"] for *row, met in rows]
    print(tabulate(table, ["What", "Seen", "Target", ""], disable_numparse=True))
    return not all(row[-1] for row in rows)
