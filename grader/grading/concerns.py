"""What a mark may have missed. A zero means that the work was read and earned nothing."""

import re
import sys
from collections.abc import Iterator

from msgspec.structs import replace

from grader.result import CheckResult, Concern, ExerciseResult, TaskResult
from grader.spec.model import Spec
from grader.submission.find import Attempt, passed_over_note
from grader.submission.unwrap import place
from grader.text import printable

RUNNING = sys.version_info[:2]
_MOST = 5


def with_concerns(result: ExerciseResult, attempt: Attempt, spec: Spec, final: bool) -> ExerciseResult:
    """If the result is `final`, work that earned nothing and has a concern gets no mark."""
    causes = _misplaced(result, attempt, spec)
    tasks = tuple(_with_cause(task, causes.get(task.name)) for task in result.tasks)
    doubts = [*_unread(result, attempt), *_garbled(result, attempt), *_too_new(result, attempt, spec)]
    concerns = [
        *doubts,
        *(Concern("misplaced", cause) for cause in causes.values()),
        *(Concern("passed over", passed_over_note(attempt.file, path)) for path in attempt.passed_over),
    ]
    named = [_not_read(each.path, each.words) for each in attempt.unread[:_MOST] if each.likely]
    notes = dict.fromkeys(printable(note, 800) for note in [*named, *(each.text for each in doubts)])
    result = replace(
        result,
        tasks=tasks,
        notes=(*notes, *result.notes),
        concerns=tuple(Concern(each.kind, printable(each.text, 800)) for each in concerns),
    )
    if final and concerns and result.marks == 0 and result.max:
        result = replace(result, status="ungraded", score=None, exact=None, unreadable=True)
    return _in_cells(result, attempt) if attempt.origins else result


def _is_whole(result: ExerciseResult) -> bool:
    return all(task.status == "passed" for task in result.tasks)


def _not_read(path: str, words: str) -> str:
    return f"{path} was not read: it is {words}."


def _unread(result: ExerciseResult, attempt: Attempt) -> list[Concern]:
    """A report or a picture beside the work matters only where some of the work is lacking."""
    lacking = result.marks == 0 or any(task.status == "missing" for task in result.tasks)
    files = [each for each in attempt.unread if lacking or (each.likely and not _is_whole(result))]
    return [Concern("unread", _not_read(each.path, each.words)) for each in files]


def _used(attempt: Attempt) -> dict[str, str]:
    return {file: attempt.files[file] for file in attempt.imported()}


def _misplaced(result: ExerciseResult, attempt: Attempt, spec: Spec) -> dict[str, str]:
    if not (missing := [task.name for task in result.tasks if task.status == "missing"]):
        return {}
    from grader.verdicts.misplaced import misplaced

    tasks = {name: task.is_class for name, task in spec.tasks.items()}
    return misplaced(_used(attempt), f"{attempt.exercise}.py", tasks, missing)


def _with_cause(task: TaskResult, cause: str | None) -> TaskResult:
    if not cause:
        return task
    checks = tuple(replace(check, reason=printable(cause)) for check in task.checks)
    return replace(task, note=printable(cause), lack=None, checks=checks)


def _garbled(result: ExerciseResult, attempt: Attempt) -> Iterator[Concern]:
    for file, text in _used(attempt).items() if result.notes else ():  # Any syntax error leaves a note.
        from grader.verdicts.misplaced import garbled

        yield from (Concern("garbled", cause) for cause in garbled(file, text))


def _too_new(result: ExerciseResult, attempt: Attempt, spec: Spec) -> Iterator[Concern]:
    here, grading = RUNNING, spec.python_version
    if here <= grading and _is_whole(result):
        return
    from grader.verdicts.newer import novelties

    for file, text in _used(attempt).items():
        for line, version, what in novelties(text, min(here, grading))[:_MOST]:
            which = "the work is graded with {}.{}".format(*grading)
            which = which if version > grading else "this is {}.{}".format(*here)
            needs = "needs Python {}.{}".format(*version)
            yield Concern("newer python", f"{file}, line {line}, {needs}, but {which}: it uses {what}.")


def _in_cells(result: ExerciseResult, attempt: Attempt) -> ExerciseResult:
    """Messages speak of the file that was run. The student knows the notebook that it was made from."""
    files = "|".join(map(re.escape, attempt.origins))

    def called(file: str, line: str) -> str:
        name, stretches = attempt.origins[file]
        return f"{printable(name)}, {place(stretches, int(line))}"

    def told(text: str) -> str:
        return re.sub(rf"(?<![\w/])({files}), line (\d{{1,9}})\b", lambda m: called(m[1], m[2]), text)

    def check(each: CheckResult) -> CheckResult:
        places = (re.fullmatch(rf"({files}):(\d{{1,9}})", where) for where in each.where)
        code = (
            f"{line}  # {called(m[1], m[2])}" if m else line
            for line, m in zip(each.where_code, places, strict=False)
        )
        return replace(each, reason=each.reason and told(each.reason), where_code=tuple(code))

    return replace(
        result,
        notes=tuple(map(told, result.notes)),
        concerns=tuple(Concern(each.kind, told(each.text)) for each in result.concerns),
        tasks=tuple(
            replace(task, note=task.note and told(task.note), checks=tuple(map(check, task.checks)))
            for task in result.tasks
        ),
    )
