"""Numbers and times as people and spreadsheets write them. Each ValueError ends a sentence about the text."""

import re
import unicodedata
from datetime import UTC, datetime, timedelta, timezone
from fractions import Fraction

# How each month's name starts in English, German, French, Spanish, Italian, Dutch and Portuguese.
_MONTHS = (
    "jan|ene|gen", "feb|fev", "mar|maa|mrt", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|dic",
)  # fmt: skip
_WEEKDAY = r"(?:[a-z-]+\.?,? )?"
_DATES = (
    r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
    r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4}|\d\d)",
    r"(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/](?P<y>\d{4}|\d\d)",
    _WEEKDAY + r"(?P<d>\d\d?)(?:\.|st|nd|rd|th)?[ -](?:de )?(?P<m>[a-z]+)\.?[ -](?:de )?(?P<y>\d{4}|\d\d)",
    _WEEKDAY + r"(?P<m>[a-z]+)\.? (?P<d>\d\d?)(?:st|nd|rd|th)?,? (?P<y>\d{4})",
)
_CLOCK = (
    r"(?:(?:t|,? )(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[ap]m)?"
    r" ?(?P<zone>z|utc|gmt|[+-]\d\d(?::?\d\d)?)?)?"
)
_EXAMPLE = "Write it as 2027-01-15 17:00"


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
    letters = unicodedata.normalize("NFKD", text[:100].casefold())
    plain = " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
    match = next(filter(None, (re.fullmatch(date + _CLOCK, plain) for date in _DATES)), None)
    if match is None:
        raise ValueError(f"is not a date that can be read. {_EXAMPLE}")
    found = match.groupdict()
    if "a" in found:
        found["m"], found["d"] = sorted((found["a"], found["b"]), key=int)
        if int(found["m"]) != int(found["d"]) <= 12:
            raise ValueError(f"could have the day or the month first. {_EXAMPLE}")
    named = (number for number, start in enumerate(_MONTHS, 1) if re.match(start, found["m"]))
    month = int(found["m"]) if found["m"].isdigit() else next(named, 0)
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "pm")
    if end_of_day and not found["hour"]:
        hour, minute, second = 23, 59, 59
    year = int(found["y"]) + 2000 * (len(found["y"]) == 2)
    try:
        return datetime(year, month, int(found["d"]), hour, minute, second, tzinfo=_zone(found["zone"]))
    except ValueError:
        raise ValueError(f"is not a date that exists. {_EXAMPLE}") from None


def _zone(text: str | None) -> timezone | None:
    if not text or text.isalpha():
        return UTC if text else None
    offset = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return timezone(-offset if text[0] == "-" else offset)
