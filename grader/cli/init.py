"""`satgrade init`."""

import textwrap

from grader.cli.common import OK, Arguments, Parser, path
from grader.text import listed, printable


def add_arguments(parser: Parser) -> None:
    parser.usage = "%(prog)s [-h] [--course DIR] DIR --from EXERCISE [EXERCISE ...]"
    parser.add_argument("folder", type=path, metavar="DIR", help="a new or empty folder")
    parser.add_argument(
        "--from",
        dest="exercises",
        action="extend",
        nargs="+",
        required=True,
        metavar="EXERCISE",
        help="the exercises that it starts with",
    )


def run(arguments: Arguments) -> int:
    from grader.authoring.init.make import CAUTION, choose_source, make_course
    from grader.course import find_course, packaged_course

    names = list(dict.fromkeys(arguments.exercises))
    courses = [find_course(arguments.course)]
    if packaged := packaged_course():
        courses.append(packaged)
    source = choose_source(names, courses)
    make_course(arguments.folder, source, names)

    origin = "the packaged course" if source.is_shipped else f"the course in {source.root}"
    print(printable(f"Made a course in {arguments.folder} with {listed(names)}, from {origin}."))
    for paragraph in CAUTION:
        print(f"\n{textwrap.fill(paragraph, 100)}")
    print(f"\n{printable(str(arguments.folder / 'README.md'))} says what to run next.")
    return OK
