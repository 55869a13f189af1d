"""Whose each row of the adjustments is, in a class where some marks may be released."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.assigning import Assigned, ReleasedWith, assign
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.intake.roster import Directory
from grader.classroom.members import Members
from grader.classroom.notices import Notice


class SharedRows(NamedTuple):
    assigned: Assigned
    afresh: Assigned
    """As a regrade would give them out. That differs for a student who has changed groups since."""
    standing: set[tuple[str, str]]
    """By key and exercise, the released marks that this run will not regrade."""
    notices: list[Notice]


def share_out(
    adjustments: Sequence[Adjustment], members: Members, schemes: Mapping[str, Scheme], regrade: bool
) -> SharedRows:
    released: dict[tuple[str, str], ReleasedWith] = {}
    standing: set[tuple[str, str]] = set()
    groups: dict[str, str] = {}  # By key, the group that a standing mark was released with.
    for work in members.works:
        key = work.student.key
        for name, entry in members.earlier_marks(work.student).items():
            if not entry.released or name not in schemes:
                continue
            scheme = schemes[name]
            if not (regrade and name in work.fingerprints):
                scheme = entry.basis.scheme
                standing.add((key, name))
                groups[key] = entry.basis.group
            released[key, name] = ReleasedWith(work.student, scheme, entry.basis.called)

    students = [work.student for work in members.works]
    afresh, notices = assign(adjustments, Directory(students), schemes, released)
    as_released = [replace(each, group=groups.get(each.key, each.group)) for each in students]
    if as_released == students:
        return SharedRows(afresh, afresh, standing, notices)
    assigned, notices = assign(adjustments, Directory(as_released), schemes, released)
    return SharedRows(assigned, afresh, standing, notices)
