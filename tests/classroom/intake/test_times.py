from datetime import UTC, datetime, timedelta

import pytest
from babel.dates import format_date

from grader.classroom.intake.cells import find_time, parse_time
from grader.lateness import lateness
from grader.spec.model import Late


@pytest.mark.parametrize(
    "text",
    [
        "15. marraskuuta 2027 17:03",
        "maanantai 15. marraskuuta 2027, 17.03",
        "maanantaina 15. marraskuuta 2027 klo 17.03",
        "poniedziałek, 15 listopada 2027, 17:03",
        "ponedjeljak, 15. studenoga 2027., 17:03",
        "понедельник, 15 ноября 2027 г., 17:03",
        "2027. november 15., hétfő, 17:03",
        "Thứ Hai, 15 tháng 11 2027, 5:03 CH",
        "lunes, 15 de noviembre de 2027, 5:03 p. m.",
        "segunda, 15 nov 2027, 17:03",
        "2027年11月15日 星期一 17:03",
        "2027년 11월 15일(월요일) 오후 5:03",
        "الاثنين، ١٥ نوفمبر ٢٠٢٧، ٥:٠٣ م",
        "mar. 15 nov. 2027, 17:03",
        "15-Nov-27 5:03 pm",
        "Nov 15th, 2027 at 17:03",
        "15.11.2027 17:03 Uhr",
    ],
)
def test_a_time_is_read_in_any_language(text):
    assert parse_time(text) == datetime(2027, 11, 15, 17, 3)
    assert find_time(f"Lisäaikaa myönnetty: {text}") == datetime(2027, 11, 15, 17, 3)


def test_a_whole_name_comes_before_another_languages_clipped_one():
    assert parse_time("23 mei 2026") == datetime(2026, 5, 23)


def test_every_month_is_read_as_each_language_writes_it():
    languages = "ar bg ca cs cy da de de_AT el es et eu fi fr gl he hi hr hu id is it lt lv nb nl pl pt ro ru"
    for language in [*languages.split(), "sk", "sl", "sr", "sv", "tr", "uk", "vi"]:
        for month in range(1, 13):
            day = datetime(2027, month, 9)
            assert parse_time(format_date(day, "full", language)) == day, language


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("15 listopada 2027", "another language"),
        ("15 Marchons 2027", "not a date"),
        ("15 March 2027 17:00 EST", "not a date"),
        ("15 พฤศจิกายน 2570", "not a date"),
        ("March 2027", "not a date"),
        ("15 March 17:00", "not a date"),
    ],
)
def test_a_time_that_is_not_plain_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        parse_time(text)


AUTUMN, SPRING = datetime(2026, 10, 31, 20), datetime(2027, 3, 13, 20)


@pytest.mark.parametrize(
    ("due", "submitted", "extension", "days"),
    [
        (AUTUMN, datetime(2026, 11, 1, 19, 30), None, 1),
        (AUTUMN, datetime(2026, 11, 2, 0, 30, tzinfo=UTC), None, 1),
        (AUTUMN, datetime(2026, 11, 1, 20, 1), None, 2),
        (AUTUMN, datetime(2026, 11, 2, 0, 30, tzinfo=UTC), timedelta(days=1), 0),
        (AUTUMN, datetime(2026, 11, 3, 0, 30, tzinfo=UTC), datetime(2026, 11, 2, 20), 0),
        (datetime(2026, 11, 1, tzinfo=UTC), datetime(2026, 11, 1, 19, 30), None, 1),
        (SPRING, datetime(2027, 3, 14, 20, 30), None, 2),
        (datetime(2026, 11, 1, 1, 30), datetime(2026, 11, 1, 6, 10, tzinfo=UTC), None, 1),
    ],
)
def test_days_are_counted_on_the_zones_calendar(due, submitted, extension, days):
    late = lateness(Late(percent_per_day=1, due=due, zone="America/New_York"), submitted, extension=extension)
    assert (late.share * 100 if late else 0) == days


def test_a_deadline_with_only_an_offset_keeps_days_of_24_hours():
    policy = Late(percent_per_day=1, due=datetime.fromisoformat("2026-10-31 20:00-04:00"))
    assert lateness(policy, datetime.fromisoformat("2026-11-01 19:30-05:00")).share * 100 == 2


@pytest.mark.parametrize(("zone", "advice"), [("New York", "America/New_York'?"), ("../x", "Write it as")])
def test_an_unknown_zone_is_named(toy, cli, zone, advice):
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\nlate: {{percent_per_day: 1, zone: {zone}}}")
    run = cli("--course", toy.root, "stubs")
    assert run.status == 2 and "late.zone" in run.err and advice in run.err
