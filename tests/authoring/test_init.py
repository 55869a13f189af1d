import ast
import errno
import json
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from grader.cli import main
from grader.course import Course
from tests.classroom.kit import write
from tests.support import ROOT, Toy

SHIPPED = Course(ROOT).names()


def tree(folder):
    """Every file with its bytes, and every folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def but_for_seeds(folder):
    return {name: data and re.sub(rb"seed: \d+", b"", data) for name, data in tree(folder).items()}


@pytest.fixture
def init(cli, toy):
    return lambda folder, *names: cli("init", folder, "--course", toy.root, "--from", *(names or ["stats"]))


def test_the_new_course_grades_its_reference_and_says_what_is_public(cli, init, tmp_path, monkeypatch):
    run = init(tmp_path / "deep/mine")
    assert run.status == 0 and "with stats, from the course in" in run.out
    monkeypatch.chdir(tmp_path / "deep/mine")
    for text in (run.out, Path("README.md").read_text()):
        words = " ".join(text.split())
        assert "shipped with satgrade are public" in words
        assert "new seed gives new cases" in words and "does not change the tasks" in words
    assert re.findall(r"^satgrade (\w+)", Path("README.md").read_text(), re.MULTILINE)[-3:] == [
        "class",
        "release",
        "term",
    ]
    assert {"/marks/", "/build/"} <= set(Path(".gitignore").read_text().split())
    assert cli("stubs", "--check").status == 0
    assert cli("grade", "reference/stats.py", "--json", tmp_path / "result.json").status == 0
    assert json.loads((tmp_path / "result.json").read_bytes())["exercises"][0]["score"] == 10


@pytest.mark.parametrize(
    "line", ["seed: 7", "seed:   007  # mine", '"seed": "7"', "# seed: 7 was last year's\nseed:\n  7"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_only_the_seed_of_a_spec_changes(init, toy, tmp_path, line, ending):
    toy.edit("spec.yaml", "seed: 7", f"practice_seed: 7\n{line}")
    toy.spec.write_bytes(toy.spec.read_bytes().replace(b"\n", ending.encode()))
    assert init(tmp_path / "mine").status == 0
    spec = Course(tmp_path / "mine").exercise("stats").spec
    assert spec.seed != 7 and spec.practice_seed == 7
    before, after = (tmp_path / "mine/specs/stats/spec.yaml").read_bytes().split(b"%d" % spec.seed)
    assert toy.spec.read_bytes() in [before + old + after for old in (b"7", b"007", b'"7"')]


def test_a_seed_that_cannot_be_changed_alone_is_named(init, toy, tmp_path):
    toy.edit("spec.yaml", "seed: 7", "seed: &both 7\npractice_seed: *both")
    run = init(tmp_path / "mine")
    assert run.status == 2 and re.search(r"line \d+: seed: write it as a plain number", run.err)
    assert not (tmp_path / "mine").exists()


def test_it_takes_what_the_exercise_uses_and_nothing_else(init, toy, tmp_path):
    others = {
        "specs/stats/inputs.py": "import specs.common.used",
        "specs/common/used.py": "from . import deeper\ndef later():\n    import reference.lender",
        "specs/common/deeper.py": "",
        "specs/common/words.txt": "",
        "specs/common/unused.py": "",
        "reference/lender.py": "",
        "reference/stranger.py": "",
        "exercises/common/labkit.py": "",
        "exercises/stats/__pycache__/stats.pyc": "",
        "exercises/stats/.DS_Store": "",
        "marks/week1/marks.csv": "",
    }
    write(toy.root, others)
    assert init(tmp_path / "mine").status == 0
    assert [name for name in others if (tmp_path / "mine" / name).exists()] == [
        "specs/stats/inputs.py",
        "specs/common/used.py",
        "specs/common/deeper.py",
        "specs/common/words.txt",
        "reference/lender.py",
    ]
    assert "| `reference/lender.py` | Part of `lender`" in (tmp_path / "mine/README.md").read_text()


def test_the_files_of_a_read_only_course_can_be_edited(init, toy, tmp_path):
    for path in toy.root.rglob("*"):
        if path.is_file():
            path.chmod(0o444)
    assert init(tmp_path / "mine").status == 0
    assert all(path.stat().st_mode & 0o200 for path in (tmp_path / "mine").rglob("*"))


def imports_of(path):
    """Each dotted name that must be a module, and each that may be one."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def is_found(module, root, name):
    places = (root, root / "exercises" / name, root / "exercises/common", root / "reference")
    paths = [place.joinpath(*module.split(".")) for place in places]
    return any(path.is_dir() or path.with_suffix(".py").is_file() for path in paths)


