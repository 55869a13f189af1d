from datetime import datetime, timedelta

import pytest

from grader.course import Course
from grader.errors import SpecError
from grader.lateness import lateness


def policy(toy, keys):
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\nlate: {{percent_per_day: 10, {keys}}}")
    return toy.exercise().spec.late


def percent(late, time, **options):
    found = lateness(late, datetime.fromisoformat(f"2027-01-{time}+01:00"), **options)
    return found.share * 100 if found else 0


@pytest.mark.parametrize(
    "due",
    ["2027-01-15", '"2027-01-15"', "2027-1-15", "2027-01-15 23:59", "2027-01-15 22:59Z", "2027-01-15 +01:00"],
)
def test_a_deadline_lasts_to_the_end_of_its_minute_or_its_day(toy, due):
    late = policy(toy, f"zone: Europe/Berlin, due: {due}")
    times = ["15 23:59:59.9", "16 00:00", "16 23:59:30", "17 00:00"]
    assert [percent(late, time) for time in times] == [0, 10, 10, 20]
    for extension in (timedelta(days=1), datetime(2027, 1, 16, 23, 59)):
        assert [percent(late, time, extension=extension) for time in times] == [0, 0, 0, 10]


def test_grace_lasts_to_the_end_of_its_minute(toy):
    late = policy(toy, "due: 2027-01-15 9:00+01:00, grace_minutes: 15")
    assert [percent(late, "15 09:15:59"), percent(late, "15 09:16")] == [0, 10]


def test_an_assignment_may_be_due_on_a_day(toy):
    policy(toy, "zone: Europe/Berlin")
    (toy.root / "specs/assignments.yaml").write_text("one: {tasks: {stats: all}, late: {due: 2027-01-15}}")
    late = Course(toy.root).assigned("one").exercise("stats").spec.late
    assert [percent(late, "15 23:59:30"), percent(late, "16 00:00")] == [0, 10]


@pytest.mark.parametrize("due", ['"20270115"', "01/02/2027", "2027-02-30", "2027-01-15 5:00 PM", "17:00"])
def test_a_deadline_that_is_not_plain_is_refused(toy, due):
    with pytest.raises(SpecError, match=rf"late\.due: .*'{due.strip(chr(34))}'"):
        policy(toy, f"zone: UTC, due: {due}")
