"""A file, folder or archive, read into memory under limits."""

import io
import os
import posixpath
import re
import stat
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

from grader.errors import SubmissionError
from grader.files import decode_text
from grader.spec.code import imported_names
from grader.submission import formats
from grader.submission.clutter import is_built, is_clutter, worth_reading
from grader.submission.formats import ARCHIVE_SUFFIX, HEAD_BYTES, Format, format_of
from grader.submission.limits import (
    MAX_DATA_BYTES,
    MAX_FILE_BYTES,
    MAX_FILES,
    MAX_NOTEBOOK_BYTES,
    MAX_SOURCE_BYTES,
    MAX_ZIP_BYTES,
    MAX_ZIP_DEPTH,
    Quota,
)
from grader.submission.names import is_data, is_named, is_source, zip_name
from grader.submission.unwrap import as_code

__all__ = [
    "MAX_ZIP_BYTES",
    "Collector",
    "Submission",
    "Unread",
    "is_clutter",
    "is_source",
    "read_submission",
    "zip_name",
]

_DEFINITION = re.compile(r"\bdef\s+\w+\s*[(\[]")
_NO_CODE = "not a Python file, a folder or a zip"
_MOST_NAMED = 200

Opener = Callable[[], IO[bytes]]


class Unread(NamedTuple):
    """A file that might hold work."""

    path: str
    words: str
    """Completes "It is ..."."""
    likely: bool = False
    """It is of a kind that holds code, as an archive is and a PDF is not."""


@dataclass(frozen=True)
class Submission:
    name: str
    files: dict[str, bytes]
    """Files with code and small data files, by path with `/`. An archive inside counts as a folder."""
    ignored: tuple[str, ...] = ()
    """Some of the text files that have no code."""
    main: str | None = None
    """The file that was named, if one was. The others lay beside it."""
    unread: tuple[Unread, ...] = ()


def read_submission(path: Path) -> Submission:
    name = Path(os.path.abspath(path)).name
    collector = Collector(str(path))
    try:
        if path.is_dir():
            collector.add_folder(path)
            return collector.submission(name)
        collector.refuse_outward(path, path.parent, path.name)
        if not stat.S_ISREG(path.stat().st_mode):
            raise collector.refusal("is not an ordinary file")
        main = collector.add_alone(path, name)
    except OSError as error:
        raise SubmissionError(f"{error.filename or path}: {error.strerror}.") from None
    return collector.submission(Path(name).stem.removesuffix(".tar"), main)