@pytest.mark.parametrize("name", SHIPPED)
def test_each_shipped_exercise_stands_alone(cli, tmp_path, name):
    mine = tmp_path / "mine"
    assert cli("init", mine, "--from", name, "--course", ROOT).status == 0
    assert Course(mine).names() == [name]
    assert cli("stubs", "--check", "--course", mine).status == 0
    assert (mine / "requirements.txt").read_bytes() == (ROOT / "requirements.txt").read_bytes()
    assert (mine / "specs/spec.schema.json").read_bytes() == (ROOT / "specs/spec.schema.json").read_bytes()

    modules = {module for path in mine.rglob("*.py") for module in imports_of(path)}
    from_the_course = {module for module in modules if is_found(module, ROOT, name)}
    lost = {module for module in from_the_course if not is_found(module, mine, name)}
    assert {module.partition(".")[0] for module in lost} <= {"grader"}
    outside = {module.partition(".")[0] for module in modules} - from_the_course - {"specs", "reference"}
    assert [top for top in outside if not find_spec(top) and not any(mine.rglob(f"{top}.py"))] == []

    for page in mine.rglob("*.md"):
        text = page.read_text()
        links = re.findall(r"\]\(([\w./-]+\.\w+)[#)]", text)
        assert [link for link in links if not (page.parent / link).exists()] == []
        assert not re.search(r"(^|`)make \w|docs/", text, re.MULTILINE)


def test_a_lab_keeps_the_other_exercises_solution_that_it_races_even_at_second_hand(cli, tmp_path):
    cli("init", tmp_path / "first", "--from", "cdcl", "--course", ROOT)
    run = cli("init", tmp_path / "second", "--from", "cdcl", "--course", tmp_path / "first")
    assert f"from the course in {tmp_path / 'first'}" in run.out
    folders = [tmp_path / "second" / each for each in ("reference", "exercises/cdcl", "exercises/common")]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))}
    program = "import cactus; print(cactus.by_dp([[1], [-1, 2]]))"
    assert subprocess.check_output([sys.executable, "-c", program], env=env, cwd=tmp_path) == b"True\n"


def test_names_and_the_option_may_repeat(cli, tmp_path):
    run = cli("init", tmp_path, "--from", "sat", "horn", "sat", "--from", "horn", "--course", ROOT)
    assert "with sat and horn, from the packaged course" in run.out
    assert Course(tmp_path).names() == ["horn", "sat"]


def test_the_course_that_one_is_in_comes_before_the_packaged_one(cli, toy, tmp_path, monkeypatch):
    monkeypatch.chdir(toy.root / "specs")
    assert f"from the course in {toy.root}" in cli("init", tmp_path / "a", "--from", "stats").out
    assert "from the packaged course" in cli("init", tmp_path / "b", "--from", "horn").out
    run = cli("init", tmp_path / "c", "--from", "stats", "horn")
    assert run.status == 2 and "must all come from one course" in run.err and not (tmp_path / "c").exists()


def test_an_unknown_name_gets_a_suggestion_and_writes_nothing(init, tmp_path):
    run = init(tmp_path / "new/mine", "stats", "pigeonhol")
    assert run.status == 2 and "no exercise 'pigeonhol'. Did you mean 'pigeonhole'?" in run.err
    assert not (tmp_path / "new").exists()


