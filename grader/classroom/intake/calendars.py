"""The names of months, weekdays and halves of the day, in every official language, from Babel."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import NamedTuple

# Where a region or a script has names of its own, such as Austria's Jänner.
_VARIANTS = ("de_AT", "es_PE", "ar_SY", "ar_DZ", "ar_MA", "sr_Latn", "zh_Hant")
_SHORTEST = 3


class Calendar(NamedTuple):
    months: dict[str, int]
    clipped: frozenset[str]
    """Those of `months` that are only how a name begins."""
    weekdays: frozenset[str]
    halves: dict[str, str]
    """`am` or `pm`, by the language's word without its dots and spaces."""


class Reading(NamedTuple):
    """What one language makes of a text."""

    month: int
    rest: str
    """The text without the month and the weekday."""
    weekday: bool
    clipped: bool


def folded(text: str) -> str:
    """Without case, accents, direction marks or repeated spaces, and with ASCII digits."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = ""
    for letter in letters:
        category = unicodedata.category(letter)
        if not category.startswith("M") and category != "Cf":
            bare += str(unicodedata.decimal(letter, letter))
    return " ".join(unicodedata.normalize("NFC", bare).split())


def readings(text: str) -> list[Reading]:
    """The languages' readings that leave least of a folded text unexplained. They may disagree."""
    found = []
    for index, calendar in enumerate(_calendars()):
        is_english = index == 0
        for reading in sorted(_read(text, calendar), key=lambda each: len(each.rest)):
            # A month alone can mislead: listopad is November in Polish and October in Croatian.
            if (reading.weekday or is_english) and not re.search(r"[^\W\d_]{3}", reading.rest):
                return [reading]
            found.append(reading)
    least = min(((len(reading.rest), reading.clipped) for reading in found), default=None)
    return [reading for reading in found if (len(reading.rest), reading.clipped) == least]


def half_of_day(word: str) -> str | None:
    """`am` or `pm`, if the word is one of them in some language, and the other in none."""
    word = _squeezed(word)
    if word in ("am", "pm"):
        return word
    found = {calendar.halves[word] for calendar in _calendars() if word in calendar.halves}
    return found.pop() if len(found) == 1 else None


def _read(text: str, calendar: Calendar) -> Iterator[Reading]:
    without_weekday = []
    for day in calendar.weekdays:
        rest = _without(day, text)
        if rest is not None:
            without_weekday.append(rest)
    for name, month in calendar.months.items():
        # A weekday may be, or hold, a month's name: mar. in French, Dydd Mawrth in Welsh.
        for each in (*without_weekday, text):
            rest = _without(name, each)
            if rest is not None:
                yield Reading(month, rest, weekday=each is not text, clipped=name in calendar.clipped)


def _without(name: str, text: str) -> str | None:
    if name not in text:
        return None
    found = re.search(rf"(?<![^\W\d_]){re.escape(name)}(?!\w)", text)
    if not found:
        return None
    return text[: found.start()] + text[found.end() :]


def _squeezed(word: str) -> str:
    return re.sub(r"[.,\s]", "", word)


def _calendars() -> Iterator[Calendar]:
    """English first. The others take a second to load, and only as they are needed."""
    yield _calendar("en")
    yield from map(_calendar, _languages())


@cache
def _languages() -> list[str]:
    from babel.core import get_global
    from babel.localedata import exists

    official: set[str] = set()
    for spoken in get_global("territory_languages").values():
        official |= {language for language, use in spoken.items() if use["official_status"]}
    return [language for language in (*sorted(official), *_VARIANTS) if exists(language)]


@cache
def _calendar(language: str) -> Calendar:
    from babel import Locale
    from babel.dates import format_date

    locale = Locale.parse(language)
    names: dict[str, int] = {}
    days: set[str] = set()
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            names |= {folded(name).strip("."): n for n, name in locale.months[context][width].items()}
            days |= {folded(name).strip(".") for name in locale.days[context][width].values()}
    for name, n in list(names.items()):  # Hebrew and Basque join a particle to the name in a date.
        words = folded(format_date(date(2000, n, 1), "long", locale)).split()
        names |= {word: n for word in words if word.isalpha() and name in word and len(name) >= _SHORTEST}
    # People and platforms shorten a name in more ways than Babel lists: Sept, févr.
    starts: set[tuple[str, int]] = set()
    for name, n in names.items():
        if name.isalpha():
            starts.add((name[:_SHORTEST], n))
            starts.add((name[:4], n))
    uses = Counter(start for start, _ in starts)
    short = {start: n for start, n in starts if uses[start] == 1}
    halves: dict[str, str] = {}
    for width in ("wide", "abbreviated"):
        for half, word in locale.day_periods["format"][width].items():
            if half in ("am", "pm"):
                halves[_squeezed(folded(word))] = half
    months = {name: n for name, n in (short | names).items() if not name.isdigit()}
    return Calendar(months, frozenset(short.keys() - names.keys()), frozenset(days), halves)
