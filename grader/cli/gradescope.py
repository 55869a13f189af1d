"""`satgrade gradescope`."""

from grader.cli.common import OK, Arguments, Parser, path, warn, warn_of_misfits


def add_arguments(parser: Parser) -> None:
    parser.add_argument("--exercise", required=True, metavar="E", help="the exercise")
    parser.add_argument("--out", type=path, required=True, metavar="FILE.zip", help="where it goes")
    parser.add_argument(
        "--hidden",
        choices=("visible", "after_due_date", "after_published"),
        default="after_published",
        help="when students see their marks and the hidden checks (default: after_published)",
    )


def run(arguments: Arguments) -> int:
    from grader.course import find_course
    from grader.export.gradescope import memory_advice, write_autograder

    exercise = find_course(arguments.course).exercise(arguments.exercise)
    warn_of_misfits([exercise])
    write_autograder(exercise, arguments.out, arguments.hidden)
    print(f"Wrote {arguments.out}. It holds the reference and the hidden cases, so keep it from students.")
    if advice := memory_advice(exercise):
        warn(advice)
    return OK
