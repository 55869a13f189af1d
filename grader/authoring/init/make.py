"""The steps that make a course from some exercises of another."""

import textwrap
from collections.abc import Sequence
from pathlib import Path

from grader.authoring.init.folder import begun_with, finish_course, require_no_work, write_course
from grader.authoring.init.needed import needed_files
from grader.authoring.init.seed import reseeded
from grader.course import Course, Exercise
from grader.errors import UserError, suggest
from grader.spec.schema import schema_text
from grader.text import listed

_TEMPLATES = Path(__file__).with_name("templates")

CAUTION = (
    "The solutions that are shipped with satgrade are public: a student can find them and hand them in. "
    "To see who came close to one, run `satgrade similar` on a graded class.",
    "Each spec has a new seed, so keep this folder from students. A new seed gives new cases to the checks "
    "that draw theirs. It does not change the tasks, the solutions, typed examples or fixed lists of cases, "
    "and some hidden checks are of those kinds. `satgrade cases` says which kind each check is.",
)


def choose_source(names: Sequence[str], courses: Sequence[Course]) -> Course:
    """The first of the courses that has all these exercises."""
    for course in courses:
        if set(names) <= set(course.names()):
            return course
    known = sorted({name for course in courses for name in course.names()})
    for name in names:
        if name not in known:
            raise UserError(f"There is no exercise '{name}'. {suggest(name, known)}")
    shares = []
    for course in courses:
        held = [name for name in names if name in course.names()]
        shares.append(f"{course.root} has {listed(held)}")
    raise UserError(f"The exercises must all come from one course, but {listed(shares)}.")


def make_course(root: Path, source: Course, names: Sequence[str]) -> None:
    begun = begun_with(root)
    if begun is None:
        require_no_work(root)
        write_course(root, _course_files(source, names))
    elif set(begun) == set(names):
        finish_course(root)
    else:
        raise UserError(
            f"{root} holds a course that was begun with `--from {' '.join(begun)}`. "
            "Give that again to finish it, or name another folder."
        )


def _course_files(source: Course, names: Sequence[str]) -> dict[str, bytes]:
    """By path in the new course. They are bytes, so a read-only file's mode does not come along."""
    exercises = [source.exercise(name) for name in names]
    paths: set[Path] = set()
    for exercise in exercises:
        if exercise.sealed.exists():
            raise UserError(f"{source.root} is an exported course. Use the one that it was made from.")
        paths |= needed_files(exercise)
    if (source.root / "requirements.txt").is_file():
        paths.add(source.root / "requirements.txt")

    files = {path.relative_to(source.root).as_posix(): path.read_bytes() for path in sorted(paths)}
    for exercise in exercises:
        files[f"specs/{exercise.name}/spec.yaml"] = reseeded(exercise)
    files["specs/spec.schema.json"] = schema_text().encode()
    files[".gitignore"] = (_TEMPLATES / "gitignore.txt").read_bytes()
    files["README.md"] = _readme(exercises, list(files)).encode()
    return files


def _readme(exercises: Sequence[Exercise], files: Sequence[str]) -> str:
    sheets = []
    for exercise in exercises:
        link = f"[{exercise.name}](exercises/{exercise.name}/README.md)"
        sheets.append(link if exercise.sheet.is_file() else exercise.name)

    rows = []
    own = {"common", *(exercise.name for exercise in exercises)}
    for file in files:
        below_top = file.partition("/")[2]
        owner = below_top.partition("/")[0].removesuffix(".py")
        if file.endswith(".py") and owner not in own:
            rows.append(f"| `{file}` | Part of `{owner}`, which a spec or a lab here imports. |\n")
    if "requirements.txt" in files:
        rows.append("| `requirements.txt` | The versions that a Gradescope autograder installs. |\n")

    template = (_TEMPLATES / "README.md.txt").read_text(encoding="utf-8")
    return template.format(
        sheets=listed(sheets),
        name=exercises[0].name,
        caution="\n\n".join(textwrap.fill(paragraph, 110) for paragraph in CAUTION),
        other_files="".join(rows),
    )
