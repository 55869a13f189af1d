"""Which of a submission's files answers which exercise."""

import posixpath
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field

from grader.course import Exercise
from grader.errors import SpecError, SubmissionError
from grader.files import decode_text
from grader.sandbox.scratch import Surroundings
from grader.source.effects import Omission
from grader.source.imports import files_of, loadable, module_of
from grader.source.outline import definitions
from grader.submission.choose import Candidates
from grader.submission.clutter import is_built
from grader.submission.code import Code, Stretch, place
from grader.submission.data import surroundings, withheld_files
from grader.submission.modules import Modules, inside
from grader.submission.names import is_data, is_named, is_source, mentions
from grader.submission.read import Submission, Unread
from grader.submission.unwrap import as_code
from grader.text import listed, printable

_MOST_NAMED = 5
_MOST_OMISSIONS = 100


@dataclass(frozen=True)
class Attempt:
    """One exercise's part of a submission, ready for a sandbox."""

    exercise: str
    file: str
    files: dict[str, str]
    notes: tuple[str, ...]
    passed_over: tuple[str, ...] = ()
    """Other files that also define the tasks."""
    unread: tuple[Unread, ...] = ()
    origins: dict[str, tuple[str, tuple[Stretch, ...]]] = field(default_factory=dict)
    """For each of `files` that was made of cells: the student's name for it, and where its lines were."""
    around: Surroundings = field(default_factory=Surroundings)
    omissions: tuple[Omission, ...] = ()
    """What reading it withheld or changed."""

    def imported(self) -> list[str]:
        """The exercise's own file, and those that it imports, directly or not."""
        found = [f"{self.exercise}.py"]
        for file in found:
            for module in loadable(self.files[file], file):
                found += [path for path in files_of(module) if path in self.files and path not in found]
        return found

    def data_beside(self) -> dict[str, bytes]:
        """The data files in and below the code's folder, by their paths from there."""
        beside = {inside(self.around.home, path): data for path, data in self.around.data.items()}
        beside.pop("", None)
        return beside

    def in_own_terms(self, message: str) -> str:
        """Messages speak of the file that was run. The student knows the notebook that it was made from."""
        if not self.origins:
            return message
        files = "|".join(map(re.escape, self.origins))
        mention = rf"(?<![\w/])({files}), line (\d{{1,9}})\b"
        return re.sub(mention, lambda found: self._cell(found[1], int(found[2])), message)

    def with_cell(self, code: str, where: str) -> str:
        """The code that stands at a place such as `sat.py:14`, with its cell if it came from one."""
        file, _, line = where.rpartition(":")
        if file not in self.origins:
            return code
        return f"{code}  # {self._cell(file, int(line))}"

    def _cell(self, file: str, line: int) -> str:
        name, stretches = self.origins[file]
        return f"{printable(name)}, {place(stretches, line)}"


def passed_over_note(graded: str, other: str) -> str:
    return f"{graded} was graded. {other} also defines the tasks, and was not graded."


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
        paths = [path for path, code in codes.items() if is_source(path) or _has_code(code)]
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
                attempts.append(_attempt(submission, view, main, others[:_MOST_NAMED], exercises))
        if attempts:
            return attempts
    if spec_errors:
        raise spec_errors[0]
    raise _nothing_found(submission, wanted)


def _has_code(code: Code) -> bool:
    return "def " in code.text or bool(code.stretches)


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