def test_an_exported_course_is_no_source(init, toy, tmp_path):
    toy.exercise().sealed.touch()
    run = init(tmp_path / "mine")
    assert run.status == 2 and "is an exported course" in run.err


@pytest.mark.parametrize(
    ("there", "words"),
    [
        ("mine", "is a file"),
        ("mine/notes.txt", "holds other work: notes.txt"),
        ("mine/.gitignore", "holds other work: .gitignore"),
        ("mine/specs/old/spec.yaml", "is a course already, with old"),
    ],
)
def test_other_work_is_refused_and_left_alone(init, tmp_path, there, words):
    top = write(tmp_path / "top", {there: "mine"})
    before = tree(top)
    run = init(top / "mine")
    assert run.status == 2 and words in run.err and tree(top) == before


def test_the_current_folder_may_hold_git_a_venv_and_litter(init, tmp_path, monkeypatch):
    there = {".git/HEAD": "a", ".venv/pyvenv.cfg": "b", ".DS_Store": "c", "Thumbs.db": "d"}
    monkeypatch.chdir(write(tmp_path / "mine", there))
    assert init(".").status == 0 and Course(Path()).names() == ["stats"]
    assert {name: Path(name).read_text() for name in there} == there


def strike_at(step, patch, strike):
    """Strike just before that change to the disk, counting from 0."""
    steps = iter(range(10_000))

    def guarded(change):
        def changed(*args, **options):
            if next(steps) == step:
                strike()
            return change(*args, **options)

        return changed

    for owner, name in ((os, "mkdir"), (os, "rename"), (os, "rmdir"), (Path, "write_bytes")):
        patch.setattr(owner, name, guarded(getattr(owner, name)))


def is_killed_at(step, toy, folder):
    child = os.fork()
    if not child:
        try:
            strike_at(step, pytest.MonkeyPatch(), lambda: os._exit(9))
            main(["init", str(folder), "--course", str(toy.root), "--from", "stats"])
        finally:
            os._exit(0)
    return os.waitpid(child, 0)[1] != 0


@pytest.mark.skipif(not hasattr(os, "fork"), reason="It kills a fork.")
def test_killed_at_any_point_it_leaves_no_half_course_and_the_next_run_finishes(init, toy, tmp_path):
    init(tmp_path / "whole")
    whole = but_for_seeds(tmp_path / "whole")
    step = 0
    while is_killed_at(step, toy, mine := tmp_path / f"killed{step}"):
        if Course(mine).names():
            assert but_for_seeds(mine).items() >= whole.items()
        assert init(mine).status == 0 and but_for_seeds(mine) == whole
        step += 1
    assert step > 25


def test_a_full_disk_at_any_point_leaves_nothing_or_a_whole_course(init, tmp_path):
    def fill():
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    init(tmp_path / "whole")
    whole = but_for_seeds(tmp_path / "whole")
    told = 0
    for step in range(60):
        mine = tmp_path / f"full{step}"
        with pytest.MonkeyPatch.context() as patch:
            strike_at(step, patch, fill)
            run = init(mine)
        if run.status:
            assert "No space left on device" in run.err
            assert not mine.exists() or but_for_seeds(mine).items() >= whole.items()
            told += "Make room, and run the same command again." in run.err
            assert init(mine).status == 0
        assert but_for_seeds(mine) == whole
    assert told > 15 and run.status == 0


def test_a_course_that_was_begun_is_not_finished_as_another_nor_over_new_work(init, tmp_path):
    mine = tmp_path / "mine"
    shutil.copytree(Toy.create(tmp_path / "staged").root, mine / ".satgrade-init")
    run = init(mine, "horn")
    assert run.status == 2 and "was begun with `--from stats`" in run.err
    write(mine, {"reference/notes.txt": "mine"})
    before = tree(mine)
    run = init(mine)
    assert run.status == 2 and "reference is in the way" in run.err and tree(mine) == before
