"""`satgrade similar`."""

from importlib.util import find_spec

from grader.cli.common import OK, Arguments, Parser, course_of, path
from grader.errors import UserError
from grader.text import counted, printable


def add_arguments(parser: Parser) -> None:
    parser.usage = "%(prog)s [-h] [--course DIR] DIR [--also OTHER [OTHER ...]]"
    parser.add_argument("folder", type=path, metavar="DIR", help="what `satgrade class` had as --out")
    parser.add_argument(
        "--also",
        type=path,
        action="extend",
        nargs="+",
        default=[],
        metavar="OTHER",
        help="the folders of earlier classes, to compare with too",
    )


def run(arguments: Arguments) -> int:
    if not find_spec("copydetect"):
        raise UserError(
            "This needs copydetect. Run `make setup`, or install satgrade with its `similar` extra."
        )

    from grader.classroom.similar.report import PAGE, TABLE, compare_class

    students = compare_class(course_of(arguments), arguments.folder, arguments.also)
    print(f"Compared {counted(students, 'submission')}. No mark has changed.")
    for other in arguments.also:
        print(f"Also compared with the class in {printable(str(other))}")
    for name in (PAGE, TABLE):
        print(f"Wrote {printable(str(arguments.folder / name))}")
    return OK
