"""`satgrade lab`."""

import argparse

from grader.cli.common import Arguments, Parser, path


def add_arguments(parser: Parser) -> None:
    parser.add_argument("--student", type=path, metavar="P", help="run it on this submission, unconfined")
    parser.add_argument("name", help="the exercise")
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to the lab")


def run(arguments: Arguments) -> int:
    from grader.authoring.lab import run_lab
    from grader.course import find_course

    return run_lab(find_course(arguments.course), arguments.name, arguments.student, arguments.options)
