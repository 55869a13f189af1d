"""What the commands share."""

import argparse
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader.errors import UserError
from grader.text import listed, printable

if TYPE_CHECKING:
    from grader.course import Course, Exercise

Arguments = argparse.Namespace
Parser = argparse.ArgumentParser
OK = 0
FAILED = 1
MISUSED = 2
INTERRUPTED = 130


def warn(message: str) -> None:
    print(f"satgrade: {printable(message, 4000)}", file=sys.stderr)


def course_of(arguments: Arguments) -> "Course":
    """A course that is neither here nor named by the user is named to them."""
    from grader.course import find_course

    course = find_course(arguments.course)
    if course.found == "by default":
        warn(f"there is no course here, so the packaged one is used: {course.root}")
    elif course.found == "nearby" and course.root != Path.cwd().resolve():
        warn(f"using the course in {course.root}")
    return course


def warn_of_misfits(exercises: "Iterable[Exercise]") -> None:
    from grader.spec.sheet import misfit

    for exercise in exercises:
        if problem := misfit(exercise):
            warn(f"warning: {problem}")
        if exercise.spec.forbids and exercise.reference.exists():
            _warn_of_the_reference(exercise)
        if exercise.spec.python_version != sys.version_info[:2]:
            wanted = exercise.spec.python
            here = "{}.{}".format(*sys.version_info)
            warn(f"warning: {exercise.name} is to be graded with Python {wanted}, but this is {here}.")


def _warn_of_the_reference(exercise: "Exercise") -> None:
    from grader.files import read_source
    from grader.source.forbid import rule_on

    breaches = rule_on(exercise, {f"{exercise.name}.py": read_source(exercise.reference)}).breaches
    if breaches:
        uses = [f"{each.forbidden} in {task}" for task, each in breaches.items()]
        warn(f"warning: the reference of {exercise.name} uses what its spec forbids: {listed(uses)}.")


def path(text: str) -> Path:
    """Expands `~`, which a shell leaves alone after `STUDENT=`."""
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(text if os.path.lexists(text) else os.path.expanduser(text))


def whole_number(least: int, digits: int) -> Callable[[str], int]:
    """The type of an option that takes one, of at most that many digits."""

    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) <= digits and int(text) >= least):
            most = "9" * digits
            raise argparse.ArgumentTypeError(f"expected a whole number from {least} to {most}, not {text!r}")
        return int(text)

    return read


class LastCounts(argparse.Action):
    """An option with one value. Given twice, it does not lose the first in silence."""

    def __call__(self, parser: Parser, namespace: Arguments, value: Any, option: str | None = None) -> None:
        earlier = getattr(namespace, self.dest, self.default)
        if earlier not in (self.default, value):
            self.repeated(f"{option} was given twice, as {earlier} and as {value}.")
        setattr(namespace, self.dest, value)

    def repeated(self, problem: str) -> None:
        warn(f"warning: {problem} The last counts.")


class OnlyOnce(LastCounts):
    """For an option that decides marks, where whoever gives two means both."""

    def repeated(self, problem: str) -> None:
        raise UserError(f"{problem} It takes one.")


def add_exercise(parser: Parser) -> None:
    parser.add_argument("--exercise", action=OnlyOnce, metavar="E", help="this exercise alone")


def add_assignment(parser: Parser) -> None:
    parser.add_argument(
        "--assignment", action=OnlyOnce, metavar="A", help="the tasks that specs/assignments.yaml sets for A"
    )
