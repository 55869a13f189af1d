"""A loop in Gebhardt/03 at width 16 and 16 steps: the formula's size, the times, and the loop replayed.

    python -m tests.bench.bench_trees [--limit SECONDS]

It must have at most 50,000 variables and 200,000 clauses. It also shows what memoising calls saves, and
that four central mistakes each lose marks in their own task alone.
"""

import argparse
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / folder) for folder in ("reference", "exercises/trees", "exercises/common")]

import lab  # noqa: E402
import labkit  # noqa: E402
import trees  # noqa: E402
from treegates import Node  # noqa: E402

from grader.course import find_course  # noqa: E402
from grader.grading.exercise import ExerciseGrader  # noqa: E402
from grader.spec.answers import known_answers, with_answers  # noqa: E402
from specs.trees import calls, mistakes  # noqa: E402

VARIABLES, CLAUSES = 50_000, 200_000
MISTAKES = ("does_not_memoise", "undefined_is_false", "overflows", "does_not_share")


def shortened(node, length):
    """The last items of a list."""
    suffixes = [node]
    while suffixes[-1].children:
        suffixes.append(suffixes[-1].children[1])
    return Node(suffixes[-1 - length].flags, suffixes[-1 - length].children)


def memoising():
    program, name, (short, long), first = next(calls.repeated_calls(seed=1))
    seconds = []
    for compiler in (trees.compileProgram, mistakes.does_not_memoise):
        start = time.process_time()
        compiler(program, name, [shortened(short, 7), shortened(long, 15)], first)
        seconds.append(time.process_time() - start)
    print(
        f"A subsequence test, 7 in 15, takes {seconds[1] / seconds[0]:.0f} times as long without memoising."
    )


def marks():
    """True if the reference earns everything and each mistake costs in its own task alone."""
    exercise = find_course().exercise("trees")
    known = {answer.name: answer for answer in known_answers(exercise, "mistakes")}
    rows, right = [], True
    with ExerciseGrader(exercise) as marker:
        for answers in [[], *([known[name]] for name in MISTAKES)]:
            result = marker.mark(with_answers(exercise, answers), feedback=False)
            lost = [task.name for task in result.tasks if task.score != task.max]
            right &= lost == [answer.task for answer in answers]
            rows.append([answers[0].name if answers else "the reference", result.score, ", ".join(lost)])
    labkit.table("Marks", ["submission", "of 25", "lost in"], rows)
    return right


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    labkit.add_limit(parser, 600)
    outcome = labkit.limited(
        parser.parse_args().limit, lab.measured, lab.loop, lab.readWordRules(lab.GEBHARDT), 16, 16
    )
    if outcome is None:
        sys.exit("FAILED: no answer within the limit.")
    (summary, lines), [report] = outcome.value
    print("\n".join(lines))
    rows = [["variables", report.variables, VARIABLES], ["clauses", report.clauses, CLAUSES]]
    rows += [
        ["compile, CPU s", f"{report.compile_seconds:.2f}", ""],
        ["solve, CPU s", f"{report.solve_seconds:.2f}", ""],
    ]
    labkit.table(f"Gebhardt/03, width 16, 16 steps: {summary}", ["", "measured", "at most"], rows)
    memoising()
    if not report.solutions or report.variables > VARIABLES or report.clauses > CLAUSES:
        sys.exit("FAILED: no loop was found, or the formula is too large.")
    if not marks():
        sys.exit("FAILED: marks were lost in the wrong task, or not at all.")


if __name__ == "__main__":
    main()
