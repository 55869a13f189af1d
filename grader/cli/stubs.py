"""`satgrade stubs`."""

from grader.cli.common import FAILED, OK, Arguments, Parser, add_exercise, course_of, warn


def add_arguments(parser: Parser) -> None:
    add_exercise(parser)
    parser.add_argument("--check", action="store_true", help="fail on drift; write nothing")


def run(arguments: Arguments) -> int:
    from grader.course import read_source
    from grader.files import write_whole
    from grader.spec.sheet import current_sheet
    from grader.spec.stub import make_stub

    status = OK
    for exercise in course_of(arguments).exercises(arguments.exercise):
        for path, text, source in (
            (exercise.stub, make_stub(exercise), "reference"),
            (exercise.sheet, current_sheet(exercise), "spec"),
        ):
            if text is None or (path.exists() and read_source(path) == text):
                continue
            if arguments.check:
                warn(f"{path} is not what the {source} gives. Run `satgrade stubs`.")
                status = FAILED
            else:
                write_whole(path, text.encode())
                print(f"Wrote {path}")
    return status
