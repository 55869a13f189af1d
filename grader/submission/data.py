"""The files that a submission's code can open."""

import posixpath
import re
from collections.abc import Iterator, Mapping

from grader.course import Exercise
from grader.sandbox.scratch import Surroundings
from grader.source.effects import Omission
from grader.submission.limits import MAX_ALL_DATA_BYTES, MAX_DATA_FILES
from grader.submission.modules import inside, upwards
from grader.submission.read import Submission

# As `"data"`, `"data/x.txt"` and `"in/data"` have `data`.
_PART_OF_A_PATH = re.compile(r"""(?<=["'/])[^"'/\n]{1,200}+(?=["'/])""")
_OPENS_HIDDEN = re.compile(r"""(?:open|exists|isfile|Path)\( *["']((?:[\w./]{1,99}/)?\.\w[\w./-]{0,99})""")


class Mentions:
    """What some code might call a file by."""

    def __init__(self, code: str) -> None:
        self.parts: set[str] = set(_PART_OF_A_PATH.findall(code))
        self.words = set(re.findall(r"\w+", code))
        self.hidden = sorted(set(_OPENS_HIDDEN.findall(code)))
        self._by_spelling = {_as_on_windows(part): part for part in sorted(self.parts)}

    def other_spelling(self, path: str) -> str | None:
        """A string that names the file or its folder on Windows or macOS, but not here."""
        *folders, name = path.split("/")
        for text in (name, "/".join([*folders[-1:], name]), path):
            written = self._by_spelling.get(_as_on_windows(text))
            if written and name not in self.parts:
                return written
        for folder in folders if name in self.parts else ():
            written = self._by_spelling.get(_as_on_windows(folder))
            if written and folder not in self.parts:
                return written
        return None

    def has_file(self, path: str) -> bool:
        """Whether a string names the file or its folder, or is a pattern such as `*.csv`."""
        *folders, name = path.split("/")
        stem, suffix = posixpath.splitext(name)
        return not self.parts.isdisjoint([name, stem, f"*{suffix}", *folders[-1:]])

    def has_whole_path(self, path: str) -> bool:
        """Its first folder may be named by an import."""
        first = path.partition("/")[0]
        return self.has_file(path) and (first in self.parts or first in self.words)


def _as_on_windows(text: str) -> str:
    return re.sub(r"\\+", "/", text).removeprefix("./").casefold()


def surroundings(files: Mapping[str, bytes], home: str, mentions: Mentions) -> Surroundings:
    """Each file where it was handed in. Those that the code names from a folder above are in `home` too."""
    folders = list(upwards(home))
    # An archive may hold one name as both a file and a folder.
    data = {path: content for path, content in files.items() if path not in folders}
    room = MAX_ALL_DATA_BYTES
    for folder in folders[1:]:
        for path, content in files.items():
            file = inside(folder, path)
            copy = posixpath.join(home, file)
            if not file or file.endswith(".py") or copy in data or not mentions.has_whole_path(file):
                continue
            room -= len(content)
            if room >= 0 and len(data) < len(files) + MAX_DATA_FILES:
                data[copy] = content
    return Surroundings(home, data)


def withheld_files(submission: Submission, exercise: Exercise, mentions: Mentions) -> Iterator[Omission]:
    """Those that the code cannot open, and seems to want."""
    for each in submission.withheld:
        if mentions.has_file(each.path) and each.path not in exercise.data_files:
            yield Omission(f"{each.path} was left out: it is {each.words}", bearing="failure")
    for path in [*submission.data, *exercise.data_files]:
        if written := mentions.other_spelling(path):
            words = f"the code has `{written}` for {path}, and here a path needs its exact case and `/`"
            yield Omission(words, bearing="exception")
    for hidden in mentions.hidden:
        yield Omission(f"the code looks for {hidden}, and hidden files are left out", bearing="exception")
