"""The `satgrade` command. Each subcommand imports what it needs when it runs, to start quickly."""

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from grader import __version__
from grader.cli.classroom import add_class_arguments, run_class
from grader.errors import Fault, UserError
from grader.text import printable

Arguments = argparse.Namespace
OK, FAILED, MISUSED, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = parser().parse_args(argv)
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return OK
    except (UserError, Fault) as error:
        warn(str(error))
        return FAILED if isinstance(error, Fault) else MISUSED
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}.")
        return MISUSED
    except KeyboardInterrupt:
        warn("interrupted.")
        return INTERRUPTED


def warn(message: str) -> None:
    print(f"satgrade: {printable(message, 4000)}", file=sys.stderr)


def path(text: str) -> Path:
    """Expands `~`, which a shell leaves alone after `STUDENT=`."""
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return Path(text if os.path.lexists(text) else os.path.expanduser(text))


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="satgrade", description="Grade exercises by property-based checks.")
    top.add_argument("--version", action="version", version=f"satgrade {__version__}")
    top.add_argument(
        "--course", type=path, metavar="DIR", help="the course (default: here, or the packaged one)"
    )
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Callable[[Arguments], int], one: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
        sub.add_argument("--course", type=path, metavar="DIR", default=argparse.SUPPRESS, help="the course")
        if one:
            sub.add_argument("--exercise", metavar="E", help="this exercise alone")
        sub.set_defaults(run=run)
        return sub

    grade, check = command("grade", _grade), command("check", _check)
    grade.add_argument("submission", type=path, help="a file, folder or zip")
    check.add_argument("submission", type=path, nargs="?", default=Path(), help="a file, folder or zip")
    for sub in (grade, check):
        sub.add_argument(
            "--task", action="append", default=[], metavar="T", help="this task alone; repeatable"
        )
        sub.add_argument("--json", type=path, metavar="FILE", help="also write the result here")
        sub.add_argument(
            "--require-sandbox", action="store_true", help="refuse to run without a whole sandbox"
        )

    command("stubs", _stubs).add_argument("--check", action="store_true", help="fail on drift; write nothing")

    audit = command("audit", _audit)
    audit.add_argument("--quick", action="store_true", help="try a few mistakes, variants and mutants")
    audit.add_argument("--no-mutants", action="store_true", help="try no mutants")
    audit.add_argument("--seeds", type=int, default=1, metavar="N", help="try the known answers on N seeds")

    handout = command("handout", _handout)
    handout.add_argument("--out", type=path, required=True, metavar="DIR", help="DIR.zip is written too")

    add_class_arguments(command("class", _class), path)

    gradescope = command("gradescope", _gradescope, one=False)
    gradescope.add_argument("--exercise", required=True, metavar="E", help="the exercise")
    gradescope.add_argument("--out", type=path, required=True, metavar="FILE.zip", help="where it goes")
    gradescope.add_argument(
        "--hidden",
        choices=("visible", "after_due_date", "after_published"),
        default="after_published",
        help="when students see their marks and the hidden checks (default: after_published)",
    )

    command("new", _new, one=False).add_argument("name")
    command("schema", _schema, one=False)

    lab = command("lab", _lab, one=False)
    lab.add_argument("--student", type=path, metavar="P", help="run it on this submission, unconfined")
    lab.add_argument("name", help="the exercise")
    lab.add_argument("options", nargs=argparse.REMAINDER, help="passed on to the lab")
    return top


def _grade(arguments: Arguments) -> int:
    """Grade a submission."""
    return _report(arguments, public=False)


def _check(arguments: Arguments) -> int:
    """Run the public checks alone."""
    return _report(arguments, public=True)


