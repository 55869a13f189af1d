"""Python's built-in functions, written in the subset. Each use gets a copy, with types of its own.

What a loop runs over is a linked list.
"""

from typing import Any

from treelists import Cons, Nil


def _min(a: int, b: int) -> int:
    return b if b < a else a


def _max(a: int, b: int) -> int:
    return b if a < b else a


def _int(a: int) -> int:
    return a * 1  # Python can multiply a string, so `int("3")` is refused and not just undefined.


def _bool(a: object) -> bool:
    return not not a  # noqa: SIM208


BUILT_IN = {id(min): _min, id(max): _max, id(int): _int, id(bool): _bool}


def ranged(start: int, stop: int, step: int) -> Any:
    if step < 1:
        raise ValueError
    return Cons(start + 0, ranged(start + step, stop, step)) if start < stop else Nil()


def numbered(items: Any, start: int) -> Any:
    match items:
        case Cons(item, rest):
            return Cons((start + 0, item), numbered(rest, start + 1))
    return Nil()


def paired(left: Any, right: Any) -> Any:
    match left, right:
        case Cons(a, rest), Cons(b, more):
            return Cons((a, b), paired(rest, more))
    return Nil()


def backwards(items: Any, done: Any) -> Any:
    match items:
        case Cons(item, rest):
            return backwards(rest, Cons(item, done))
    return done
