"""`satgrade grade`."""

import contextlib
import os
import sys
from collections.abc import Sequence

from grader.cli.common import (
    FAILED,
    MISUSED,
    OK,
    Arguments,
    Parser,
    add_assignment,
    add_exercise,
    course_of,
    path,
    warn,
    warn_of_misfits,
)
from grader.errors import UserError


def add_arguments(parser: Parser) -> None:
    parser.add_argument("submission", type=path, help="a file, folder or zip")
    add_options(parser)


def run(arguments: Arguments) -> int:
    return grade_and_report(arguments, public=False)


def add_options(parser: Parser) -> None:
    """Those that `check` has too."""
    add_exercise(parser)
    add_assignment(parser)
    parser.add_argument(
        "--task", action="append", default=[], metavar="T", help="this task alone; repeatable"
    )
    parser.add_argument("--json", type=path, metavar="FILE", help="also write the result here")
    parser.add_argument(
        "--require-sandbox", action="store_true", help="refuse to run without a whole sandbox"
    )


def grade_and_report(arguments: Arguments, public: bool, skip: Sequence[str] = ()) -> int:
    from grader.sandbox.launch import start_early

    start_early(1 if public else 2)

    from grader.files import write_whole
    from grader.grading.grader import Grader
    from grader.result import to_json
    from grader.sandbox.process import weaknesses

    course = course_of(arguments).assigned(arguments.assignment).without(skip)
    out = arguments.json
    if out and out.is_file() and out.suffix.lower() in (".py", ".zip", ".yaml"):
        raise UserError(f"--json would overwrite {out}. Name a .json file.")
    # The public checks are over before a second sandbox would be up.
    lanes = 1 if public else min(os.cpu_count() or 1, 2)
    strict = arguments.require_sandbox
    with Grader(course, public=public, progress=True, require_sandbox=strict, lanes=lanes) as grader:
        result = grader.grade(arguments.submission, arguments.exercise, tasks=arguments.task)

    from grader.reports.terminal import render, wants_colour

    # Students check their own code, so there is nothing to warn them of.
    if not public:
        warn_of_misfits(grader.exercise(each.name) for each in result.exercises)
        if result.isolation != "none":
            weakness = weaknesses(result.isolation)
            if weakness:
                warn(f"warning: {weakness}")
    with contextlib.suppress(BrokenPipeError):
        print(render(result, wants_colour(sys.stdout)), end="", flush=True)
    if out and out.exists() and not out.is_file() and not out.is_dir():  # Such as /dev/stdout.
        out.write_bytes(to_json(result))
    elif out:
        write_whole(out.resolve(), to_json(result))
    if all(exercise.unreadable for exercise in result.exercises):
        warn(f"there is no mark. {result.exercises[0].concerns[0].text}")
        return MISUSED
    if result.ungraded:
        return FAILED
    if public:
        for exercise in result.exercises:
            too_new = any(concern.kind == "newer python" for concern in exercise.concerns)
            if exercise.status != "passed" or too_new:
                return FAILED
    return OK
