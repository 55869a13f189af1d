"""Which of a submission's files answers which exercise."""

import posixpath
from collections.abc import Callable, Sequence

from grader.course import Exercise
from grader.errors import SpecError, SubmissionError
from grader.submission.attempt import Attempt, make_attempt
from grader.submission.choose import Candidates
from grader.submission.clutter import is_built
from grader.submission.names import is_named, is_source
from grader.submission.read import Submission
from grader.submission.unwrap import as_code
from grader.text import listed

_MOST_NAMED = 5


def find_attempts(
    submission: Submission,
    names: Sequence[str],
    load: Callable[[str], Exercise],
    only: str | None = None,
    idle: Sequence[str] = (),
) -> list[Attempt]:
    """A file with the exercise's name is taken if it is begun, and otherwise one that defines the tasks.

    The course's `idle` exercises are not looked for, but their files are not taken for another's.
    """
    wanted = [load(only).name] if only else list(names)
    exercises = [*names, *idle]
    codes = {path: as_code(path, data) for path, data in submission.files.items()}
    if submission.main:
        paths = [submission.main]
    else:
        paths = [path for path, code in codes.items() if is_source(path) or code.has_code]
    named = {name: [path for path in paths if is_named(path, name)] for name in exercises}
    unclaimed = [path for path in paths if not any(path in claimed for claimed in named.values())]

    views: list[Candidates] = []
    spec_errors: list[SpecError] = []
    for name in wanted:
        if not named[name] and not unclaimed:
            continue
        try:
            views.append(Candidates(codes, load(name)))
        except SpecError as error:  # It must not stop the other exercises from being graded.
            if named[name]:
                raise
            spec_errors.append(error)

    # One task's name may be chance, unless the exercise is known to be meant or no other is found.
    for second_try in (False, True):
        attempts = []
        for view in views:
            name = view.exercise.name
            half_the_tasks = (len(view.exercise.spec.set_tasks) + 1) // 2
            enough = 1 if second_try or only or named[name] else half_the_tasks
            free = _not_anothers(view, named, unclaimed)
            main = _main(view, _without_copies(view, named), free, enough, submission.name)
            if not main and second_try:
                main = _last_resort(view, unclaimed, alone=len(paths) == 1 and bool(only))
            if main:
                others = [] if submission.main else view.passed_over(main, named[name] + free)
                attempts.append(make_attempt(submission, view, main, others[:_MOST_NAMED], exercises))
        if attempts:
            return attempts
    if spec_errors:
        raise spec_errors[0]
    raise _nothing_found(submission, wanted)


def _not_anothers(view: Candidates, named: dict[str, list[str]], unclaimed: list[str]) -> list[str]:
    """In another exercise's folder, a few functions with these tasks' names are that one's helpers."""
    folders = {name: set(map(posixpath.dirname, paths)) for name, paths in named.items()}
    foreign = set().union(*folders.values()) - folders[view.exercise.name] - {""}
    half = len(view.exercise.spec.set_tasks) / 2
    return [p for p in unclaimed if posixpath.dirname(p) not in foreign or len(view.work(p)) >= half]


def _without_copies(view: Candidates, named: dict[str, list[str]]) -> list[str]:
    """Work in the exercise's own folder comes before a file of its name in another exercise's."""
    name = view.exercise.name
    own = [path for path in named[name] if posixpath.basename(posixpath.dirname(path)) == name]
    if not any(view.is_begun(path) and not is_built(path) for path in own):
        return named[name]
    foreign: set[str] = set()
    for other, paths in named.items():
        if other != name:
            foreign.update(posixpath.dirname(path) for path in paths)
    foreign.discard("")
    return [path for path in named[name] if path in own or posixpath.dirname(path) not in foreign]


def _main(view: Candidates, named: list[str], unclaimed: list[str], enough: int, whose: str) -> str | None:
    if len(named) == 1 and not unclaimed:
        return named[0]
    begun = [path for path in named if view.is_begun(path)]
    found = [path for path in begun if not is_built(path)]
    if not found:
        found = view.by_content(unclaimed, enough) + begun
    if found:
        return view.choose(found, whose)
    # None has a task written, so the longest has the most to show.
    return max(named, key=lambda path: (not is_built(path), len(view.codes[path].text.split())), default=None)


def _last_resort(view: Candidates, unclaimed: list[str], alone: bool) -> str | None:
    """A stub under another name, or the only Python file there is."""
    plain = [path for path in unclaimed if view.codes[path].is_plain or view.codes[path].stretches]
    needed = 1 if len(unclaimed) == 1 else (len(view.exercise.spec.tasks) + 1) // 2
    for path in plain:
        if alone or len(view.tasks_in(view.codes[path].text)) >= needed:
            return path
    return None


def _nothing_found(submission: Submission, wanted: Sequence[str]) -> SubmissionError:
    there = [f"{each.path} ({each.words})" for each in submission.unread]
    if submission.main:
        there.append(submission.main)
    else:
        there += [*submission.files, *submission.ignored]
    if not there:
        holds = "It is empty."
    elif len(there) > 6:
        holds = f"It holds {listed(there[:6])} and more."
    else:
        holds = f"It holds {listed(there)}."
    names = " or ".join(f"{name}.py" for name in wanted)
    return SubmissionError(
        f"{submission.name} has no {names} that can be read, nor a file that defines the tasks. {holds}"
    )
