"""Work that runs for its author gets its marks, or is listed. Wrong work is not."""

import json
import os
import shutil
from collections import namedtuple

import pytest

from grader.course import Course
from grader.export.course import sealed_course
from grader.export.gradescope_run import main as run_autograder
from grader.grading.grader import Grader
from grader.spec.answers import known_answers, with_answers
from grader.submission.attempt import Attempt
from tests.classroom.kit import rows, write
from tests.submission import sums
from tests.submission.honest import (
    ADD,
    GRADED,
    LISTED,
    VIA_ADD,
    WRONG,
    WRONG_WORK,
    reading,
    returning,
    script,
)
from tests.support import ROOT


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return sums.course(tmp_path_factory.mktemp("course"))


@pytest.fixture(scope="module")
def grader(course):
    with Grader(Course(course)) as grader:
        yield grader


def marked(grader, path):
    return grader.grade(path).exercises[0]


def test_a_class_grades_honest_work_or_lists_it_and_does_not_cry_wolf(cli, course, tmp_path):
    everyone = GRADED | {name: files for name, (files, _) in LISTED.items()} | WRONG_WORK
    files = {f"{name}/{path}": data for name, own in everyone.items() for path, data in own.items()}
    out = tmp_path / "out"
    cli("--course", course, "class", write(tmp_path / "all.zip", files), "--out", out)
    problems = dict.fromkeys(everyone, "")
    for row in rows(out / "problems.csv"):
        _, subject, reason = row.values()
        problems[subject] += reason
    found = {row["student"]: (row["score"], problems[row["student"]]) for row in rows(out / "marks.csv")}

    expected = dict.fromkeys(GRADED, ("6", "")) | dict.fromkeys(WRONG_WORK, ("0", ""))
    assert {name: found[name] for name in expected if found[name] != expected[name]} == {}
    unlisted = {name: found[name] for name, (_, words) in LISTED.items() if words not in problems[name]}
    assert unlisted == {}
    assert {found[name][0] for name in LISTED} == {""}
    assert "may have failed only because" in (out / "feedback/main-binds.html").read_text()
    assert (out / "work/latin-1/toy/t.txt").read_bytes() == b"caf\xe9"


def test_gradescope_has_the_courses_data_and_says_what_happened(course, tmp_path):
    sealed = {
        f"source/course/{path}": data for path, data in sealed_course(Course(course).exercise("toy")).items()
    }
    sealed["source/settings.json"] = '{"exercise": "toy", "hidden": "visible"}'
    for name, files, score, words in [
        ("a", GRADED["course-data"], 6, ""),
        ("b", GRADED["own-package"], 6, ""),
        ("c", LISTED["main-binds"][0], 0, "not a mark. f may have failed only because the block under"),
    ]:
        root = write(tmp_path / name, sealed)
        write(root / "submission", files)
        run_autograder(str(root))
        report = json.loads((root / "results/results.json").read_bytes())
        assert report["score"] == score and words in report["output"]


@pytest.mark.parametrize(
    "files",
    [
        {
            "toy.py": f"from pkg.deep import add\n{VIA_ADD}",
            "pkg/__init__.py": "",
            "pkg/deep/__init__.py": "from .h import add",
            "pkg/deep/h.py": ADD,
        },
        script("try: from helper import add\nexcept ImportError: pass", VIA_ADD, helper=ADD),
        script("import os; import \\\n  helper\nf = helper.add", helper=ADD),
        script("import importlib\nf = importlib.import_module('helper').add", helper=ADD),
        script("from src.helper import add", VIA_ADD, helper=ADD),
    ],
)
def test_a_lone_file_brings_what_it_imports(grader, tmp_path, files):
    assert marked(grader, write(tmp_path / "src", files) / "toy.py").score == 6


def test_a_zip_from_windows_that_was_unpacked_with_its_backslashes_keeps_its_folders(grader, tmp_path):
    files = {r"src\toy.py": f"from lib.helper import add\n{VIA_ADD}", r"src\lib\helper.py": ADD}
    odd = {"src\\": "", r"..\..\out.txt": "0"}
    assert marked(grader, write(tmp_path, files | odd)).score == 6


def test_a_lone_file_cannot_open_what_lies_beside_it_and_is_told_why(grader, tmp_path):
    folder = write(tmp_path, reading("'grades.csv'", {"grades.csv": "bo,6"}, "data"))
    result = marked(grader, folder / "toy.py")
    assert result.unreadable and "Grade their folder instead" in result.concerns[0].text


def test_a_lone_file_in_the_course_cannot_import_the_specs(grader, course, tmp_path):
    copy = shutil.copytree(course, tmp_path / "course")
    write(copy, {"specs/toy/secret.py": ADD} | script("from specs.toy.secret import add", VIA_ADD))
    assert "imports specs" in marked(grader, copy / "toy.py").concerns[0].text


