"""A file, folder or zip, read into memory under limits. Nothing is unpacked to disk."""

import io
import os
import posixpath
import re
import stat
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO

from grader.errors import SubmissionError
from grader.files import decode_text
from grader.spec.code import imported_names

MAX_FILE_BYTES = 1 << 20
MAX_SOURCE_BYTES = 5 << 20
MAX_UNPACKED_BYTES = 50 << 20
MAX_ZIP_BYTES = 200 << 20
MAX_ENTRIES = 20_000
MAX_FILES = 500
MAX_ZIP_DEPTH = 3
MAX_FOLDER_DEPTH = 20
MAX_DATA_BYTES = 100 << 10

_CLUTTER = {"__MACOSX", "__pycache__", "node_modules", "site-packages", "venv"}
_SOURCE = re.compile(r".*\.py(\.txt)?$", re.IGNORECASE | re.DOTALL)
_DATA = (".txt", ".json", ".csv", ".cnf")
_ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_ENTRY = b"PK\x01\x02"


@dataclass(frozen=True)
class Submission:
    name: str
    files: dict[str, bytes]
    """Python files and small data files, by path with `/`. A zip inside counts as a folder."""
    ignored: tuple[str, ...] = ()
    """Some of the other files, for saying what was there instead."""
    main: str | None = None
    """The file that was named, if one was. The others lay beside it."""


def is_source(path: str) -> bool:
    return bool(_SOURCE.match(path))


def is_clutter(name: str) -> bool:
    """What tools leave beside a student's work."""
    return name in _CLUTTER or (name.startswith(".") and name not in (".", ".."))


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
        with path.open("rb") as file:
            if file.read(4) in _ZIP_MAGIC or path.suffix.lower() == ".zip":
                collector.add_zip(file, "")
                return collector.submission(Path(name).stem)
        main = name if is_source(name) else f"{name}.py"
        if path.suffix and not is_source(name) and path.suffix.lower() != ".txt":
            raise collector.refusal("is not a Python file, a folder or a zip")
        collector.add_file(main, path)
        collector.add_neighbours(path.parent, main)
    except OSError as error:
        raise SubmissionError(f"{error.filename or path}: {error.strerror}.") from None
    return collector.submission(Path(name).stem, main)


