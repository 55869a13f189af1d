"""Trials of the marks themselves: order does not matter, and correcting a callee does not cost.

Each kind has a function that lists what to try, and a trial that says what is amiss with one item.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median_low

from msgspec import structs

from grader.authoring.audit.trials import graded_task
from grader.course import Exercise, read_source
from grader.grading.exercise import ExerciseGrader
from grader.known import Label
from grader.result import CheckResult, TaskResult, exact
from grader.source.names import Program, Reach
from grader.spec.answers import KnownAnswer, known_answers, module_name, support_files, with_answers

WrongAnswer = tuple[str, KnownAnswer | None]
"""A task, and a mistake in it. None stands for an answer that goes wrong after so many calls."""

Pair = tuple[KnownAnswer, KnownAnswer]
"""A caller's mistake and a callee's."""

_CORRECTING_PERCENT = 5
_TIRING = """
from reference.{exercise} import {task} as _right
_calls = []
def {task}(*args):
    _calls.append(1)
    return _right(*args) if len(_calls) <= {calls} else None
"""
# A mistake calls `reference.NAME`. The callee's keeps the true one. The caller's is imported anew, beside a
# reference whose callee is the submission's.
_WIRED = """
import sys
for _name in [each for each in sys.modules if each.split(".")[0] in ("specs", "reference")]:
    del sys.modules[_name]
import reference.{exercise} as _wired
_wired.{callee} = lambda *args, **keywords: {callee}(*args, **keywords)
from {module} import {mistake} as _mistake
def {caller}(*args, **keywords):
    return _mistake(*args, **keywords)
"""
# The caller loses every case as it is submitted, so that follow-through alone decides its mark.
_ONLY_CORRECTED = """
def {caller}(*args, **keywords):
    return _mistake(*args, **keywords) if type({callee}).__name__ == "StandIn" else 1 / 0
"""


class Remark(str):
    """What an instructor should know, and cannot mend."""


def _rearranged(marker: ExerciseGrader, task: str, checks: Sequence[str]) -> ExerciseGrader:
    """It marks with some of one task's checks, in a given order, on the very cases of another marker."""
    spec = marker.exercise.spec
    chosen = structs.replace(spec.tasks[task], checks={c: spec.tasks[task].checks[c] for c in checks})
    spec = structs.replace(spec, tasks=spec.tasks | {task: chosen})
    other = ExerciseGrader(replace(marker.exercise, spec=spec))
    other.cases = marker.cases
    return other


def wrong_answers(exercise: Exercise, known: list[KnownAnswer]) -> list[WrongAnswer]:
    """For each task with several checks, one answer that keeps state and one known mistake."""
    found: list[WrongAnswer] = []
    for name, task in exercise.spec.tasks.items():
        if len(task.checks) > 1:
            found += [(name, None), *((name, each) for each in _mistakes(known, name)[:1])]
    return found


def order(marker: ExerciseGrader, wrong: WrongAnswer) -> Iterator[str]:
    task, mistake = wrong
    exercise = marker.exercise
    checks = list(exercise.spec.tasks[task].checks)
    files = with_answers(exercise, [mistake] if mistake else [])
    if not mistake:
        calls = median_low(len(each.cases) for each in marker.cases.tasks[task].checks.values())
        files[f"reference/{exercise.name}.py"] = read_source(exercise.reference)
        files[f"{exercise.name}.py"] += _TIRING.format(exercise=exercise.name, task=task, calls=calls)

    def shares(chosen: list[str]) -> dict[str, float]:
        with _rearranged(marker, task, chosen) as other:
            result = other.mark(files, trust=exercise.spec.tasks.keys() - {task}, feedback=False)
        return {c.name: _share(c) for c in graded_task(result, task).checks}

    turns = [shares(checks[index:] + checks[:index]) for index in range(len(checks))]
    for index, check in enumerate(checks):
        alone = shares([check])[check]
        first = turns[index][check]
        last = turns[(index + 1) % len(checks)][check]
        if not alone == first == last:
            who = f"the mistake {mistake.name}" if mistake else "an answer that keeps state"
            yield (
                f"with {who}, the check {check} of {task} earns {alone:.1%} alone, {first:.1%} first and "
                f"{last:.1%} last. Does its contract keep state, or is its time limit tight?"
            )


def pairs(exercise: Exercise, known: list[KnownAnswer]) -> list[Pair]:
    """The mistakes that can reach a task in their `uses`, each with every mistake of that task."""
    program = Program(support_files(exercise, *{each.file for each in known}))
    found = []
    for caller in exercise.spec.tasks:
        for mistake in _mistakes(known, caller):
            reached = Reach(program, module_name(exercise, mistake), mistake.name).globals()
            for callee in exercise.spec.used_by(caller):
                if (f"reference/{exercise.name}.py", callee) in reached:
                    found += [(mistake, other) for other in _mistakes(known, callee)]
    return found


def wired(exercise: Exercise, pair: Pair, answers: list[KnownAnswer]) -> dict[str, str]:
    """A submission in which the caller's mistake calls the callee in `answers`, or else the reference's."""
    caller, callee = pair
    main = f"{exercise.name}.py"
    source = with_answers(exercise, answers)[main] + _WIRED.format(
        exercise=exercise.name,
        callee=callee.task,
        caller=caller.task,
        module=module_name(exercise, caller),
        mistake=caller.name,
    )
    reference = {f"reference/{main}": read_source(exercise.reference)}
    return with_answers(exercise, [*pair, *answers]) | reference | {main: source}


def correcting(marker: ExerciseGrader, pair: Pair) -> Iterator[str]:
    """It is a problem if follow-through pays for the caller's bug, however the callee is then put right.

    Two mistakes may also cancel. The caller's answers are then right as they stand, and keep their marks.
    """
    caller, callee = pair
    exercise = marker.exercise

    def marked(answers: list[KnownAnswer], more: str = "") -> TaskResult:
        files = wired(exercise, pair, answers)
        files[f"{exercise.name}.py"] += more.format(caller=caller.task, callee=callee.task)
        return graded_task(marker.mark(files, only=[caller.task], feedback=False), caller.task)

    def costs(before: TaskResult, after: TaskResult) -> bool:
        return (before.marks or 0) - (after.marks or 0) > exact(before.max) * _CORRECTING_PERCENT / 100

    before = marked([callee])
    after = marked([])
    if not costs(before, after):
        return
    drop = f"with the mistake {caller.name}, correcting {callee.name} in {callee.task} lowers {caller.task} "
    drop += f"from {before.shown} to {after.shown}"
    variants = [k for k in known_answers(exercise, "variants") if k.label == Label("variant", callee.task)]
    followed = marked([callee], _ONLY_CORRECTED)
    if not costs(followed, after):
        yield Remark(f"{drop}, because the two mistakes cancel.")
    elif all(costs(followed, marked([each])) for each in variants):
        yield f"{drop}, which is more than {_CORRECTING_PERCENT}% of its marks. A stand-in hides its bug."


def _mistakes(known: list[KnownAnswer], task: str) -> list[KnownAnswer]:
    """Without those that only run out of something, whose marks turn on a limit."""
    return [k for k in known if k.task == task and k.label.kind == "mistake" and not k.label.symptom]


def _share(check: CheckResult) -> float:
    if check.score is None or not check.max:
        return 1 if check.passed else 0
    return round(check.score / check.max, 9)
