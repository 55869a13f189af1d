"""One exercise's part of a submission: its code and data, and what reading them left out."""

import posixpath
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from grader.course import Exercise
from grader.files import decode_text
from grader.sandbox.scratch import Surroundings
from grader.source.effects import Omission
from grader.source.imports import files_of, loadable, module_of
from grader.source.outline import definitions
from grader.submission.choose import Candidates
from grader.submission.code import Code, Stretch, place
from grader.submission.data import Mentions, surroundings, withheld_files
from grader.submission.modules import Modules, inside
from grader.submission.names import is_data, is_named, is_source, mentions
from grader.submission.read import Submission, Unread
from grader.text import listed, printable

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


def make_attempt(
    submission: Submission, view: Candidates, main: str, others: list[str], exercises: Sequence[str]
) -> Attempt:
    """`main` is the file to grade, `others` were passed over, and `exercises` are all of the course's."""
    exercise = view.exercise
    home = posixpath.dirname(main)
    codes, on_disk = _usable(submission, view, main)
    modules = Modules(exercise, codes, main)
    files = modules.files()
    named = Mentions("\n".join(files[file] for file in modules.used))

    notes = []
    omissions = []
    if posixpath.basename(main) != f"{exercise.name}.py":
        notes.append(f"{main} was graded as {exercise.name}.py.")
    notes += [passed_over_note(main, path) for path in others]
    for file in _edited_copies(submission, exercise, home):
        notes.append(
            f"Your {file} differs from the course's, as it is edited or from an earlier handout. "
            "The course's copy was used."
        )
        omissions.append(Omission(f"the course's {file} was used", bearing="exception"))
    notes += modules.notes
    omissions += withheld_files(submission, exercise, named)

    origins = {}
    for file in modules.used:
        path = modules.paths[file]
        notes += codes[path].notes
        if codes[path].stretches:
            origins[file] = (path, codes[path].stretches)
        for line, each in codes[path].omissions[:_MOST_OMISSIONS]:
            omissions.append(each._replace(words=f"at {file}, line {line}, {each.words}"))

    unread = _unread(submission, view, main, exercises) + modules.unread
    unread.sort(key=lambda each: not each.likely)
    # The sandbox writes the modules in the code's own folder itself.
    data = {path: content for path, content in on_disk.items() if not inside(home, path).endswith(".py")}
    return Attempt(
        exercise.name,
        main,
        files,
        tuple(notes),
        passed_over=tuple(others),
        unread=tuple(unread[:20]),
        origins=origins,
        around=surroundings(data, home, named),
        omissions=tuple(omissions),
    )


def _usable(submission: Submission, view: Candidates, main: str) -> tuple[dict[str, Code], dict[str, bytes]]:
    """By path, what `main` may import and what it may open, with the files that its cells write."""
    codes = {main: view.codes[main]}
    on_disk = dict(submission.data)
    for path, code in view.codes.items():
        if submission.main and path != main and _is_anothers(view, main, path):
            continue
        on_disk[path] = submission.files[path]
        if is_source(path) or code.has_code:
            codes[path] = code
    for path, text in _written(codes[main], posixpath.dirname(main), on_disk).items():
        on_disk[path] = text.encode()
        if is_source(path) and path != main:
            codes[path] = Code(text)
    return codes, on_disk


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
    name = view.exercise.name
    defined = len(view.tasks_in(view.codes[path].text))
    solves_it = defined > 1 and defined == len(view.exercise.spec.tasks)
    return is_named(path, name) or solves_it or (not is_named(main, name) and defined > 0)
