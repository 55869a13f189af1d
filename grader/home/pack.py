"""`check.py --pack`: the one file to hand in."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from pathlib import Path

from grader.files import write_whole
from grader.handout import Handout
from grader.spec.code import imported_names
from grader.submission.find import Attempt
from grader.text import listed, printable


def pack(handout: Handout, attempt: Attempt) -> tuple[Path, str]:
    """Writes the files as the grader read them. Returns the path, and what to tell the student."""
    name, folder = attempt.exercise, handout.root / "build" / "hand-in"
    files = {path: attempt.files[path] for path in sorted(_used(attempt.files, f"{name}.py"))}
    alone, archive = folder / f"{name}.py", folder / f"{name}.zip"
    written, stale = (alone, archive) if len(files) == 1 else (archive, alone)
    write_whole(written, files[alone.name].encode() if written == alone else _zipped(files))
    stale.unlink(missing_ok=True)
    unused = [
        path
        for path in attempt.files
        if path not in files and not handout.as_handed_out(handout.root / name / path)
    ]
    lines = [f"Note: {note}" for note in attempt.notes]
    lines += [
        f"Left out, as the grader cannot read it: {each.path} ({each.words})." for each in attempt.unread
    ]
    if unused:
        lines.append(f"Left out, as your code does not use them: {listed(unused[:10])}.")
    lines.append(f"Hand in {written}" + (f", which holds {listed(list(files))}." if len(files) > 1 else ""))
    return written, "\n".join(map(printable, lines))


def _used(files: Mapping[str, str], main: str) -> set[str]:
    """The main file, the modules that it leads to, and the data files that those name."""
    used, pending = {main}, [main]
    while pending:
        text = files[pending.pop()]
        words = {part for name in imported_names(text) for part in name.split(".")}
        for path in files.keys() - used:
            module = posixpath.basename(path.removesuffix(".py").removesuffix("/__init__"))
            if not path.endswith(".py"):
                used |= {path} if module in text else set()
            elif module in words or f'"{module}"' in text or f"'{module}'" in text:
                used.add(path)
                pending.append(path)
    return used


def _zipped(files: Mapping[str, str]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, text in files.items():
            archive.writestr(path, text)
    return buffer.getvalue()
