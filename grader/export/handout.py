"""What students get: a folder for each exercise, and a hidden copy of the engine with the public checks."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from grader.course import Exercise
from grader.errors import UserError
from grader.export import needs
from grader.export.archive import zipped
from grader.export.course import Files, engine, more_course, public_course
from grader.export.unset import with_unset_marked
from grader.files import digest, read_source, write_whole
from grader.handout import INDEX, KIT, MANIFEST
from grader.spec.sheet import current_sheet, marks_table
from grader.spec.stub import make_stub

_TEMPLATES = Path(__file__).with_name("handout_files")
_INSTRUCTORS_ONLY = ("grader/authoring/", "grader/classroom/", "grader/export/")


def write_handout(exercises: Sequence[Exercise], out: Path) -> Path:
    """Writes the folder and, beside it, the zip, whose path is returned."""
    if exercises[0].root.is_relative_to(out.resolve()):
        raise UserError(f"{out} holds the course, answers included. The handout needs a folder of its own.")
    files = handout_files(exercises)
    out = Path(os.path.abspath(out))
    stale = _replaceable(out, files)
    for name in stale - files.keys():
        (out / name).unlink()
    for name, data in files.items():
        write_whole(out / name, data)
    archive = out.with_name(f"{out.name}.zip")
    write_whole(archive, zipped({f"{out.name}/{name}": data for name, data in files.items()}))
    return archive


def handout_files(exercises: Sequence[Exercise]) -> Files:
    files = {
        f"{KIT}/{name}": data for name, data in engine().items() if not name.startswith(_INSTRUCTORS_ONLY)
    }
    checks: list[tuple[str, str, str]] = []
    entries = {}
    for exercise in exercises:
        course = public_course(exercise, progress=True)
        own = student_folder(exercise)
        files |= {f"{KIT}/course/{name}": data for name, data in course.items()}
        files |= {f"{KIT}/more/{name}": data for name, data in more_course(exercise).items()}
        files |= {f"{exercise.name}/{name}": data for name, data in own.items()}
        entries[exercise.name] = needs.entry(exercise, course, own)
        for name, task in exercise.public().spec.set_tasks.items():
            checks += [(exercise.name, name, check) for check in task.checks]
    needing_nothing = [each for each in exercises if not entries[each.name].check.required]
    example = needing_nothing[0] if needing_nothing else exercises[0]
    files |= _filled_templates(exercises, example)
    index = needs.index(entries)
    files["requirements.txt"] = needs.requirements(index).encode()
    files[INDEX] = json.dumps(asdict(index)).encode()
    files[f"{KIT}/checks.json"] = json.dumps(checks).encode()
    manifest = {name: digest(data) for name, data in files.items()}
    files[MANIFEST] = json.dumps(manifest).encode()
    return files


def _filled_templates(exercises: Sequence[Exercise], example: Exercise) -> Files:
    """The files at the top of a handout. The commands that they show use the `example`."""
    words = {
        "{exercise}": example.name,
        "{task}": next(iter(example.spec.set_tasks)),
        "{folders}": ", ".join(f"`{exercise.name}/`" for exercise in exercises),
        "{assignment}": _what_is_set(exercises),
    }
    files = {}
    for template in _TEMPLATES.glob("*.*"):
        text = template.read_text(encoding="utf-8")
        if template.suffix == ".md":
            for word, value in words.items():
                text = text.replace(word, value)
        files[template.name] = text.encode()
    return files


def _what_is_set(exercises: Sequence[Exercise]) -> str:
    """Nothing, without an assignment."""
    return "".join(
        f"\n## {each.spec.assignment.name}: `{each.name}`\n\n{marks_table(each.spec)}\n"
        for each in exercises
        if each.spec.assignment
    )


def student_folder(exercise: Exercise) -> Files:
    files: Files = {}
    if (exercise.folder / "lab.py").exists():
        files |= _visible_files(exercise.root / "exercises" / "common")
    files |= _visible_files(exercise.folder)
    sheet = current_sheet(exercise)
    if exercise.spec.assignment and exercise.sheet.is_file():
        sheet = with_unset_marked(sheet or read_source(exercise.sheet), exercise.spec)
    if sheet:
        files[exercise.sheet.name] = sheet.encode()
    # Made afresh: an instructor may have been trying a solution in the stub's place.
    return files | {exercise.stub.name: make_stub(exercise).encode()}


def _visible_files(folder: Path) -> Files:
    files = {}
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder)
        is_hidden = any(part.startswith((".", "__pycache__")) for part in inner.parts)
        if path.is_file() and not is_hidden:
            files[inner.as_posix()] = path.read_bytes()
    return files


def _replaceable(out: Path, files: Files) -> set[str]:
    """The files of an earlier handout that nobody has edited. Any other file in the way is an error."""
    try:
        manifest = dict(json.loads((out / MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        manifest = {}
    names = {*manifest, *files} - {MANIFEST}
    present = {name for name in names if (out / name).is_file() and ".." not in name}
    for name in sorted(present):
        data = (out / name).read_bytes()
        if data != files.get(name) and digest(data) != manifest.get(name):
            raise UserError(
                f"{out / name} is not from an earlier handout, or was edited. Move it, or change --out."
            )
    return present
