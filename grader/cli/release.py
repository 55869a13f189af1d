"""`satgrade release`."""

from grader.cli.common import OK, Arguments, Parser, path
from grader.text import counted, printable

_MOST_LISTED = 20


def add_arguments(parser: Parser) -> None:
    parser.add_argument("folder", type=path, metavar="DIR", help="what `satgrade class` had as --out")


def run(arguments: Arguments) -> int:
    from grader.classroom.release import release_class

    release = release_class(arguments.folder)
    folder = printable(str(arguments.folder))
    marks = counted(release.marks, "mark")
    if release.is_new:
        print(f"Released {marks} in {folder}.")
    else:
        print(f"{folder} was already released, on {release.when}. It has {marks}.")
    print("They now move only by an adjustment, or with `satgrade class --regrade`.")
    if release.without_mark:
        print(f"\nA later run can still give the {counted(len(release.without_mark), 'mark')} that it lacks:")
        for line in release.without_mark[:_MOST_LISTED]:
            print(f"  {printable(line, 300)}")
        if len(release.without_mark) > _MOST_LISTED:
            print("  and the others with no score in marks.csv")
    for notice in release.notices:
        print(f"\n{notice.subject}: {notice.reason}")
    return OK
