"""When one student's work came in, and how late that is once the adjustments have had their say."""

from collections.abc import Sequence
from datetime import datetime

from msgspec import Struct

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.intake.roster import Student, TimeColumn
from grader.lateness import Lateness, is_after, lateness
from grader.spec.model import Late


class Timing(Struct, frozen=True, omit_defaults=True):
    """Each field means what it does in `Student`."""

    late: bool = False
    submitted: datetime | None = None
    extension: datetime | None = None
    time_doubt: str = ""
    unread_times: tuple[TimeColumn, ...] = ()

    def lateness(self, policy: Late | None, adjustments: Sequence[Adjustment]) -> Lateness | None:
        if policy is None or self.is_in_doubt(policy, adjustments):
            return None
        rows = [*adjustments, self.granted(policy, adjustments)]
        submitted = next((each.submitted for each in rows if each.submitted), self.submitted)
        extension = next((each.extension for each in rows if each.extension is not None), None)
        return lateness(policy, submitted, flagged=self.late, extension=extension)

    def granted(self, policy: Late, adjustments: Sequence[Adjustment]) -> Adjustment:
        """The platform's extension, which yields to the instructor's and never brings a deadline forward."""
        typed = any(each.extension is not None for each in adjustments)
        counts = self.extension and not typed and is_after(policy, self.extension)
        return Adjustment(extension=self.extension if counts else None)

    def is_in_doubt(self, policy: Late | None, adjustments: Sequence[Adjustment]) -> bool:
        """A time that matters could not be read, and the instructor has not typed it."""
        if not (policy and policy.due and self.time_doubt):
            return False
        typed = {
            "submitted": any(each.submitted for each in adjustments),
            "extension": any(each.extension is not None for each in adjustments),
        }
        return not all(typed[time] for time in self.unread_times)


def timing_of(student: Student) -> Timing:
    return Timing(
        student.late, student.submitted, student.extension, student.time_doubt, student.unread_times
    )
