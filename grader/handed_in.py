"""What tells one piece of work from another: the bytes of the files that the student handed in.

Their names, their order and the archives around them do not count, since a platform changes those. Nor
does anything that the grader makes of the files. Class folders and Gradescope's results store these
digests, so a change to how they are made would make everyone's work look new.
"""

import contextlib
import io
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field

from grader.errors import SubmissionError
from grader.files import digest
from grader.submission.archives import DAMAGE, Unopened, members
from grader.submission.formats import HEAD_BYTES, format_of
from grader.submission.limits import MAX_ZIP_DEPTH
from grader.submission.names import is_named
from grader.submission.read import Collector, Opener

NOTHING = digest()
"""The digest of no files at all."""

_MOST_BYTES = 64 << 20
"""A larger file is known by its size and its beginning."""


@dataclass
class HandedIn(Collector):
    """Takes a digest of each file, in place of keeping it."""

    digests: list[tuple[str, str]] = field(default_factory=list)
    """Each file's name and digest."""

    def add(self, name: str, size: int, opener: Opener, depth: int = 0) -> None:
        self.count(0)
        with opener() as file:
            data = file.read(min(size, _MOST_BYTES))
        found = format_of(data[:HEAD_BYTES])
        if found.handling in ("zip", "stream") and depth < MAX_ZIP_DEPTH:
            before = len(self.digests)
            with contextlib.suppress(Unopened, SubmissionError, *DAMAGE):
                for member in members(io.BytesIO(data), found, self):
                    self.add(member.name, member.size, member.open, depth + 1)
                return
            del self.digests[before:]  # An archive that does not open counts as one file.
        self.digests.append((name, digest(str(size), data)))

    def has(self, module: str) -> bool:
        return any(is_named(name, module) for name, _ in self.digests)

    def whole(self) -> str:
        return _combined(each for _, each in self.digests)

    def apart(self, module: str, others: Collection[str]) -> str:
        """Without the files that are named after the other modules."""
        kept = []
        for name, each in self.digests:
            if is_named(name, module) or not any(is_named(name, other) for other in others):
                kept.append(each)
        return _combined(kept)


def _combined(digests: Iterable[str]) -> str:
    return digest(*sorted(set(digests)))


def handed_in(add_files: Callable[[Collector], None]) -> HandedIn:
    """Work that is refused is known by the files that came before the refusal."""
    files = HandedIn("The submission")
    try:
        add_files(files)
    except (SubmissionError, *DAMAGE):
        files.digests.append(("", "refused"))
    return files
