"""A task's contract and oracle, as the engine calls them."""

import inspect
import sys
from collections.abc import Callable, Iterable
from dataclasses import is_dataclass
from functools import cached_property
from itertools import islice
from traceback import walk_tb
from typing import Any, NamedTuple, get_type_hints

from grader.errors import GraderError, blame, suggest
from grader.kit import Raised, Terms, Wrong
from grader.sandbox.inside.wire import NotPlain, Wire
from grader.shapes import Misshapen, Shapes
from grader.show import show
from grader.spec.code import course_module, spec_module
from grader.spec.exercise import Exercise
from grader.text import counted

RAISES = b"!"
"""Begins an expected value that is the name of an exception."""
_RECURSION = 20_000


def allow_deep_answers() -> None:
    """Contracts recurse over answers, a few frames for each level of the deepest that a spec can allow."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION))


def wire_for(exercise: Exercise) -> Wire:
    modules = [course_module(exercise, name) for name in exercise.given_modules()]
    return Wire.of(modules, is_dataclass, exercise.spec.limits.depth)


class Forbidden(ValueError):
    """Arguments of the right shapes that break a precondition."""


class Objection(NamedTuple):
    reason: str
    rule: str
    """Which of the contract's demands was broken, by the lines that raised it."""
    hint: str | None = None


