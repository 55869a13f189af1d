"""The names of months, weekdays and halves of the day, in every official language, from Babel."""

import re
import unicodedata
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
    kept = (str(unicodedata.decimal(c, c)) for c in letters if unicodedata.category(c)[0] != "M")
    bare = "".join(c for c in kept if unicodedata.category(c) != "Cf")
    return " ".join(unicodedata.normalize("NFC", bare).split())


def readings(text: str) -> list[Reading]:
    """The languages' readings that leave least of a folded text unexplained. They may disagree."""
    found = []
    for index, calendar in enumerate(_calendars()):
        for reading in sorted(_read(text, calendar), key=lambda each: len(each.rest)):
            # A month alone can mislead: listopad is November in Polish and October in Croatian.
            if (reading.weekday or index == 0) and not re.search(r"[^\W\d_]{3}", reading.rest):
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
    shorter = [each for day in calendar.weekdays if (each := _without(day, text)) is not None]
    for name, month in calendar.months.items():
        # A weekday may be, or hold, a month's name: mar. in French, Dydd Mawrth in Welsh.
        for each in (*shorter, text):
            if (rest := _without(name, each)) is not None:
                yield Reading(month, rest, each is not text, name in calendar.clipped)


def _without(name: str, text: str) -> str | None:
    found = re.search(rf"(?<![^\W\d_]){re.escape(name)}(?!\w)", text) if name in text else None
    return found and text[: found.start()] + text[found.end() :]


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

    spoken = (each for territory in get_global("territory_languages").values() for each in territory.items())
    official = {language for language, use in spoken if use["official_status"]}
    return [language for language in (*sorted(official), *_VARIANTS) if exists(language)]


@cache
def _calendar(language: str) -> Calendar:
    from babel import Locale
    from babel.dates import format_date

    locale = Locale.parse(language)
    forms = [(context, width) for context in ("format", "stand-alone") for width in ("wide", "abbreviated")]
    names = {folded(name).strip("."): n for c, w in forms for n, name in locale.months[c][w].items()}
    for name, n in list(names.items()):  # Hebrew and Basque join a particle to the name in a date.
        words = folded(format_date(date(2000, n, 1), "long", locale)).split()
        names |= {word: n for word in words if word.isalpha() and name in word and len(name) >= _SHORTEST}
    # People and platforms shorten a name in more ways than Babel lists: Sept, févr.
    starts = {(name[:end], n) for name, n in names.items() if name.isalpha() for end in (_SHORTEST, 4)}
    short = {start: n for start, n in starts if sum(other == start for other, _ in starts) == 1}
    days = {folded(name).strip(".") for c, w in forms for name in locale.days[c][w].values()}
    halves = {
        _squeezed(folded(word)): half
        for width in ("wide", "abbreviated")
        for half, word in locale.day_periods["format"][width].items()
        if half in ("am", "pm")
    }
    months = {name: n for name, n in (short | names).items() if not name.isdigit()}
    return Calendar(months, frozenset(short.keys() - names.keys()), frozenset(days), halves)
