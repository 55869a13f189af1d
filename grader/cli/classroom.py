"""`satgrade class`."""

from pathlib import Path

from grader.cli.common import (
    FAILED,
    OK,
    Arguments,
    OnlyOnce,
    Parser,
    add_assignment,
    add_exercise,
    course_of,
    path,
    warn_of_misfits,
    whole_number,
)
from grader.errors import UserError

_LAYOUTS = ("canvas", "moodle", "gradescope", "blackboard", "brightspace", "folders")
_positive = whole_number(least=1, digits=6)


def add_arguments(parser: Parser) -> None:
    add_exercise(parser)
    add_assignment(parser)
    add = parser.add_argument
    add("submissions", type=path, help="a platform's download, or a folder or file for each student")
    add("--out", type=path, required=True, metavar="DIR", help="where marks and feedback go")
    add("--layout", choices=_LAYOUTS, help="if it is not recognised")
    add("--jobs", type=_positive, metavar="N", help="how many to grade at once (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="grade on this Dask cluster")
    add("--again", action="store_true", help="also grade what has not changed")
    add("--regrade", action="store_true", help="let released marks move")
    add("--dry-run", action="store_true", help="show which marks would move, and write nothing")
    add(
        "--add",
        nargs=2,
        action="append",
        default=[],
        metavar=("STUDENT", "PATH"),
        help="keep and grade this file, folder or zip as the student's work; repeatable",
    )
    add("--no-add", action="append", default=[], metavar="STUDENT", help="withdraw work that was added")
    add(
        "--remove",
        action="append",
        default=[],
        metavar="STUDENT",
        help="drop one who has left, with their released marks",
    )
    add("--give-up", type=_positive, default=1800, metavar="S", help="leave a job ungraded after S seconds")
    add("--require-sandbox", action="store_true", help="refuse to run without a whole sandbox")
    add(
        "--adjustments",
        type=path,
        action="append",
        metavar="CSV",
        help="your own marks; repeatable (default: DIR/adjustments.csv)",
    )
    add(
        "--gradebook",
        type=path,
        action=OnlyOnce,
        metavar="CSV",
        help="your platform's gradebook, to fill in",
    )
    add(
        "--groups",
        type=path,
        action=OnlyOnce,
        metavar="CSV",
        help="who is in which group, if the download does not say",
    )
    add("--column", action=OnlyOnce, metavar="TITLE", help="the gradebook's column for the marks")
    add("--scale", action="store_true", help="scale the marks to the gradebook's maximum")
    add("--comments", action="store_true", help="also fill in Moodle's empty feedback comments")
    add("--repair", action="store_true", help="go on without what DIR remembered, if that is damaged")
    for name in ("assignment", "adjustments", "gradebook", "groups", "column", "scale", "comments"):
        told = f"forget an earlier run's --{name}"
        add(f"--no-{name}", dest="forget", action="append_const", const=name, default=[], help=told)


def _added_path(text: str) -> Path:
    if not text:
        raise UserError("The path after --add is empty.")
    return path(text)


def run(arguments: Arguments) -> int:
    from dataclasses import fields

    from grader.classroom.jobs.local import Safeguards
    from grader.classroom.pages.terminal import render
    from grader.classroom.run import Options, grade_class

    names = [field.name for field in fields(Options) if field.name != "terms"]
    chosen = {name: getattr(arguments, name) for name in names}
    chosen["add"] = [(student, _added_path(text)) for student, text in arguments.add]
    options = Options(terms=Safeguards(arguments.require_sandbox, arguments.give_up), **chosen)
    outcome = grade_class(course_of(arguments), options)
    warn_of_misfits(outcome.exercises)
    print(render(outcome, options.out), end="")
    return OK if outcome.complete else FAILED
