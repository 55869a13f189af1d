"""`satgrade handout`."""

from grader.cli.common import OK, Arguments, Parser, add_exercise, path


def add_arguments(parser: Parser) -> None:
    add_exercise(parser)
    parser.add_argument("--out", type=path, required=True, metavar="DIR", help="DIR.zip is written too")


def run(arguments: Arguments) -> int:
    from grader.course import find_course
    from grader.export.handout import write_handout

    archive = write_handout(find_course(arguments.course).exercises(arguments.exercise), arguments.out)
    print(f"Wrote {arguments.out} and {archive}")
    return OK