@dataclass
class Collector(Quota):
    """Gathers one submission's files."""

    files: dict[str, bytes] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    source_bytes: int = 0

    def submission(self, name: str, main: str | None = None) -> Submission:
        unread = sorted(self.unread, key=lambda each: (not each.likely, each))[:_MOST_NAMED]
        if unread and not self.files:
            held = "; ".join(f"{each.path}, which is {each.words}" for each in unread[:5])
            raise self.refusal(f"has no code that can be read. It holds {held}")
        ignored = tuple(sorted(self.ignored)[:_MOST_NAMED])
        return Submission(name, dict(sorted(self.files.items())), ignored, main, tuple(unread))

    def refuse_outward(self, path: Path, top: Path, name: str) -> None:
        if path.is_symlink() and not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(top)):
            raise self.refusal(f"is refused: {name} is a link that points outside its folder")

    def add_alone(self, path: Path, name: str) -> str | None:
        """Take a file that is the whole submission. Returns its name, unless it is an archive."""
        with path.open("rb") as file:
            found = _format(name, file.read(HEAD_BYTES))
            is_archive = found.handling in ("zip", "stream")
            if is_archive:
                self._add_archive(name, file, found, depth=0, prefix="")
        if not is_archive:
            self.add_file(name, path)
        for unread in self.unread:
            if unread.path != name:
                continue
            if unread.likely:
                raise self.refusal(f"is {unread.words}")
            raise self.refusal(f"is {_NO_CODE}: it is {unread.words}")
        if is_archive:
            return None
        if name not in self.files:
            raise self.refusal(f"is {_NO_CODE}, and defines no function")
        self._add_neighbours(path.parent, name)
        return name

    def add_file(self, name: str, path: Path) -> None:
        self.add(name, path.stat().st_size, lambda: path.open("rb"))

    def add_folder(self, top: Path, folder: Path | None = None) -> None:
        folder = folder or top
        children: dict[str, bool] = {}
        with os.scandir(folder) as entries:
            for entry in entries:
                self.count(1)
                children[entry.name] = entry.is_dir(follow_symlinks=False)
        for child in sorted(worth_reading(folder.name, children)):
            path = folder / child
            name = path.relative_to(top).as_posix()
            self.refuse_outward(path, top, name)
            if children[child]:
                self.check_depth(f"{name}/")
                self.add_folder(top, path)
            elif path.is_file():
                self.add_file(name, path)

    def add(self, name: str, size: int, opener: Opener, depth: int = 0) -> None:
        """Take one file, whose size is as its folder or archive declares. `depth` archives are around it."""
        self.check_depth(name)
        self.count(0)
        is_cheap = size <= MAX_DATA_BYTES or name.endswith(".ipynb")
        if is_built(name) and not (is_cheap and self._has_room()):
            self.unread.append(Unread(name, "in a build folder or an environment"))
            return
        with opener() as file:
            head = file.read(HEAD_BYTES)
            found = _format(name, head) if head else formats.TEXT
            if found.handling in ("zip", "stream"):
                self.check_archive(size)
                # An archive is not read from front to back, and a file in another one is slow to rewind.
                at_hand = not depth and isinstance(file, io.BufferedReader | io.BytesIO)
                whole = file if at_hand else io.BytesIO(head + file.read(size))
                self._add_archive(name, whole, found, depth, f"{name}/")
            elif found == formats.NOTEBOOK and size > MAX_NOTEBOOK_BYTES:
                words = f"a notebook that is larger than the limit of {MAX_NOTEBOOK_BYTES >> 20} MB"
                self.unread.append(Unread(name, words, True))
            elif found == formats.NOTEBOOK:
                self._add_notebook(name, head + file.read(size))
            elif is_source(name) and size > MAX_FILE_BYTES and found in (formats.TEXT, formats.BINARY):
                raise self._too_large(name)
            elif found == formats.TEXT:
                self._add_text(name, head + file.read(MAX_FILE_BYTES))
            else:
                likely = found.handling == "closed" or is_source(name)
                self.unread.append(Unread(name, found.words, likely))

    def _add_archive(self, name: str, file: IO[bytes], found: Format, depth: int, prefix: str) -> None:
        from grader.submission.archives import DAMAGE, Document, Unopened, members

        if depth >= MAX_ZIP_DEPTH:
            raise self.refusal(f"has archives or zips nested more than {MAX_ZIP_DEPTH} deep")
        uncompressed_name = re.sub(r"(?i)\.(gz|bz2|xz)$", "", name)
        before = dict(self.files)
        try:
            for member in members(file, found, self):
                inner = prefix + member.name if member.name else uncompressed_name
                self.add(inner, member.size, member.open, depth + 1)
            return
        except Unopened as error:
            unread = Unread(name, str(error), is_source(name) or not isinstance(error, Document))
        except DAMAGE as error:
            unread = Unread(name, f"not {found.words} that can be read ({error})", True)
        self.files = before  # A part of the work must not pass for the whole.
        self.unread.append(unread)

    def _add_notebook(self, name: str, data: bytes) -> None:
        from grader.submission.notebook import NotANotebook, without_outputs

        try:
            slim = without_outputs(data)
        except NotANotebook as error:
            if is_data(name) and b'"cell_type"' not in data:
                self._add_text(name, data[: MAX_FILE_BYTES + 1])
            else:
                self.unread.append(Unread(name, f"not a notebook that can be read ({error})", True))
            return
        if len(slim) > MAX_FILE_BYTES:
            raise self._too_large(f"the code in {name}")
        self._keep(name, slim)

    def _add_text(self, name: str, data: bytes) -> None:
        has_code = is_source(name) or (b"d" in data and _DEFINITION.search(decode_text(data)))
        if has_code and len(data) > MAX_FILE_BYTES:
            words = f"larger than the limit of {MAX_FILE_BYTES >> 20} MB"
            self.unread.append(Unread(name, words, True))
        elif has_code or (is_data(name) and len(data) <= MAX_DATA_BYTES and self._has_room()):
            self._keep(name, data)
        else:
            self.ignored.append(name)

    def _too_large(self, what: str) -> SubmissionError:
        return self.refusal(f"is refused: {what} is larger than the limit of {MAX_FILE_BYTES >> 20} MB")

    def _has_room(self) -> bool:
        return len(self.files) < MAX_FILES // 5 and self.source_bytes < MAX_SOURCE_BYTES // 5

    def _keep(self, name: str, data: bytes) -> None:
        if self.files.get(name, data) != data:  # An archive can hold one name twice.
            name = f"copy {len(self.files)}/{name}"
        self.files[name] = data
        self.source_bytes += len(data)
        if self.source_bytes > MAX_SOURCE_BYTES or len(self.files) > MAX_FILES:
            raise self.refusal(f"has more than {MAX_FILES} files or {MAX_SOURCE_BYTES >> 20} MB of code")

    def _add_neighbours(self, folder: Path, main: str) -> None:
        """The modules beside a lone file that it imports, directly or not."""
        pending = [main]
        seen = {main}
        beside = sorted(os.listdir(folder)) if os.access(folder, os.R_OK) else []
        for file in pending:
            for module in sorted(imported_names(as_code(file, self.files[file]).text)):
                for name in _files_of_module(module, folder, beside):
                    if not (folder / name).resolve().is_relative_to(folder.resolve()):
                        raise self.refusal(f"is refused: {name} is a link that points outside its folder")
                    if name not in seen:
                        seen.add(name)
                        self.add_file(name, folder / name)
                        if name in self.files:
                            pending.append(name)


def _files_of_module(module: str, folder: Path, beside: list[str]) -> list[str]:
    """The files with just its name, or else those with a near one. `beside` lists the folder."""
    base = module.strip(".").replace(".", "/")
    if not base:
        return []
    exact = [name for name in (f"{base}.py", f"{base}/__init__.py") if os.path.isfile(folder / name)]
    if exact:
        return exact
    return [name for name in beside if is_named(name, base) and os.path.isfile(folder / name)]


def _format(name: str, head: bytes) -> Format:
    """What claims to be an archive or a notebook, and shows no sign of being anything, is a damaged one."""
    found = format_of(head)
    suffix = posixpath.splitext(name)[1].lower()
    if found not in (formats.TEXT, formats.BINARY) or is_source(name):
        return found
    text = decode_text(head)
    if suffix == ".ipynb" and (text.lstrip().startswith("{") or found == formats.BINARY):
        return formats.NOTEBOOK
    if not re.fullmatch(ARCHIVE_SUFFIX, suffix) or re.search(r'"""|\b(?:def|import) \w', text):
        return found
    return formats.ZIP if suffix == ".zip" else Format("closed", "not an archive that can be read")
