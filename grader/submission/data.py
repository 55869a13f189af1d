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


def surroundings(files: Mapping[str, bytes], home: str, code: str) -> Surroundings:
    """Each file where it was handed in. Those that the code names from a folder above are in `home` too."""
    # An archive that was opened is a folder here, if the code is in it, and otherwise a file.
    folders = set(upwards(home))
    data = {path: content for path, content in files.items() if path not in folders}
    room = MAX_ALL_DATA_BYTES
    for folder in list(upwards(home))[1:]:
        for path, content in files.items():
            file = inside(folder, path)
            copy = posixpath.join(home, file)
            if not file or file.endswith(".py") or copy in data or not _is_wanted_from_above(file, code):
                continue
            room -= len(content)
            if room >= 0 and len(data) < len(files) + MAX_DATA_FILES:
                data[copy] = content
    return Surroundings(home, data)


def _is_wanted_from_above(file: str, code: str) -> bool:
    top = file.partition("/")[0]
    return is_named_in(code, file) and re.search(rf"(?<!\w){re.escape(top)}(?!\w)", code) is not None


def withheld_files(submission: Submission, exercise: Exercise, code: str) -> Iterator[Omission]:
    """Those that the code cannot open, and seems to want."""
    for each in submission.withheld:
        if is_named_in(code, each.path) and each.path not in exercise.data_files:
            yield Omission(f"{each.path} was left out: it is {each.words}", bearing="failure")


def is_named_in(code: str, path: str) -> bool:
    """Whether the code's strings name the file or its folder, or have a pattern such as `*.csv` for it."""
    *folders, name = path.split("/")
    stem, suffix = posixpath.splitext(name)
    if suffix and f"*{suffix}" in code:
        return True
    return name in code or any(_has_part(code, part) for part in [stem, *folders[-1:]])


def _has_part(code: str, part: str) -> bool:
    """As `"data"`, `"data/x.txt"` and `"in/data"` have `data`."""
    return any(f"{before}{part}{after}" in code for before in "\"'/" for after in "\"'/")
