"""What the tasks may take for granted about their arguments."""

from collections.abc import Iterable
from typing import Any

from treeforms import Program, Types, parts

MAX_VARIABLES = 2000
_SHAPES: dict[str, tuple[type, ...]] = {
    "var": (str,),
    "nat": (int,),
    "fail": (),
    "let": (str, tuple, tuple),
    "call": (str, tuple),
    "new": (str, str, tuple),
    "case": (tuple, tuple),
    **dict.fromkeys(("add", "multiply", "equal", "less"), (tuple, tuple)),
}


def is_bits(text: str) -> bool:
    return not text.strip("01")


def clash(codes: Iterable[str]) -> tuple[str, str] | None:
    """Two of the codes of which the first starts the second."""
    ordered = sorted(codes)
    return next(((a, b) for a, b in zip(ordered, ordered[1:], strict=False) if b.startswith(a)), None)


def is_code(codes: list[str]) -> bool:
    return all(map(is_bits, codes)) and not clash(codes)


def are_literals(literals: Iterable[int], first: int) -> bool:
    return 2 <= first <= MAX_VARIABLES and all(0 < abs(x) < first for x in literals)


def is_table(types: Types, name: str) -> bool:
    return (
        name in types
        and "" not in types
        and all(
            0 <= entry <= 200
            if isinstance(entry, int)
            else is_code([c.code for c in entry])
            and len({c.name for c in entry if c.name}) == len(entry)
            and all(field in types for c in entry for field in c.fields)
            for entry in types.values()
        )
    )


def is_value(types: Types, name: str, value: Any) -> bool:
    entry = types[name]
    if isinstance(entry, int):
        return type(value) is int and 0 <= value < 2**entry
    return type(value) is tuple and any(
        value[:1] == (c.name,)
        and len(value) == 1 + len(c.fields)
        and all(is_value(types, field, part) for field, part in zip(c.fields, value[1:], strict=True))
        for c in entry
    )


def is_program(program: Program) -> bool:
    """Whether it is well formed. That it is well typed and ends is for the oracle to find."""

    def are_names(names: Any) -> bool:
        return (
            type(names) is tuple
            and all(type(n) is str and n for n in names)
            and len(set(names)) == len(names)
        )

    def is_branch(branch: Any) -> bool:
        shaped = type(branch) is tuple and tuple(map(type, branch)) == (str, str, tuple, tuple)
        return shaped and bool(branch[0]) and are_names(branch[2])

    def fits(expr: Any, scope: set[str]) -> bool:
        if type(expr) is not tuple or not expr or _SHAPES.get(str(expr[0])) != tuple(map(type, expr[1:])):
            return False
        match expr:
            case ("var", name) if name not in scope:
                return False
            case ("nat", n) if n < 0:
                return False
            case ("new", name, code, _) if not name or not is_bits(code):
                return False
            case ("call", name, args) if name not in program or len(program[name][0]) != len(args):
                return False
            case ("case", _, arms) if not (all(map(is_branch, arms)) and is_code([arm[1] for arm in arms])):
                return False
        return all(fits(part, scope | set(names)) for names, part in parts(expr))

    return all(are_names(names) and fits(body, set(names)) for names, body in program.values())
