"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import contextlib
import os
import re
from collections.abc import Iterator
from functools import cache
from hashlib import blake2b
from pathlib import Path

from grader.errors import UserError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"(?:[^\n]*\n)??[ \t]*#[^\n]*?coding[:=][ \t]*([-\w.]+)")


def decode_text(data: bytes) -> str:
    """The text of a file, whatever its encoding, with `\\n` for every line end."""
    return _decode(data).lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Mostly-ASCII text in UTF-16 has a zero in every other byte.
    even = data[:400:2].count(0)
    odd = data[1:400:2].count(0)
    if abs(even - odd) > min(len(data), 400) // 4:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    declared = _DECLARED.match(data[:400])
    fallback = declared[1].decode() if declared else "cp1252"
    for encoding in ("utf-8", fallback):
        with contextlib.suppress(ValueError, LookupError):
            text = data.decode(encoding)
            text.encode()  # Some codecs yield lone surrogates, which no later stage could write.
            return text
    return data.decode("latin-1")


def declared_as_utf8(source: str) -> str:
    """Python source that is to be saved as UTF-8, whatever coding its first lines declared."""
    data = source.encode()
    declared = _DECLARED.match(data[:400])
    if not declared:
        return source
    return (data[: declared.start(1)] + b"utf-8" + data[declared.end(1) :]).decode()


def read_source(path: Path) -> str:
    try:
        return decode_text(path.read_bytes())
    except OSError as error:
        raise UserError(f"{path}: {error.strerror}.") from None


def read_at_most(path: Path, most: int, refusal: type[UserError] = UserError) -> bytes:
    """The file's bytes. Raises `refusal` if it cannot be read, or is larger than `most`."""
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise refusal(f"{path}: {error.strerror}.") from None
    if len(data) > most:
        raise refusal(f"{path} is larger than the limit of {most >> 20} MB.")
    return data


def write_whole(path: Path, data: bytes) -> None:
    """Replace `path` in one step, so that a crash or a full disk leaves what was there."""
    with replacing(path) as partial:
        partial.write_bytes(data)


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Where to write a file, which takes the place of `path` if the block ends well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{os.urandom(6).hex()}.partial")
    try:
        yield partial
        partial.replace(path)
    except OSError as error:
        if error.filename in (None, partial, str(partial)):  # The block may write other files too.
            error.filename = str(path)
            error.filename2 = None
        raise
    finally:
        partial.unlink(missing_ok=True)


def digest(*parts: bytes | str) -> str:
    state = blake2b(digest_size=16)
    for part in parts:
        data = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        state.update(b"%d:" % len(data))
        state.update(data)
    return state.hexdigest()


def engine_files(*parts: str) -> list[Path]:
    """The engine's own files under the given names, or all of them, without the packaged course."""
    home = Path(__file__).parent
    tops = [home / part for part in parts]
    if not tops:
        tops = [path for path in home.iterdir() if path.name != "_course"]
    found: list[Path] = []
    for top in tops:
        if top.is_file():
            found.append(top)
        else:
            found += top.rglob("*")
    return sorted(path for path in found if "__pycache__" not in path.parts and path.is_file())


@cache
def engine_digest(*parts: str) -> str:
    """Read once, since a process goes on with the code that it has loaded."""
    return digest(*(path.read_bytes() for path in engine_files(*parts)))
