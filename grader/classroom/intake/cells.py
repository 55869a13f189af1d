"""Numbers and times as people and spreadsheets write them. Each ValueError ends a sentence about the text."""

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
_EXAMPLE = "Write it as 2027-01-15 17:00"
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
    """The one date and time in a sentence of any language.

    >>> str(find_time("Verlängertes Abgabeende bis: Montag, 15. März 2027, 17:03"))
    '2027-03-15 17:03:00'
    """
    return _time(re.sub(r"^\D*[:：]", "", sentence), end_of_day=False, among_words=True)


def _time(text: str, end_of_day: bool, among_words: bool) -> datetime:
    plain = folded(text[:200])
    clock = next(filter(None, (re.fullmatch(each + _AFTER_CLOCK, plain) for each in _CLOCKS)), None)
    date = clock["date"] if clock else plain
    hour, minute, second = _clock(clock, among_words) if clock else (23, 59, 59) if end_of_day else (0, 0, 0)
    year, month, day = _date(date, among_words)
    year += 2000 * (year < 100)
    if year not in _YEARS:  # Such as the Thai and Persian calendars'.
        raise ValueError(_UNREADABLE)
    try:
        zone = _zone(clock["zone"] or clock["offset"]) if clock else None
        return datetime(year, month, day, hour, minute, second, tzinfo=zone)
    except ValueError:
        raise ValueError(f"is not a date that exists. {_EXAMPLE}") from None


def _clock(clock: re.Match[str], among_words: bool) -> tuple[int, int, int]:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    before = _HALF_BEFORE.search(clock["date"])
    words = before[0] if before else clock["word"].strip(" .,")
    if words in _OCLOCK:
        return hour, minute, second
    half = half_of_day(words) or (half_of_day(words.split()[0]) if among_words else None)
    if half is None and not among_words:  # It may be a zone, such as EST.
        raise ValueError(_UNREADABLE)
    return (hour % 12 + 12 * (half == "pm") if half and hour <= 12 else hour), minute, second


def _date(text: str, among_words: bool) -> tuple[int, int, int]:
    numeric = (re.fullmatch(rf"\D*{pattern}\D*", text) for pattern in _NUMERIC)
    if match := next(filter(None, numeric), None):
        found = {part: int(digits) for part, digits in match.groupdict().items()}
        if "a" in found:
            found["m"], found["d"] = sorted((found["a"], found["b"]))
            if found["m"] != found["d"] <= 12:
                raise ValueError(f"could have the day or the month first. {_EXAMPLE}")
        return found["y"], found["m"], found["d"]
    dates = set()
    for reading in readings(text) if len(re.findall(r"\d+", text)) > 1 else ():
        numbers = sorted(re.findall(r"\d+", reading.rest), key=lambda digits: len(digits) == 4)
        # What comes before the first number may be a weekday in a form that Babel lacks.
        unknown = re.search(rf"\d.*[^\W\d_]{{{_LONGEST_FILLER + 1}}}", reading.rest)
        if (
            len(numbers) == 2
            and len(numbers[1]) in (2, 4)
            and (reading.weekday or among_words or not unknown)
        ):
            dates.add((int(numbers[1]), reading.month, int(numbers[0][:3])))
    if len(dates) > 1:
        raise ValueError(f"has a month whose name means another in another language. {_EXAMPLE}")
    if not dates:
        raise ValueError(_UNREADABLE)
    return dates.pop()


def _zone(text: str | None) -> timezone | None:
    if not text or text.isalpha():
        return UTC if text else None
    offset = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return timezone(-offset if text[0] == "-" else offset)
