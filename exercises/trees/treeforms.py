"""Types, values and programs as plain data, and the errors of the kit."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Constructor:
    """One form of a data type: its name, its code (such as "10") and the names of its fields' types."""

    name: str
    code: str
    fields: tuple[str, ...] = ()


# Under its name, each type is a list of constructors, or the number of bits of a natural.
Types = dict[str, list[Constructor] | int]

# A natural, or a constructor's name followed by its fields: ("S", ("Z",)).
Value = int | tuple[Any, ...]

# ("var", name)                      ("nat", n)                  ("fail",)
# ("let", name, value, body)         ("call", function, args)    ("new", constructor, code, args)
# ("case", subject, branches)        where a branch is (constructor, code, names, body)
# ("add", a, b)    ("multiply", a, b)    ("equal", a, b)    ("less", a, b)
Expr = tuple[Any, ...]

# Under its name, each function's parameters and body.
Program = dict[str, tuple[tuple[str, ...], Expr]]


class SolveError(Exception):
    """A reason, in words, why a constraint could not be solved."""


class Unsupported(SolveError):
    """The constraint, its parameter or its domain is outside the subset."""

    located = False  # whether the message begins with a file and a line


class Endless(SolveError):
    """A recursion does not end on unknown data."""


class TooLarge(SolveError):
    """The domain, the program or the formula is past one of the limits."""


class OutOfTime(SolveError):
    """The solver had not finished in the time allowed."""


def parts(expr: Expr) -> list[tuple[tuple[str, ...], Expr]]:
    """The expressions directly inside this one, each after the names that are bound around it."""
    match expr:
        case ("let", name, value, body):
            return [((), value), ((name,), body)]
        case ("case", subject, branches):
            return [((), subject), *((names, body) for _, _, names, body in branches)]
        case ("call", _, args) | ("new", _, _, args) | ("add" | "multiply" | "equal" | "less", *args):
            return [((), arg) for arg in args]
    return []


def showProgram(program: Program) -> str:
    """The program laid out for reading."""
    lines = []
    for name, (parameters, body) in program.items():
        lines += [f"{name}({', '.join(parameters)}) =", *_lines(body, "  ")]
    return "\n".join(lines)


def _lines(expr: Expr, indent: str) -> Iterator[str]:
    match expr:
        case ("let", name, value, body):
            yield f"{indent}let {name} = {_inline(value)}"
            yield from _lines(body, indent)
        case ("case", subject, branches):
            yield f"{indent}case {_inline(subject)}"
            for constructor, code, names, body in branches:
                yield f"{indent}  {_applied(constructor, names)} [{code}] ->"
                yield from _lines(body, indent + "    ")
        case _:
            yield indent + _inline(expr)


def _inline(expr: Expr) -> str:
    inner = [_inline(part) for _, part in parts(expr)]
    match expr:
        case ("var" | "nat", atom):
            return str(atom)
        case ("let", name, _, _):
            return f"(let {name} = {inner[0]} in {inner[1]})"
        case ("case", _, branches):
            arms = [f"{_applied(b[0], b[2])} -> {body}" for b, body in zip(branches, inner[1:], strict=True)]
            return f"(case {inner[0]} of {'; '.join(arms)})"
        case ("call" | "new", name, *_):
            return _applied(name, inner)
    return _applied(expr[0], inner)


def _applied(name: str, args: list[str]) -> str:
    return f"{name}({', '.join(args)})" if args else name
