"""The lines of the reference that no case runs. A student's mistake there would cost nothing."""

import ast
import re
from collections.abc import Iterator
from itertools import zip_longest

from grader.cases.model import CaseSet, TaskCases
from grader.course import Exercise, read_source
from grader.sandbox.inside.protocol import Trial
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import COURSE_CODE
from grader.sandbox.trial import run_trial
from grader.sandbox.worker import Runner
from grader.source.names import tasks_running
from grader.spec.load import grading_order

_MOST_STEPS = 1_000_000  # Of one call. Watching is slow, and what a call runs late it has mostly run early.
_MOST_SHOWN = 5
_EXCUSED = re.compile(r"#\s*pragma: no cover")


def unrun_lines(exercise: Exercise, cases: CaseSet) -> list[str]:
    """A warning for each function that has some."""
    source = read_source(exercise.reference)
    lines = source.split("\n")
    reaching = tasks_running(exercise, source)
    unrun = {}
    for top in ast.parse(source).body:
        if isinstance(top, ast.FunctionDef | ast.ClassDef) and reaching[top.name]:
            unrun[top.name] = list(_statements(top, lines))

    file = f"{exercise.name}.py"
    with Sandbox(exercise, {file: source}) as sandbox:
        runner = Runner(sandbox)
        seen: set[int] = set()
        for task in grading_order(exercise.spec):
            for args in _far_apart_first(cases.tasks[task]):
                if not any(task in reaching[name] for name in unrun if unrun[name]):
                    break
                tried = run_trial(runner, Trial(task, _MOST_STEPS), args, COURSE_CODE)
                new = {line for name, line in tried.lines if name == file} - seen
                if new:
                    seen |= new
                    unrun = {name: [each for each in unrun[name] if not new & _span(each)] for name in unrun}
        runner.stop()
    return [_warning(exercise, name, left, lines) for name, left in unrun.items() if left]


def _far_apart_first(cases: TaskCases) -> Iterator[bytes]:
    """From each check in turn, so that most lines have run after a few."""
    orders = []
    for check in cases.checks.values():
        orders.append([case for start in range(16) for case in check.cases[start::16]])
    return (case.args for row in zip_longest(*orders) for case in row if case)


def _statements(top: ast.FunctionDef | ast.ClassDef, lines: list[str]) -> Iterator[ast.stmt]:
    """Those that a call could run. A block that only refuses an input is no part of the task."""
    if isinstance(top, ast.ClassDef):
        for member in top.body:
            if isinstance(member, ast.FunctionDef) and member.name != "__repr__":
                yield from _statements(member, lines)
    elif not _EXCUSED.search(lines[top.lineno - 1]):
        yield from _in_block(top.body, lines)


def _in_block(block: list[ast.stmt], lines: list[str]) -> Iterator[ast.stmt]:
    is_simple = not any(hasattr(each, "body") or hasattr(each, "cases") for each in block)
    if block and is_simple and _refuses(block[-1]):
        return
    for statement in block:
        if _does_nothing(statement) or _refuses(statement) or _EXCUSED.search(lines[statement.lineno - 1]):
            continue
        yield statement
        clauses = [*getattr(statement, "handlers", ()), *getattr(statement, "cases", ())]
        blocks = [getattr(statement, part, []) for part in ("body", "orelse", "finalbody")]
        for inner in [*blocks, *(clause.body for clause in clauses)]:
            yield from _in_block(inner, lines)


def _refuses(statement: ast.stmt) -> bool:
    match statement:
        case ast.Raise() | ast.Assert(ast.Constant(False | 0)):
            return True
        case ast.Expr(ast.Call(function)):
            return ast.unparse(function).endswith("assert_never")
    return False


def _does_nothing(statement: ast.stmt) -> bool:
    match statement:
        case (
            ast.Pass() | ast.Global() | ast.Nonlocal() | ast.Expr(ast.Constant()) | ast.AnnAssign(value=None)
        ):
            return True
    return False


def _span(statement: ast.stmt) -> set[int]:
    return set(range(statement.lineno, (statement.end_lineno or statement.lineno) + 1))


def _warning(exercise: Exercise, function: str, unrun: list[ast.stmt], lines: list[str]) -> str:
    numbers = sorted({statement.lineno for statement in unrun})
    shown = [f"  {number}: {lines[number - 1].strip()}" for number in numbers[:_MOST_SHOWN]]
    if len(numbers) > _MOST_SHOWN:
        shown.append(f"  and {len(numbers) - _MOST_SHOWN} more")
    return "\n".join(
        [
            f"No case runs these lines of {function}, in reference/{exercise.name}.py:",
            *shown,
            "A student could get that part wrong for nothing. Add an example or inputs that reach it.",
            "If no valid input can, delete the line or end it with `# pragma: no cover`.",
        ]
    )
