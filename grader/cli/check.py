"""`satgrade check`."""

from pathlib import Path

from grader.cli.common import Arguments, Parser, path
from grader.cli.grade import add_options, grade_and_report


def add_arguments(parser: Parser) -> None:
    parser.add_argument("submission", type=path, nargs="?", default=Path(), help="a file, folder or zip")
    add_options(parser)
    parser.add_argument(
        "--skip", action="append", default=[], metavar="E", help="not this exercise; repeatable"
    )


def run(arguments: Arguments) -> int:
    return grade_and_report(arguments, public=True, skip=arguments.skip)
