"""`satgrade gradescope`."""

from grader.cli.common import (
    OK,
    Arguments,
    OnlyOnce,
    Parser,
    add_assignment,
    course_of,
    path,
    warn,
    warn_of_misfits,
)
from grader.errors import UserError


def add_arguments(parser: Parser) -> None:
    parser.add_argument(
        "--exercise", action=OnlyOnce, metavar="E", help="the exercise, unless the assignment has only one"
    )
    add_assignment(parser)
    parser.add_argument("--out", type=path, required=True, metavar="FILE.zip", help="where it goes")
    parser.add_argument(
        "--hidden",
        choices=("visible", "after_due_date", "after_published"),
        default="after_published",
        help="when students see their marks and the hidden checks (default: after_published)",
    )


def run(arguments: Arguments) -> int:
    from grader.export.gradescope import memory_advice, write_autograder

    course = course_of(arguments).assigned(arguments.assignment)
    if not arguments.exercise and not (course.assignment and len(course.names()) == 1):
        raise UserError(
            f"An autograder grades one exercise. Name it with --exercise: {', '.join(course.names())}."
        )
    exercise = course.exercise(arguments.exercise or course.names()[0])
    warn_of_misfits([exercise])
    write_autograder(exercise, arguments.out, arguments.hidden)
    print(f"Wrote {arguments.out}. It holds the reference and the hidden cases, so keep it from students.")
    if advice := memory_advice(exercise):
        warn(advice)
    return OK
