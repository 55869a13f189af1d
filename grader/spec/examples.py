"""Examples as a person types them: `3, [(2, 1), (3, 8)] -> 8`."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from grader.kit import Raised


@dataclass(frozen=True)
class Example:
    args: tuple[Any, ...]
    answers: tuple[Any, ...]
    """The answer that the example gives, if it gives one."""


@dataclass(frozen=True)
class ExampleReader:
    """Reads Python literals and given dataclasses, and leaves other text to the exercise's `notation`."""

    task: str
    classes: Mapping[str, type]
    notation: Callable[[str], Any] | None
    is_class: bool = False

    def read(self, text: str) -> Example:
        """Raises ValueError, with the cause in words."""
        text = text.translate(str.maketrans("\u2018\u2019\u201c\u201d\u2212\xa0", "''\"\"- "))
        # The arrow may also stand inside a string, so each place is tried, from the right.
        arrows = [index for index in range(len(text)) if text.startswith("->", index)]
        read_case = self._script if self.is_class else self._arguments
        problems = []
        for index in reversed(arrows):
            try:
                args = read_case(text[:index])
                answer = self._answer(text[index + 2 :].strip())
                return Example(args, (answer,))
            except ValueError as problem:
                problems.append(problem)
        try:
            return Example(read_case(text), ())
        except ValueError as problem:
            problems.append(problem)
        raise problems[0]

    def _script(self, text: str) -> tuple[Any, ...]:
        """`Stack(); push(1); pop()`."""
        steps = []
        try:
            for statement in ast.parse(text.strip()).body:
                match statement:
                    case ast.Expr(ast.Call(ast.Name(name), args, [])):
                        steps.append((name, *map(self._value, args)))
                    case _:
                        raise TypeError(f"`{ast.unparse(statement)}` is no call")
        except (SyntaxError, TypeError, RecursionError) as error:
            raise ValueError(f"write it as `{self.task}(...); method(...)` ({error.args[0]})") from None
        return (steps,)

    def _arguments(self, text: str) -> tuple[Any, ...]:
        text = text.strip()
        if text.startswith(f"{self.task}(") and text.endswith(")"):
            text = text[len(self.task) + 1 : -1]
        try:
            return tuple(self._value(ast.parse(f"[{text}\n]", mode="eval").body))
        except (SyntaxError, TypeError, RecursionError) as error:
            if self.notation is None:
                raise ValueError(f"`{text}` is not plain Python data ({error.args[0]})") from None
        return (self.notation(text),)

    def _answer(self, text: str) -> Any:
        name = text.removeprefix("raises ").strip()
        if name.isidentifier() and (name != text or name.endswith("Error")):
            return Raised(name)
        values = self._arguments(text)
        return values[0] if len(values) == 1 else values

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.List(items):
                return [self._value(item) for item in items]
            case ast.Tuple(items):
                return tuple(self._value(item) for item in items)
            case ast.Set(items):
                return {self._value(item) for item in items}
            case ast.Call(ast.Name("set"), args, []):
                return set(*map(self._value, args))
            case ast.Call(ast.Name("frozenset"), args, []):
                return frozenset(*map(self._value, args))
            case ast.Dict(keys, values):
                return {self._value(k): self._value(v) for k, v in zip(keys, values, strict=True) if k}
            case ast.Call(ast.Name(name), args, keywords) if name in self.classes:
                named = {str(keyword.arg): self._value(keyword.value) for keyword in keywords}
                return self.classes[name](*map(self._value, args), **named)
        try:
            return ast.literal_eval(node)
        except ValueError:
            raise TypeError(f"cannot read `{ast.unparse(node)}`") from None
