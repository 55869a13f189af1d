"""An input with one small change. Much of its form survives, so it is likely to be valid if the first was."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from grader.inputs.drawing import LOWEST, Drawing, in_order
from grader.inputs.kinds import Atom, Either, Fixed, Many, OneOf, ValueKind, built, choices
from grader.shapes import parts_in

_ROOM = 2


class Varying:
    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.random = drawing.random

    def arguments(self, kinds: list[ValueKind], args: tuple[Any, ...]) -> tuple[Any, ...]:
        """Raises Refused."""
        self.drawing.earlier = list(_atoms(args))
        changed = list(args)
        index = self.random.randrange(len(args))
        alike = [arg for at, arg in enumerate(args) if kinds[at] is kinds[index] and at != index]
        if alike and self.drawing.chance(0.15):  # For anagrams, prefixes and equal trees.
            changed[index] = self.random.choice(alike)
            if self.drawing.chance(0.3):
                return tuple(changed)
        if self.drawing.chance(0.1):
            changed[index] = self.drawing.argument(kinds[index])
        else:
            changed[index] = self._value(kinds[index], changed[index])
        return tuple(changed)

    def _value(self, kind: ValueKind, value: Any) -> Any:
        if self.drawing.chance(0.15):
            return self.drawing.value(kind, _ROOM)
        match kind:
            case Atom() if kind.type is str:
                return self._text(value)
            case Atom():
                return self._number(kind, value)
            case Either() if option := _option_for(kind, value):
                return self._value(option, value)
            case Many():
                return built(kind, self._items(kind, parts_in(value)))
            case Fixed() if kind.parts:
                return built(kind, self._parts(kind, parts_in(value)))
        return self.drawing.value(kind, _ROOM)

    def _number(self, kind: Atom, number: float) -> Any:
        steps = (1, -1, 1, -1, 2, -2) if kind.type is int else (1, -1, 0.5, -0.5, 0.25, -0.25)
        changed = number + self.random.choice(steps)
        if self.drawing.chance(0.2):
            changed = self.random.choice([0 - number, 2 * number, number // 2])
        is_in_range = min(LOWEST, number) <= changed <= max(self.drawing.values.largest, number)
        if not is_in_range or self.drawing.chance(0.4):
            return self.drawing.value(kind, _ROOM)
        return kind.type(changed)

    def _text(self, text: str) -> str:
        """It is taken letter by letter, or word by word."""
        values = self.drawing.values
        pieces = list(text)
        spare = [*values.letters, *pieces]
        if self.drawing.chance(0.35):
            pieces = re.findall(r"\d+|[^\W\d]+|.", text, re.DOTALL)
            spare += [*values.words, *values.words, *pieces]
        if pieces and self.drawing.chance(0.3):
            index = self.random.randrange(len(pieces))
            is_number = pieces[index].isdecimal()
            pieces[index] = self._digits(pieces[index]) if is_number else self.random.choice(spare)
            return "".join(pieces)
        return "".join(self._rearranged(pieces, lambda: self.random.choice(spare), self.drawing.size + 2))

    def _digits(self, digits: str) -> str:
        special = self.drawing.values.special_ints
        is_special = special and self.drawing.chance(0.4)
        number = self.random.choice(special) if is_special else self._number(Atom(int), int(digits[:9]))
        return str(abs(number)).zfill(len(digits) if self.drawing.chance(0.5) else 0)

    def _items(self, kind: Many, items: list[Any]) -> list[Any]:
        if items and self.drawing.chance(0.55):
            index = self.random.randrange(len(items))
            items[index] = self._value(kind.item, items[index])
            return items

        def new_item() -> Any:
            if items and self.drawing.chance(0.5):
                return self._value(kind.item, self.random.choice(items))
            return self.drawing.value(kind.item, _ROOM)

        return self._rearranged(items, new_item, self.drawing.size)

    def _parts(self, kind: Fixed, parts: list[Any]) -> list[Any]:
        index = self.random.randrange(len(parts))
        other = self.random.randrange(len(parts))
        if other == index or kind.parts[other] is not kind.parts[index] or self.drawing.chance(0.7):
            parts[index] = self._value(kind.parts[index], parts[index])
        elif self.drawing.chance(0.5):
            parts[index] = parts[other]
        else:
            parts[index], parts[other] = parts[other], parts[index]
        return parts

    def _rearranged(self, items: list[Any], new_item: Callable[[], Any], longest: int) -> list[Any]:
        start = self.random.randint(0, len(items))
        end = self.random.randint(start, len(items))
        half = items[: (len(items) + 1) // 2]
        with_one_more = [*items[:start], new_item(), *items[start:]]
        ways = [
            with_one_more,
            with_one_more,
            with_one_more,
            [*items, new_item()],
            [new_item(), *items, new_item()],
            items[:start] + items[start + 1 :],
            items[:start] + items[end:],
            items[start:end],
            items[:end] + items[start:],
            items[:start] + items + items[start + 1 :],
            items[:start] + items[start:end][::-1] + items[end:],
            items[start:] + items[:start],
            half + half[::-1],
            half + half[-2::-1],
            in_order(items),
            self.random.sample(items, len(items)),
        ]
        return self.random.choice([way for way in ways if len(way) <= max(longest, len(items))])


def _option_for(kind: Either, value: Any) -> ValueKind | None:
    """None if the value does not tell which option it is of."""
    fitting = [each for each in choices(kind) if not isinstance(each, OneOf) and each.type is type(value)]
    return fitting[0] if len(fitting) == 1 else None


def _atoms(value: Any) -> Iterator[Any]:
    if type(value) in (int, float, str):
        yield value
    for part in parts_in(value):
        yield from _atoms(part)
