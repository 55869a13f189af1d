"""`check.py --pack`: the one file to hand in."""

import io
import zipfile
from collections.abc import Collection, Mapping
from pathlib import Path

from grader.files import write_whole
from grader.handout import Handout
from grader.submission.attempt import Attempt
from grader.submission.data import Mentions
from grader.text import listed, printable


def pack(handout: Handout, attempt: Attempt) -> tuple[Path, str]:
    """Writes the files as the grader read them. Returns the path, and what to tell the student."""
    name = attempt.exercise
    folder = handout.root / "build" / "hand-in"
    held = {path: text.encode() for path, text in attempt.files.items()} | attempt.data_beside()
    files = {path: held[path] for path in sorted(_used(attempt, held))}
    alone = folder / f"{name}.py"
    archive = folder / f"{name}.zip"
    if len(files) == 1:
        written = alone
        write_whole(alone, files[alone.name])
        archive.unlink(missing_ok=True)
    else:
        written = archive
        write_whole(archive, _zipped(files))
        alone.unlink(missing_ok=True)
    unused = [
        path for path in held if path not in files and not handout.as_handed_out(handout.root / name / path)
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


def _used(attempt: Attempt, held: Collection[str]) -> set[str]:
    """The main file, the modules that it leads to, and the other files that those name."""
    used = attempt.imported()
    for file in used:  # It grows as names are found.
        mentions = Mentions(attempt.files.get(file, ""))
        used += [path for path in held if path not in used and mentions.has_file(path)]
    return set(used)


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, data in files.items():
            archive.writestr(path, data)
    return buffer.getvalue()