def _attempt(
    submission: Submission, view: Candidates, main: str, others: list[str], exercises: Sequence[str]
) -> Attempt:
    exercise = view.exercise
    home = posixpath.dirname(main)
    notes = []
    if posixpath.basename(main) != f"{exercise.name}.py":
        notes.append(f"{main} was graded as {exercise.name}.py.")
    notes += [passed_over_note(main, path) for path in others]
    edited = _edited_copies(submission, exercise, home)
    for file in edited:
        notes.append(
            f"Your {file} differs from the course's, as it is edited or from an earlier handout. "
            "The course's copy was used."
        )

    codes = {path: code for path, code in view.codes.items() if is_source(path) or _has_code(code)}
    codes[main] = view.codes[main]
    if submission.main:
        codes = {path: code for path, code in codes.items() if not _is_anothers(view, main, path)}
    on_disk = {path: data for path, data in submission.files.items() if path in codes or not submission.main}
    on_disk |= submission.data
    for path, text in _written(view.codes[main], home, on_disk).items():
        on_disk[path] = text.encode()
        if is_source(path) and path != main:
            codes[path] = Code(text)
    modules = Modules(exercise, codes, main)
    files = modules.files()
    notes += modules.notes
    unread = _unread(submission, view, main, exercises) + modules.unread
    unread.sort(key=lambda each: not each.likely)

    origins = {}
    omissions = [Omission(f"the course's {file} was used", bearing="exception") for file in edited]
    for file in modules.used:
        path = modules.paths[file]
        notes += codes[path].notes
        if codes[path].stretches:
            origins[file] = (path, codes[path].stretches)
        for line, each in codes[path].omissions[:_MOST_OMISSIONS]:
            omissions.append(each._replace(words=f"at {file}, line {line}, {each.words}"))
    text = "\n".join(files[file] for file in modules.used)
    omissions += withheld_files(submission, exercise, text)
    # The sandbox writes the modules in the code's own folder itself.
    data = {path: data for path, data in on_disk.items() if not inside(home, path).endswith(".py")}
    return Attempt(
        exercise.name,
        main,
        files,
        tuple(notes),
        tuple(others),
        tuple(unread[:20]),
        origins,
        surroundings(data, home, text),
        tuple(omissions),
    )


def _edited_copies(submission: Submission, exercise: Exercise, home: str) -> list[str]:
    """Of the given modules."""
    given = exercise.given_sources()
    edited = []
    for path, content in submission.files.items():
        file = inside(home, path)
        if file.endswith(".py") and exercise.is_given(module_of(file)):
            original = given.get(file.removesuffix(".py"), "")
            if decode_text(content).split() != original.split():
                edited.append(file)
    return edited


def _written(code: Code, home: str, handed_in: Collection[str]) -> dict[str, str]:
    """The files that a notebook's cells write, by path. One that they only add to has been added to."""
    files: dict[str, str] = {}
    for aside in code.asides:
        path = posixpath.normpath(posixpath.join(home, aside.file))
        text = aside.text.removesuffix("\n") + "\n"
        if not aside.file or path.startswith(("/", "..")):
            continue
        if not aside.appends:
            files[path] = text
        elif path in files or path not in handed_in:
            files[path] = files.get(path, "") + text
    return files


def _unread(submission: Submission, view: Candidates, main: str, exercises: Sequence[str]) -> list[Unread]:
    """What might hold work on this exercise. A file that is named after another does not."""
    name = view.exercise.name
    others = [each for each in exercises if each != name]
    found = []
    for each in submission.unread:
        if mentions(each.path, name) or not any(mentions(each.path, other) for other in others):
            likely = each.likely or is_named(posixpath.splitext(each.path)[0], name)
            found.append(each._replace(likely=likely))
    for path in submission.ignored:
        if mentions(path, name) and not is_data(path):
            found.append(Unread(path, "text that defines no Python function"))
    return found + list(_not_as_code(view, main))


def _not_as_code(view: Candidates, main: str) -> Iterator[Unread]:
    """Tasks in a patch, a transcript or a notebook's text cell."""
    for path, code in view.codes.items():
        if code.is_plain:
            continue
        seen = view.tasks_in(code.prose + code.text)
        if not seen:
            continue
        defined = definitions(code.text)
        begun = {each.name for each in defined if each.body}
        stubs = {each.name for each in defined} - view.tasks_in(code.prose)
        lost = seen - begun - stubs - view.work(main).keys()
        if lost:
            yield Unread(path, f"a file that has {listed(sorted(lost)[:3])} as text, and not as code")


def _is_anothers(view: Candidates, main: str, path: str) -> bool:
    """Beside a lone file there may be other students' work, which is no helper module of this one's."""
    if path == main:
        return False
    name = view.exercise.name
    defined = len(view.tasks_in(view.codes[path].text))
    solves_it = defined > 1 and defined == len(view.exercise.spec.tasks)
    return is_named(path, name) or solves_it or (not is_named(main, name) and defined > 0)