def _report(arguments: Arguments, public: bool) -> int:
    from grader.sandbox.launch import start_early

    start_early()

    from grader.course import find_course
    from grader.files import write_whole
    from grader.grading.grader import Grader
    from grader.result import to_json
    from grader.sandbox.process import weaknesses

    course, out = find_course(arguments.course), arguments.json
    if out and out.is_file() and out.suffix.lower() in (".py", ".zip", ".yaml"):
        raise UserError(f"--json would overwrite {out}. Name a .json file.")
    # The public checks are over before a second sandbox would be up.
    lanes, strict = 1 if public else min(os.cpu_count() or 1, 2), arguments.require_sandbox
    with Grader(course, public=public, progress=True, require_sandbox=strict, lanes=lanes) as grader:
        result = grader.grade(arguments.submission, arguments.exercise, tasks=arguments.task)

    from grader.reports.terminal import render, wants_colour

    # Students check their own code, so there is nothing to warn them of.
    if not public and result.isolation != "none" and (weakness := weaknesses(result.isolation)):
        warn(f"warning: {weakness}")
    with contextlib.suppress(BrokenPipeError):
        print(render(result, wants_colour(sys.stdout)), end="", flush=True)
    if out and out.exists() and not out.is_file() and not out.is_dir():  # Such as /dev/stdout.
        out.write_bytes(to_json(result))
    elif out:
        write_whole(out.resolve(), to_json(result))
    passed = all(exercise.status == "passed" for exercise in result.exercises)
    return FAILED if result.ungraded or (public and not passed) else OK


def _stubs(arguments: Arguments) -> int:
    """Write the stubs from the reference."""
    from grader.course import find_course, read_source
    from grader.files import write_whole
    from grader.spec.stub import make_stub

    status = OK
    for exercise in find_course(arguments.course).exercises(arguments.exercise):
        stub = make_stub(exercise)
        if exercise.stub.exists() and read_source(exercise.stub) == stub:
            continue
        if arguments.check:
            warn(f"{exercise.stub} is not what the reference gives. Run `make stubs`.")
            status = FAILED
        else:
            write_whole(exercise.stub, stub.encode())
            print(f"Wrote {exercise.stub}")
    return status


def _audit(arguments: Arguments) -> int:
    """Test the specs themselves."""
    from grader.authoring.audit.run import Mutants, audit, report
    from grader.course import find_course

    if arguments.seeds < 1:
        raise UserError("--seeds must be at least 1.")
    mutants: Mutants = "none" if arguments.no_mutants else "sample" if arguments.quick else "all"
    status = OK
    for exercise in find_course(arguments.course).exercises(arguments.exercise):
        findings = audit(exercise, mutants, arguments.seeds)
        print(report(exercise.name, findings), flush=True)
        status = FAILED if any(finding.problems for finding in findings) else status
    return status


def _handout(arguments: Arguments) -> int:
    """Write what students get, as a folder and a zip."""
    from grader.course import find_course
    from grader.export.handout import write_handout

    archive = write_handout(find_course(arguments.course).exercises(arguments.exercise), arguments.out)
    print(f"Wrote {arguments.out} and {archive}")
    return OK


def _class(arguments: Arguments) -> int:
    """Grade a whole class."""
    return OK if run_class(arguments) else FAILED


def _gradescope(arguments: Arguments) -> int:
    """Build the Gradescope autograder."""
    from grader.course import find_course
    from grader.export.gradescope import memory_advice, write_autograder

    exercise = find_course(arguments.course).exercise(arguments.exercise)
    write_autograder(exercise, arguments.out, arguments.hidden)
    print(f"Wrote {arguments.out}. It holds the reference and the hidden cases, so keep it from students.")
    if advice := memory_advice(exercise):
        warn(advice)
    return OK


def _new(arguments: Arguments) -> int:
    """Lay out a small working exercise to edit."""
    from grader.authoring.new import lay_out

    for written in lay_out(arguments.course or Path(), arguments.name):
        print(f"Wrote {written}")
    return OK


def _schema(arguments: Arguments) -> int:
    """Print the JSON Schema of spec.yaml, for editors."""
    from grader.spec.schema import schema_text

    print(schema_text(), end="")
    return OK


def _lab(arguments: Arguments) -> int:
    """Run an exercise's experiment."""
    from grader.authoring.lab import run_lab
    from grader.course import find_course

    return run_lab(find_course(arguments.course), arguments.name, arguments.student, arguments.options)
