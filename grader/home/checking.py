"""Running the public checks on the exercises that a student has begun."""

import argparse
import compileall
import sys
from collections.abc import Sequence
from pathlib import Path

from grader import cli
from grader.cli.common import MISUSED, OK, warn
from grader.course import Course, read_source
from grader.errors import UserError
from grader.grading.grader import Grader
from grader.handout import Handout
from grader.home.install import NotInstalled, is_installed, provide
from grader.home.pack import pack
from grader.submission.attempt import Attempt
from grader.submission.read import read_submission
from grader.text import listed


def check(handout: Handout, place: Path, only: str | None, options: argparse.Namespace) -> int:
    course = Course(handout.course())
    grader = Grader(course)
    attempts = grader.attempts(read_submission(place), only)
    grader.require_tasks(attempts, options.task)
    attempts = _with_tasks(handout, attempts, options.task)
    begun = [each for each in attempts if _is_changed(course, each)]
    if options.begun:
        print(*(each.exercise for each in begun))
        return OK
    if options.pack and not begun:
        raise UserError("There is nothing to hand in yet: the file is still as it was handed out.")
    if only or options.task:
        chosen = attempts
    elif begun:
        chosen = begun
    else:
        chosen = _ready(handout, attempts)
    without_more = []
    if options.more:
        without_more = [each.exercise for each in chosen if not handout.has_more(each.exercise)]
        chosen = [each for each in chosen if each.exercise not in without_more]
        if not chosen:
            raise UserError("This handout has no further inputs for that. Leave out --more.")
    usable = [each for each in chosen if _provided(handout, each.exercise)]
    # The student's process writes no bytecode, and would compile its part of the engine at every start.
    compileall.compile_dir(handout.kit / "grader" / "sandbox" / "inside", quiet=2)

    names = [each.exercise for each in usable]
    status = OK
    if options.pack:
        status = max(_pack(handout, each, each in usable, options) for each in begun)
    elif usable:
        status = _run(handout, place, names, options)
        if status == OK and not options.more and any(map(handout.has_more, names)):
            print("\nNext, add --more to try further inputs, and large ones.")
    passed_over = [each.exercise for each in begun if each.exercise in without_more]
    if passed_over:
        print(f"\nNo further inputs, so not checked: {listed(passed_over)}. Leave out --more for that.")
    idle = [each.exercise for each in attempts if each not in chosen and each not in begun]
    if idle:
        print(f"\nNot attempted, so not checked: {listed(idle)}.")
    return status if usable == chosen else MISUSED


def _with_tasks(handout: Handout, attempts: list[Attempt], tasks: Sequence[str]) -> list[Attempt]:
    if not tasks:
        return attempts
    return [each for each in attempts if set(tasks) & set(handout.entry(each.exercise).tasks)]


def _has_unread_work(attempt: Attempt) -> bool:
    return any(each.likely for each in attempt.unread)


def _is_unreadable(course: Course, attempt: Attempt) -> bool:
    """All of the work is in files that the grader cannot read."""
    is_stub = _is_stub(course, attempt) and not attempt.passed_over
    return is_stub or attempt.file in [each.path for each in attempt.unread]


def _is_changed(course: Course, attempt: Attempt) -> bool:
    return bool(attempt.passed_over) or _has_unread_work(attempt) or not _is_stub(course, attempt)


def _is_stub(course: Course, attempt: Attempt) -> bool:
    stub = course.exercise(attempt.exercise).stub
    return attempt.files[stub.name].split() == read_source(stub).split()


def _ready(handout: Handout, attempts: list[Attempt]) -> list[Attempt]:
    """Those that need nothing more to be installed, or else the first."""
    ready = []
    for attempt in attempts:
        needs = handout.entry(attempt.exercise).check
        if all(is_installed(pin) for pin in needs.required + needs.optional):
            ready.append(attempt)
    return ready or attempts[:1]


def _provided(handout: Handout, name: str) -> bool:
    try:
        provide(handout, handout.entry(name).check)
    except NotInstalled as error:
        print(
            f"{error}\nSo {name} was not checked. Exercises that do not need it still work.", file=sys.stderr
        )
        return False
    return True


def _run(handout: Handout, place: Path, names: Sequence[str], options: argparse.Namespace) -> int:
    words = ["check", f"--course={handout.course(options.more)}"]
    if len(names) == 1:
        words.append(f"--exercise={names[0]}")
    else:
        words += [f"--skip={name}" for name in handout.index.exercises if name not in names]
    own = {task for name in names for task in handout.entry(name).tasks}
    words += [f"--task={task}" for task in options.task if task in own]
    if options.json:
        words.append(f"--json={options.json}")
    if options.require_sandbox:
        words.append("--require-sandbox")
    return cli.main([*words, "--", str(place)])


def _pack(handout: Handout, attempt: Attempt, checkable: bool, options: argparse.Namespace) -> int:
    """The checks run on the file that was written. Work that fails some is still worth handing in."""
    if _is_unreadable(Course(handout.course()), attempt):
        unread = listed([f"{each.path} ({each.words})" for each in attempt.unread if each.likely])
        warn(f"the grader cannot read {unread}. Save your work as plain text in {attempt.exercise}.py.")
        return MISUSED
    written, report = pack(handout, attempt)
    if checkable and _run(handout, written, [attempt.exercise], options) == MISUSED:
        return MISUSED
    print(f"\n{report}")
    return OK
