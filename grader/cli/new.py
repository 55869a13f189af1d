"""`satgrade new`."""

import os
import shlex
from pathlib import Path

from grader.cli.common import MISUSED, OK, Arguments, OnlyOnce, Parser, course_of, path, warn
from grader.text import printable


def add_arguments(parser: Parser) -> None:
    parser.add_argument("name")
    parser.add_argument(
        "--from", dest="solution", type=path, action=OnlyOnce, metavar="FILE.py", help="an annotated solution"
    )


def run(arguments: Arguments) -> int:
    from grader.authoring.new import lay_out
    from grader.course import nearest_course

    root = arguments.course or Path()
    if not arguments.course and nearest_course():
        root = Path(os.path.relpath(course_of(arguments).root))
    if arguments.solution:
        return _from_solution(root, arguments)
    for written in lay_out(root, arguments.name):
        print(f"Wrote {written}")
    return OK


def _from_solution(root: Path, arguments: Arguments) -> int:
    from grader.authoring.from_file.make import make_exercise
    from grader.authoring.from_file.solution import Unfit
    from grader.judging.contract import allow_deep_answers

    allow_deep_answers()
    name = arguments.name
    try:
        made = make_exercise(root, name, arguments.solution)
    except Unfit as unfit:
        for line in [*unfit.lines, "Nothing was written."]:
            warn(line)
        return MISUSED
    course = f" --course {shlex.quote(str(root))}" if arguments.course else ""
    reference = shlex.quote(str(root / "reference" / f"{name}.py"))
    blocks = [
        [f"Wrote {written}" for written in made.written],
        made.summary,
        [f"Note: {printable(note)}" for note in made.notes],
        *([f"WARNING: {warning}"] for warning in made.warnings),
        [
            "Students must match the solution on every input that it accepts. See that this is fair:",
            f"  satgrade cases {name}{course}",
            f"  satgrade grade {reference}{course}",
        ],
    ]
    print("\n\n".join("\n".join(block) for block in blocks if block))
    return OK
