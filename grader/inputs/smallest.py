"""Every value of a kind, by size. Each item, letter or dataclass adds one, and so does each third number."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import Any

from grader.inputs.kinds import Atom, Either, Fixed, Many, OneOf, Refused, ValueKind, built, choices
from grader.inputs.values import Values

_PER_SIZE = 3
_LARGEST_SIZE = 30


def smallest(kind: ValueKind, values: Values, most: int) -> list[Any]:
    """All the values up to the largest size at which there are at most `most`, or else the first `most`."""
    sizes = _BySize(values, most + 1)
    found: dict[str, Any] = {}
    for size in range(_LARGEST_SIZE):
        more = {repr(value): value for value in sizes.of(kind, size)}
        if len(found | more) > most and len(found) >= most // 10:
            break
        found |= more
    return list(found.values())[:most]


class _BySize:
    def __init__(self, values: Values, most: int) -> None:
        self._values = values
        self._most = most
        self._known: dict[tuple[object, int], list[Any]] = {}
        self._letter = OneOf(tuple(values.letters))

    def of(self, kind: ValueKind, size: int) -> list[Any]:
        if (kind, size) not in self._known:
            self._known[kind, size] = list(islice(self._all(kind, size), self._most))
        return self._known[kind, size]

    def _all(self, kind: ValueKind, size: int) -> Iterator[Any]:
        match kind:
            case OneOf():
                yield from _of_size(kind.values, size)
            case Atom() if kind.type is str:
                yield from _of_size(self._values.words, size - 1)
                yield from map("".join, self._sequences(self._letter, size))
            case Atom():
                yield from _of_size(self._values.ints if kind.type is int else self._values.floats, size)
            case Either():
                for option in choices(kind):
                    yield from self.of(option, size)
            case Many():
                yield from _all_built(kind, self._sequences(kind.item, size))
            case Fixed():
                left = size if kind.type is tuple else size - 1
                yield from _all_built(kind, self._rows(tuple(kind.parts), left))

    def _sequences(self, item: ValueKind, size: int) -> Iterator[list[Any]]:
        for length in range(size + 1):
            yield from self._rows((item,) * length, size - length)

    def _rows(self, kinds: tuple[ValueKind, ...], size: int) -> list[list[Any]]:
        """A value of each kind, such that their sizes add up to `size`."""
        if not kinds or size < 0:
            return [[]] if size == 0 else []
        if (kinds, size) not in self._known:
            rows = []
            for first in range(size + 1):
                pairs = product(self.of(kinds[0], first), self._rows(kinds[1:], size - first))
                rows += [[head, *rest] for head, rest in islice(pairs, self._most)]
            self._known[kinds, size] = rows[: self._most]
        return self._known[kinds, size]


def _of_size(plainest_first: Sequence[Any], size: int) -> Sequence[Any]:
    return plainest_first[size * _PER_SIZE : (size + 1) * _PER_SIZE] if size >= 0 else ()


def _all_built(kind: Many | Fixed, rows: Iterable[list[Any]]) -> Iterator[Any]:
    for row in rows:
        with suppress(Refused):
            yield built(kind, row)
