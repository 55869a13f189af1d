"""`satgrade term`."""

from grader.cli.common import FAILED, OK, Arguments, OnlyOnce, Parser, path, whole_number
from grader.text import counted, printable

_count = whole_number(least=0, digits=4)


def add_arguments(parser: Parser) -> None:
    add = parser.add_argument
    add("folders", type=path, nargs="+", metavar="DIR", help="what `satgrade class` had as --out")
    add("--out", type=path, required=True, metavar="OUT", help="where term.csv and its page go")
    add("--late-days", type=_count, action=OnlyOnce, metavar="N", help="free late days for each student")
    add("--drop", type=_count, action=OnlyOnce, metavar="N", help="leave out each student's N lowest shares")


def run(arguments: Arguments) -> int:
    from grader.classroom.pages.terminal import listed_notices
    from grader.classroom.term.report import PAGE, PROBLEMS, TABLE, add_up_term

    term = add_up_term(arguments.folders, arguments.out, arguments.late_days or 0, arguments.drop or 0)
    titles = printable(", ".join(week.title for week in term.weeks))
    totals = len([row for row in term.rows if row.total.total])
    blocks = [
        f"{counted(len(term.weeks), 'assignment')}: {titles}.\n"
        f"{counted(len(term.rows), 'student')}, {totals:,} with a total.",
        *listed_notices(term.notices, f"all in {PROBLEMS}"),
        f"Totals  {printable(str(arguments.out / TABLE))}\nPage    {printable(str(arguments.out / PAGE))}",
    ]
    print("\n\n".join(blocks))
    return OK if term.complete else FAILED