@dataclass
class Collector:
    """Gathers one submission's files, and refuses it as soon as it passes a limit."""

    label: str
    files: dict[str, bytes] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    entries: int = 0
    unpacked: int = 0
    source_bytes: int = 0

    def submission(self, name: str, main: str | None = None) -> Submission:
        return Submission(name, dict(sorted(self.files.items())), tuple(sorted(self.ignored)[:10]), main)

    def refusal(self, problem: str) -> SubmissionError:
        return SubmissionError(f"{self.label} {problem}.")

    def refuse_outward(self, path: Path, top: Path, name: str) -> None:
        if path.is_symlink() and not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(top)):
            raise self.refusal(f"is refused: {name} is a link that points outside its folder")

    def add(self, name: str, size: int, opener: Callable[[], IO[bytes]], depth: int = 0) -> None:
        """Take one file, whose size is as its folder or zip declares."""
        if name.count("/") > MAX_FOLDER_DEPTH:
            raise self.refusal(f"has folders nested more than {MAX_FOLDER_DEPTH} deep")
        if name.lower().endswith(".zip"):
            if depth >= MAX_ZIP_DEPTH:
                raise self.refusal(f"has zips nested more than {MAX_ZIP_DEPTH} deep")
            with opener() as file:
                self.add_zip(io.BytesIO(file.read(size)) if depth else file, f"{name}/", depth)
        elif is_source(name):
            if size > MAX_FILE_BYTES:
                raise self.refusal(
                    f"is refused: {name} is larger than the limit of {MAX_FILE_BYTES >> 20} MB"
                )
            self._keep(name, opener, MAX_FILE_BYTES)
            if self.source_bytes > MAX_SOURCE_BYTES or len(self.files) > MAX_FILES:
                raise self.refusal(f"has more than {MAX_FILES} files or {MAX_SOURCE_BYTES >> 20} MB of code")
        elif name.endswith(_DATA) and size <= MAX_DATA_BYTES and self._has_room_for_data():
            self._keep(name, opener, MAX_DATA_BYTES)
        else:
            self.ignored.append(name)

    def add_file(self, name: str, path: Path) -> None:
        self.add(name, path.stat().st_size, lambda: path.open("rb"))

    def _has_room_for_data(self) -> bool:
        return len(self.files) < MAX_FILES // 5 and self.source_bytes < MAX_SOURCE_BYTES // 5

    def _keep(self, name: str, opener: Callable[[], IO[bytes]], most: int) -> None:
        with opener() as file:
            data = file.read(most)
        if self.files.get(name, data) != data:  # A zip can hold one name twice.
            name = f"copy {self.entries}/{name}"
        self.files[name] = data
        self.source_bytes += len(data)

    def count(self, entries: int) -> None:
        self.entries += entries
        if self.entries > MAX_ENTRIES:
            raise self.refusal(f"has more than {MAX_ENTRIES:,} files and folders")

    def add_folder(self, top: Path, folder: Path | None = None) -> None:
        for path in sorted((folder or top).iterdir()):
            self.count(1)
            name = path.relative_to(top).as_posix()
            if is_clutter(path.name) or os.path.exists(path / "pyvenv.cfg"):
                continue
            self.refuse_outward(path, top, name)
            if path.is_file():
                self.add_file(name, path)
            elif name.count("/") >= MAX_FOLDER_DEPTH:
                raise self.refusal(f"has folders nested more than {MAX_FOLDER_DEPTH} deep")
            elif path.is_dir() and not path.is_symlink():
                self.add_folder(top, path)

    def add_neighbours(self, folder: Path, main: str) -> None:
        """The modules beside a lone file that it imports, directly or not."""
        pending = [main]
        while pending:
            for module in sorted(imported_names(decode_text(self.files[pending.pop()]))):
                base = module.strip(".").replace(".", "/")
                for name in (f"{base}.py", f"{base}/__init__.py"):
                    if base and name not in self.files and os.path.isfile(path := folder / name):
                        if not path.resolve().is_relative_to(folder.resolve()):
                            raise self.refusal(f"is refused: {name} is a link that points outside its folder")
                        self.add_file(name, path)
                        pending.append(name)

    def add_zip(self, file: IO[bytes], prefix: str, depth: int = 0) -> None:
        import zipfile
        import zlib

        self._measure_zip(file)
        try:
            with zipfile.ZipFile(file) as archive:
                members = {
                    info: self._safe_name(zip_name(info.filename, info.flag_bits))
                    for info in archive.filelist
                }
                venvs = tuple(
                    n.removesuffix("pyvenv.cfg") for n in members.values() if n.endswith("/pyvenv.cfg")
                )
                members = {
                    info: name
                    for info, name in members.items()
                    if not (info.is_dir() or name.startswith(venvs) or any(map(is_clutter, name.split("/"))))
                }
                self.unpacked += sum(info.file_size for info in members)
                if self.unpacked > MAX_UNPACKED_BYTES:
                    raise self.refusal(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES >> 20} MB")
                for info, name in members.items():
                    if info.flag_bits & 1:
                        raise self.refusal("is a zip with a password")
                    # Python inflates these two without a bound, whatever size the zip declares.
                    if info.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
                        raise self.refusal("is compressed with bzip2 or LZMA; make an ordinary zip")
                    if stat.S_ISLNK(info.external_attr >> 16):
                        with archive.open(info) as link:
                            target = link.read(4096).decode(errors="replace")
                        self._safe_name(posixpath.join(posixpath.dirname(name), target), f"the link {name}")
                    else:
                        self.add(prefix + name, info.file_size, partial(archive.open, info), depth + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError, OSError) as error:
            which = f"holds {prefix[:-1]}, which is" if prefix else "is"
            raise self.refusal(f"{which} not a zip that can be read: {error}") from None

    def _measure_zip(self, file: IO[bytes]) -> None:
        """Count the entries before zipfile builds an object for each."""
        if file.seek(0, os.SEEK_END) > MAX_ZIP_BYTES:
            raise self.refusal(f"is larger than the limit of {MAX_ZIP_BYTES >> 20} MB")
        file.seek(0)
        while chunk := file.read(1 << 20):
            self.count(chunk.count(_ZIP_ENTRY))

    def _safe_name(self, name: str, what: str = "") -> str:
        clean = posixpath.normpath(name.replace("\\", "/"))
        if clean.split("/")[0] in ("", "..") or re.match(r"[A-Za-z]:/", clean):
            raise self.refusal(f"is refused: {what or name} points outside the zip's own folder")
        return clean


def zip_name(name: str, flags: int) -> str:
    """A member's name. Many tools write UTF-8 without setting the flag that says so."""
    try:
        return name if flags & 0x800 else name.encode("cp437").decode()
    except UnicodeError:
        return name
