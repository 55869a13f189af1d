import ast
import random
import re
import shutil
import tracemalloc

import pytest

from grader.classroom.jobs.store import open_store
from grader.classroom.similar.rank import PairScores
from grader.course import Course
from tests.classroom.copies import class_with_copies, disguised, write_graded
from tests.classroom.kit import rows, write
from tests.support import ROOT, SAT

ODD = """
def modes(numbers):
    best, top = [], 0
    for value, count in sorted(tally(numbers), key=lambda pair: (-pair[1], pair[0])):
        if count >= top and len(best) < 2:  # </span><script>alert(1)</script>
            best, top = best + [value], count
    return best
"""
HONEST = """
def tally(numbers: list[int]) -> list[tuple[int, int]]:
    seen = {}
    for number in numbers:
        seen[number] = seen.get(number, 0) + 1
    return list(seen.items())

def modes(numbers: list[int]) -> list[int]:
    counts = tally(numbers)
    most = max((count for _, count in counts), default=0)
    return [number for number, count in counts if count == most]
"""
REFERENCE = "(reference)"


def ranked(folder):
    """Every row of similar.csv."""
    return [({row["student"], row["other"]}, float(row["score"])) for row in rows(folder / "similar.csv")]


def pairs(folder):
    return [(names, score) for names, score in ranked(folder) if REFERENCE not in names]


def to_reference(folder):
    found = [row for row in rows(folder / "similar.csv") if row["other"] == REFERENCE]
    scores = {row["student"]: float(row["score"]) for row in found}
    assert len(scores) == len(found)
    return scores


def with_tasks(exercise, tasks):
    """The stub, with these tasks and every helper pasted in from the reference."""

    def statements(path):
        text = path.read_text()
        return [
            (getattr(node, "name", ""), ast.get_source_segment(text, node)) for node in ast.parse(text).body
        ]

    stub = dict(statements(exercise.stub))
    left = exercise.spec.tasks.keys() - set(tasks)
    return "\n\n".join(stub[name] if name in left else text for name, text in statements(exercise.reference))


@pytest.fixture
def similar(cli, shared_toy, out):
    """Compare a class of the toy course."""

    def run(sources, *options, **fields):
        write_graded(out, sources, "stats", **fields)
        return cli("similar", out, "--course", shared_toy.root, *options)

    return run


def test_five_disguised_copies_among_100_are_among_the_ten_closest_pairs(cli, tmp_path):
    write_graded(tmp_path / "out", class_with_copies(Course(ROOT).exercise("sat"), 100, seed=1))
    assert cli("similar", tmp_path / "out", "--course", ROOT).status == 0
    found = ranked(tmp_path / "out")
    assert len(to_reference(tmp_path / "out")) == 100
    assert all({f"own {n}", f"copy {n}"} in [names for names, _ in found[:10]] for n in range(5))
    assert [score for _, score in found] == sorted((score for _, score in found), reverse=True)


def test_a_graded_class_shows_shared_lines_and_rare_mistakes_as_text_and_keeps_its_marks(
    cli, shared_toy, tmp_path
):
    (download := tmp_path / "in").mkdir()
    stub = shared_toy.exercise().stub.read_text()
    works = {"=ada": shared_toy.solution + ODD, "<i>bo": shared_toy.solution + ODD.replace("best", "found")}
    works |= {
        "cy": shared_toy.solution,
        "di": shared_toy.solution,
        "ed": stub,
        "flo": stub,
        "gus": "def modes(:",
    }
    for name, source in works.items():
        (download / f"{name}.py").write_text(source)
    out = tmp_path / "out"
    cli("class", download, "--out", out, "--course", shared_toy.root, "--exercise", "stats")
    marks = (out / "marks.csv").read_bytes()
    assert cli("similar", out, "--course", shared_toy.root).status == 0
    assert [names for names, _ in pairs(out)] == [{"'=ada", "<i>bo"}]
    page = (out / "similar.html").read_text()
    assert "<script" not in page and "<i>" not in page and "alike by chance" in page
    of_pairs, of_reference = page.split('id="reference"')
    assert 'class="shared">    for value, count in' in of_pairs and 'class="shared">def tally' not in of_pairs
    assert 'class="shared">    return [(number, numbers.count' in of_reference
    links = re.findall(r'href="([^#"]+)"', page)
    assert len(links) > 3 and all((out / link).is_file() for link in links)
    assert "1 rare wrong answer in common" in page
    assert (out / "marks.csv").read_bytes() == marks


def test_the_members_of_a_group_are_not_a_pair(cli, shared_toy, tmp_path):
    write_graded(tmp_path / "out", {"ada": ODD, "bo": ODD}, "stats", group="Red", upload="same")
    run = cli("similar", tmp_path / "out", "--course", shared_toy.root)
    assert "Compared 1 submission." in run.out and pairs(tmp_path / "out") == []
    assert list(to_reference(tmp_path / "out")) == ["Red"]


