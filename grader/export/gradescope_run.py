"""What `run_autograder` runs on Gradescope: one submission in, results.json out."""

import json
import sys
import time
import traceback
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec

from grader.course import Course
from grader.errors import SubmissionError
from grader.files import read_source, write_whole
from grader.grading.exercise import ExerciseGrader
from grader.grading.grader import Grader
from grader.handed_in import handed_in
from grader.lateness import Lateness, lateness, local
from grader.reports import gradescope
from grader.reports.terminal import render
from grader.result import Result
from grader.spec.model import Late
from grader.submission.read import Collector


def main(folder: str, *options: str) -> int:
    root = Path(folder)
    begun = time.monotonic()
    settings = json.loads((root / "source" / "settings.json").read_bytes())
    with Grader(Course(root / "source" / "course")) as grader:
        if options == ("--self-test",):
            return _self_test(grader, settings["exercise"])
        try:
            report = _grade(grader, root, settings["exercise"], settings["hidden"])
        except SubmissionError as error:
            report = gradescope.unreadable(str(error))
        except Exception:
            traceback.print_exc()  # Only the instructor sees it.
            report = gradescope.ungraded("The autograder failed.")
    report["execution_time"] = round(time.monotonic() - begun, 2)
    write_whole(root / "results" / "results.json", json.dumps(report, indent=1).encode())
    return 0


def _self_test(grader: Grader, name: str) -> int:
    exercise = grader.exercise(name).without_forbid()
    with ExerciseGrader(exercise) as marker:
        marked = marker.mark({f"{name}.py": read_source(exercise.reference)})
    result = Result(student="the reference", isolation=marked.isolation, exercises=(marked,))
    print(f"{render(result)}\nPython {sys.version.split()[0]}, isolation {result.isolation}")
    return 0 if marked.status == "passed" else 1


def _grade(grader: Grader, root: Path, name: str, hidden: str) -> dict[str, Any]:
    collector = Collector("Your submission")
    try:
        if (root / "submission").exists():
            collector.add_folder(root / "submission")
    except OSError as error:
        raise SubmissionError(f"Your submission cannot be read: {error.strerror}.") from None
    [result] = grader.grade(collector.submission("Your submission"), name).exercises
    work = handed_in(lambda files: files.add_folder(root / "submission")).whole()
    spec = grader.exercise(name).spec
    late = _lateness(spec.late, root / "submission_metadata.json", work) if spec.late else None
    report = gradescope.graded(result, late, hidden, spec)
    report["extra_data"]["work"] = work  # It comes back in the metadata of the student's later submissions.
    return report


class _PlatformAssignment(msgspec.Struct):
    due_date: datetime | None = None


class _User(msgspec.Struct):
    assignment: _PlatformAssignment | None = None


class _Metadata(msgspec.Struct):
    created_at: datetime
    assignment: _PlatformAssignment | None = None
    users: list[_User] = []
    previous_submissions: list[Any] | None = None


class _ExtraData(msgspec.Struct):
    work: str


class _Results(msgspec.Struct):
    extra_data: _ExtraData


class _PreviousSubmission(msgspec.Struct):
    submission_time: datetime
    results: _Results


def _lateness(policy: Late, path: Path, work: str) -> Lateness | None:
    """The deadline is the spec's, or else the assignment's. An extension given on the platform counts."""
    try:
        found = msgspec.json.decode(path.read_bytes(), type=_Metadata)
    except (OSError, msgspec.DecodeError) as error:
        print(f"The late policy was not applied, as {path.name} cannot be read: {error}", file=sys.stderr)
        return None
    usual = found.assignment.due_date if found.assignment else None
    own = {user.assignment.due_date for user in found.users if user.assignment} - {usual}
    deadlines = [local(due, policy.clocks) for due in (policy.due or usual, *own) if due]
    due = max(deadlines, key=datetime.timestamp, default=None)
    return lateness(msgspec.structs.replace(policy, due=due), _first_handed_in(found, work))


def _first_handed_in(found: _Metadata, work: str) -> datetime:
    times = [found.created_at]
    for each in found.previous_submissions or []:
        try:
            previous = msgspec.convert(each, _PreviousSubmission)
        except msgspec.ValidationError:  # Its grading did not finish, or was another autograder's.
            continue
        if previous.results.extra_data.work == work:
            times.append(previous.submission_time)
    return min(times, key=datetime.timestamp)
