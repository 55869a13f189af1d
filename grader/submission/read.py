"""A file, folder or archive, read into memory under limits."""

import io
import os
import posixpath
import re
import stat
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, NamedTuple

from grader.errors import SubmissionError
from grader.files import decode_text
from grader.submission import formats
from grader.submission.clutter import is_built, is_clutter, worth_reading
from grader.submission.formats import ARCHIVE_SUFFIX, HEAD_BYTES, Format, format_of
from grader.submission.limits import (
    MAX_ALL_DATA_BYTES,
    MAX_DATA_BYTES,
    MAX_DATA_FILES,
    MAX_FILE_BYTES,
    MAX_FILES,
    MAX_NOTEBOOK_BYTES,
    MAX_SOURCE_BYTES,
    MAX_ZIP_BYTES,
    MAX_ZIP_DEPTH,
    Quota,
)
from grader.submission.names import is_data, is_source, with_slashes, zip_name
from grader.submission.neighbours import imported_beside, named_beside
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
_MOST_BUILT_BYTES = 100 << 10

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
    """Files with code, by path with `/`. An archive inside counts as a folder."""
    ignored: tuple[str, ...] = ()
    """Some of the text files that have no code."""
    main: str | None = None
    """The file that was named, if one was. The others lay beside it."""
    unread: tuple[Unread, ...] = ()
    data: dict[str, bytes] = field(default_factory=dict)
    """The other files, for the code to open."""
    withheld: tuple[Unread, ...] = ()
    """Those that it cannot open."""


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
    data: dict[str, bytes] = field(default_factory=dict)
    withheld: list[Unread] = field(default_factory=list)
    source_bytes: int = 0
    data_bytes: int = 0

    def submission(self, name: str, main: str | None = None) -> Submission:
        unread = sorted(self.unread, key=lambda each: (not each.likely, each))[:_MOST_NAMED]
        if unread and not self.files:
            held = "; ".join(f"{each.path}, which is {each.words}" for each in unread[:5])
            raise self.refusal(f"has no code that can be read. It holds {held}")
        ignored = tuple(sorted(self.ignored)[:_MOST_NAMED])
        files = dict(sorted(self.files.items()))
        data = dict(sorted(self.data.items()))
        return Submission(name, files, ignored, main, tuple(unread), data, tuple(sorted(self.withheld)))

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
            name = with_slashes(name)
            if children[child]:
                self.check_depth(f"{name}/")
                self.add_folder(top, path)
            elif path.is_file():
                self.add_file(name, path)

    def add(self, name: str, size: int, opener: Opener, depth: int = 0) -> None:
        """Take one file, whose size is as its folder or archive declares. `depth` archives are around it."""
        name = unicodedata.normalize("NFC", name)  # macOS stores `é` as two characters, and code has one.
        self.check_depth(name)
        self.count(0)
        is_cheap = size <= _MOST_BUILT_BYTES or name.endswith(".ipynb")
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
                self._add_inner_archive(name, size, whole, found, depth)
            elif found == formats.NOTEBOOK and size > MAX_NOTEBOOK_BYTES:
                words = f"a notebook that is larger than the limit of {MAX_NOTEBOOK_BYTES >> 20} MB"
                self.unread.append(Unread(name, words, True))
            elif found == formats.NOTEBOOK:
                self._add_notebook(name, head + file.read(size))
            elif is_source(name) and size > MAX_FILE_BYTES and found in (formats.TEXT, formats.BINARY):
                raise self._too_large(name)
            elif found == formats.TEXT:
                self._add_text(name, size, head, file)
            else:
                self._add_foreign(name, size, head, file, found)

    def _add_inner_archive(self, name: str, size: int, file: IO[bytes], found: Format, depth: int) -> None:
        """One that holds no code is a data file, such as `table.csv.gz`."""
        code_files = len(self.files)
        data = dict(self.data)
        data_bytes = self.data_bytes
        self._add_archive(name, file, found, depth, f"{name}/")
        if len(self.files) == code_files:
            self.data = data
            self.data_bytes = data_bytes
            file.seek(0)
            self._add_data(name, size, b"", file)

    def _add_foreign(self, name: str, size: int, head: bytes, file: IO[bytes], found: Format) -> None:
        self._add_data(name, size, head, file)
        is_page = found == formats.HTML and name in self.data and not is_source(name)
        if is_page and not _has_definition(_shown_text(self.data[name])):
            self.ignored.append(name)
        else:
            likely = found.handling == "closed" or is_source(name)
            self.unread.append(Unread(name, found.words, likely))

    def _add_data(self, name: str, size: int, head: bytes, rest: IO[bytes]) -> None:
        if size > MAX_DATA_BYTES:
            words = f"larger than the limit of {MAX_DATA_BYTES >> 20} MB for a data file"
            self.withheld.append(Unread(name, words))
        elif self.data_bytes + size > MAX_ALL_DATA_BYTES or len(self.data) >= MAX_DATA_FILES:
            words = f"past the limit of {MAX_DATA_FILES} data files, or {MAX_ALL_DATA_BYTES >> 20} MB of them"
            self.withheld.append(Unread(name, words))
        else:
            self.data[name] = head + rest.read(size)
            self.data_bytes += size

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
                self._add_text(name, len(data), b"", io.BytesIO(data))
            else:
                self.unread.append(Unread(name, f"not a notebook that can be read ({error})", True))
                self._add_data(name, len(data), data, io.BytesIO())
            return
        if len(slim) > MAX_FILE_BYTES:
            raise self._too_large(f"the code in {name}")
        self._keep(name, slim)

    def _add_text(self, name: str, size: int, head: bytes, rest: IO[bytes]) -> None:
        head += rest.read(MAX_FILE_BYTES + 1)
        has_code = is_source(name) or (b"d" in head and _has_definition(decode_text(head)))
        if has_code and len(head) <= MAX_FILE_BYTES:
            self._keep(name, head)
            return
        if has_code:
            self.unread.append(Unread(name, f"larger than the limit of {MAX_FILE_BYTES >> 20} MB", True))
        else:
            self.ignored.append(name)
        self._add_data(name, size, head, rest)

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
        named: set[str] = set()
        for file in pending:
            text = as_code(file, self.files[file]).text
            named.update(named_beside(folder, text))
            for name in imported_beside(folder, file, text):
                if not (folder / name).resolve().is_relative_to(folder.resolve()):
                    raise self.refusal(f"is refused: {name} is a link that points outside its folder")
                if name not in seen:
                    seen.add(name)
                    self.add_file(name, folder / name)
                    if name in self.files:
                        pending.append(name)
        self.data = {}  # A near name may have brought someone else's.
        words = "beside a file that was graded alone. Grade their folder instead"
        self.withheld += [Unread(name, words) for name in named - seen]


def _has_definition(text: str) -> bool:
    return bool(_DEFINITION.search(text))


def _shown_text(page: bytes) -> str:
    import html

    return html.unescape(re.sub(r"<[^<>]*>", " ", decode_text(page)))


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
