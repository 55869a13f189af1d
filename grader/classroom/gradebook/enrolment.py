"""The class: everyone in the download, the gradebook or a group, each with the work that is theirs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.classroom.gradebook.groups import Member, folder_name, team_column
from grader.classroom.gradebook.matching import agrees, matches, unmatched
from grader.classroom.gradebook.records import Gradebook, Person
from grader.classroom.gradebook.times import with_time
from grader.classroom.intake.canvas import is_anonymous, may_be_a_groups
from grader.classroom.intake.roster import Directory, Roster, Student, labelled, squeezed
from grader.classroom.notices import Notice, Topic
from grader.text import listed


class Enrolment(NamedTuple):
    students: list[Student]
    rows: dict[str, Person]
    """By a student's key."""
    notices: list[Notice]


@dataclass
class _Seat:
    student: Student
    person: Person | None = None


def enrol(roster: Roster, book: Gradebook | None, members: Sequence[Member] = ()) -> Enrolment:
    if is_anonymous(roster):  # No row is anyone's, and nobody is known to be absent.
        book = None
    # Where nothing but its name says whose work is, a group's name comes before a person's.
    groups: set[str] = set()
    if roster.layout not in ("canvas", "gradescope"):
        groups = {squeezed(member.group) for member in members}
    teams = [student for student in roster.students if groups & _names_of(student)]
    people = [student for student in roster.students if not groups & _names_of(student)]
    seats = [_Seat(student) for student in people]
    notices: list[Notice] = []
    if book:
        column = team_column(book, roster.students) if book.platform == roster.layout == "moodle" else None
        if column is None:
            seats, notices = _seated(replace(roster, students=people), book)
        else:
            seats = _in_teams(roster, book, column)
            teams = []
    if members:
        seats, strays = _in_groups(seats, teams, members, roster.layout, add_strangers=book is None)
        notices += strays
    if book and book.platform == roster.layout == "canvas":
        notices += _on_possible_groups(seats)
    for seat in seats:
        if book and seat.person and not seat.student.absent:
            seat.student = with_time(seat.student, book, seat.person)
    rows = {seat.student.key: seat.person for seat in seats if seat.person}
    return Enrolment(labelled(seat.student for seat in seats), rows, notices)


def _names_of(work: Student) -> set[str]:
    """A cloned repository goes by its name with or without its slug."""
    return {squeezed(name) for name in (work.name, *work.aliases)}


def _seated(roster: Roster, book: Gradebook) -> tuple[list[_Seat], list[Notice]]:
    seats = {student.key: _Seat(student) for student in roster.students}
    notices: list[Notice] = []
    for person, student, doubt, near_miss in matches(book, roster.layout, roster.students):
        seat = _Seat(_named(student, person) if student else _absent(person), person)
        if not student and not person.id:
            doubt = "It has no id."
        elif not student and seat.student.key in seats:
            doubt = "An earlier row has the same name and id."
        if doubt or near_miss:
            notices.append(unmatched(person, doubt or near_miss))
        if not doubt:
            seats[seat.student.key] = seat
    return list(seats.values()), notices


def _named(student: Student, person: Person) -> Student:
    aliases = (*student.aliases, person.heading, *person.others.values())
    return replace(student, name=person.real_name or student.name, filed_as=student.name, aliases=aliases)


def _absent(person: Person) -> Student:
    name = person.real_name or person.heading
    aliases = (person.heading, *person.others.values())
    return Student(name, (), person.id, origin="gradebook", aliases=aliases, absent=True)


def _with_work(student: Student, work: Student, group: str) -> Student:
    """The student, with what another name in the download handed in."""
    return replace(
        student,
        parts=work.parts,
        late=work.late,
        submitted=work.submitted,
        doubt=work.doubt,
        time_doubt=work.time_doubt,
        unread_times=work.unread_times,
        group=group,
        origin="group",
        absent=False,
    )


