"""`work/STUDENT/EXERCISE/`: each student's files, as they were graded."""

import errno
from collections.abc import Mapping
from pathlib import Path

from grader.classroom.jobs.store import Store
from grader.files import decode_text
from grader.submission.find import Attempt


def keep_work(store: Store, key: str, exercise: str, attempt: Attempt | None) -> None:
    """Files of an earlier upload go."""
    files = attempt.files if attempt else {}
    for name, path in _files(_folder(store, key, exercise)).items():
        if name not in files:
            path.unlink()
    for name, text in files.items():
        try:
            store.write(f"work/{key}/{exercise}/{name}", text.encode(errors="replace"))
        except OSError as error:
            if error.errno not in (errno.ENAMETOOLONG, errno.EINVAL, errno.EILSEQ):
                raise  # Otherwise it is only a name that this system cannot hold.


def kept_work(store: Store, key: str, exercise: str) -> Attempt | None:
    """What an earlier run graded."""
    paths = _files(_folder(store, key, exercise))
    files = {name: decode_text(path.read_bytes()) for name, path in paths.items()}
    main = f"{exercise}.py"
    return Attempt(exercise, main, files, ()) if main in files else None


def _folder(store: Store, key: str, exercise: str) -> Path:
    return store.folder / "work" / key / exercise


def _files(folder: Path) -> Mapping[str, Path]:
    return {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
