"""What a file is, going by its first bytes. Its name is never believed."""

import re
from typing import Literal, NamedTuple

from grader.files import decode_text

HEAD_BYTES = 2048


class Format(NamedTuple):
    handling: Literal["zip", "stream", "notebook", "text", "closed", "foreign"]
    """A stream is a tar archive or a compressed file. The last two, an archive and any other, are unread."""
    words: str
    """Completes "It is ..."."""


ZIP = Format("zip", "a zip")
TAR = Format("stream", "a tar archive")
GZIP = Format("stream", "a gzip archive")
BZIP2 = Format("stream", "a bzip2 archive")
XZ = Format("stream", "an xz archive")
NOTEBOOK = Format("notebook", "a notebook")
TEXT = Format("text", "text")
BINARY = Format("foreign", "not text")
HTML = Format("foreign", "an HTML page")

_BY_BYTES = {
    rb"PK\x03\x04|PK\x05\x06|PK\x07\x08": ZIP,
    rb"\x1f\x8b": GZIP,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P)": BZIP2,
    rb"\xfd7zXZ\x00": XZ,
    rb"(?s:.{257})ustar(?:\x0000|  \x00)": TAR,
    rb"7z\xbc\xaf\x27\x1c": Format("closed", "a 7z archive"),
    rb"Rar!\x1a\x07": Format("closed", "a RAR archive"),
    rb"\x28\xb5\x2f\xfd": Format("closed", "a Zstandard archive"),
    rb"# v[23] git bundle\n": Format("closed", "a Git bundle"),
    rb"\s*%PDF": Format("foreign", "a PDF"),
    rb"\xd0\xcf\x11\xe0": Format("foreign", "a Word or other Office document"),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|(?s:.{4})ftyphei": Format("foreign", "a picture"),
    rb"(?s:.)[\x0b-\x0f]\r\n[\x00-\x03]\x00\x00\x00": Format("foreign", "compiled Python"),
    rb"L\x00\x00\x00\x01\x14\x02|book\x00\x00\x00\x00mark": Format("foreign", "a shortcut to another file"),
}
_BY_TEXT = {
    r"\{\\rtf": Format("foreign", "an RTF (rich text) document"),
    r"(?i:<!doctype html|<(?:html|head|body|meta|div|pre|p)[\s>])": HTML,
    r"<\?xml|<svg\s|<!--[^>]*>\s*<": Format("foreign", "an HTML or XML document"),
    r'\[InternetShortcut\]|version https://git-lfs|\{[^{}]*"doc_id"': Format("foreign", "a link to a file"),
    r'\{\s*"(?:cells|nbformat|nbformat_minor|worksheets|metadata)"\s*:': NOTEBOOK,
}
# A document that is a zip inside, by a member that it always has.
_BY_MEMBER = {
    "word/document.xml": "a Word document",
    "[Content_Types].xml": "a Word or other Office document",
    "META-INF/manifest.xml": "an OpenDocument file",
    "Index/Document.iwa": "a Pages document",
}
_CONTROL = r"[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]"
ARCHIVE_SUFFIX = r"(?:\.tar)?\.(?:zip|tar|t?gz|t?bz2?|t?xz|7z|rar|zst)"


def format_of(head: bytes) -> Format:
    if head.startswith((b'"""', b"from ", b"import ", b"def ")) and b"\0" not in head:
        return TEXT  # Most Python files are saved the compiling of the patterns.
    for magic, found in _BY_BYTES.items():
        if re.match(magic, head):
            return found
    text = decode_text(head).lstrip()
    if text.startswith(("{", "<", "[", "v")):  # As every pattern in the table does.
        for start, found in _BY_TEXT.items():
            if re.match(start, text):
                return found
    controls = len(re.findall(_CONTROL, text))
    return BINARY if controls > 4 + len(text) // 50 else TEXT


def zipped_document(members: set[str]) -> str | None:
    return next((words for member, words in _BY_MEMBER.items() if member in members), None)
