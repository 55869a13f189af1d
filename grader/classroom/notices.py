"""What a run over a class asks the instructor to look at."""

from collections import defaultdict
from collections.abc import Iterable
from enum import StrEnum
from typing import Literal, NamedTuple, Self


class Topic(StrEnum):
    """A heading, and whether a notice under it means that someone lacks the mark that is due."""

    withholds_mark: bool

    def __new__(cls, heading: str, withholds_mark: bool = False) -> Self:
        topic = str.__new__(cls, heading)
        topic._value_ = heading
        topic.withholds_mark = withholds_mark
        return topic

    UNREADABLE = "Work that could not be read or run", True
    UNGRADED = "Work that the grader could not judge", True
    KEPT = "Earlier results that were kept", True
    UNAPPLIED = "Adjustments that were not applied", True
    CLASHED = "Adjustments that clashed", True
    OVERSIZED = "Adjustments that are larger than the maximum", True
    UNCONFIRMED = "Marks that were given by hand to earlier work", True
    HELD = "Marks that are held back", True
    UNMARKED = "Students who await a manual mark", True
    UNGROUPED = "Members of groups who were not found", True
    OTHER_WORK = "Students who have other work on the platform than was added", True
    AWAITED = "Marks that are still awaited", True
    UNTOLD = "Students who could not be told apart", True
    UNSHARED = "Classes that may not belong to this term", True
    LEFT_OPEN = "What the class runs left open", True
    WOULD_MOVE = "Released marks that --regrade would move"
    STANDING = "Released marks whose work could not be graded again"
    NEW_WORK = "Released marks whose work has changed, though the mark would not"
    ADDED = "Work that was added"
    NOT_IN_CLASS = "Students who are not in every class"
    UNKNOWN_LAYOUT = "A layout that is not known"
    GROUPS = "Work that may be a group's"
    UNSURE = "Names that could be read in two ways"
    NOT_HANDED_IN = "Exercises that were not handed in"
    PASSED_OVER = "Files that were not graded"
    MISPLACED = "Tasks that were written but could not be run"
    NEWER_PYTHON = "Code that needs a newer Python"
    WITHHELD = "Tasks that failed where the grader had left something out"
    REBOUND = "Tasks that failed where a name was given a second meaning"
    ON_PLATFORM = "To see to on the platform before you import"
    UNPLACED = "Files that could not be placed"
    NAMELESS = "Submissions without a name"
    UNMATCHED = "Gradebook rows that match nobody"
    UNFILLED = "Students whose mark is not in the gradebook"
    UNRETURNED = "Feedback that is not in return.zip"
    UNTIMED = "Submission times that could not be used"
    ASSUMED_LATE = "Lateness that was assumed"
    UNCHANGED = "Late work that had been handed in before"
    NOTES = "Notes"


OF_CONCERNS = {
    "unread": Topic.PASSED_OVER,
    "passed over": Topic.PASSED_OVER,
    "misplaced": Topic.MISPLACED,
    "garbled": Topic.MISPLACED,
    "newer python": Topic.NEWER_PYTHON,
    "withheld": Topic.WITHHELD,
    "bound again": Topic.REBOUND,
}


class Notice(NamedTuple):
    topic: Topic
    subject: str
    reason: str


class Change(NamedTuple):
    student: str
    exercise: str
    before: str
    after: str
    tasks: str
    """What moved within the mark."""
    since: Literal["last run", "gradebook"]


class HistoryLine(NamedTuple):
    when: str
    student: str
    exercise: str
    before: str
    after: str
    cause: str


def by_topic(notices: Iterable[Notice]) -> dict[Topic, list[Notice]]:
    """In the order of first mention, with the notes last."""
    topics: dict[Topic, list[Notice]] = defaultdict(list)
    for notice in notices:
        topics[notice.topic].append(notice)
    return dict(sorted(topics.items(), key=lambda each: each[0] is Topic.NOTES))
