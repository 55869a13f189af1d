"""`satgrade new`."""

import os
from pathlib import Path

from grader.cli.common import OK, Arguments, Parser, course_of


def add_arguments(parser: Parser) -> None:
    parser.add_argument("name")


def run(arguments: Arguments) -> int:
    from grader.authoring.new import lay_out
    from grader.course import nearest_course

    root = arguments.course or Path()
    if not arguments.course and nearest_course():
        root = Path(os.path.relpath(course_of(arguments).root))
    for written in lay_out(root, arguments.name):
        print(f"Wrote {written}")
    return OK
