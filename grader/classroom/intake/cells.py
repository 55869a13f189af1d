"""Numbers and times as people and spreadsheets write them. Each ValueError ends a sentence about the text.

Dates are not left to dateparser, which refuses some of the full dates that platforms write, and guesses
where a text has two readings, such as 15 listopada: November in Polish, October in Croatian.
"""

import re
import unicodedata
from datetime import UTC, datetime, timedelta, timezone
from fractions import Fraction

from grader.classroom.intake.calendars import folded, half_of_day, readings

_NUMERIC = (
    r"(?P<y>\d{4})(?:[-/]|\. ?)(?P<m>\d\d?)(?:[-/]|\. ?)(?P<d>\d\d?)",
    r"(?P<y>\d{4}) ?[年년] ?(?P<m>\d\d?) ?[月월] ?(?P<d>\d\d?) ?[日일]",
    r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4}|\d\d)",
    r"(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/](?P<y>\d{4}|\d\d)",
)
# A clock with dots, 17.03, is told from a date by coming after the year.
_CLOCKS = (
    r"(?P<date>.*?)(?:(?<=\d)t|(?<![\d:]))(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::(?P<second>\d\d))?",
    r"(?P<date>.*\d{4}.*?) (?P<hour>\d\d?)\.(?P<minute>\d\d)(?:\.(?P<second>\d\d))?",
)
_AFTER_CLOCK = (
    r"(?:[.,]\d+)? ?(?P<word>[^\d+-]*?) ?(?:(?P<zone>z|utc|gmt)|(?:utc|gmt)?(?P<offset>[+-]\d\d(?::?\d\d)?))?"
)
_OCLOCK = ("", "h", "hs", "hrs", "uhr", "uur")
_HALF_BEFORE = re.compile(r"(?:[上下]午|午[前後]|오[전후]|o[os])(?= ?$)")
_LONGEST_FILLER = 4
_YEARS = range(1970, 2200)
_EXAMPLE = "Write it as 2027-01-15T17:00 (with the T, Excel leaves it alone)"
_UNREADABLE = f"is not a date that can be read. {_EXAMPLE}"


def parse_number(text: str) -> Fraction:
    """
    >>> [str(parse_number(text)) for text in ("1,5", "+2", "−0.25", "1.000,50")]
    ['3/2', '2', '-1/4', '2001/2']
    """
    plain = re.sub(r"\s", "", unicodedata.normalize("NFKC", text)).lstrip("'")
    plain = re.sub("^[−–]", "-", plain)
    if re.fullmatch(r"[+-]?\d{1,3}([.,])\d{3}(?!\1)[.,]\d+", plain):
        plain = re.sub(r"[.,]", "", plain, count=1)
    if not re.fullmatch(r"[+-]?(?:\d{1,9}(?:[.,]\d{0,20})?|[.,]\d{1,20})(?:[eE][+-]?0?\d)?", plain):
        raise ValueError("is not a number such as 2, -1.5 or 0,5")
    return Fraction(plain.replace(",", "."))


def parse_time(text: str, end_of_day: bool = False) -> datetime:
    """A date alone means the start of that day, or its end. The result has a zone only if the text has.

    >>> str(parse_time("Friday, 15 January 2027, 5:03 PM")), str(parse_time("15.01.2027", end_of_day=True))
    ('2027-01-15 17:03:00', '2027-01-15 23:59:59')
    """
    return _time(text, end_of_day, among_words=False)


def find_time(sentence: str) -> datetime:
    """The one date and time in a sentence of any language. A date alone means the end of that day.

    >>> str(find_time("Verlängertes Abgabeende bis: Montag, 15. März 2027, 17:03"))
    '2027-03-15 17:03:00'
    """
    return _time(re.sub(r"^\D*[:：]", "", sentence), end_of_day=True, among_words=True)


def _time(text: str, end_of_day: bool, among_words: bool) -> datetime:
    """With `among_words`, a word that is no part of a date is passed over. Otherwise it may be refused."""
    plain = folded(text[:200])
    clock = _first_match([each + _AFTER_CLOCK for each in _CLOCKS], plain)
    if clock:
        hour, minute, second = _clock(clock, among_words)
    elif end_of_day:
        hour, minute, second = 23, 59, 59
    else:
        hour, minute, second = 0, 0, 0
    date = clock["date"] if clock else plain
    year, month, day = _numeric_date(date) or _date_in_words(date, among_words)
    if year < 100:
        year += 2000
    if year not in _YEARS:  # Such as the Thai and Persian calendars'.
        raise ValueError(_UNREADABLE)
    try:
        zone = _zone(clock["zone"] or clock["offset"]) if clock else None
        return datetime(year, month, day, hour, minute, second, tzinfo=zone)
    except ValueError:
        raise ValueError(f"is not a date that exists. {_EXAMPLE}") from None


def _first_match(patterns: list[str], text: str) -> re.Match[str] | None:
    for pattern in patterns:
        if match := re.fullmatch(pattern, text):
            return match
    return None


def _clock(clock: re.Match[str], among_words: bool) -> tuple[int, int, int]:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    before = _HALF_BEFORE.search(clock["date"])
    words = before[0] if before else clock["word"].strip(" .,")
    if words in _OCLOCK:
        return hour, minute, second
    half = half_of_day(words)
    if half is None and among_words:
        half = half_of_day(words.split()[0])
    if half is None and not among_words:  # It may be a zone, such as EST.
        raise ValueError(_UNREADABLE)
    if half and hour <= 12:
        hour %= 12
        if half == "pm":
            hour += 12
    return hour, minute, second


def _numeric_date(text: str) -> tuple[int, int, int] | None:
    match = _first_match([rf"\D*{pattern}\D*" for pattern in _NUMERIC], text)
    if not match:
        return None
    found = {part: int(digits) for part, digits in match.groupdict().items()}
    if "m" in found:
        return found["y"], found["m"], found["d"]
    month, day = sorted((found["a"], found["b"]))
    if day != month and day <= 12:
        raise ValueError(f"could have the day or the month first. {_EXAMPLE}")
    return found["y"], month, day


def _date_in_words(text: str, among_words: bool) -> tuple[int, int, int]:
    if len(re.findall(r"\d+", text)) < 2:  # A day and a year.
        raise ValueError(_UNREADABLE)
    dates = set()
    for reading in readings(text):
        numbers = sorted(re.findall(r"\d+", reading.rest), key=lambda digits: len(digits) == 4)
        if len(numbers) != 2:
            continue
        day, year = numbers
        # What comes before the first number may be a weekday in a form that Babel lacks.
        unknown = re.search(rf"\d.*[^\W\d_]{{{_LONGEST_FILLER + 1}}}", reading.rest)
        if len(year) in (2, 4) and (reading.weekday or among_words or not unknown):
            dates.add((int(year), reading.month, int(day[:3])))
    if len(dates) > 1:
        raise ValueError(f"has a month whose name means another in another language. {_EXAMPLE}")
    if not dates:
        raise ValueError(_UNREADABLE)
    return dates.pop()


def _zone(text: str | None) -> timezone | None:
    if not text:
        return None
    if text.isalpha():
        return UTC
    offset = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return timezone(-offset if text[0] == "-" else offset)
