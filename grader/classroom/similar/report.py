"""`similar.csv` and `similar.html`, from the work and the results in a class's folder."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grader.classroom.gradebook.table import as_text, to_csv
from grader.classroom.jobs.store import Store, StoredResult, open_store
from grader.classroom.jobs.work import kept_work
from grader.classroom.pages.html import render_page
from grader.classroom.similar.prints import Fingerprinted
from grader.classroom.similar.rank import closest, holders
from grader.course import Course, read_source
from grader.errors import UserError

TABLE = "similar.csv"
PAGE = "similar.html"
_PAIRS_A_STUDENT = 5
_SHOWN = 20
_LONGEST_FILE = 100_000
# A wrong answer is rare if at most this share of the class gave it, or just the two.
_RARE = 0.05


class SharedFailure(NamedTuple):
    task: str
    call: str
    got: str


class Author(NamedTuple):
    """A student, or a group."""

    key: str
    name: str
    exercises: list[str]
    slips: frozenset[SharedFailure]


class SharedLines(NamedTuple):
    file: str
    lines: list[str]
    shared: set[int]


class Likeness(NamedTuple):
    score: float
    sides: list[tuple[Author, list[SharedLines]]]
    slips: list[tuple[SharedFailure, int]]
    """The rare wrong answers that both gave, and how many in the class did."""


def compare_class(course: Course, folder: Path) -> int:
    """Returns how many submissions were compared."""
    if not (folder / "results").is_dir() or not Store(folder).state.is_dir():
        raise UserError(
            f"{folder} holds no graded class. Name the folder that `satgrade class` had as --out."
        )
    if not (folder / "work").is_dir():
        raise UserError(f"{folder} has no work/, which holds the code. Run `satgrade class` on it again.")

    @cache
    def handed_out(name: str) -> set[int]:
        exercise = course.exercise(name)
        stub = [read_source(exercise.stub)] if exercise.stub.exists() else []
        texts = [*stub, *exercise.given_sources().values()]
        return {each for text in texts for each in Fingerprinted(text).prints}

    with open_store(folder) as store:
        authors = _authors(store)
        given: set[int] = set()
        for author in authors:
            for name in author.exercises:
                given |= handed_out(name)
        held = holders(_prints(_code(store, author)) - given for author in authors)
        pairs = list(islice(closest(held, len(authors)), max(_PAIRS_A_STUDENT * len(authors), _SHOWN)))
        rows = [[as_text(authors[a].name), as_text(authors[b].name), f"{score:.3f}"] for a, b, score in pairs]
        store.write(TABLE, to_csv([["student", "other", "score"], *rows]))
        counts = Counter(slip for author in authors for slip in author.slips)
        rare = {slip: count for slip, count in counts.items() if count <= max(2, _RARE * len(authors))}
        shown = [
            _likeness(store, authors[a], authors[b], score, held, rare) for a, b, score in pairs[:_SHOWN]
        ]
        store.write(PAGE, render_page("similar.html", pairs=shown, compared=len(authors)))
    return len(authors)


def _authors(store: Store) -> list[Author]:
    found: dict[tuple[str, ...], Author] = {}
    for key in sorted(path.stem for path in (store.folder / "results").glob("*.json")):
        result = store.load(key)
        if result is None:
            continue
        exercises = [each.name for each in result.exercises if kept_work(store, key, each.name)]
        if not exercises:
            continue
        # A group's first member stands for all of them.
        identity = (result.group, result.upload) if result.group else (key,)
        if identity not in found:
            found[identity] = Author(
                key, result.group or result.student, exercises, frozenset(_slips(result))
            )
    return list(found.values())


def _slips(result: StoredResult) -> Iterator[SharedFailure]:
    for exercise in result.exercises:
        for task in exercise.tasks:
            for check in task.checks:
                if check.call and check.got:
                    yield SharedFailure(task.name, check.call, check.got)


def _code(store: Store, author: Author) -> Iterator[tuple[str, Fingerprinted]]:
    for exercise in author.exercises:
        attempt = kept_work(store, author.key, exercise)
        if attempt is None:
            continue
        for file, text in sorted(attempt.files.items()):
            if file.endswith(".py"):
                yield file, Fingerprinted(text[:_LONGEST_FILE])


def _prints(files: Iterable[tuple[str, Fingerprinted]]) -> set[int]:
    return {each for _, code in files for each in code.prints}


def _likeness(
    store: Store,
    one: Author,
    other: Author,
    score: float,
    held: dict[int, list[int]],
    rare: dict[SharedFailure, int],
) -> Likeness:
    codes = [list(_code(store, author)) for author in (one, other)]
    shared = _prints(codes[0]) & _prints(codes[1]) & held.keys()
    sides = []
    for author, files in zip((one, other), codes, strict=True):
        listings = [SharedLines(file, code.source.split("\n"), code.lines_of(shared)) for file, code in files]
        sides.append((author, [each for each in listings if each.shared]))
    slips = sorted(one.slips & other.slips & rare.keys())
    return Likeness(score, sides, [(slip, rare[slip]) for slip in slips])
