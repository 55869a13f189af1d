"""The zip, unpacked as the platform does it. The tests' own Python stands in for what setup.sh installs."""

import os
import stat
import subprocess
import sys
from importlib import metadata

import pytest

from tests.classroom.kit import NO_TIES, RIGHT, write
from tests.export.autograder import submit, unpacked

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")


@pytest.fixture
def build(cli, toy, tmp_path):
    def run(*options):
        archive, root = tmp_path / "autograder.zip", tmp_path / "autograder"
        assert (
            cli("--course", toy.root, "gradescope", "--exercise", "stats", "--out", archive, *options).status
            == 0
        )
        return unpacked(archive, root)

    return run


def test_the_score_is_that_of_grade_and_nothing_is_drawn(build, toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 9.5")
    root = build("--hidden", "visible")
    for source, score in [(RIGHT, 9.5), (NO_TIES, 4), ("def tally(:\n", 0)]:
        report = submit(root, {"hw/stats.py": source})
        assert report["score"] == toy.grade(source).score == score
        assert [(test["name"], test["visibility"]) for test in report["tests"]] == [
            ("tally", "visible"),
            ("modes", "visible"),
        ]
    assert report["execution_time"] > 0 and not (root / "no-cache").exists()
    assert (
        subprocess.run(
            ["bash", root / "source/run_autograder", "--self-test"], capture_output=True
        ).returncode
        == 0
    )


def test_students_first_see_only_the_public_checks(build):
    long_lists = RIGHT + "_all = modes\ndef modes(numbers): return _all(numbers) if len(numbers) < 6 else []"
    report = submit(build(), {"stats.py": long_lists})
    visible = [test for test in report["tests"] if test["visibility"] == "visible"]
    assert [(test["status"], test["output"], test["max_score"]) for test in visible] == [
        ("passed", "", 0)
    ] * 2
    assert report["score"] == sum(test["score"] for test in report["tests"]) == 7
    assert "Longer lists" in report["tests"][-1]["output"] and "7" not in report["output"]


def test_a_result_is_written_whatever_goes_wrong(build):
    root = build()
    for files, words in [
        ({}, "It is empty"),
        ({"a.pdf": ""}, "It holds a.pdf"),
        ({"a.zip": "x"}, "not a zip"),
    ]:
        report = submit(root, files)
        assert report["score"] == 0 and words in report["output"]
    for lost in ("source/course/specs/stats/cases.pack", "satgrade-python/venv"):
        (root / lost).unlink()
        report = submit(root, {"stats.py": RIGHT})
        assert "not your mark" in report["output"] and report["extra_data"]["status"] == "ungraded"


def test_lateness_comes_from_the_submissions_own_time(build, toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10}")
    root, usual = build(), {"due_date": "2019-01-15T17:00:00.000000-08:00", "total_points": "10.0"}
    found = {"created_at": "2019-01-17T00:30:00.365935Z", "assignment": usual, "users": [{"name": "Ada"}]}
    report = submit(root, {"stats.py": RIGHT}, found)
    assert (report["score"], report["tests"][-1]["name"], report["tests"][-1]["score"]) == (9, "Late", -1)
    found["users"][0]["assignment"] = {"due_date": "2019-01-20T17:00:00.000000-08:00"}
    assert submit(root, {"stats.py": RIGHT}, found)["score"] == 10


def test_late_days_are_counted_on_the_calendar_of_the_specs_zone(build, toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, zone: America/New_York}")
    root, usual = build(), {"due_date": "2026-10-31T17:00:00.000000-07:00"}
    found = {"created_at": "2026-11-01T16:30:00.000000-08:00", "assignment": usual}
    assert submit(root, {"stats.py": RIGHT}, found)["score"] == 9
    assert "tzdata" in (root / "source" / "requirements.txt").read_text()


@pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="only root can become another user")
def test_without_landlock_it_grades_as_a_user_who_is_shut_out_of_the_source_and_results(build):
    root = build()
    source = "import fractions, xml.dom.minidom\n" + RIGHT
    report = submit(root, {"stats.py": source}, {"users": []}, SATGRADE_WITHOUT="landlock,seccomp")
    assert (report["score"], report["extra_data"]["isolation"]) == (10, "user+rlimits")
    for name in ("source", "source/course", "results", "submission_metadata.json"):
        assert not stat.S_IMODE((root / name).stat().st_mode) & 0o077


def test_packages_are_those_that_grading_needs_at_the_courses_versions(build, toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nimports: [pysat.solvers]")
    (toy.root / "requirements.txt").write_text("-e .\n--pre\nPyYAML==6.0.1; sys_platform == 'linux'\n")
    source = build() / "source"
    wanted, pins = ((source / name).read_text().split() for name in ("requirements.txt", "constraints.txt"))
    assert {"python-sat", "msgspec", "pyseccomp"} <= set(wanted) and not {"hypothesis", "tabulate"} & set(
        wanted
    )
    assert {"pyyaml==6.0.1", f"msgspec=={metadata.version('msgspec')}"} <= set(pins)
    assert set(wanted) <= {pin.split("==")[0] for pin in pins} and all("==" in pin for pin in pins)
    assert subprocess.run(["bash", "-n", source / "setup.sh"]).returncode == 0


def test_a_broken_reference_is_not_exported(cli, toy, tmp_path):
    toy.edit("reference/stats.py", "count >= other", "count > other")
    run = cli("--course", toy.root, "gradescope", "--exercise", "stats", "--out", tmp_path / "a.zip")
    assert run.status == 1 and "The reference fails" in run.err and not (tmp_path / "a.zip").exists()


def test_work_that_was_handed_in_before_counts_from_then(build, toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nlate: {percent_per_day: 10, due: 2027-01-15, zone: UTC}")
    root = build()
    on_time = "2027-01-15T15:59:30.087023-08:00"
    first = submit(root, {"stats.py": RIGHT}, {"created_at": on_time})
    previous = [{"submission_time": on_time, "results": results} for results in (None, {}, first)]
    found = {"created_at": "2027-01-18T12:00:00Z", "previous_submissions": previous}
    again = submit(root, {"hw/stats (1).py": RIGHT}, found)
    changed = submit(root, {"stats.py": RIGHT + "# new"}, found)
    assert [report["score"] for report in (first, again, changed)] == [10, 10, 7]


def test_an_unsolved_case_costs_its_limit_in_both_rankings(build, cli, toy, tmp_path):
    race = "      race: {benchmark: true, seconds: 3, examples: ['[1]', '[2, 2]']}\n"
    toy.spec.write_text(toy.spec.read_text() + race)
    wrong = {"stats.py": RIGHT + "def modes(numbers): return []"}
    assert [column["value"] for column in submit(build(), wrong)["leaderboard"]] == [0, 6]
    write(tmp_path / "class/ada", wrong)
    cli("--course", toy.root, "class", tmp_path / "class", "--out", tmp_path / "out")
    assert '0 of 2</td><td class="number">6.00<' in (tmp_path / "out/index.html").read_text()
