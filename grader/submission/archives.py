"""The files in a zip, a tar archive or a compressed file. Nothing is unpacked to disk."""

import bz2
import gzip
import io
import lzma
import posixpath
import re
import stat
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any, NamedTuple

from grader.submission import formats
from grader.submission.clutter import without_clutter
from grader.submission.formats import HEAD_BYTES, Format, format_of
from grader.submission.limits import MAX_NOTEBOOK_BYTES, MAX_UNPACKED_BYTES, MAX_ZIP_BYTES, Quota
from grader.submission.names import zip_name

DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    ValueError,
    IndexError,
    OverflowError,
    RuntimeError,
    OSError,
)
_OPENERS: dict[Format, Any] = {formats.GZIP: gzip.open, formats.BZIP2: bz2.open, formats.XZ: lzma.open}
_ZIP_ENTRY = b"PK\x01\x02"
_LONGEST_HEADER = 16 << 10
_LONGEST_PATH = 1000


class Unopened(Exception):
    """An archive that is whole, but is not opened. The message completes "It is ..."."""


class Document(Unopened):
    """It is a zip only inside."""


class PackedFile(NamedTuple):
    name: str
    """Empty for the one file that a compressed file holds."""
    size: int
    open: Callable[[], IO[bytes]]
    is_folder: bool = False
    link: Callable[[], str] | None = None
    """Gives where it points, from its own folder."""


def members(file: IO[bytes], found: Format, quota: Quota) -> Iterator[PackedFile]:
    """Each must be read before the next is asked for. Raises Unopened, or one of DAMAGE."""
    quota.check_archive(file.seek(0, io.SEEK_END))
    file.seek(0)
    if found == formats.ZIP:
        yield from _own_files(_zip_members(file, quota), quota)
        return
    metered: Any = _Metered(file, quota)
    stream = _OPENERS[found](metered) if found in _OPENERS else file
    head = stream.read(HEAD_BYTES)
    stream.seek(0)
    if format_of(head) == formats.TAR:
        yield from _own_files(_tar_members(stream, quota), quota)
    elif not _is_empty_tar(head, stream):
        stream.seek(0)
        data = stream.read(MAX_NOTEBOOK_BYTES + 1)  # Enough to show that it is past any limit on one file.
        if len(data) > MAX_NOTEBOOK_BYTES and format_of(head).handling in ("zip", "stream"):
            data += stream.read(MAX_UNPACKED_BYTES + 1 - len(data))
        quota.unpack(len(data))
        yield PackedFile("", len(data), partial(io.BytesIO, data))


def _is_empty_tar(head: bytes, rest: IO[bytes]) -> bool:
    """An empty tar archive is a short run of zeros."""
    if head.strip(b"\0"):
        return False
    if rest.read(1 << 20).strip(b"\0"):
        return False
    return not rest.read(1)


def _own_files(listed: list[PackedFile], quota: Quota) -> Iterator[PackedFile]:
    # Dropbox writes an entry for `/`.
    named = [each for each in listed if each.name.strip("/\\.") or each.size]
    named = [each._replace(name=_safe_name(each.name, quota)) for each in named]
    wanted = without_clutter((each.name, each.is_folder) for each in named)
    own = [each for each in named if each.name in wanted and not each.is_folder]
    quota.unpack(sum(each.size for each in own))
    for each in own:
        if each.link:
            target = posixpath.join(posixpath.dirname(each.name), each.link())
            _safe_name(target, quota, f"the link {each.name}")
        else:
            yield each


def _safe_name(name: str, quota: Quota, what: str = "") -> str:
    if len(name) > _LONGEST_PATH:
        raise quota.refusal(f"has a path of more than {_LONGEST_PATH:,} characters")
    clean = posixpath.normpath(name.replace("\\", "/"))
    if clean.split("/")[0] in ("", "..") or re.match(r"[A-Za-z]:/", clean):
        raise quota.refusal(f"is refused: {what or name} points outside the archive's own folder")
    quota.count(0)
    return clean


def _zip_members(file: IO[bytes], quota: Quota) -> list[PackedFile]:
    while chunk := file.read(1 << 20):  # Before zipfile builds an object for each entry.
        quota.count(chunk.count(_ZIP_ENTRY))
    archive = zipfile.ZipFile(file)
    if words := formats.zipped_document(set(archive.namelist())):
        raise Document(words)

    def opened(info: zipfile.ZipInfo) -> IO[bytes]:
        if info.flag_bits & 1:
            raise Unopened("a zip with a password")
        # Python inflates these two without a bound, whatever size the zip declares.
        if info.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
            raise Unopened("compressed with bzip2 or LZMA, and not an ordinary zip")
        return archive.open(info)

    def target(info: zipfile.ZipInfo) -> str:
        with opened(info) as link:
            return link.read(4096).decode(errors="replace")

    listed = []
    for info in archive.filelist:
        name = zip_name(info.filename, info.flag_bits)
        is_folder = info.filename.endswith(("/", "\\"))
        link = partial(target, info) if stat.S_ISLNK(info.external_attr >> 16) else None
        listed.append(PackedFile(name, info.file_size, partial(opened, info), is_folder, link))
    return listed


def _tar_members(stream: IO[bytes], quota: Quota) -> list[PackedFile]:
    metered: Any = _Metered(stream, quota, _LONGEST_HEADER)
    archive: Any = tarfile.TarFile(fileobj=metered, encoding="utf-8", errors="replace")
    listed: list[PackedFile] = []
    sizes: dict[str, int] = {}
    for info in archive:
        quota.count(1)
        if info.size < 0:
            raise tarfile.ReadError("a file has a negative size")
        if info.offset_data + info.size > MAX_ZIP_BYTES:  # Passing over a file means unpacking it.
            raise quota.refusal(f"unpacks to more than {MAX_ZIP_BYTES >> 20} MB, clutter included")
        sizes[info.name] = sizes.get(info.linkname, 0) if info.islnk() else info.size
        if info.isfile() or info.isdir() or info.issym() or (info.islnk() and sizes[info.name]):
            link = partial(str, info.linkname) if info.issym() else None
            opener = partial(archive.extractfile, info)
            listed.append(PackedFile(info.name, sizes[info.name], opener, info.isdir(), link))
    # tarfile takes a damaged header for the end of the archive.
    if not _ends_at(stream, archive.offset):
        raise tarfile.ReadError("a file's header is damaged")
    metered.most = MAX_ZIP_BYTES
    return listed


def _ends_at(stream: IO[bytes], offset: int) -> bool:
    stream.seek(offset)
    return not stream.read(tarfile.BLOCKSIZE).strip(b"\0")


class _Metered:
    """A file that holds the library which reads it to the time limit, and to `most` bytes at once."""

    def __init__(self, file: IO[bytes], quota: Quota, most: int = MAX_ZIP_BYTES) -> None:
        self.file = file
        self.quota = quota
        self.most = most
        self.seek = file.seek
        self.tell = file.tell
        self.seekable = file.seekable

    def read(self, size: int) -> bytes:
        self.quota.count(0)
        if not 0 <= size <= self.most:
            raise tarfile.ReadError("a file's header is too long")
        return self.file.read(size)
