"""Each folder here holds files as a release wrote or read them. They are never edited."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from grader.result import from_json, to_json

HERE = Path(__file__).parent
FIRST = HERE / "1"
RELEASES = sorted(path.parent for path in HERE.glob("*/names.txt"))
WITH_DOWNLOADS = [release for release in RELEASES if (release / "download").exists()]
RESULT_KEYS = ("format", "student", "isolation", "exercises", "public")


def holds(new, old):
    """Whether all of `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def marks(folder):
    with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_stored_result_opens_whole(release):
    paths = list(release.glob("class/results/*.json"))
    assert paths
    for path in paths:
        stored = json.loads(path.read_bytes())
        opened = json.loads(to_json(from_json(path.read_bytes())))
        assert holds(opened, {key: stored[key] for key in RESULT_KEYS if key in stored})


def test_the_first_releases_spec_and_class_folder_give_the_same_marks(toy, cli, tmp_path):
    shutil.copy(FIRST / "spec.yaml", toy.spec)
    shutil.copytree(FIRST / "class", tmp_path / "out")
    for name, more in {"first": "", "second": "def tally(numbers): return []\n"}.items():
        (tmp_path / "work" / name).mkdir(parents=True)
        (tmp_path / "work" / name / "stats.py").write_text(toy.solution + more)
    assert cli("class", tmp_path / "work", "--out", tmp_path / "out", "--course", toy.root).status == 0
    assert holds(marks(tmp_path / "out"), marks(FIRST / "class"))


@pytest.mark.parametrize("release", WITH_DOWNLOADS, ids=lambda path: path.name)
def test_a_stored_class_folder_gives_the_same_marks_and_gradebook(release, cli, tmp_path):
    """The folder alone remembers the gradebook."""
    copy = shutil.copytree(release, tmp_path / "copy")
    run = cli("class", copy / "download", "--out", copy / "class", "--course", copy / "course")
    assert run.status == 0, run.out + run.err
    assert holds(marks(copy / "class"), marks(release / "class"))
    for name in ("adjustments.csv", "gradebook-filled.csv", "changes.csv"):
        assert (copy / "class" / name).read_bytes() == (release / "class" / name).read_bytes()


@pytest.mark.parametrize("release", WITH_DOWNLOADS, ids=lambda path: path.name)
def test_a_stored_mark_is_kept_when_the_work_can_no_longer_be_read(release, cli, tmp_path):
    copy = shutil.copytree(release, tmp_path / "copy")
    [work] = copy.glob("download/third_*")
    work.rename(work.with_suffix(".zip")).write_bytes(b"PK\x03\x04 cut short")
    cli("class", copy / "download", "--out", copy / "class", "--course", copy / "course")
    assert [row["score"] for row in marks(copy / "class")] == [
        row["score"] for row in marks(release / "class")
    ]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_an_exercise_that_the_release_laid_out_grades_as_it_did_and_passes_its_audit(release, cli, tmp_path):
    course = shutil.copytree(release / "course", tmp_path / "course")
    solution = (course / "reference/stats.py").read_text()
    no_ties = "_all = modes\ndef modes(numbers): return _all(numbers)[:1]\n"
    with_no_ties = {"1": 4, "1-ef80ee8": pytest.approx(6.66, abs=0.005)}[release.name]
    for more, score in [("", 10), (no_ties, with_no_ties), ("def tally(numbers): return []\n", 6)]:
        (tmp_path / "stats.py").write_text(solution + more)
        assert (
            cli("grade", tmp_path / "stats.py", "--course", course, "--json", tmp_path / "r.json").status == 0
        )
        assert from_json((tmp_path / "r.json").read_bytes()).exercises[0].score == score
    run = cli("audit", "--course", course, "--quick")
    assert run.status == 0, run.out
