"""`similar.csv` and `similar.html`, from the work and the results in a class's folder."""

from collections.abc import Sequence
from pathlib import Path

from grader.classroom.gradebook.table import as_text, to_csv
from grader.classroom.jobs.store import open_store
from grader.classroom.similar.authors import (
    REFERENCE,
    earlier_authors,
    read_authors,
    require_classes,
    told_apart,
)
from grader.classroom.similar.compare import Comparison, compare
from grader.classroom.similar.page import similar_page
from grader.classroom.similar.reference import ModelAnswer
from grader.course import Course

TABLE = "similar.csv"
PAGE = "similar.html"


def compare_class(course: Course, folder: Path, also: Sequence[Path] = ()) -> int:
    """Returns how many of this class's submissions were compared. The classes in `also` are only read."""
    require_classes([folder, *also])
    with open_store(folder) as store:
        current = read_authors(store)
        exercises = sorted({name for author in current for name in author.exercises})
        authors = told_apart(current + earlier_authors(folder, also, exercises))
        models = {name: ModelAnswer(course.exercise(name)) for name in exercises}
        comparison = compare(authors, len(current), models)
        store.write(TABLE, _table(comparison))
        store.write(PAGE, similar_page(store, comparison, models))
    return len(current)


def _table(comparison: Comparison) -> bytes:
    names = [as_text(author.name) for author in comparison.authors]
    rows = [[names[each.student], names[each.other], f"{each.score:.3f}"] for each in comparison.pairs]
    rows += [[names[each.student], REFERENCE, f"{each.score:.3f}"] for each in comparison.to_reference]
    rows.sort(key=lambda row: -float(row[2]))  # At equal scores, the pairs stay first.
    return to_csv([["student", "other", "score"], *rows])
