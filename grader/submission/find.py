"""Which of a submission's files answers which exercise."""

import posixpath
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from grader.course import Exercise, read_source
from grader.errors import SpecError, SubmissionError
from grader.files import decode_text
from grader.spec.code import imported_names
from grader.submission.read import Submission, is_source
from grader.text import listed

# What browsers, file managers and course platforms add to a name: ` (1)`, `-2`, ` copy`, a UUID.
_COPY_MARKS = r"(?:[ _-]*(?:\(\d+\)|\d+(?!\d)|copy|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})){0,6}"
_DEFINITION = re.compile(r"^def +(\w+)", re.MULTILINE)
_SAFE_PATH = re.compile(r"(\w{1,100}/)*[\w -][\w. -]{0,100}$")


@dataclass(frozen=True)
class Attempt:
    """One exercise's part of a submission, ready for a sandbox."""

    exercise: str
    file: str
    files: dict[str, str]
    notes: tuple[str, ...]
    passed_over: tuple[str, ...] = ()
    """Other files that also define the tasks."""


def passed_over_note(graded: str, other: str) -> str:
    return f"{graded} was graded. {other} also defines the tasks, and was not graded."


def find_attempts(
    submission: Submission, names: Sequence[str], load: Callable[[str], Exercise], only: str | None = None
) -> list[Attempt]:
    """Files are matched by name, and failing that by the functions that they define."""
    texts = {path: decode_text(data) for path, data in submission.files.items()}
    paths = [submission.main] if submission.main else list(filter(is_source, texts))
    found = {name: [path for path in paths if _is_named(path, name)] for name in names}
    unclaimed = [path for path in paths if not any(path in claimed for claimed in found.values())]
    wanted = [load(only).name] if only else list(names)
    lone = len(paths) == 1 and bool(unclaimed)
    spec_errors = []
    for name in wanted if unclaimed else ():
        try:
            exercise = load(name)
        except SpecError as error:  # It must not stop the other exercises from being graded.
            spec_errors.append(error)
            continue
        if not all(_is_stub(texts[path], exercise) for path in found[name]):
            continue
        enough = 1 if lone else (len(exercise.spec.tasks) + 1) // 2
        by_content = [path for path in unclaimed if _tasks_in(texts[path], exercise) >= enough]
        found[name] += by_content or (unclaimed if lone and only else [])
    attempts = [_attempt(submission, texts, load(name), found[name]) for name in wanted if found[name]]
    if not attempts:
        raise spec_errors[0] if spec_errors else _nothing_found(submission, wanted)
    return attempts


def _is_named(path: str, exercise: str) -> bool:
    pattern = rf"(?:copy of )?{re.escape(exercise)}{_COPY_MARKS} ?\.py(?:{_COPY_MARKS}\.py|\.txt)?"
    name = posixpath.basename(path)
    return exercise.lower() in name.lower() and bool(re.fullmatch(pattern, name, re.IGNORECASE))


def _tasks_in(text: str, exercise: Exercise) -> int:
    return len(exercise.spec.tasks.keys() & _DEFINITION.findall(text))


def _other_solutions(
    texts: dict[str, str], exercise: Exercise, main: str, candidates: list[str]
) -> list[str]:
    """Files under other names that define most of the tasks, and that nothing imports."""
    others = [
        path
        for path, text in texts.items()
        if is_source(path)
        and path not in candidates
        and 2 * _tasks_in(text, exercise) > len(exercise.spec.tasks)
        and text.strip() != texts[main].strip()
        and not _is_stub(text, exercise)
    ]
    if not others:
        return []
    imported = {part for text in texts.values() for name in imported_names(text) for part in name.split(".")}
    return [path for path in others if posixpath.basename(path)[:-3] not in imported]


def _is_stub(text: str, exercise: Exercise) -> bool:
    return exercise.stub.exists() and text.split() == read_source(exercise.stub).split()


def _nothing_found(submission: Submission, wanted: Sequence[str]) -> SubmissionError:
    there = [submission.main] if submission.main else [*submission.files, *submission.ignored]
    holds = f"It holds {listed(there[:6])}{' and more' * (len(there) > 6)}." if there else "It is empty."
    names = " or ".join(f"{name}.py" for name in wanted)
    return SubmissionError(f"{submission.name} has no {names}, nor a file that defines the tasks. {holds}")


def _attempt(submission: Submission, texts: dict[str, str], exercise: Exercise, paths: list[str]) -> Attempt:
    module = f"{exercise.name}.py"
    paths = sorted(paths, key=lambda path: (posixpath.basename(path) != module, path.count("/"), path))
    worked = [path for path in paths if not _is_stub(texts[path], exercise)] or paths[:1]
    # A candidate that the first one imports is its helper, not its rival.
    imported = {f"{name}.py" for name in imported_names(texts[worked[0]])} - {module}
    worked = [path for path in worked if path == worked[0] or posixpath.basename(path) not in imported]
    distinct = list({texts[path].strip(): path for path in reversed(worked)}.values())[::-1]
    if len(distinct) > 1:
        raise SubmissionError(
            f"{submission.name} has different files that could be {module}: {listed(sorted(distinct)[:5])}. "
            "Keep one, or name the one to grade."
        )
    main, notes = worked[0], []
    if posixpath.basename(main) != module:
        notes.append(f"{main} was graded as {module}.")
    others = [] if submission.main else _other_solutions(texts, exercise, main, paths)[:5]
    notes += [passed_over_note(main, path) for path in others]
    folder, given = posixpath.dirname(main), exercise.given_sources()
    files = {}
    for path, text in texts.items():
        inner = path.removeprefix(f"{folder}/") if folder else path
        if path == main or (folder and inner == path) or not _SAFE_PATH.match(inner):
            continue
        if (stem := inner.removesuffix(".py")).split("/")[0] in exercise.spec.given:
            if text.split() != given.get(stem, "").split():
                notes.append(
                    f"Your {inner} differs from the course's, as it is edited or from an earlier handout. "
                    "The course's copy was used."
                )
        elif not (submission.main and _is_anothers(main, inner, text, exercise)):
            files[inner] = text
    return Attempt(exercise.name, main, files | {module: texts[main]}, tuple(notes), tuple(others))


def _is_anothers(main: str, path: str, text: str, exercise: Exercise) -> bool:
    """Beside a lone file there may be other students' work, which is no helper module of this one's."""
    solves_it = _tasks_in(text, exercise) == len(exercise.spec.tasks) > 1
    return (
        _is_named(path, exercise.name)
        or solves_it
        or (not _is_named(main, exercise.name) and _tasks_in(text, exercise) > 0)
    )
