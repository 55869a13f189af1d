"""How often `Look:` is shown, and how often the faulty line is then among those that it marks.

The rule was tuned on the slips, on mutants of the solutions that they are made in, and on the mutants of
sat's reference. It was not tuned on those of horn's.
"""

from difflib import SequenceMatcher

from tabulate import tabulate

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.reports.words import failures_of
from grader.source.edits import mutants
from grader.source.names import tasks_reaching
from grader.spec.load import grading_order
from tests.bench import short_slips
from tests.bench.baseline import ROOT
from tests.bench.feedback_trial import KNOWN, SOLUTIONS, UNFORESEEN


def faulty_lines(right, wrong):
    """The numbers of the lines of `wrong` that were changed or added."""
    right_lines = right.split("\n")
    wrong_lines = wrong.split("\n")
    found = set()
    for change, _, _, start, end in SequenceMatcher(None, right_lines, wrong_lines, False).get_opcodes():
        if change != "equal":
            found.update(range(start + 1, end + 1))
    return found


def looks(grader, task, source):
    """The line numbers of each `Look:` that is shown for the task."""
    files = {f"{grader.exercise.name}.py": source}
    [result] = grader.mark(files, trust=grader.exercise.spec.tasks.keys() - {task}).tasks
    places = {each.where for check in result.checks for each in failures_of(check) if each.where}
    return [{int(place.rpartition(":")[2]) for place in where} for where in places]


def with_slips(graders, solutions, slips):
    for slip in slips:
        right = solutions[slip.exercise]
        assert right.count(slip.old) == 1, slip
        yield graders[slip.exercise], slip.task, right, right.replace(slip.old, slip.new)


def with_mutants(grader):
    """Each is tried on the first task that runs it."""
    right = grader.exercise.reference.read_text()
    order = grading_order(grader.spec)
    reaching = tasks_reaching(right, order)
    for mutant in mutants(right, "reference"):
        tasks = [mutant.function, *order]
        task = next(each for each in tasks if each in order and each in reaching[mutant.function])
        yield grader, task, right, mutant.source


def measure(faults):
    """A line that was deleted is never counted as marked."""
    tried = pointed = shown = held = 0
    for grader, task, right, wrong in faults:
        faulty = faulty_lines(right, wrong)
        found = looks(grader, task, wrong)
        tried += 1
        pointed += bool(found)
        shown += len(found)
        for lines in found:
            if lines & faulty:
                held += 1
            else:
                print(f"{task}: the fault is at {sorted(faulty)}, and the lines are {sorted(lines)}")
    return tried, pointed, shown, held


def main():
    course = Course(ROOT)
    with (
        ExerciseGrader(course.exercise("sat").without_slip()) as sat,
        ExerciseGrader(course.exercise("horn").without_slip()) as horn,
    ):
        graders = {"sat": sat, "horn": horn}
        sets = {
            "unforeseen slips": with_slips(graders, SOLUTIONS, UNFORESEEN),
            "known mistakes": with_slips(graders, SOLUTIONS, KNOWN),
            "slips in short functions": with_slips(graders, {"sat": short_slips.SHORT}, short_slips.SLIPS),
            "mutants of sat's reference": with_mutants(sat),
            "mutants of horn's reference": with_mutants(horn),
        }
        rows = [[name, *measure(faults)] for name, faults in sets.items()]
    tried, pointed, shown, held = (sum(row[column] for row in rows) for column in range(1, 5))
    rows.append(["all", tried, pointed, shown, held])
    print(tabulate(rows, ["What", "Faults", "With a Look", "Looks", "That hold the fault"]))
    met = 10 * held >= 9 * shown
    print(f"The target is 9 in 10 of all: {'met' if met else 'MISSED'}.")
    return not met
