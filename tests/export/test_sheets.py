"""Every command and example of every sheet, run in the handout with the reference in the stub's place.

A lab is ended after its first measurement, which is after it has read its options and its files.
With WHOLE_LABS=1, as in `make sheets`, each runs to its end.
"""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest

from grader.course import Course
from grader.export.handout import write_handout
from tests.home.laptop import check_py
from tests.support import ROOT

NAMES = Course(ROOT).names()
WHOLE_LABS = bool(os.environ.get("WHOLE_LABS"))
FIRST_MEASUREMENT = """
_answers_within = answers_within
def answers_within(seconds, *child):
    _answers_within(min(seconds, 0.05), *child)
    raise SystemExit(0)
"""
COMMAND = r"(?:python3?|py|satgrade|make|pip|pytest|cd) "


def sheet(name):
    return (ROOT / "exercises" / name / "README.md").read_text("utf-8")


def commands(text):
    """Those in blocks, in indented lines and in the running text."""
    fenced = re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    lines = [line for kind, block in fenced if kind == "sh" for line in block.splitlines() if line.strip()]
    lines += re.findall(
        rf"^ *({COMMAND}.*)", "".join(block for kind, block in fenced if not kind), re.MULTILINE
    )
    prose = re.sub(r"^```.*?^```|<!--.*?-->", "", text, flags=re.MULTILINE | re.DOTALL)
    lines += re.findall(rf"^    ({COMMAND}.*)", prose, re.MULTILINE) + re.findall(
        rf"`({COMMAND}[^`]*)`", prose
    )
    return list(dict.fromkeys(filter(None, (tuple(shlex.split(line, comments=True)) for line in lines))))


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """One exercise's handout, so that a sheet cannot lean on another's folder."""
    made = {}

    def of(name):
        if name not in made:
            folder = made[name] = tmp_path_factory.mktemp(name) / "handout"
            write_handout(Course(ROOT).exercises(name), folder)
            shutil.copy(ROOT / "reference" / f"{name}.py", folder / name)
            if not WHOLE_LABS and (kit := folder / name / "labkit.py").exists():
                kit.write_text(kit.read_text("utf-8") + FIRST_MEASUREMENT, "utf-8")
        return made[name]

    return of


@pytest.mark.parametrize(
    ("name", "words"),
    [pytest.param(name, words, id=" ".join(words)) for name in NAMES for words in commands(sheet(name))],
)
def test_each_command_works_as_typed(home, name, words):
    assert words[:2] == ("python", "check.py"), "A student has only check.py."
    done = check_py(home(name), *words[2:], timeout=3600 if WHOLE_LABS else 300)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stdout + done.stderr


@pytest.mark.parametrize("name", NAMES)
def test_each_example_gives_what_the_sheet_shows(home, name):
    runner = Path(__file__).with_name("sheet_examples.py")
    typed = f"__import__('runpy').run_path({str(runner)!r})['run']({name + '/README.md'!r}, globals())\n"
    done = check_py(home(name), "--python", name, typed=typed)
    assert re.search(r"^[1-9]\d* examples, 0 wrong$", done.stdout, re.MULTILINE), done.stdout + done.stderr


@pytest.mark.parametrize("name", NAMES)
def test_each_sheet_says_how_to_check_and_to_run_its_lab(name):
    starts = {words[:size] for words in commands(sheet(name)) for size in (3, 4)}
    assert ("python", "check.py", name) in starts
    assert ("python", "check.py", "--lab", name) in starts or not (
        ROOT / "exercises" / name / "lab.py"
    ).exists()
