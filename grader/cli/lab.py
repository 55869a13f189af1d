"""`satgrade lab`."""

import argparse

from grader.cli.common import Arguments, Parser, course_of, path


def add_arguments(parser: Parser) -> None:
    parser.add_argument("--student", type=path, metavar="P", help="run it on this submission, unconfined")
    parser.add_argument("name", help="the exercise")
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to the lab")


def run(arguments: Arguments) -> int:
    from grader.authoring.lab import run_lab

    return run_lab(course_of(arguments), arguments.name, arguments.student, arguments.options)
