"""Loops on words: a call of task 7, whose answer is replayed before it is believed."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from labkit import LabError

from applications.terms import Word, WordRule


def findWordLoop(rules: Sequence[WordRule], compiler: Any, width: int, steps: int) -> list[Word] | None:
    """`findLoop` takes letters of one character, so a stand-in replaces each longer symbol."""
    symbols = sorted({symbol for left, right in rules for symbol in left + right})
    spare = (
        letter for letter in map(chr, range(ord("A"), 0xD800)) if letter.isalpha() and letter not in symbols
    )
    letters = {symbol: symbol if len(symbol) == 1 else next(spare) for symbol in symbols}
    spelt = [("".join(map(letters.__getitem__, a)), "".join(map(letters.__getitem__, b))) for a, b in rules]
    words = compiler.findLoop(list(spelt), width, steps)
    if words is None:
        return None
    _replay(spelt, words)
    if len(words) - 1 > steps or max(map(len, words)) > width:
        raise LabError(f"findLoop returned {words!r:.200}, which is past the bounds.")
    meanings = {letter: symbol for symbol, letter in letters.items()}
    return [tuple(meanings.get(letter, letter) for letter in word) for word in words]


def _replay(rules: list[tuple[str, str]], words: Any) -> None:
    if not isinstance(words, list | tuple) or len(words) < 2 or not all(isinstance(w, str) for w in words):
        raise LabError(f"findLoop returned {words!r:.200}, which is not a list of two or more words.")
    for word, following in pairwise(words):
        if not _ways([(tuple(a), tuple(b)) for a, b in rules], tuple(word), tuple(following)):
            raise LabError(f"findLoop is wrong: no rule turns {word!r:.80} into {following!r:.80}.")
    if words[0] not in words[-1]:
        raise LabError(f"findLoop is wrong: {words[0]!r:.80} is not inside {words[-1]!r:.80}.")


def _places(part: Word, word: Word) -> list[int]:
    return [i for i in range(len(word) + 1) if word[i : i + len(part)] == part]


def _ways(rules: Sequence[WordRule], word: Word, following: Word) -> list[tuple[int, WordRule]]:
    return [
        (i, (left, right))
        for left, right in rules
        for i in _places(left, word)
        if word[:i] + right + word[i + len(left) :] == following
    ]


def gap(rules: Sequence[WordRule]) -> str:
    """What to write between symbols: nothing, if each is one letter."""
    return " " if any(len(symbol) > 1 for left, right in rules for symbol in left + right) else ""


def showWordLoop(rules: Sequence[WordRule], words: list[Word]) -> list[str]:
    """The derivation, with brackets around what is rewritten next."""
    join = gap(rules).join

    def marked(word: Word, i: int, part: Word, brackets: str) -> str:
        return join([*word[:i], brackets[0] + join(part) + brackets[1], *word[i + len(part) :]])

    lines = []
    for word, following in pairwise(words):
        i, (left, right) = _ways(rules, word, following)[0]
        lines.append(f"{marked(word, i, left, '[]')}   by {join(left)} -> {join(right)}")
    last = marked(words[-1], _places(words[0], words[-1])[0], words[0], "()")
    return [*lines, f"{last}   holds the first word"]