def test_a_folder_that_is_no_class_is_refused_and_left_alone(cli, tmp_path):
    run = cli("similar", tmp_path)
    assert run.status == 2 and "holds no graded class" in run.err and not list(tmp_path.iterdir())


def test_an_exact_copy_scores_1_in_a_class_of_two(similar, out):
    similar({"ada": HONEST, "bo": HONEST})
    assert pairs(out) == [({"ada", "bo"}, 1)]


def test_two_scraps_score_low_with_each_other_and_with_the_reference(similar, shared_toy, out):
    scrap = shared_toy.exercise().stub.read_text().replace("raise NotImplementedError", "return []")
    similar({"ada": scrap, "bo": scrap})
    assert len(ranked(out)) == 3 and max(score for _, score in ranked(out)) < 0.35


@pytest.mark.parametrize(("copiers", "honest"), [(1, 0), (2, 0), (1, 1), (1, 9), (9, 1), (30, 0)])
def test_a_copy_of_the_reference_scores_1_however_many_made_one(similar, shared_toy, out, copiers, honest):
    works = {f"copier {n}": shared_toy.solution for n in range(copiers)}
    works |= {f"honest {n}": HONEST for n in range(honest)}
    similar(works)
    scores = to_reference(out)
    assert scores.keys() == works.keys()
    assert all(score == 1 if "copier" in name else score < 0.4 for name, score in scores.items())


def test_no_disguise_or_padding_hides_the_reference_and_the_stub_scores_0(similar, shared_toy, out):
    exercise = shared_toy.exercise()
    solution = shared_toy.solution
    copies = {
        "renamed": disguised(solution, exercise.spec.tasks, random.Random(0)),
        "tasks renamed": solution.replace("tally", "count_up").replace("modes", "commonest"),
        "padded": solution + ODD.replace("modes", "unused"),
        "one task": with_tasks(exercise, ["tally"]),
        "with a syntax error": solution + "\ndef broken(:",
    }
    similar(copies | {"stub": exercise.stub.read_text(), "empty": ""})
    assert to_reference(out) == dict.fromkeys(copies, 1) | {"stub": 0, "empty": 0}


@pytest.mark.parametrize("name", Course(ROOT).names())
def test_each_shipped_reference_is_found_whole_or_a_task_at_a_time(cli, out, name):
    exercise = Course(ROOT).exercise(name)
    copies = {task: with_tasks(exercise, [task]) for task in exercise.spec.tasks}
    copies["whole"] = exercise.reference.read_text()
    rewritten = disguised(copies["whole"], exercise.spec.tasks, random.Random(0))
    write_graded(out, copies | {"stub": exercise.stub.read_text(), "rewritten": rewritten}, name)
    cli("similar", out, "--course", ROOT)
    scores = to_reference(out)
    assert scores.pop("rewritten") > 0.85  # It also changes the brackets of a `case`.
    assert scores == dict.fromkeys(copies, 1) | {"stub": 0}


def test_only_the_tasks_that_were_set_are_held_against_the_reference(similar, shared_toy, out):
    own_tally, own_modes = HONEST.split("def modes")
    tally, modes = shared_toy.solution.split("def modes")
    works = {"this week": f"{own_tally}def modes{modes}", "last week": f"{tally}def modes{own_modes}"}
    similar(works, set_tasks=["modes"])
    scores = to_reference(out)
    assert scores["this week"] == 1 and scores["last week"] < 0.5


def test_one_copied_exercise_of_two_is_enough(cli, out):
    own_horn = "def isHorn(cnf):\n    return not [c for c in cnf if len({x for x in c if x > 0}) > 1]"
    write_graded(out, {"ada": {"horn": own_horn, "sat": SAT}, "bo": {"horn": own_horn}})
    cli("similar", out, "--course", ROOT)
    scores = to_reference(out)
    assert scores["ada"] == 1 and scores["bo"] < 0.3


def test_rows_for_the_reference_do_not_crowd_the_pairs_off_the_page(similar, shared_toy, out):
    similar({f"s{n}": shared_toy.solution for n in range(30)} | {"ada": HONEST, "bo": HONEST + ODD})
    page = (out / "similar.html").read_text()
    assert page.index("<bdi>ada</bdi> and <bdi>bo</bdi>") < page.index("and <bdi>the reference</bdi>")
    assert page.count("and <bdi>the reference</bdi>") == 10


