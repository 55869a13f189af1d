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
from grader.files import digest, write_whole
from grader.handout import INDEX, KIT, MANIFEST
from grader.spec.sheet import current_sheet, marks_table
from grader.spec.stub import make_stub

_TEMPLATES = Path(__file__).with_name("handout_files")
_INSTRUCTORS_ONLY = ("grader/authoring/", "grader/classroom/", "grader/export/")


def write_handout(exercises: Sequence[Exercise], out: Path) -> Path:
    """Writes the folder and, beside it, the zip, whose path is returned."""
    if exercises[0].root.is_relative_to(out.resolve()):
        raise UserError(f"{out} holds the course, answers included. The handout needs a folder of its own.")
    files, out = handout_files(exercises), Path(os.path.abspath(out))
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
        course, own = public_course(exercise, progress=True), student_folder(exercise)
        files |= {f"{KIT}/course/{name}": data for name, data in course.items()}
        files |= {f"{KIT}/more/{name}": data for name, data in more_course(exercise).items()}
        files |= {f"{exercise.name}/{name}": data for name, data in own.items()}
        entries[exercise.name] = needs.entry(exercise, course, own)
        tasks = exercise.public().spec.set_tasks
        checks += [(exercise.name, name, check) for name, task in tasks.items() for check in task.checks]
    first = next((each for each in exercises if not entries[each.name].check.required), exercises[0])
    words = {"{exercise}": first.name, "{task}": next(iter(first.spec.set_tasks))}
    words["{folders}"] = ", ".join(f"`{exercise.name}/`" for exercise in exercises)
    words["{assignment}"] = _what_is_set(exercises)
    for template in _TEMPLATES.glob("*.*"):
        text = template.read_text(encoding="utf-8")
        for word, value in words.items() if template.suffix == ".md" else ():
            text = text.replace(word, value)
        files[template.name] = text.encode()
    index = needs.index(entries)
    files["requirements.txt"] = needs.requirements(index).encode()
    files[INDEX] = json.dumps(asdict(index)).encode()
    files[f"{KIT}/checks.json"] = json.dumps(checks).encode()
    return files | {MANIFEST: json.dumps({name: digest(data) for name, data in files.items()}).encode()}


def _what_is_set(exercises: Sequence[Exercise]) -> str:
    """Nothing, without an assignment."""
    return "".join(
        f"\n## {each.spec.assignment.name}: `{each.name}`\n\n{marks_table(each.spec)}\n"
        for each in exercises
        if each.spec.assignment
    )


def student_folder(exercise: Exercise) -> Files:
    shared = exercise.root / "exercises" / "common"
    folders = [shared] * (exercise.folder / "lab.py").exists() + [exercise.folder]
    files = {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for folder in folders
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts)
    }
    if sheet := current_sheet(exercise):
        files[exercise.sheet.name] = sheet.encode()
    # Made afresh: an instructor may have been trying a solution in the stub's place.
    return files | {exercise.stub.name: make_stub(exercise).encode()}


def _replaceable(out: Path, files: Files) -> set[str]:
    """The files of an earlier handout that nobody has edited. Any other file in the way is an error."""
    try:
        manifest = dict(json.loads((out / MANIFEST).read_bytes()))
    except (OSError, ValueError, TypeError):
        manifest = {}
    present = {
        name for name in {*manifest, *files} - {MANIFEST} if (out / name).is_file() and ".." not in name
    }
    for name in sorted(present):
        data = (out / name).read_bytes()
        if data != files.get(name) and digest(data) != manifest.get(name):
            raise UserError(
                f"{out / name} is not from an earlier handout, or was edited. Move it, or change --out."
            )
    return present
