"""In generated classes, each mark filled in is for that row's own latest work, or the row is listed."""

import itertools
import json
import os
import random
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import pytest

from grader.classroom.run import Options, grade_class
from grader.course import Course
from tests.classroom.kit import earning, rows, saved, write

SEEDS = int(os.environ.get("SATGRADE_CLASSES", "8"))
NAMES = ["Sam Lee", "Sam Lee", "Lee Sam", "Zoë Müller", "Ada O'Neil", "Ada Byron", "明 李", "Bo de_Wit"]
GROUPS = ["Team 1", "Team 2", "Team 1 2", "Team_3", "Sam Lee", "Équipe", "4", "A & B"]


@dataclass
class Person:
    name: str
    id: int
    login: str
    group: str = ""
    due: str = ""
    """The mark of their latest work."""


@dataclass
class Author:
    """A person, or a group."""

    name: str
    id: int
    members: list
    attempts: list = field(default_factory=list)
    """Each one's time, number and text, the latest last."""


def generated(rng, grouped):
    ids = rng.sample(rng.choice([range(1, 10), range(1, 10), range(95, 105), range(4000, 9000)]), 8)
    people = [
        Person(name, n, f"u_{n}x") for name, n in zip(rng.sample(NAMES, rng.randint(3, 8)), ids, strict=False)
    ]
    authors = [Author(each.name, each.id, [each]) for each in people]
    if grouped:
        rng.shuffle(ids)
        authors = [Author(name, n, []) for name, n in zip(rng.sample(GROUPS, 3), ids, strict=False)]
        for each in people:
            (group := rng.choice(authors)).members.append(each)
            each.group = group.name
        authors = [each for each in authors if each.members]
    numbers = itertools.count(rng.choice([1, 98, 900]))
    for index, author in enumerate(authors):
        for minutes in sorted(rng.sample(range(100_000), rng.randint(index == 0, 3))):
            mark = f"{(number := next(numbers)) / 100:g}"
            author.attempts.append(
                (datetime(2026, 12, 1) + timedelta(minutes=minutes), number, earning(mark))
            )
            for each in author.members:
                each.due = mark
    return people, [each for each in authors if each.attempts]


def family_first(name):
    return ", ".join(reversed(name.split(" ", 1)))


def canvas(author, rng):
    member = rng.choice(author.members)
    name = member.group.replace(" & ", "").replace(" ", "_") or family_first(member.name)
    name = "".join(c for c in name.lower() if c.isalnum() or c == "_") + rng.choice(["", "", "_LATE"])
    stem = rng.choice(["stats", "stats", "2_stats"]) if len(author.attempts) == 1 else "stats"
    for index, (_, number, text) in enumerate(author.attempts):
        yield f"{name}_{member.id}_{number}_{stem}{f'-{index}' * bool(index)}.py", text


def moodle(author, rng):
    name = author.name.replace("_", " ").replace("&", "").replace("'", "")
    yield (
        f"{name}_{author.id}_assignsubmission_file{rng.choice(['/', '_/', '_'])}stats.py",
        author.attempts[-1][2],
    )


def blackboard(author, rng):
    user = author.members[0].group or author.members[0].login
    for time, _, text in author.attempts:
        stem = f"HW_1_{user}_attempt_{time:%Y-%m-%d-%H-%M-%S}"
        yield from {f"{stem}.txt": f"Name: {author.name} ({user})\n", f"{stem}_stats.py": text}.items()
        yield f"{stem}_helpers.py", ""


def brightspace(author, rng):
    for time, _, text in author.attempts:
        when = f"{time:%b} {time.day}, {time.year} {int(f'{time:%I%M}')} {time:%p}"
        yield f"{author.id + 1}-55 - {author.name} - {when}{rng.choice(['/', ' - '])}stats.py", text


def gradescope(author, rng):
    people = [{":name": each.name, ":sid": each.login} for each in author.members]
    for time, number, text in author.attempts:
        yield f"submission_{1000 - number}/stats.py", text
        entry = json.dumps({":submitters": people, ":created_at": f"{time} Z"})
        yield "submission_metadata.yml", f"submission_{1000 - number}: {entry}\n"


def folders(author, rng):
    yield f"{author.members[0].group or author.members[0].login}/stats.py", author.attempts[-1][2]


def book_for(layout, people, rng):
    if layout is not moodle:
        header = ["Student", "ID", "SIS Login ID", "stats (1)"]
        return [header, *([family_first(each.name), each.id, each.login, ""] for each in people)], header[3]
    header = rng.choice(
        [["Identifier", "Full name", "Status", "Group", "Grade", "Maximum Grade"], list("ABCDEF")]
    )
    table = [header, *([f"Participant {e.id}", e.name, "Sent", e.group, "", "10.00"] for e in people)]
    without = {1} if rng.random() < 0.5 and people[0].group else set() if people[0].group else {3}
    return [[cell for index, cell in enumerate(row) if index not in without] for row in table], header[4]


@pytest.mark.parametrize("grouped", [False, True], ids=["alone", "in groups"])
@pytest.mark.parametrize("layout", [canvas, moodle, blackboard, brightspace, gradescope, folders])
def test_a_mark_is_for_the_rows_own_latest_work_or_the_row_is_listed(
    layout, grouped, by_label, toy, tmp_path
):
    filled = due = 0
    for seed in range(SEEDS):
        rng, here = random.Random(seed), tmp_path / str(seed)
        people, authors = generated(rng, grouped)
        files = {}
        for name, text in (file for author in authors for file in layout(author, rng)):
            files[name] = files.get(name, "") + text
        table, column = book_for(layout, people, rng)
        groups = [["student", "group"], *([each.login, each.group] for each in people)]
        write(here, {"book.csv": saved(table), "groups.csv": saved(groups)})
        named = here / "groups.csv" if grouped and layout not in (moodle, gradescope) else None
        download = write(here / "class.zip", files)
        outcome = grade_class(
            Course(toy.root), Options(download, here / "out", gradebook=here / "book.csv", groups=named)
        )
        listed = " ".join(notice.subject for notice in outcome.notices)
        key = "ID" if "ID" in table[0] else table[0][0]
        marks = {row[key].split()[-1]: row[column] for row in rows(here / "out" / "gradebook-filled.csv")}
        for person in people:
            mark = marks.get(str(person.id), "")
            assert mark in (person.due, ""), (seed, person, list(files))
            if not mark:
                calls = (person.name, family_first(person.name), f"Participant {person.id}")
                assert any(each in listed for each in calls), (seed, person)
            filled, due = filled + bool(mark), due + bool(person.due)
    print(f"{filled} of {due} marks were filled in.")
    # Brightspace has only names to go by, and these classes are full of namesakes.
    assert filled >= due * (0.5 if layout is brightspace else 0.85)
