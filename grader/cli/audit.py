"""`satgrade audit`."""

from grader.cli.common import FAILED, OK, Arguments, Parser, add_exercise, course_of, warn_of_misfits
from grader.errors import UserError


def add_arguments(parser: Parser) -> None:
    add_exercise(parser)
    parser.add_argument("--quick", action="store_true", help="try a few mistakes, variants and mutants")
    parser.add_argument("--no-mutants", action="store_true", help="try no mutants")
    parser.add_argument("--seeds", type=int, default=1, metavar="N", help="try the known answers on N seeds")


def run(arguments: Arguments) -> int:
    from grader.authoring.audit.run import Mutants, audit, report

    if arguments.seeds < 1:
        raise UserError("--seeds must be at least 1.")
    mutants: Mutants
    if arguments.no_mutants:
        mutants = "none"
    elif arguments.quick:
        mutants = "sample"
    else:
        mutants = "all"
    status = OK
    for exercise in course_of(arguments).exercises(arguments.exercise):
        warn_of_misfits([exercise])
        findings = audit(exercise, mutants, arguments.seeds)
        print(report(exercise.name, findings), flush=True)
        if any(finding.problems for finding in findings):
            status = FAILED
    return status
