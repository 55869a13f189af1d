"""What each task takes and returns, and whether inputs can be made for that."""

import ast
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from grader.authoring.doctests.model import Called
from grader.authoring.from_file.declarations import Declarations
from grader.authoring.from_file.solution import LineNote, Solution, Unfit, globals_read
from grader.inputs.kinds import KindReader, Unsupported, Vague, ValueKind

_MODULE = "_satgrade_declarations"
_HELPER = "If it is a helper and no task, begin its name with `_`."
_EMPTY = ("None", "[]", "{}", "()", "set()")


@dataclass(frozen=True)
class TaskParameter:
    name: str
    annotation: str
    kind: ValueKind


@dataclass(frozen=True)
class TaskSignature:
    parameters: list[TaskParameter]
    """Those that cases fill in. Any others keep their defaults."""
    returns: str
    returned: ValueKind | None
    """None if its annotation does not say all."""


class SignatureReader:
    """It gathers every problem, so that the author hears of them all at once."""

    def __init__(self, solution: Solution, namespace: dict[str, Any], calls: list[Called]) -> None:
        self.solution = solution
        self.calls = calls
        self.problems: list[LineNote] = []
        self.notes: list[LineNote] = []
        self._namespace = namespace
        self._kinds = KindReader(namespace)

    def read(self, task: ast.FunctionDef) -> TaskSignature:
        self._refuse_unusual_parameters(task)
        parameters = []
        for parameter in self._tried(task):
            what = f"the parameter `{parameter.arg}` of {task.name}"
            if parameter.annotation is None:
                self._problem(parameter, f"{what} has no annotation. {_HELPER}")
                continue
            try:
                kind = self._kind(parameter.annotation)
            except Unsupported as problem:
                self._unsupported(parameter.annotation, what, problem)
                continue
            parameters.append(TaskParameter(parameter.arg, ast.unparse(parameter.annotation), kind))
        return TaskSignature(
            parameters, ast.unparse(task.returns) if task.returns else "", self._returned(task)
        )

    def _refuse_unusual_parameters(self, task: ast.FunctionDef) -> None:
        for starred in filter(None, [task.args.vararg, task.args.kwarg]):
            self._problem(
                starred, f"{task.name} takes any number of `{starred.arg}`. Make it a list or a dict."
            )
        for parameter, default in zip(task.args.kwonlyargs, task.args.kw_defaults, strict=True):
            if default is None:
                self._problem(parameter, f"`{parameter.arg}` is keyword-only, and cases call by position.")
            else:
                self._keeps_its_default(task, parameter, "it is keyword-only")

    def _tried(self, task: ast.FunctionDef) -> list[ast.arg]:
        """An optional parameter such as `memo=None` is the solution's own affair, unless the sheet has it."""
        parameters = [*task.args.posonlyargs, *task.args.args]
        passed = max((call.passed for call in self.calls if call.task == task.name), default=0)
        documented = re.findall(r"\w+", ast.get_docstring(task) or "")
        is_recursive = task.name in globals_read(task)
        for default in reversed(task.args.defaults):
            is_public = parameters[-1].arg in documented or passed >= len(parameters)
            if is_public or not (is_recursive or ast.unparse(default) in _EMPTY):
                break
            self._keeps_its_default(task, parameters.pop(), "the docstring neither names nor uses it")
        return parameters

    def _keeps_its_default(self, task: ast.FunctionDef, parameter: ast.arg, reason: str) -> None:
        text = f"`{parameter.arg}` keeps its default in every case of {task.name}, since {reason}."
        self.notes.append(LineNote(parameter.lineno, text))

    def _returned(self, task: ast.FunctionDef) -> ValueKind | None:
        if task.returns is None:
            self._problem(task, f"{task.name} has no annotation of what it returns. {_HELPER}")
        elif ast.unparse(task.returns) == "None":
            self._problem(
                task.returns, f"{task.name} returns nothing, and only answers are marked. {_HELPER}"
            )
        else:
            try:
                return self._kind(task.returns)
            except Vague:  # No answers have to be made up.
                pass
            except Unsupported as problem:
                self._unsupported(task.returns, f"the answer of {task.name}", problem)
        return None

    def _kind(self, annotation: ast.expr) -> ValueKind:
        try:
            value = eval(ast.unparse(annotation), self._namespace)
        except Exception as error:
            raise Unsupported(f"It cannot be read: {error}.") from None
        return self._kinds.read(value)

    def _unsupported(self, annotation: ast.expr, what: str, problem: Unsupported) -> None:
        if problem.place and (field := self._field(*problem.place)):
            annotation = field.annotation
            what = "the field {}.{}".format(*problem.place)
        self._problem(annotation, f"{what} is `{ast.unparse(annotation)}`, which is not supported. {problem}")

    def _field(self, cls: str, name: str) -> ast.AnnAssign | None:
        for node in self.solution.binders.get(cls, ()):
            for member in getattr(node, "body", ()):
                if isinstance(member, ast.AnnAssign) and ast.unparse(member.target) == name:
                    return member
        return None

    def _problem(self, node: ast.arg | ast.expr | ast.stmt, text: str) -> None:
        self.problems.append(LineNote(node.lineno, text))


@contextmanager
def declared(solution: Solution, declarations: Declarations) -> Iterator[dict[str, Any]]:
    """The names that annotations may use. A dataclass's own are looked up in `sys.modules`."""
    module = ModuleType(_MODULE)
    sys.modules[_MODULE] = module
    try:
        try:
            source = f"{declarations.imports}\n{declarations.body}"
            exec(compile(source, "its types", "exec", dont_inherit=True), vars(module))
        except Exception as error:
            problem = f"its types cannot stand apart from the rest: {type(error).__name__}: {error}."
            raise Unfit(solution.path, [LineNote(0, problem)]) from None
        yield vars(module)
    finally:
        del sys.modules[_MODULE]
