"""`work/STUDENT/EXERCISE/`: each student's files, as they were graded."""

from collections.abc import Mapping
from pathlib import Path

from grader.classroom.jobs.store import Store
from grader.files import decode_text
from grader.sandbox.scratch import BAD_NAME, place_in
from grader.submission.attempt import Attempt


def keep_work(store: Store, key: str, exercise: str, attempt: Attempt | None) -> None:
    """Files of an earlier upload go."""
    files: dict[str, bytes] = {}
    if attempt:
        files = {name: text.encode(errors="replace") for name, text in attempt.files.items()}
        files |= attempt.data_beside()
    folder = _folder(store, key, exercise)
    for name, path in _files(folder).items():
        if name not in files:
            path.unlink()
    for name, data in files.items():
        try:
            store.write(place_in(folder, name).relative_to(store.folder).as_posix(), data)
        except OSError as error:
            if error.errno not in BAD_NAME:
                raise


def kept_work(store: Store, key: str, exercise: str) -> Attempt | None:
    """The code that an earlier run graded. A link that leads out of the class folder is not followed."""
    home = store.folder.resolve()
    files = {}
    for name, path in _files(_folder(store, key, exercise)).items():
        if name.endswith(".py") and path.resolve().is_relative_to(home):
            files[name] = decode_text(path.read_bytes())
    main = f"{exercise}.py"
    return Attempt(exercise, main, files, ()) if main in files else None


def kept_data(store: Store, key: str, exercise: str) -> dict[str, bytes]:
    """The other files that were graded with that code."""
    paths = _files(_folder(store, key, exercise))
    return {name: path.read_bytes() for name, path in paths.items() if not name.endswith(".py")}


def _folder(store: Store, key: str, exercise: str) -> Path:
    return store.folder / "work" / key / exercise


def _files(folder: Path) -> Mapping[str, Path]:
    return {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
