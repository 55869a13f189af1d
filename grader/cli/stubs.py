"""`satgrade stubs`."""

from grader.cli.common import FAILED, OK, Arguments, Parser, add_exercise, warn


def add_arguments(parser: Parser) -> None:
    add_exercise(parser)
    parser.add_argument("--check", action="store_true", help="fail on drift; write nothing")


def run(arguments: Arguments) -> int:
    from grader.course import find_course, read_source
    from grader.files import write_whole
    from grader.spec.stub import make_stub

    status = OK
    for exercise in find_course(arguments.course).exercises(arguments.exercise):
        stub = make_stub(exercise)
        if exercise.stub.exists() and read_source(exercise.stub) == stub:
            continue
        if arguments.check:
            warn(f"{exercise.stub} is not what the reference gives. Run `make stubs`.")
            status = FAILED
        else:
            write_whole(exercise.stub, stub.encode())
            print(f"Wrote {exercise.stub}")
    return status
