"""Running doctests against a solution. They are the author's own code, so they run unconfined."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import msgspec

from grader.authoring.doctests.model import (
    SECONDS,
    Begun,
    Called,
    DoctestEvent,
    DoctestJob,
    Finished,
    Passage,
    Unloadable,
    Untrue,
)
from grader.course import Exercise, read_source
from grader.files import declared_as_utf8

_BOOT = (
    "import sys; sys.path.insert(0, sys.argv[1]); from grader.authoring.doctests.child import main; "
    "sys.path[0] = sys.argv[2]; main()"
)


class Doctested(NamedTuple):
    tried: int
    calls: list[Called]
    untrue: list[Untrue]
    unloadable: Unloadable | None


def run_doctests(job: DoctestJob, solution: str, folders: Iterable[Path] = ()) -> Doctested:
    """As at a handout's prompt, with the solution in the stub's place among the files of the `folders`."""
    name = job.modules[-1]
    with tempfile.TemporaryDirectory() as top:
        home = Path(top, name)
        home.mkdir()
        for folder in filter(Path.is_dir, folders):
            shutil.copytree(folder, home, dirs_exist_ok=True, copy_function=shutil.copyfile)
            home.chmod(0o700)
        (home / f"{name}.py").write_text(declared_as_utf8(solution), encoding="utf-8")
        done = subprocess.run(
            [
                sys.executable,
                "-P",
                "-B",
                "-X",
                "utf8",
                "-c",
                _BOOT,
                str(Path(__file__).parents[3]),
                str(home),
            ],
            input=msgspec.json.encode(job),
            capture_output=True,
            cwd=home,
            env=os.environ | {"PYTHONHASHSEED": "0", "MPLBACKEND": "agg"},
        )
    decode = msgspec.json.Decoder(DoctestEvent).decode
    events = [decode(line) for line in done.stdout.splitlines()]
    if Finished() not in events:
        events.append(_cut_short(events, name, done.stderr.decode(errors="replace")))
    return Doctested(
        tried=len([each for each in events if isinstance(each, Begun)]),
        calls=[each for each in events if isinstance(each, Called)],
        untrue=[each for each in events if isinstance(each, Untrue)],
        unloadable=next((each for each in events if isinstance(each, Unloadable)), None),
    )


def _cut_short(events: list[DoctestEvent], name: str, errors: str) -> Untrue | Unloadable:
    what = f"does not end within {SECONDS} seconds" if "Timeout (" in errors else "ends Python"
    begun = [each.line for each in events if isinstance(each, Begun)]
    if begun:
        return Untrue(begun[-1], f"the doctest {what}")
    lines = re.findall(rf'{name}\.py", line (\d+) in <module>', errors)
    return Unloadable(int(lines[0]) if lines else 0, f"it {what}")


def try_sheet(exercise: Exercise) -> tuple[int, list[str]]:
    """How many doctests the sheet has, and a complaint for each that the reference does not bear out."""
    text = read_source(exercise.sheet) if exercise.sheet.is_file() else ""
    if ">>>" not in text:
        return 0, []
    job = DoctestJob([*exercise.given_modules(), exercise.name], [], [Passage(text, 1)])
    folders = [exercise.root / "exercises" / "common", exercise.folder]
    found = run_doctests(job, read_source(exercise.reference), folders)
    problems = [f"{exercise.sheet}, line {each.line}: {each.problem}." for each in found.untrue]
    if found.unloadable:
        problems.append(f"{exercise.reference}, line {found.unloadable.line}: {found.unloadable.problem}.")
    return found.tried, problems
