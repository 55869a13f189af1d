"""`satgrade handout`."""

from grader.cli.common import (
    OK,
    Arguments,
    Parser,
    add_assignment,
    add_exercise,
    course_of,
    path,
    warn_of_misfits,
)


def add_arguments(parser: Parser) -> None:
    add_exercise(parser)
    add_assignment(parser)
    parser.add_argument("--out", type=path, required=True, metavar="DIR", help="DIR.zip is written too")


def run(arguments: Arguments) -> int:
    from grader.export.handout import write_handout

    exercises = course_of(arguments).assigned(arguments.assignment).exercises(arguments.exercise)
    warn_of_misfits(exercises)
    archive = write_handout(exercises, arguments.out)
    print(f"Wrote {arguments.out} and {archive}")
    return OK