def test_a_course_with_no_reference_still_has_its_pairs_compared(cli, toy, out):
    toy.exercise().reference.unlink()
    write_graded(out, {"ada": HONEST, "bo": HONEST}, "stats")
    assert cli("similar", out, "--course", toy.root).status == 0
    assert pairs(out) == [({"ada", "bo"}, 1)] and to_reference(out) == {"ada": 0, "bo": 0}
    assert "has no reference for <code>stats</code>" in (out / "similar.html").read_text()


def test_students_of_one_name_are_told_apart_and_none_passes_for_the_reference(similar, out):
    similar([("ada", HONEST), ("ada", ODD), (REFERENCE, ODD)])
    assert to_reference(out).keys() == {"ada [s0]", "ada [s1]", "(reference) [s2]"}
    assert pairs(out)[0] == ({"ada [s1]", "(reference) [s2]"}, 1)


def everything(folder):
    return {path: (path.stat().st_mtime_ns, path.stat().st_size) for path in [folder, *folder.rglob("*")]}


def test_earlier_classes_are_named_only_read_and_never_paired_with_each_other(similar, tmp_path, out):
    first = write_graded(tmp_path / "2024/week1", {"ada": ODD, "cy": HONEST, "di": HONEST}, "stats")
    second = write_graded(tmp_path / "2025/week1", {"ada": ODD, "ed": ""}, "stats")
    third = write_graded(tmp_path / "<b>resit", {"=flo": {"stats": ODD, "sat": SAT}, "gus": {"sat": ODD}})
    others = [first, second, third]
    with open_store(first):  # Another run has the lock.
        before = [everything(each) for each in others]
        run = similar({"ada": ODD, "bo": ""}, "--also", first, second, "--also", third)
        assert run.status == 0 and [everything(each) for each in others] == before
    assert "Compared 2 submissions." in run.out and f"Also compared with the class in {third}" in run.out
    found = [(row["student"], row["other"]) for row in rows(out / "similar.csv")]
    assert found == [
        ("ada", "ada (2024/week1)"),
        ("ada", "ada (2025/week1)"),
        ("ada", "'=flo (<b>resit)"),
        ("ada", REFERENCE),
        ("bo", REFERENCE),
    ]
    assert min(score for _, score in pairs(out)) > 0.7
    page = (out / "similar.html").read_text()
    assert "=flo (&lt;b&gt;resit)" in page and "<b>" not in page and "<script" not in page
    assert re.findall(r'href="([^#"]+)"', page) == ["similar.csv"]


def test_a_copy_scores_1_though_the_earlier_class_had_only_one_of_the_exercises(cli, tmp_path, out):
    write_graded(out, {"ada": {"sat": SAT, "horn": ODD}})
    cli("similar", out, "--course", ROOT, "--also", write_graded(tmp_path / "old", {"bo": ODD}, "horn"))
    assert pairs(out) == [({"ada", "bo (old)"}, 1)]


def test_a_class_of_an_earlier_release_can_be_compared_with(cli, shared_toy, tmp_path, out):
    old = shutil.copytree(ROOT / "tests/formats/1-ef80ee8/class", tmp_path / "old")
    [first] = old.glob("work/first.*/stats/stats.py")
    first.write_text(HONEST)
    download = write(tmp_path / "in", {"ada/stats.py": HONEST})
    cli("class", download, "--out", out, "--course", shared_toy.root)
    assert cli("similar", out, "--also", old, "--course", shared_toy.root).status == 0
    assert pairs(out)[0] == ({"ada", "First (old)"}, 1)
    links = re.findall(r'href="([^#"]+)"', (out / "similar.html").read_text())
    assert len(links) > 1 and all((out / link).is_file() for link in links)


@pytest.mark.parametrize(
    ("others", "words"),
    [
        (["out"], "are the same folder"),
        (["old", "link"], "old and link are the same folder"),
        (["nowhere"], "nowhere holds no graded class"),
        ([ROOT / "tests/formats/1/class"], "has no work/"),
        (["sat"], "no exercise in common with .*: it has work for sat, and this class for stats"),
    ],
)
def test_another_folder_that_cannot_serve_is_named(similar, tmp_path, out, monkeypatch, others, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "link").symlink_to(write_graded(tmp_path / "old", {"bo": ODD}, "stats"))
    write_graded(tmp_path / "sat", {"bo": SAT})
    run = similar({"ada": ODD}, "--also", *others)
    assert run.status == 2 and re.search(words, run.err) and not (out / "similar.csv").exists()


def test_memory_grows_in_step_with_the_earlier_classes():
    everyone = 20_000
    tracemalloc.start()
    scores = PairScores(10, everyone)
    scores.add_exercise({1: range(0, everyone, 2), 2: [3, everyone - 1]}, range(everyone))
    closest = next(scores.closest())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert closest[:2] == (3, everyone - 1) and peak < 1000 * everyone
