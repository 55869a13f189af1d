"""The `satgrade` command. Each subcommand is a module here, with `add_arguments` and `run`.

Only the one that was asked for is imported, and it imports the engine inside `run`, to start quickly.
"""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from grader import __version__
from grader.cli.common import FAILED, INTERRUPTED, MISUSED, OK, LastCounts, Parser, path, warn
from grader.errors import GraderError, UserError

COMMANDS = {
    "grade": ("grade", "Grade a submission."),
    "check": ("check", "Run the public checks alone."),
    "stubs": ("stubs", "Write the stubs from the reference."),
    "audit": ("audit", "Test the specs themselves."),
    "handout": ("handout", "Write what students get, as a folder and a zip."),
    "class": ("classroom", "Grade a whole class."),
    "review": ("review", "Finish marking a class in your browser."),
    "release": ("release", "Fix a class's marks, so that they move only when you ask."),
    "term": ("term", "Add up the classes of a term."),
    "similar": ("similar", "Rank a graded class's pairs of submissions by likeness."),
    "gradescope": ("gradescope", "Build the Gradescope autograder."),
    "init": ("init", "Start a course of your own from some exercises."),
    "new": ("new", "Make an exercise from a solution, or lay out a small one to edit."),
    "cases": ("cases", "Show what an exercise's checks try."),
    "schema": ("schema", "Print the JSON Schema of spec.yaml, for editors."),
    "lab": ("lab", "Run an exercise's experiment."),
}
"""Each one's module, and what it does."""


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    atexit.register(gc.freeze)  # Python's last collection frees nothing that matters, and is slow.
    try:
        arguments = parser().parse_args(argv)
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        return OK
    except (UserError, GraderError) as error:
        warn(str(error))
        return FAILED if isinstance(error, GraderError) else MISUSED
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}.")
        return MISUSED
    except KeyboardInterrupt:
        warn("interrupted.")
        return INTERRUPTED


class _Command(Parser):
    """A subcommand's parser, which learns its arguments when it is first used."""

    def __init__(self, module: str, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, LastCounts)
        self._module = module

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        if not self.get_default("run"):
            command = import_module(f"grader.cli.{self._module}")
            self.add_argument(
                "--course", type=path, metavar="DIR", default=argparse.SUPPRESS, help="the course"
            )
            command.add_arguments(self)
            self.set_defaults(run=command.run)
        return super().parse_known_args(args, namespace)


def parser() -> Parser:
    top = Parser(prog="satgrade", description="Grade exercises by property-based checks.")
    top.add_argument("--version", action="version", version=f"satgrade {__version__}")
    top.add_argument(
        "--course",
        type=path,
        action=LastCounts,
        metavar="DIR",
        help="the course (default: the one that you are in, or the packaged one)",
    )
    commands = top.add_subparsers(required=True, metavar="COMMAND", parser_class=_Command)
    for name, (module, summary) in COMMANDS.items():
        commands.add_parser(name, module=module, help=summary, description=summary)
    return top
