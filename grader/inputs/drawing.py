"""Random values of a kind.

Inputs that are drawn part by part are seldom sorted, positive, square or alike, and many tasks need them
to be. So each input first draws its habits, and all its parts keep to them.
"""

import math
from random import Random
from typing import Any

from grader.inputs.kinds import (
    Atom,
    Either,
    Fixed,
    Many,
    OneOf,
    ValueKind,
    built,
    choices,
    is_recursive,
    least_depth,
)
from grader.inputs.values import Values
from grader.shapes import parts_in

LOWEST = -5
"""Many tasks are not meant for negative numbers, so there are fewer of those."""
_SMALL = 12
_ROOM_IN_A_NODE = 3
_FRACTIONS = (0.0, 0.0, 0.5, 0.5, 0.25, 0.75)


class Drawing:
    """For one input. Its `size` is the longest that a list may be, and the most nodes that a tree has."""

    def __init__(self, values: Values, size: int, random: Random) -> None:
        self.values = values
        self.size = size
        self.random = random
        self.earlier: list[Any] = []
        """Numbers and strings that the input holds already. They are likely to come again."""
        self._length = max(random.randint(1, size), random.randint(1, size)) if self.chance(0.4) else None
        self._is_sorted = self.chance(0.25)
        self._is_distinct = self.chance(0.3)
        self._has_special_numbers = self.chance(0.6)
        self._highest = self._a_bound()
        self._lowest = random.choice([max(-self._highest, LOWEST), max(-self._highest, LOWEST), 0, 1, 1])
        if self._length and self.chance(0.3):  # The numbers are places in the lists.
            self._lowest = 0
            self._highest = self._length - 1
            self._has_special_numbers = False
        self._letters = self._some(values.letters, random.choice([2, 3, 4, 6, 40]))
        self._names = [self._name() for _ in range(self._length or random.randint(2, 6))]
        self._has_names = self.chance(0.7)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def argument(self, kind: ValueKind) -> Any:
        """Raises Refused."""
        if isinstance(kind, Atom) and kind.type is str:
            return self._noted(self._name_or_earlier() if self.earlier and self.chance(0.4) else self.text())
        if isinstance(kind, Atom) and self.chance(0.6):
            return self._noted(self._target(kind))
        room = self.random.randint(0, self.size) if is_recursive(kind) else self.size
        return self.value(kind, room)

    def value(self, kind: ValueKind, room: int) -> Any:
        """Raises Refused."""
        match kind:
            case OneOf():
                return self.random.choice(kind.values)
            case Atom() if kind.type is str:
                is_name = self._has_names or self.chance(0.3)
                return self._noted(self.random.choice(self._names) if is_name else self.text())
            case Atom():
                return self._noted(self._number(kind, self._highest))
            case Either():
                return self.value(self._option(kind, room), room)
            case Many():
                return built(kind, self._items(kind, room))
            case Fixed():
                return built(kind, self._parts(kind.parts, room if kind.type is tuple else room - 1))

    def text(self) -> str:
        """Letters alone, letters among words, or words with one sign between them."""
        length = self._length or self.random.randint(0, self.size + 2)
        signs = [letter for letter in self.values.letters if not letter.isalnum()]
        if signs and self.chance(0.4):
            words = [self._name_or_earlier() for _ in range(self.random.randint(1, self.size // 2 + 1))]
            return self.random.choice(signs).join(words)
        if self.values.words and self.chance(0.3):
            pieces = [*self._letters, *self._some(self.values.words, 4)]
            return "".join(self.random.choices(pieces, k=length // 2 + 1))
        return "".join(self.random.choices(self._letters, k=length))

    def _noted(self, atom: Any) -> Any:
        self.earlier.append(atom)
        return atom

    def _some(self, items: Any, most: int) -> list[Any]:
        return self.random.sample(items, min(most, len(items)))

    def _name(self) -> str:
        if self.values.words and self.chance(0.5):
            return self.random.choice(self.values.words)
        if any(map(str.isdigit, self.values.letters)) and self.chance(0.5):
            return str(abs(self._number(Atom(int), self._a_bound())))
        plain = [letter for letter in self.values.letters if letter.isalnum()]
        letters = plain if plain and self.chance(0.8) else self._letters
        return "".join(self.random.choices(letters, k=self.random.choice([1, 1, 1, 2, 2, 3])))

    def _name_or_earlier(self) -> str:
        earlier = [each for each in self.earlier if type(each) is str]
        return self.random.choice(earlier if earlier and self.chance(0.5) else self._names)

    def _a_bound(self) -> int:
        """Each order of magnitude is about as likely as any other."""
        largest = self.values.largest
        if largest > _SMALL and self.chance(0.6):
            power = min(1.2 * self.random.random(), 1)
            return round(_SMALL * math.pow(largest / _SMALL, power))
        return min(self.random.choice([3, 6, _SMALL, _SMALL]), largest)

    def _target(self, kind: Atom) -> Any:
        """A number that stands beside a list is often a limit or a sum, and so above the items."""
        items = [each for each in self.earlier if type(each) is kind.type]
        if len(items) > 2 and self.chance(0.6):
            total = sum(self._some(items, self.random.randint(2, 4)))
            if total <= 2 * self.values.largest:
                return total
        return self._number(kind, self._a_bound())

    def _number(self, kind: Atom, highest: int) -> Any:
        earlier: list[Any] = [each for each in self.earlier if type(each) is kind.type]
        special = self.values.special_ints if kind.type is int else self.values.special_floats
        if earlier and self.chance(0.15):
            return self._of_either_sign(self.random.choice(earlier), 0.5)
        if special and self._has_special_numbers and self.chance(0.4):
            return self._of_either_sign(self.random.choice(special), 0.2)
        whole = self.random.randint(min(self._lowest, highest), highest)
        return whole if kind.type is int else whole + self.random.choice(_FRACTIONS)

    def _of_either_sign(self, number: float, share: float) -> float:
        return 0 - number if self._lowest < 0 and self.chance(share) else number  # Never -0.0.

    def _option(self, kind: Either, room: int) -> ValueKind:
        """A tree grows while it has room, and None is the rarer choice."""
        options = choices(kind)
        growing = [each for each in options if is_recursive(each)]
        ending = [each for each in options if not is_recursive(each)]
        if growing and room > 0 and self.chance(0.9):
            return self.random.choice(growing)
        if not ending:
            return min(options, key=least_depth) if room <= 0 else self.random.choice(options)
        if growing:
            return self.random.choice(ending)
        weights = [1 if isinstance(each, OneOf) and each.values == (None,) else 4 for each in options]
        return self.random.choices(options, weights)[0]

    def _parts(self, kinds: list[ValueKind], room: int) -> list[Any]:
        """The parts that are trees share the room."""
        trees = [index for index, kind in enumerate(kinds) if is_recursive(kind)]
        if not trees:
            return [self.value(kind, max(room, 2)) for kind in kinds]
        rooms = dict.fromkeys(trees, 0)
        for index in self.random.choices(trees, k=max(room, 0)):
            rooms[index] += 1
        return [self.value(kind, rooms.get(index, _ROOM_IN_A_NODE)) for index, kind in enumerate(kinds)]

    def _items(self, kind: Many, room: int) -> list[Any]:
        if is_recursive(kind):
            length = self.random.randint(1, min(room, 3)) if room > 0 else 0
            return self._parts([kind.item] * length, room - (length + 1) // 2)
        length = max(self.random.randint(0, room), self.random.randint(0, room))
        if self._length and self._length <= room + 1:
            length = self._length
        inner = max(2, room * 2 // 3)
        if self._is_distinct or kind.type not in (list, tuple):
            items = self._distinct_items(kind, length, inner)
        else:
            items = [self._item(kind.item, inner) for _ in range(length)]
        return in_order(items) if self._is_sorted else items

    def _item(self, kind: ValueKind, room: int) -> Any:
        return self.value(kind, self.random.randint(0, room) if is_recursive(kind) else room)

    def _distinct_items(self, kind: Many, length: int, room: int) -> list[Any]:
        found: dict[str, Any] = {}
        for _ in range(4 * length):
            item = self._item(kind.item, room)
            found.setdefault(repr(item[0] if kind.type is dict else item), item)
            if len(found) == length:
                break
        return list(found.values())


def in_order(items: list[Any]) -> list[Any]:
    """Sorted, if they can be compared."""
    try:
        return sorted(items, key=lambda item: parts_in(item) if hasattr(item, "__match_args__") else item)
    except TypeError:
        return items