class Contract:
    def __init__(self, exercise: Exercise, task: str, wire: Wire) -> None:
        self.exercise = exercise
        self.task = task
        self.wire = wire
        self.is_class = exercise.spec.tasks[task].is_class
        self.function = self._find("checks", "contract", lambda each: hasattr(each, "terms"))
        self.terms: Terms = vars(self.function)["terms"]
        parameters = inspect.signature(self.function).parameters
        if "answer" not in parameters:
            raise exercise.places.error(("tasks", task), "its contract in checks.py takes no `answer`.")
        self.has_oracle = "expected" in parameters
        try:
            hints = get_type_hints(self.function)
            shapes = Shapes()
            names = [name for name in parameters if name not in ("answer", "expected")]
            self._arguments = [(name, shapes.of(hints.get(name, Any))) for name in names]
            self.parameters = names
            self.arity = len(names)
            self.conform = shapes.of(hints.get("answer", Any))
        except (NameError, TypeError) as error:
            problem = f"the annotations of its contract cannot be read: {error}."
            raise exercise.places.error(("tasks", task), problem) from None

    def _find(self, stem: str, what: str, fits: Callable[[Any], bool]) -> Callable[..., Any]:
        module = spec_module(self.exercise, stem)
        found: dict[str, Callable[..., Any]] = {
            name: each for name, each in (vars(module) if module else {}).items() if fits(each)
        }
        if self.task not in found:
            problem = f"{stem}.py has no {what} named '{self.task}'. {suggest(self.task, found)}"
            raise self.exercise.places.error(("tasks", self.task), problem)
        return found[self.task]

    @cached_property
    def _oracle(self) -> Callable[..., Any]:
        return self._find("oracles", "function", inspect.isfunction)

    @cached_property
    def expects_reference(self) -> bool:
        """Whether `expected` is the reference's answer, for want of an oracle."""
        if not self.has_oracle or not self.exercise.spec.trust_reference:
            return False
        return not hasattr(spec_module(self.exercise, "oracles"), self.task)

    @cached_property
    def _preconditions(self) -> dict[str, Callable[..., object] | None]:
        """By where each is written. One that would give a task away stays with the oracle."""
        return {
            "`valid`, in checks.py": self.terms.valid,
            f"`valid_{self.task}`, in oracles.py": self._private("valid") if self.has_oracle else None,
        }

    @cached_property
    def _exact(self) -> Callable[..., object] | None:
        return self._private("exact")

    @cached_property
    def private_part(self) -> Callable[..., object] | None:
        """More of the contract, which students do not get."""
        return self._private("check")

    def _private(self, prefix: str) -> Callable[..., object] | None:
        name = f"{prefix}_{self.task}"
        if name in self.exercise.spec.tasks:  # It is that task's oracle.
            return None
        return getattr(spec_module(self.exercise, "oracles"), name, None)

    def preload(self) -> None:
        """Import now what would be imported on first use."""
        _ = self._preconditions, self._exact, self.private_part
        if self.has_oracle and not self.expects_reference:
            _ = self._oracle

    @property
    def takes_new_cases(self) -> bool:
        """False in a handout, for a task whose oracle stayed behind."""
        if self.exercise.spec.trust_reference:
            return self.exercise.reference.exists()
        return not self.has_oracle or (self.exercise.spec_folder / "oracles.py").exists()

    def admit(self, args: Iterable[Any]) -> tuple[Any, ...]:
        """The arguments in their annotated shapes. Raises ValueError if they break the precondition."""
        args = tuple(args)
        if len(args) != len(self._arguments):
            raise ValueError(
                f"{self.task} takes {counted(len(self._arguments), 'argument')}, not {len(args)}."
            )
        shaped = []
        for (name, conform), arg in zip(self._arguments, args, strict=True):
            try:
                shaped.append(conform(arg))
            except Misshapen as problem:
                raise ValueError(problem.about(arg, f"the argument `{name}`")) from None
        if self.is_class and not _is_script(shaped, self.task):
            raise ValueError(
                f"its one argument is a list of steps `(name, *args)`, beginning with {self.task}."
            )
        for where, valid in self._preconditions.items():
            if valid and not self.guarded("precondition", valid, *shaped):
                raise Forbidden(f"it breaks the precondition of {self.task} ({where}).")
        return tuple(shaped)

    def is_exact(self, args: tuple[Any, ...]) -> bool:
        """False if the oracle says that it tries only a sample for these, which a wrong answer may pass."""
        return not self._exact or bool(self.guarded("oracle", self._exact, *args))

    def expect(self, args: bytes) -> bytes:
        """The oracle's value for a case, encoded, or nothing if the task has no oracle."""
        if not self.has_oracle:
            return b""
        try:
            return self.wire.encode(self.guarded("oracle", self._oracle, *self.wire.decode(args)), True)
        except NotPlain as problem:
            raise GraderError(f"The oracle's value for {self.task} {problem}.") from None

    def decode_expected(self, expected: bytes) -> Any:
        if expected.startswith(RAISES):
            return Raised(expected[1:].decode())
        return self.wire.decode(expected)

    def objection(self, args: bytes, expected: bytes, answer: Any) -> Objection | None:
        """What is wrong with an answer of the right shape, if anything."""
        more = {"expected": self.decode_expected(expected)} if self.has_oracle else {}
        try:
            self.guarded("contract", self.function, *self.wire.decode(args), answer=answer, **more)
            self._apply_private_part(args, answer, more)
        except Wrong as wrong:
            lines = (line for frame, line in walk_tb(wrong.__traceback__) if frame.f_globals is not globals())
            rule = ".".join(map(str, islice(lines, 2)))
            return Objection(str(wrong)[:1500] or "The answer is wrong.", rule, getattr(wrong, "hint", None))
        return None

    def _apply_private_part(self, args: bytes, answer: Any, more: dict[str, Any]) -> None:
        if self.private_part is None:
            return
        if "expected" not in inspect.signature(self.private_part).parameters:
            more = {}
        result = self.guarded("contract", self.private_part, *self.wire.decode(args), answer=answer, **more)
        if result is not None:  # A check that returns False would otherwise pass every answer.
            raise GraderError(
                f"check_{self.task}, in oracles.py, returned {show(result, 60)}. It must return nothing, "
                "and object with `require(condition, reason)`."
            )

    def guarded(self, what: str, function: Callable[..., Any], *args: Any, **keywords: Any) -> Any:
        try:
            return function(*args, **keywords)
        except (Exception, SystemExit) as error:
            if isinstance(error, Wrong) and what == "contract":
                raise
            raise GraderError(f"The {what} of {self.task} raised {blame(error)}") from None


def _is_script(args: list[Any], task: str) -> bool:
    match args:
        case [[(first, *_), *steps]] if first == task:
            return all(type(step) in (tuple, list) and step and str(step[0]).isidentifier() for step in steps)
    return False
