import pytest

from grader.course import Course
from grader.errors import SubmissionError
from grader.grading.grader import Grader
from grader.submission.read import Submission, read_submission
from tests.support import ROOT, SAT, zip_of

STUB = (ROOT / "exercises/sat/sat.py").read_text()
FORMULA = (ROOT / "exercises/sat/formula.py").read_text()
GRADER = Grader(Course(ROOT))


def attempts(files, exercise=None):
    encoded = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
    return GRADER.attempts(Submission("someone", encoded), exercise)


@pytest.mark.parametrize(
    "name",
    ["Sat.PY", "sat (1).py", "sat-2.py", "sat copy 2.py", "sat.py.txt", "sat.py.py", "my answers.py"]
    + ["sat-0b1c2d3e-aaaa-bbbb-cccc-0123456789ab.py"],
)
def test_a_file_under_another_name_is_graded_with_a_note(name):
    [attempt] = attempts({name: SAT, "notes.py": "x = 1"})
    assert attempt.files["sat.py"] == SAT
    assert attempt.notes == (f"{name} was graded as sat.py.",)


@pytest.mark.parametrize("other", ["sat (1).py", "old/sat.py"])
def test_two_different_candidates_are_both_named(other):
    with pytest.raises(SubmissionError) as error:
        attempts({"sat.py": SAT, other: SAT + "# more"})
    assert f"{other} and sat.py" in str(error.value)


def test_an_equal_copy_or_the_untouched_stub_is_no_rival():
    assert attempts({"sat.py": SAT, "sat (1).py": SAT.replace("\n", "\r\n")})[0].file == "sat.py"
    assert attempts({"sat.py": STUB, "sat (1).py": SAT})[0].file == "sat (1).py"
    assert attempts({"sat.py": STUB, "mine.py": SAT})[0].file == "mine.py"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "latin-1"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings_and_line_ends_read_as_the_clean_file(encoding, newline):
    text = "# ¬ Zoë\n" + SAT
    assert attempts({"sat.py": text.replace("\n", newline).encode(encoding)})[0].files == {"sat.py": text}


def test_nested_folders_and_zips_read_as_the_clean_file(tmp_path):
    inner = zip_of({"hw/hw/sat.py": SAT, "hw/hw/helpers.py": "x", "__MACOSX/hw/._sat.py": b"\0\5"})
    (tmp_path / "hw.zip").write_bytes(zip_of({"inner.zip": inner}))
    [attempt] = GRADER.attempts(read_submission(tmp_path / "hw.zip"))
    assert (attempt.files, attempt.notes) == ({"sat.py": SAT, "helpers.py": "x"}, ())


def test_an_edited_given_module_is_set_aside_with_a_note():
    assert attempts({"sat.py": SAT, "formula.py": FORMULA})[0].notes == ()
    [attempt] = attempts({"sat.py": SAT, "formula.py": FORMULA + "distribute = None"})
    assert "formula.py" not in attempt.files
    assert "The course's copy was used" in attempt.notes[0]


def test_a_lone_file_brings_its_helpers_but_not_a_classmates_work(tmp_path):
    for name, text in {"sat.py": "import helpers, other", "helpers.py": "import more", "more.py": ""}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "other.py").write_text(SAT)
    (tmp_path / "unused.py").write_text("")
    assert set(GRADER.attempts(read_submission(tmp_path / "sat.py"))[0].files) == {
        "sat.py",
        "helpers.py",
        "more.py",
    }


def test_every_exercise_in_a_folder_is_found():
    assert [each.exercise for each in attempts({"a/sat.py": SAT, "b/horn.py": ""})] == ["horn", "sat"]
    assert [each.exercise for each in attempts({"a/sat.py": SAT, "b/horn.py": ""}, "sat")] == ["sat"]


def test_nothing_to_grade_says_what_was_there():
    with pytest.raises(SubmissionError, match="has no sat.py.* It holds a.py and b.py"):
        attempts({"a.py": "", "b.py": ""}, "sat")
    with pytest.raises(SubmissionError, match="It is empty"):
        attempts({})


def test_another_solution_under_another_name_is_named_unless_it_is_a_helper():
    [attempt] = attempts({"sat.py": SAT + "# more", "sat_final.py": SAT})
    assert attempt.notes == ("sat.py was graded. sat_final.py also defines the tasks, and was not graded.",)
    assert attempt.passed_over == ("sat_final.py",)
    assert attempts({"sat.py": "from work import *", "work.py": SAT})[0].notes == ()
