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
    name = attempt.exercise
    folder = handout.root / "build" / "hand-in"
    files = {path: attempt.files[path] for path in sorted(_used(attempt.files, f"{name}.py"))}
    alone = folder / f"{name}.py"
    archive = folder / f"{name}.zip"
    if len(files) == 1:
        written = alone
        write_whole(alone, files[alone.name].encode())
        archive.unlink(missing_ok=True)
    else:
        written = archive
        write_whole(archive, _zipped(files))
        alone.unlink(missing_ok=True)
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
    if len(files) == 1:
        lines.append(f"Hand in {written}")
    else:
        lines.append(f"Hand in {written}, which holds {listed(list(files))}.")
    return written, "\n".join(map(printable, lines))


def _used(files: Mapping[str, str], main: str) -> set[str]:
    """The main file, the modules that it leads to, and the data files that those name."""
    used = {main}
    pending = [main]
    while pending:
        text = files[pending.pop()]
        words = {part for name in imported_names(text) for part in name.split(".")}
        for path in files.keys() - used:
            module = posixpath.basename(path.removesuffix(".py").removesuffix("/__init__"))
            if not path.endswith(".py"):
                if module in text:
                    used.add(path)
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
