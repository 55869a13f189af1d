"""Python's built-in functions, written in the subset. Each use gets a copy, with types of its own.

What a loop runs over is a linked list. To reach a `raise Unsupported` is refused, with its words.
"""

from collections.abc import Callable
from typing import Any

from treeforms import Unsupported
from treelists import Cons, Nil

# Functions that a constraint can also pass on as values


def _min(a: int, b: int) -> int:
    return b if b < a else a


def _max(a: int, b: int) -> int:
    return b if a < b else a


def _int(a: int) -> int:
    return a * 1  # Python can multiply a string, so `int("3")` is refused and not just undefined.


def _bool(a: object) -> bool:
    return not not a  # noqa: SIM208


def _abs(a: int) -> int:
    return -a if +a < 0 else +a


def _len(whole: Any) -> int:
    return len(whole)


def _sum(whole: Any) -> Any:
    return sum(whole)


BUILT_IN = {
    id(min): _min,
    id(max): _max,
    id(int): _int,
    id(bool): _bool,
    id(abs): _abs,
    id(len): _len,
    id(sum): _sum,
}


# Operators. Each recursion stops by a counter that is known, even where the operands are not.


def floorDivided(a: int, b: int) -> int:
    assert b != 0
    if (a < 0) == (b < 0):
        return _quotient(abs(a), abs(b), 1)
    return -_quotient(abs(a) + abs(b) - 1, abs(b), 1)


def _quotient(a: int, b: int, bit: int) -> int:
    """The bits of a // b from this one up."""
    if a < bit:
        return 0
    high = _quotient(a, b, bit + bit)
    return high if a < (high + bit) * b else high + bit


def remainder(a: int, b: int) -> int:
    return a - floorDivided(a, b) * b


def raised(base: int, exponent: int) -> int:
    if exponent < 0:
        raise Unsupported("a negative power is a float, which is outside the subset")
    return _power(+base, exponent, 0)


def _power(base: int, exponent: int, done: int) -> int:
    return base * _power(base, exponent, done + 1) if done < exponent else 1


def repeated(items: Any, times: int) -> Any:
    return _copies(items, int(+times), 0)


def _copies(items: Any, times: int, done: int) -> Any:
    return _chained(items, _copies(items, times, done + 1)) if done < times else Nil()


def _chained(items: Any, more: Any) -> Any:
    match items:
        case Cons(item, rest):
            return Cons(item, _chained(rest, more))
    return more


# What makes items


def ranged(start: int, stop: int, step: int) -> Any:
    assert step != 0
    distance = stop - start if step > 0 else start - stop
    return _counting(start, step, distance, 0)


def _counting(start: int, step: int, distance: int, done: int) -> Any:
    if done < distance and done * abs(step) < distance:
        return Cons(start + done * step, _counting(start, step, distance, done + 1))
    return Nil()


def sliced(whole: Any, start: int | None, stop: int | None, step: int | None) -> Any:
    length = len(whole)
    step = 1 if step is None else +step
    assert step != 0
    if step > 0:
        first = 0 if start is None else _place(start, length, 0)
        end = length if stop is None else _place(stop, length, 0)
    else:
        first = length - 1 if start is None else _place(start, length, -1)
        end = -1 if stop is None else _place(stop, length, -1)
    return _taking(whole, first, end, step, 0)


def _place(bound: int, length: int, lowest: int) -> int:
    """Where a slice's bound lies, counted from the front."""
    place = bound + length if +bound < 0 else +bound
    return max(lowest, min(place, lowest + length))


def _taking(whole: Any, first: int, end: int, step: int, done: int) -> Any:
    place = first + done * step
    if done < len(whole) and (place < end if step > 0 else place > end):
        return Cons(whole[place], _taking(whole, first, end, step, done + 1))
    return Nil()


def numbered(items: Any, start: int) -> Any:
    match items:
        case Cons(item, rest):
            return Cons((start + 0, item), numbered(rest, start + 1))
    return Nil()


def paired(left: Any, right: Any, strict: bool) -> Any:
    match left, right:
        case Cons(a, rest), Cons(b, more):
            return Cons((a, b), paired(rest, more, strict))
        case (Cons(), _) | (_, Cons()) if strict:  # Python objects only if the loop gets that far.
            raise Unsupported("a strict zip is supported for equal lengths only")
    return Nil()


def flattened(pairs: Any) -> Any:
    """From pairs such as ((a, b), c), the tuples (a, b, c)."""
    match pairs:
        case Cons((row, item), rest):
            return Cons(row + (item,), flattened(rest))  # noqa: RUF005
    return Nil()


def backwards(items: Any, done: Any) -> Any:
    match items:
        case Cons(item, rest):
            return backwards(rest, Cons(item, done))
    return done


# Searching


def counted(items: Any) -> int:
    return counted(items.tail) + 1 if isinstance(items, Cons) else 0


def contains(wanted: Any, items: Any) -> bool:
    return isinstance(items, Cons) and (items.head == wanted or contains(wanted, items.tail))


def occurrences(items: Any, wanted: Any) -> int:
    return occurrences(items.tail, wanted) + (items.head == wanted) if isinstance(items, Cons) else 0


def position(items: Any, wanted: Any) -> int:
    assert isinstance(items, Cons)
    return 0 if items.head == wanted else position(items.tail, wanted) + 1


def distinct(items: Any) -> int:
    """How many different items there are."""
    return distinct(items.tail) + (not contains(items.head, items.tail)) if isinstance(items, Cons) else 0


# Ordering, of pairs of a key and an item. Of two with equal keys, the earlier comes first.


def itself(item: Any) -> Any:
    return item


def keyed(items: Any, key: Callable[[Any], Any]) -> Any:
    match items:
        case Cons(item, rest):
            return Cons((key(item), item), keyed(rest, key))
    return Nil()


def orDefault(pairs: Any, default: Any) -> Any:
    return pairs if isinstance(pairs, Cons) else Cons((0, default), pairs)


def least(pairs: Any) -> Any:
    match pairs:
        case Cons(a, Cons(b, rest)):
            return least(Cons(b if b[0] < a[0] else a, rest))
    return pairs.head[1]


def greatest(pairs: Any) -> Any:
    match pairs:
        case Cons(a, Cons(b, rest)):
            return greatest(Cons(b if a[0] < b[0] else a, rest))
    return pairs.head[1]


def inOrder(pairs: Any, reverse: bool) -> Any:
    return _unkeyed(_sorted(pairs, reverse))


def _sorted(pairs: Any, reverse: bool) -> Any:
    return _inserted(pairs.head, _sorted(pairs.tail, reverse), reverse) if isinstance(pairs, Cons) else pairs


def _inserted(pair: Any, pairs: Any, reverse: bool) -> Any:
    match pairs:
        case Cons(first, rest) if pair[0] < first[0] if reverse else first[0] < pair[0]:
            return Cons(first, _inserted(pair, rest, reverse))
    return Cons(pair, pairs)


def _unkeyed(pairs: Any) -> Any:
    return Cons(pairs.head[1], _unkeyed(pairs.tail)) if isinstance(pairs, Cons) else Nil()
