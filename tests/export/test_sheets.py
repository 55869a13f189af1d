"""The shipped exercises' handouts. Their tests share a file, so that one worker draws their cases, once.

Every command and example of every sheet is run there, with the reference in the stub's place.
A lab is ended after its first measurement, which is after it has read its options and its files.
Only `sat` has all its cases for `--more`; the others have a few from each check.
With WHOLE_LABS=1, as in `make sheets`, each lab runs to its end and each handout is whole.
"""

import ast
import os
import re
import shlex
import shutil
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from msgspec import structs

from grader.cases import cache
from grader.cases.build import case_set
from grader.cases.model import CaseSet
from grader.course import Course
from grader.export.handout import write_handout
from grader.spec.answers import known_answers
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
FEW_MORE = 3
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


def handed_out(name):
    exercise = Course(ROOT).exercise(name)
    if WHOLE_LABS or name == "sat":
        return exercise
    return replace(exercise, spec=structs.replace(exercise.spec, more=min(exercise.spec.more, FEW_MORE)))


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """One exercise's handout, so that a sheet cannot lean on another's folder."""
    made = {}

    def of(name):
        if name not in made:
            folder = made[name] = tmp_path_factory.mktemp(name) / "handout"
            write_handout([handed_out(name)], folder)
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


def bodies(source):
    functions = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef))
    return {"\n".join(map(ast.dump, node.body[ast.get_docstring(node) is not None :])) for node in functions}


@pytest.mark.parametrize("name", NAMES)
def test_a_handout_holds_no_solution_no_hidden_check_and_no_seed(home, name):
    exercise = Course(ROOT).exercise(name)
    with zipfile.ZipFile(home(name).with_suffix(".zip")) as archive:
        files = {path.removeprefix("handout/"): archive.read(path) for path in archive.namelist()}
    shipped = set().union(*(bodies(data) for path, data in files.items() if path.endswith(".py")))
    secrets = [exercise.reference, *(exercise.spec_folder / f"{stem}.py" for stem in ("oracles", "mistakes"))]
    assert not shipped & {body for path in secrets for body in bodies(path.read_text()) if len(body) > 250}
    everything = b"".join(files.values())
    assert not [each.name for each in known_answers(exercise) if f"def {each.name}(".encode() in everything]
    spec = files[f".satgrade/course/specs/{name}/spec.yaml"].decode()
    assert f"seed: {exercise.spec.seed}\n" not in spec
    cases = cache.from_bytes(files[f".satgrade/course/specs/{name}/cases.pack"], CaseSet)
    for task_name, task in exercise.spec.tasks.items():
        assert list(cases.tasks[task_name].checks) == [
            key for key, each in task.checks.items() if each.public
        ]
    if not exercise.spec.more:
        return
    assert f"seed: {exercise.spec.seed}\n".encode() not in everything
    more = cache.from_bytes(files[f".satgrade/more/specs/{name}/cases.pack"], CaseSet)
    graded, further = (hidden_cases(exercise, each) for each in (case_set(exercise), more))
    assert further and not further & graded


def hidden_cases(exercise, cases):
    return {
        case.args
        for name, task in cases.tasks.items()
        for key, check in task.checks.items()
        if not exercise.spec.tasks[name].checks[key].public
        for case in check.cases
    }
