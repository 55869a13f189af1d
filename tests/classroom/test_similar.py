import csv

from grader.course import Course
from tests.classroom.copies import class_with_copies, write_graded
from tests.support import ROOT

ODD = """
def modes(numbers):
    best, top = [], 0
    for value, count in sorted(tally(numbers), key=lambda pair: (-pair[1], pair[0])):
        if count >= top and len(best) < 2:  # </span><script>alert(1)</script>
            best, top = best + [value], count
    return best
"""


def pairs(folder):
    with (folder / "similar.csv").open(encoding="utf-8", newline="") as file:
        return [({row["student"], row["other"]}, float(row["score"])) for row in csv.DictReader(file)]


def test_five_disguised_copies_among_100_are_among_the_ten_closest_pairs(cli, tmp_path):
    write_graded(tmp_path / "out", class_with_copies(Course(ROOT).exercise("sat"), 100, seed=1))
    assert cli("similar", tmp_path / "out", "--course", ROOT).status == 0
    found = pairs(tmp_path / "out")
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
    assert 'class="shared">    for value, count in' in page and 'class="shared">def tally' not in page
    assert "1 rare wrong answer in common" in page
    assert (out / "marks.csv").read_bytes() == marks


def test_the_members_of_a_group_are_not_a_pair(cli, shared_toy, tmp_path):
    write_graded(tmp_path / "out", {"ada": ODD, "bo": ODD}, "stats", group="Red", upload="same")
    run = cli("similar", tmp_path / "out", "--course", shared_toy.root)
    assert "Compared 1 submission." in run.out and pairs(tmp_path / "out") == []


def test_a_folder_that_is_no_class_is_refused_and_left_alone(cli, tmp_path):
    run = cli("similar", tmp_path)
    assert run.status == 2 and "holds no graded class" in run.err and not list(tmp_path.iterdir())
