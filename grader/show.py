"""Values written as Python, so that a student can paste them."""

from collections.abc import Iterable, Iterator
from dataclasses import is_dataclass
from typing import Any


def show(value: object, limit: int = 400) -> str:
    """The value as an expression, cut short with `...` past `limit` characters."""
    text = ""
    for piece in _pieces(value):
        text += piece
        if len(text) > limit:
            return text[: limit - 3] + "..."
    return text


def show_call(function: str, args: Iterable[object], limit: int = 4000) -> str:
    return f"{function}({', '.join(show(arg, limit) for arg in args)})"


def show_script(script: list[tuple[Any, ...]], limit: int = 4000) -> str:
    """
    >>> show_script([("Stack", 9), ("push", "a"), ("pop",)])
    "s = Stack(9); s.push('a'); s.pop()"
    """
    (cls, *args), *steps = script
    name = "it" if len(cls) == 1 else cls.strip("_")[:1].lower()
    text = f"{name} = {show_call(cls, args, limit)}"
    for method, *args in steps:
        if len(text) > limit:
            return f"{text}; ..."
        text += f"; {name}.{show_call(method, args, limit)}"
    return text


def _pieces(value: Any) -> Iterator[str]:
    if is_dataclass(value):
        fields = getattr(value, "__match_args__", ())
        yield from _enclosed(f"{type(value).__name__}(", (getattr(value, name) for name in fields), ")")
    elif isinstance(value, list):
        yield from _enclosed("[", value, "]")
    elif isinstance(value, tuple):
        yield from _enclosed("(", value, ",)" if len(value) == 1 else ")")
    elif isinstance(value, set | frozenset):
        if value:
            yield from _enclosed("{", sorted(value, key=repr), "}")
        else:
            yield "set()"
    elif isinstance(value, dict):
        yield "{"
        for index, (key, item) in enumerate(value.items()):
            if index:
                yield ", "
            yield from _pieces(key)
            yield ": "
            yield from _pieces(item)
        yield "}"
    else:
        yield repr(value)


def _enclosed(opening: str, items: Iterable[Any], closing: str) -> Iterator[str]:
    yield opening
    for index, item in enumerate(items):
        if index:
            yield ", "
        yield from _pieces(item)
    yield closing
