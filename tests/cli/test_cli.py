import json
import os
import pty
import subprocess
import sys

import pytest

from tests.support import ROOT

WRONG = "def tally(numbers): raise ValueError('\\x1b[2J\\r\\u202e<b>')\n"


@pytest.fixture
def wrong(shared_toy, tmp_path):
    (tmp_path / "stats.py").write_text(shared_toy.solution + WRONG)
    return [tmp_path / "stats.py", "--course", shared_toy.root]


def test_grade_prints_marks_then_failures_and_writes_the_result(cli, wrong, tmp_path):
    run = cli("grade", *wrong, "--json", tmp_path / "new/result.json")
    assert run.status == 0
    assert ["Total", "6", "10"] in [line.split() for line in run.out.splitlines()]
    assert "Call:   tally([])" in run.out and "Got:    raised ValueError" in run.out
    result = json.loads((tmp_path / "new/result.json").read_text())
    [exercise] = result["exercises"]
    assert (result["format"], result["student"], exercise["score"], exercise["max"]) == (1, "stats", 6, 10)
    assert {"name", "passed", "cases", "call", "got", "reason", "hint"} <= exercise["tasks"][0]["checks"][
        0
    ].keys()


def test_grading_imports_nothing_that_only_other_commands_need(cli, wrong):
    cli("grade", *wrong)  # Drawing the cases, which is done once, needs more.
    program = "import sys; from grader.cli import main; main(); print(*sys.modules, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", program, "grade", *wrong], capture_output=True, text=True)
    needless = {"tabulate", "tqdm", "jinja2", "hypothesis", "grader.pool", "grader.cli.audit"}
    assert "Total" in done.stdout and not needless & set(done.stderr.split())


def test_a_students_escapes_stay_text_and_colour_is_for_terminals_only(cli, wrong):
    out = cli("grade", *wrong).out
    assert r"\x1b[2J\r\u202e<b>" in out and "\x1b" not in out
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "grader", "grade", *wrong]
    subprocess.run(command, stdout=theirs, env=os.environ | {"TERM": "xterm", "NO_COLOR": ""}, check=True)
    shown = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    assert b"\x1b[31mfailed" in shown and b"\x1b[2J" not in shown


def test_check_runs_the_public_checks_and_says_what_it_leaves_out(cli, wrong, shared_toy):
    run = cli("check", shared_toy.root / "reference/stats.py", *wrong[1:], "--task", "modes")
    assert run.status == 0
    assert "1 hidden check," in run.out.replace("\n", " ") and "tally" not in run.out
    assert cli("check", *wrong).status == 1


def test_ungraded_work_exits_with_1(cli, toy):
    toy.edit("oracles.py", "sorted(multimode(numbers))", "1 / 0")
    run = cli("grade", toy.root / "reference/stats.py", "--course", toy.root)
    assert run.status == 1 and "not a zero" in run.out.replace("\n", " ")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--exercise", "stat"], "no exercise 'stat'. Did you mean 'stats'?"),
        (["--task", "mode"], "no task 'mode'. Did you mean 'modes'?"),
        (["--course", "/nowhere"], "/nowhere is not a course"),
        (["--json", "/dev/null/result.json"], "/dev/null"),
    ],
)
def test_a_wrong_call_exits_with_2_and_names_the_cause(cli, wrong, words, cause):
    run = cli("grade", *wrong, *words)
    assert run.status == 2 and cause in run.err


def test_the_result_never_overwrites_the_submission(cli, wrong):
    assert cli("grade", *wrong, "--json", wrong[0]).status == 2
    assert wrong[0].read_text().endswith(WRONG)


def test_stubs_check_fails_on_drift_and_stubs_mends_it(cli, toy):
    toy.edit("reference/stats.py", "occur most often", "are commonest")
    toy.edit(
        "reference/stats.py",
        "def tally",
        "import bisect\n\n\ndef kept():  # given\n    return 1\n\n\ndef tally",
    )
    assert cli("stubs", "--check", "--course", toy.root).status == 1
    assert (
        cli("stubs", "--course", toy.root).status == cli("stubs", "--check", "--course", toy.root).status == 0
    )
    stub = toy.exercise().stub.read_text()
    assert "are commonest" in stub and "return 1" in stub
    assert "counts" not in stub and "bisect" not in stub


@pytest.mark.parametrize("name", ["stats", "json", "my-exercise", "../up", "class"])
def test_new_refuses_a_name_that_would_not_work_or_is_taken(cli, toy, name):
    before = sorted(toy.root.parent.rglob("*"))
    assert cli("new", name, "--course", toy.root).status == 2
    assert sorted(toy.root.parent.rglob("*")) == before


@pytest.mark.skipif(not (ROOT / ".venv/.ready").exists(), reason="needs the Makefile's own .venv")
@pytest.mark.parametrize("name", ["o'neil+zoë $x 2", '$(shell touch ran) `touch ran` "; #*', "--json=ran"])
def test_make_passes_any_name_on_as_text(shared_toy, tmp_path, name):
    (tmp_path / name).mkdir()
    (tmp_path / name / "stats.py").write_text("# ¬\n" + shared_toy.solution)
    command = [
        "make",
        "grade",
        f"STUDENT={tmp_path / name}",
        f"COURSE={shared_toy.root}",
        f"JSON={tmp_path}/r.json",
    ]
    subprocess.run(command, cwd=ROOT, env=os.environ | {"LC_ALL": "C", "MAKEFLAGS": ""}, check=True)
    result = json.loads((tmp_path / "r.json").read_bytes())
    assert (result["student"], result["exercises"][0]["score"]) == (name, 10)
    assert not (ROOT / "ran").exists()


def test_an_option_that_is_given_twice_is_not_lost_in_silence(cli, toy):
    run = cli("stubs", "--check", "--course", "/nowhere", "--course", toy.root)
    assert run.status == 0 and "--course was given twice, as /nowhere and" in run.err


def test_new_adds_to_the_course_that_it_is_run_within(cli, toy, monkeypatch):
    monkeypatch.chdir(toy.root / "specs")
    assert f"using the course in {toy.root}" in cli("new", "second").err
    assert (toy.root / "specs/second/spec.yaml").exists()