def _in_teams(roster: Roster, book: Gradebook, column: int) -> list[_Seat]:
    """A team's folder has the group's id, which is nobody's, so it is found by its name alone."""
    folders: dict[str, list[Student]] = defaultdict(list)
    for student in roster.students:
        folders[folder_name(student.name)].append(student)
    spellings: dict[str, set[str]] = defaultdict(set)
    for person in book.people:
        spellings[folder_name(person.row.cells[column])].add(person.row.cells[column].strip())
    # Older releases made a folder for each member, `Team-Full Name`, with the participant's id.
    personal = {each.id: each for each in roster.students if folder_name(each.name) not in spellings}
    seats: dict[str, _Seat] = {}
    placed: set[str] = set()
    for person in book.people:
        student = _absent(person)
        group = person.row.cells[column].strip()
        found = folders[folder_name(group)] if group else []
        own = personal.get(person.id)
        if len(found) > 1 or (found and len(spellings[folder_name(group)]) > 1):
            student = replace(student, doubt=f"Several groups' folders would be called {found[0].name}.")
        elif found:
            student = _with_work(student, found[0], group)
            placed.add(found[0].key)
        elif own and agrees(person, own):
            student = _named(own, person)
            placed.add(own.key)
        if person.id:
            seats[student.key] = _Seat(student, person)
    unplaced = [_Seat(each) for each in roster.students if each.key not in placed]
    return [*seats.values(), *unplaced]


def _in_groups(
    seats: Sequence[_Seat],
    teams: Sequence[Student],
    members: Sequence[Member],
    layout: str,
    add_strangers: bool,
) -> tuple[list[_Seat], list[Notice]]:
    """A member who handed in nothing gets the work that bears the group's name, or another member's."""
    by_key = {seat.student.key: seat for seat in seats}
    directory = Directory(labelled(seat.student for seat in seats))
    groups: dict[str, dict[str, _Seat]] = defaultdict(dict)
    memberships: dict[str, set[str]] = defaultdict(set)
    notices = []
    for member in members:
        by_id = bool(member.id) and layout == "canvas"
        found = directory.by_id(member.id) if by_id else directory.find(member.name)
        if not found and add_strangers:
            found = [Student(member.name, (), member.id, origin="groups", absent=True)]
        if len(found) != 1:
            problem = "could be several students" if found else "is not in the download or the gradebook"
            notices.append(Notice(Topic.UNGROUPED, member.place, f"'{member.name}' {problem}."))
            continue
        seat = by_key.setdefault(found[0].key, _Seat(found[0]))
        if not seat.person and squeezed(seat.student.name) == squeezed(member.group) and by_id:
            seat.student = replace(seat.student, name=member.name, filed_as=seat.student.name)
        groups[member.group][found[0].key] = seat
        memberships[found[0].key].add(member.group)
    shared = {key: seat.student for key, seat in by_key.items()}
    unplaced = {team.key: team for team in teams}
    for group, own in groups.items():
        named = [team for team in teams if squeezed(group) in _names_of(team)]
        works = _distinct([*named, *(seat.student for seat in own.values() if not seat.student.absent)])
        for key, seat in own.items():
            student = replace(seat.student, member_of=tuple(sorted(memberships[key])))
            shared[key] = _share(student, group, works)
        if len(named) == len(works) == 1:
            unplaced.pop(named[0].key, None)
    seats = [_Seat(student, by_key[key].person) for key, student in shared.items()]
    return [*seats, *map(_Seat, unplaced.values())], notices


def _distinct(works: Sequence[Student]) -> list[Student]:
    """The same files under several members' names are one submission, which is late only if all are."""
    by_files: dict[frozenset[object], Student] = {}
    for work in sorted(works, key=lambda work: work.late):
        by_files.setdefault(frozenset(part.identity for part in work.parts), work)
    return list(by_files.values())


def _share(student: Student, group: str, works: Sequence[Student]) -> Student:
    groups = student.member_of
    if not student.absent:
        return replace(student, group=group) if len(works) == len(groups) == 1 else student
    if len(groups) > 1:
        return replace(student, doubt=f"They are in several groups: {listed(list(groups))}.")
    if len(works) > 1:
        names = listed([each.name for each in works[:5]])
        return replace(student, doubt=f"{group} has several submissions, from {names}.")
    return _with_work(student, works[0], group) if works else student


def _on_possible_groups(seats: Sequence[_Seat]) -> Iterator[Notice]:
    """Canvas files a group's work under one member, and its gradebook does not list the others."""
    for seat in seats:
        student = seat.student
        if not student.group and may_be_a_groups(student):
            reason = f"Only {student.name} has its mark. If it is a group's, name the members with --groups."
            yield Notice(Topic.GROUPS, student.filed_as, reason)
