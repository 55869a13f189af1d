"""Simpler versions of a piece of data, boldest first."""

from collections.abc import Iterator, Mapping
from dataclasses import is_dataclass
from string import ascii_lowercase
from typing import Any

from grader.judging.plainness import MOST_ATOMS, repeats_in
from grader.shapes import parts_in

_SHORT_TEXT = 12


def simpler(args: tuple[Any, ...]) -> Iterator[tuple[Any, ...]]:
    """Candidates for a call's arguments. Many will break its precondition; the caller sifts them."""
    for index, arg in enumerate(args):
        for cut in _cuts(arg):
            yield (*args[:index], cut, *args[index + 1 :])
    atoms = list(_atoms(args))
    for renaming in _renamings(atoms):
        yield _renamed(args, renaming)
    for index, arg in enumerate(args):
        for varied in _without_a_repeat(arg, atoms):
            yield (*args[:index], varied, *args[index + 1 :])


def _without_a_repeat(value: Any, atoms: list[int | str]) -> Iterator[Any]:
    """The value with a new number or name in one of its oddities."""
    parts = parts_in(value)
    repeats = repeats_in(parts)
    for index, part in enumerate(parts):
        changes = list(_without_a_repeat(part, atoms))
        if index in repeats:
            changes += _with_a_new_atom(part, atoms)
        for change in changes:
            yield _rebuilt(value, [*parts[:index], change, *parts[index + 1 :]])


def _with_a_new_atom(part: Any, atoms: list[int | str]) -> list[Any]:
    """The part with its first number or name changed to one that is not in use, if there is one."""
    atom = next(_atoms(part), None)
    if atom is None:
        return []
    unused: list[int | str]
    if isinstance(atom, str):
        unused = [name for name in ascii_lowercase if name not in atoms]
    else:
        unused = [number for number in range(1, MOST_ATOMS) if number not in atoms and -number not in atoms]
    return [_renamed(part, {atom: new}) for new in unused[:1]]


def _rebuilt(like: Any, parts: list[Any]) -> Any:
    """None if the parts do not make a value of that kind."""
    kind = type(like)
    try:
        return kind(*parts) if is_dataclass(like) else kind(parts)
    except Exception:  # A given dataclass may refuse them in any way that it likes.
        return None


def _without_runs(items: Any) -> Iterator[Any]:
    """The list or string less a run of it: all, then halves, down to single items."""
    length = len(items)
    while length:
        for start in range(0, len(items), length):
            yield items[:start] + items[start + length :]
        length //= 2


def _cuts(value: Any) -> Iterator[Any]:
    if isinstance(value, str):
        if "\n" in value:
            yield from ("".join(lines) for lines in _without_runs(value.splitlines(keepends=True)))
        if len(value) > _SHORT_TEXT or not value.isidentifier():
            yield from (" ".join(words) for words in _without_runs(value.split(" ")))
        if len(value) > 1:
            yield from filter(None, _without_runs(value))
        return
    parts = parts_in(value)
    if is_dataclass(value):
        children = list(filter(is_dataclass, parts))
        yield from children
        yield from (part for child in children for part in parts_in(child) if is_dataclass(part))
    else:
        if isinstance(value, tuple):
            yield from (part for part in parts if isinstance(part, tuple))
        yield from (_rebuilt(value, rest) for rest in _without_runs(parts))
        if isinstance(value, list) and 1 < len(parts) <= MOST_ATOMS:
            yield sorted(parts, key=lambda part: (len(repr(part)), repr(part)))
    for index, part in enumerate(parts):
        if not (isinstance(part, str) and is_dataclass(value)):  # Names are renamed everywhere at once.
            for cut in _cuts(part):
                yield _rebuilt(value, [*parts[:index], cut, *parts[index + 1 :]])


def _atoms(value: Any) -> Iterator[int | str]:
    if type(value) in (int, str):
        yield value
    for part in parts_in(value):
        yield from _atoms(part)


def _renamings(atoms: list[int | str]) -> Iterator[dict[Any, Any]]:
    """Numbers keep their relation to their negatives, and a value changes wherever it stands."""
    sizes = sorted({abs(atom) for atom in atoms if isinstance(atom, int)} - {0})
    names = sorted({atom for atom in atoms if isinstance(atom, str) and len(atom) <= _SHORT_TEXT})
    yield _signed(dict(zip(sizes, range(1, len(sizes) + 1), strict=True)))
    yield dict(zip(names, ascii_lowercase, strict=False))
    for size in reversed(sizes[-MOST_ATOMS:]):
        for target in dict.fromkeys([1, -1, 2, -2, 3, -3, 0, size // 2, size - 1, -size]):
            if abs(target) <= size != target:
                yield _signed({size: target})
    for name in reversed(names[-MOST_ATOMS:]):
        for other in dict.fromkeys([*"abc", name[:1], name[:2], *names[:3]]):
            if other not in names or len(other) < len(name):  # Merging names alone only confuses.
                yield {name: other}


def _signed(renaming: Mapping[int, int]) -> dict[Any, Any]:
    return {sign * old: sign * new for old, new in renaming.items() for sign in (1, -1)}


def _renamed(value: Any, renaming: Mapping[Any, Any]) -> Any:
    if type(value) in (int, str):
        return renaming.get(value, value)
    parts = parts_in(value)
    return _rebuilt(value, [_renamed(part, renaming) for part in parts]) if parts else value
