"""`satgrade new`."""

from pathlib import Path

from grader.cli.common import OK, Arguments, Parser


def add_arguments(parser: Parser) -> None:
    parser.add_argument("name")


def run(arguments: Arguments) -> int:
    from grader.authoring.new import lay_out

    for written in lay_out(arguments.course or Path(), arguments.name):
        print(f"Wrote {written}")
    return OK
