"""A class's folder or zip, seen as one tree. Nothing is unpacked to disk."""

import io
import os
import posixpath
import re
import stat
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from grader.errors import UserError
from grader.submission.clutter import worth_reading
from grader.submission.read import MAX_ZIP_BYTES, Collector, zip_name

Place = tuple[str, ...]
"""A path inside a download."""

MAX_MEMBERS = 500_000
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


class Download(ABC):
    def __init__(self) -> None:
        self.refused: list[str] = []
        """Members of a zip whose names lead out of it."""

    @abstractmethod
    def children(self, folder: Place) -> dict[str, bool]:
        """The names in a folder, sorted, and whether each is a folder itself."""

    @abstractmethod
    def open(self, file: Place) -> IO[bytes]: ...

    @abstractmethod
    def read(self, file: Place, most: int) -> bytes:
        """An ordinary file of at most that size. Of any other, nothing."""

    @abstractmethod
    def add_file(self, collector: Collector, file: Place, name: str) -> None: ...

    @abstractmethod
    def add_folder(self, collector: Collector, folder: Place) -> None: ...


@contextmanager
def open_download(path: Path, skip: Path | None = None) -> Iterator[Download]:
    """`skip` is a folder that is no student's, such as the one that the marks go to."""
    if path.is_dir():
        yield _Folder(path, skip)
        return
    if not stat.S_ISREG(path.stat().st_mode):
        raise UserError(f"{path} is neither a folder nor a zip.")
    try:
        archive = zipfile.ZipFile(path)
    except ZIP_ERRORS as error:
        advice = "Download it again." if path.suffix.lower() == ".zip" else "For one student, use `grade`."
        raise UserError(f"{path} is neither a folder nor a zip that can be read: {error}. {advice}") from None
    with archive:
        if len(archive.filelist) > MAX_MEMBERS:
            raise UserError(f"{path} holds more than the limit of {MAX_MEMBERS:,} files.")
        yield _Zip(archive)


class _Folder(Download):
    def __init__(self, top: Path, skip: Path | None) -> None:
        super().__init__()
        self._top = top.resolve()
        self._skip = skip.resolve() if skip else None

    def children(self, folder: Place) -> dict[str, bool]:
        paths = sorted(self._top.joinpath(*folder).iterdir())
        return {path.name: os.path.isdir(path) for path in paths if not self._leads_to_skipped(path)}

    def _leads_to_skipped(self, path: Path) -> bool:
        if self._skip is None or not self._skip.is_relative_to(path):
            return False
        return path == self._skip or all(map(self._leads_to_skipped, path.iterdir()))

    def open(self, file: Place) -> IO[bytes]:
        return self._top.joinpath(*file).open("rb")

    def read(self, file: Place, most: int) -> bytes:
        path = self._top.joinpath(*file)
        found = path.lstat()
        return path.read_bytes() if stat.S_ISREG(found.st_mode) and found.st_size <= most else b""

    def add_file(self, collector: Collector, file: Place, name: str) -> None:
        path = self._top.joinpath(*file)
        collector.refuse_outward(path, path.parent, name)
        if not path.is_file():
            raise collector.refusal(f"is refused: {name} is not an ordinary file")
        collector.add_file(name, path)

    def add_folder(self, collector: Collector, folder: Place) -> None:
        collector.add_folder(self._top.joinpath(*folder))


class _Zip(Download):
    def __init__(self, archive: zipfile.ZipFile) -> None:
        super().__init__()
        self._archive = archive
        self._folders: dict[Place, dict[str, bool]] = defaultdict(dict)
        self._files: dict[Place, list[zipfile.ZipInfo]] = defaultdict(list)
        for info in archive.filelist:
            name = zip_name(info.filename, info.flag_bits).replace("\\", "/")
            place = tuple(part for part in name.split("/") if part not in ("", "."))
            if ".." in place or re.match(r"/.|[A-Za-z]:/", name) or len(place) > 100:
                self.refused.append(name)
                continue
            is_folder = name.endswith("/")
            for depth, part in enumerate(place):
                names = self._folders[place[:depth]]
                names[part] = names.get(part) or is_folder or depth < len(place) - 1
            if not is_folder:
                self._files[place].append(info)

    def children(self, folder: Place) -> dict[str, bool]:
        return dict(sorted(self._folders.get(folder, {}).items()))

    def open(self, file: Place) -> IO[bytes]:
        return self._archive.open(self._files[file][-1])

    def read(self, file: Place, most: int) -> bytes:
        info = self._files[file][-1]
        if info.file_size > most or info.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            return b""
        with self.open(file) as member:
            return member.read(most)

    def add_file(self, collector: Collector, file: Place, name: str) -> None:
        for info in self._files[file]:
            opener = partial(self._open_member, collector, info, name)
            try:
                if not stat.S_ISLNK(info.external_attr >> 16):
                    collector.add(name, info.file_size, opener)
                    continue
                with opener() as link:
                    target = posixpath.join(posixpath.dirname(name), link.read(4096).decode(errors="replace"))
            except ZIP_ERRORS as error:
                raise collector.refusal(f"has a damaged {name} in the download: {error}") from None
            if posixpath.normpath(target).split("/")[0] in ("", ".."):
                raise collector.refusal(f"is refused: {name} is a link that points outside its folder")

    def _open_member(self, collector: Collector, info: zipfile.ZipInfo, name: str) -> IO[bytes]:
        if info.flag_bits & 1:
            raise collector.refusal("is in a zip with a password; unpack it first")
        # Python inflates these two without a bound, whatever size the zip declares.
        if info.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            raise collector.refusal("is compressed with bzip2 or LZMA; unpack the download first")
        if not name.lower().endswith(".zip"):
            return self._archive.open(info)
        if info.file_size > MAX_ZIP_BYTES:
            raise collector.refusal(f"is larger than the limit of {MAX_ZIP_BYTES >> 20} MB")
        # A zip is read from its end, which a stream is slow to reach.
        with self._archive.open(info) as member:
            return io.BytesIO(member.read(info.file_size))

    def add_folder(self, collector: Collector, folder: Place, prefix: str = "") -> None:
        children = self.children(folder)
        collector.count(len(children))
        for name in worth_reading(folder[-1] if folder else "", children):
            place = (*folder, name)
            if children[name]:
                self.add_folder(collector, place, f"{prefix}{name}/")
            else:
                self.add_file(collector, place, prefix + name)
