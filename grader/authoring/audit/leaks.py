"""Looking through the handout for a function that, wrapped as a task, earns marks.

Every function is tried on two cases of a task, those that answer in the right shape on a sample, and the
best of those are graded.
"""

import ast
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

from grader.authoring.audit import wrapping
from grader.authoring.audit.panel import spread
from grader.course import Course, Exercise, read_source
from grader.errors import GraderError, UserError
from grader.files import decode_text, engine_files
from grader.grading.exercise import ExerciseGrader
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.result import exact, rounded
from grader.sandbox.inside import protocol
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import LEAK_SEARCH, Timer
from grader.sandbox.worker import Runner
from grader.spec.code import sources

_SAMPLE = 24
_GRADED = 2
_MOST_ARGUMENTS = 4
_FILE_NAMES = ("path", "file", "filename", "out")
_FOR_CONTRACTS = ("kit.py", "sameness.py", "show.py", "shapes.py", "text.py")


class Wrapper(NamedTuple):
    """The first arguments of `wrapping.wrapped`."""

    module: str
    name: str
    way: str
    picks: tuple[int, ...]


def handed_out(exercise: Exercise) -> dict[str, str]:
    """The code of the whole course's handout but for its stubs, by the path under which it is imported."""
    course = Course(exercise.root)
    files = dict[str, str]()
    others = []
    for name in set(course.names()) - {exercise.name}:
        try:
            others.append(course.exercise(name))
        except UserError:  # That is for its own audit to report.
            continue
    for each in [exercise, *sorted(others, key=lambda other: other.name)]:
        files |= {path: text for path, text in sources(each, "checks").items() if path.startswith("specs/")}
        for folder in (each.folder, each.root / "exercises" / "common"):
            for path in sorted(set(folder.rglob("*.py")) - {each.stub}):
                inner = path.relative_to(folder).as_posix()
                text = decode_text(path.read_bytes())
                files[inner if files.get(inner, text) == text else f"{each.name}/{inner}"] = text
    return files


def leaks(marker: ExerciseGrader, task: str) -> Iterator[str]:
    exercise = marker.exercise
    code = handed_out(marker.exercise)
    checks = exercise.spec.tasks[task].checks
    small = [each for name, each in marker.cases.tasks[task].checks.items() if not checks[name].large]
    cases = [case for check in small for case in spread(check.cases, math.ceil(_SAMPLE / len(small)))]
    if not cases or exercise.spec.tasks[task].is_class:
        return
    judge = marker.judges[task]
    main = f"{exercise.name}.py"
    wrappers = list(_wrappers(code, task, judge.contract.arity))
    support = {f"grader/{path.name}": read_source(path) for path in engine_files(*_FOR_CONTRACTS)}
    files = code | support | {"_wrapping.py": read_source(Path(wrapping.__file__))}

    def submission(tried: Sequence[Wrapper], last_line: str) -> dict[str, str]:
        imports = [f"import {module} as _\n" for module in dict.fromkeys(each.module for each in tried)]
        return files | {main: "".join([*imports, "import _wrapping\n", last_line, "\n"])}

    with Sandbox(exercise, submission(wrappers, "attempt = _wrapping.attempt")) as sandbox:
        runner = Runner(sandbox)
        try:
            if not runner.load():
                raise GraderError(f"The handout's code could not be loaded: {runner.loading.unloadable}")
            shaped = _passed(runner, judge, wrappers, spread(cases, 2))
            passed = _passed(runner, judge, list(shaped), cases)
        finally:
            runner.stop()
    # Of those that pass the very same cases, one will do.
    best = sorted({won: each for each, won in passed.items() if won}.items(), key=lambda pair: -len(pair[0]))
    most = exact(exercise.spec.tasks[task].marks)
    for _, each in best[:_GRADED]:
        call = f"def {task}(*args): return _wrapping.wrapped(*{tuple(each)!r}, *args)"
        others = exercise.spec.tasks.keys() - {task}
        [result] = marker.mark(submission([each], call), trust=others, feedback=False).tasks
        if result.marks and result.marks > most * exact(exercise.spec.audit.leak_percent) / 100:
            use = "asked which answer it accepts" if each.way == "judge" else f"wrapped as {task}"
            yield (
                f"{each.module}.{each.name} is in the handout and, {use}, earns {result.shown} of "
                f"{rounded(most)} in {task}. Move that work to oracles.py, or out of the students' files."
            )
            return


def _wrappers(code: Mapping[str, str], task: str, arity: int) -> Iterator[Wrapper]:
    for path, source in code.items():
        module = path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        try:
            body = ast.parse(source).body if all(map(str.isidentifier, module.split("."))) else []
        except SyntaxError:
            continue
        for function in (node for node in body if isinstance(node, ast.FunctionDef)):
            keywords = [each.arg for each in function.args.kwonlyargs]
            if keywords == ["answer"] and function.name == task:
                yield Wrapper(module, function.name, "judge", ())
            elif "answer" not in keywords:
                yield from (Wrapper(module, function.name, "call", p) for p in _picks(function.args, arity))


def _picks(parameters: ast.arguments, arity: int) -> Iterator[tuple[int, ...]]:
    """Each way to fill the parameters with the task's arguments."""
    names = [each.arg for each in parameters.posonlyargs + parameters.args]
    files = [index for index, name in enumerate(names) if name in _FILE_NAMES]
    choices = list(range(min(arity, _MOST_ARGUMENTS)))
    if files:
        choices.append(wrapping.FILE)
    least = max(len(names) - len(parameters.defaults), min(arity, 1))
    for count in range(least, (len(choices) if parameters.vararg else len(names)) + 1):
        for picks in permutations(choices, count):
            if wrapping.FILE not in picks or picks.index(wrapping.FILE) in files:
                yield picks


def _passed(
    runner: Runner, judge: Judge, wrappers: Sequence[Wrapper], cases: Sequence[Case]
) -> dict[Wrapper, frozenset[int]]:
    """The cases passed by each that gave some answer of the right shape. One that hangs is dropped."""
    arguments = [judge.wire.decode(case.args) for case in cases]
    waiting = [(wrapper, at) for wrapper in wrappers for at in range(len(cases))]
    found: dict[Wrapper, frozenset[int]] = {}
    while waiting:
        calls = [judge.wire.encode([*wrapper, *arguments[at]]) for wrapper, at in waiting]
        tried = waiting
        waiting = []
        for done, outcome in enumerate(runner.run("attempt", calls, Timer(LEAK_SEARCH))):
            wrapper, at = tried[done]
            if not isinstance(outcome, bytes):
                waiting = [each for each in tried[done:] if each[0][:2] != wrapper[:2]]
            elif outcome.startswith(protocol.ANSWER) and (answers := judge.wire.decode(outcome[1:])):
                try:
                    failure = judge.verdict(cases[at], protocol.ANSWER + judge.wire.encode(answers[0]))
                except GraderError:
                    continue
                if not failure or failure.well_formed:
                    found.setdefault(wrapper, frozenset())
                if not failure:
                    found[wrapper] |= {at}
    return found
