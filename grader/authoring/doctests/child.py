"""The program that runs doctests. It reads a job, and writes an event a line as it goes."""

import ast
import contextlib
import doctest
import faulthandler
import functools
import importlib
import inspect
import os
import re
import sys
import textwrap
import traceback
from collections.abc import Callable
from typing import Any, BinaryIO

import msgspec

from grader.authoring.doctests.model import (
    SECONDS,
    Begun,
    Called,
    DoctestEvent,
    DoctestJob,
    Finished,
    Passage,
    Unloadable,
    Untrue,
)
from grader.authoring.doctests.passages import Malformed, examples_in, programs_in
from grader.show import show
from grader.source.bindings import stored

_LONGEST_VALUE = 20_000
_MEMORY_BYTES = 4 << 30


class _ValueChecker(doctest.OutputChecker):
    """A set may be shown in any order, and a string in any quotes."""

    def check_output(self, want: str, got: str, optionflags: int) -> bool:
        if super().check_output(want, got, optionflags):
            return True
        try:
            return show(ast.literal_eval(want), len(want) * 9) == show(ast.literal_eval(got), len(want) * 9)
        except (ValueError, SyntaxError, TypeError):
            return False


class _Doctests(doctest.DocTestRunner):
    def __init__(self, job: DoctestJob, events: BinaryIO) -> None:
        super().__init__(_ValueChecker(), False, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        self.job = job
        self.events = events
        self.line = 0

    def say(self, event: DoctestEvent) -> None:
        self.events.write(msgspec.json.encode(event) + b"\n")
        self.events.flush()

    def run_all(self) -> None:
        names = self._load()
        if names is not None:
            for passage in self.job.passages:
                self._run_passage(passage, dict(names))
        self.say(Finished())

    def _load(self) -> dict[str, Any] | None:
        faulthandler.dump_traceback_later(SECONDS, exit=True)
        names: dict[str, Any] = {}
        try:
            for module in self.job.modules:
                names |= vars(importlib.import_module(module))
        except BaseException as error:
            own = f"{self.job.modules[-1]}.py"
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno or 0 for frame in frames if os.path.basename(frame.filename) == own]
            self.say(Unloadable(lines[0] if lines else 0, f"it raises {_in_words(error)}"))
            return None
        for task in self.job.tasks:
            names[task] = self._noting(task, names[task])
        return names

    def _run_passage(self, passage: Passage, names: dict[str, Any]) -> None:
        try:
            examples = examples_in(passage.text)
        except Malformed as problem:
            self.say(Untrue(passage.line + problem.line, str(problem)))
            return
        programs = programs_in(passage.text)
        for example in examples:
            if example.options.get(doctest.SKIP):
                continue
            self.line = passage.line + example.lineno
            self.say(Begun(self.line))
            faulthandler.dump_traceback_later(SECONDS, exit=True)
            for line, program in programs:
                if line < example.lineno:
                    _run_if_needed(textwrap.dedent(program), example.source, names, line)
            test = doctest.DocTest([example], {}, "example", None, None, None)
            test.globs = names
            self.run(test, out=len, clear_globs=False)

    def _noting(self, task: str, function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def noted(*args: Any, **keywords: Any) -> Any:
            call = inspect.signature(function).bind(*args, **keywords)
            order = list(call.signature.parameters)
            passed = max((order.index(name) + 1 for name in call.arguments), default=0)
            call.apply_defaults()
            shown = [show(arg, _LONGEST_VALUE) for arg in call.arguments.values()]
            try:
                answer = function(*args, **keywords)
            except Exception as error:
                self.say(Called(self.line, task, shown, passed, None, type(error).__name__))
                raise
            with contextlib.suppress(ValueError):  # A number with thousands of digits cannot be written.
                self.say(Called(self.line, task, shown, passed, show(answer, _LONGEST_VALUE)))
            return answer

        return noted

    def report_failure(self, out: Any, test: doctest.DocTest, example: doctest.Example, got: str) -> None:
        if got.startswith("Traceback"):
            got = got.splitlines()[-1]
        self._untrue(example, f"gives {_one_line(got)}")

    def report_unexpected_exception(
        self, out: Any, test: doctest.DocTest, example: doctest.Example, exc_info: Any
    ) -> None:
        self._untrue(example, f"raises {_in_words(exc_info[1])}")

    def _untrue(self, example: doctest.Example, what: str) -> None:
        wanted = _one_line(example.exc_msg or example.want)
        problem = f"the doctest `{_one_line(example.source)}` {what}, but shows {wanted}"
        self.say(Untrue(self.line, problem))


def _run_if_needed(program: str, example: str, names: dict[str, Any], line: int) -> None:
    """A block of plain Python may be a sketch, so it is run only for a name that an example lacks."""
    lacking = set(re.findall(r"\w+", example)) - names.keys()
    with contextlib.suppress(Exception):
        if lacking & stored(ast.parse(program).body):
            file = os.path.abspath(f"example{line}.py")  # Some functions read their own source.
            with open(file, "w", encoding="utf-8") as saved:
                saved.write(program)
            exec(compile(program, file, "exec"), names)


def _one_line(text: str) -> str:
    return textwrap.shorten(text, 200, placeholder=" ...") or "nothing"


def _in_words(error: BaseException) -> str:
    return _one_line(traceback.format_exception_only(error)[-1])


def main() -> None:
    job = msgspec.json.decode(sys.stdin.buffer.read(), type=DoctestJob)
    events = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # The solution may print.
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(ValueError):  # The limit is lower already.
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
    sys.setrecursionlimit(3000)
    _Doctests(job, events).run_all()
    os._exit(0)