def test_changing_the_courses_data_changes_the_marks(cli, tmp_path):
    course = sums.course(tmp_path / "course")
    write(course, {"exercises/toy/more/n.txt": "0"})
    work = write(tmp_path / "class", {"ada/toy.py": reading("'more/n.txt'", {}, "int(data)")["toy.py"]})
    for number, score in [("0", "0"), ("1", "6")]:
        write(course, {"exercises/toy/more/n.txt": number})
        cli("--course", course, "class", work, "--out", tmp_path / "out")
        assert rows(tmp_path / "out/marks.csv")[0]["score"] == score


def test_a_callee_is_corrected_by_a_reference_that_opens_a_data_file(toy):
    write(toy.root, {"exercises/stats/n.txt": "1"})
    opens = "    assert open('n.txt').read() == open(__file__.replace('stats.py', 'n.txt')).read()\n"
    toy.edit("reference/stats.py", "    return", opens + "    return")
    assert toy.changed("def tally(numbers): return 7").score == 6


def test_numpys_values_are_plain_data(tmp_path):
    course = sums.course(tmp_path / "course", "imports: [numpy]\n")
    big = "np.ones((300, 300))"
    source = f"np.array(x).sum() + np.int8(({big} @ {big}).min() - 300) + np.random.default_rng().integers(1)"
    with Grader(Course(course)) as grader:
        assert marked(grader, write(tmp_path / "ada", returning(source, "import numpy as np"))).score == 6
        chance = returning("[np.random.rand(), np.random.default_rng().random()]", "import numpy as np")
        work = write(tmp_path / "bo", chance)
        assert marked(grader, work) == marked(grader, work)


@pytest.mark.skipif(not os.path.exists("/usr/share/zoneinfo/Europe/Oslo"), reason="no time zones here")
def test_time_zones_can_be_read(grader, tmp_path):
    work = returning("ZoneInfo('Europe/Oslo') and sum(x)", "from zoneinfo import ZoneInfo")
    assert marked(grader, write(tmp_path, work)).score == 6


def test_every_source_of_chance_gives_one_result(grader, tmp_path):
    source = """
import os, random, secrets, tempfile, uuid
def f(x):
    random.seed()
    values = [random.random(), random.Random().random(), random.SystemRandom().random(), os.urandom(8)]
    values += [secrets.token_hex(), uuid.uuid4(), os.path.basename(tempfile.mktemp())]
    assert len(set(values)) == 7 and random.Random().random() != random.Random().random()
    assert random.Random(1).random() == 0.13436424411240122
    return hash(str(values))
"""
    work = write(tmp_path, script(source))
    first = marked(grader, work)
    assert "not the sum" in first.tasks[0].checks[0].reason and marked(grader, work) == first


def test_an_order_that_follows_addresses_gives_one_result(grader, tmp_path):
    import ctypes

    personality = ctypes.CDLL(None).personality
    before = personality(0x40000)
    if before == -1:
        pytest.skip("this machine does not let addresses be fixed")
    personality(before)
    work = write(tmp_path, returning("hash(tuple({(v, None) for v in range(99)}))"))
    assert marked(grader, work) == marked(grader, work)


def test_a_full_disk_leaves_work_ungraded_and_it_is_tried_again(cli, course, grader, tmp_path, monkeypatch):
    full = script("def f(x):\n    raise OSError(28, 'No space left on device')")
    assert marked(grader, write(tmp_path / "ada", full)).tasks[0].status == "ungraded"

    with monkeypatch.context() as patch:
        patch.setattr(shutil, "disk_usage", lambda path: namedtuple("Usage", "free")(0))
        result = marked(grader, write(tmp_path / "bo", script(WRONG)))
        assert result.score is None and "temporary disk is full" in result.tasks[0].note
        assert marked(grader, write(tmp_path / "cy", script(sums.RIGHT))).score == 6

    work = write(tmp_path / "class", {"ada/toy.py": full["toy.py"]})
    for _ in range(2):
        run = cli("--course", course, "class", work, "--out", tmp_path / "out")
        assert run.status == 1 and rows(tmp_path / "out/marks.csv")[0]["status"] == "ungraded"


def test_a_known_mistake_raises_no_concern(shared_toy):
    exercise = shared_toy.exercise()
    mistakes = [each for each in known_answers(exercise, "mistakes") if each.label.kind == "mistake"]
    with Grader(Course(shared_toy.root)) as grader:
        attempts = [Attempt("stats", "stats.py", with_answers(exercise, [each]), ()) for each in mistakes]
        results = [grader.mark(each) for each in attempts]
    assert {(result.status, result.concerns) for result in results} == {("failed", ())}


def test_none_of_the_sample_class_raises_a_concern():
    with Grader(Course(ROOT), lanes=2) as grader:
        for name in ("awkward", "half-done", "one-slip"):
            assert marked(grader, ROOT / "docs/sample-class" / name).concerns == ()
