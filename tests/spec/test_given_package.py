"""A spec's `given` may name a package."""

import pytest

from grader.errors import UserError
from grader.export.handout import handout_files
from grader.spec.code import course_module

PACKAGE = {
    "__init__.py": "from .inner.units import one\n",
    "inner/__init__.py": "",
    "inner/units.py": "def one(): return 1\n",
}
USES = "from kit import one\nfrom kit.inner import units\ngood = modes\n"
USES += "def modes(*args): return good(*args) if one() == units.one() == 1 else None\n"


@pytest.fixture
def kit(toy):
    folder = toy.root / "exercises/stats/kit"
    for name, text in PACKAGE.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    toy.edit("spec.yaml", "cap: 10", "given: [kit]\ncap: 10")
    return folder


def test_a_submission_imports_the_courses_package_whatever_lies_beside_it(toy, kit):
    copies = {"kit": "one = None", "kit/inner/units": "def one(): return 2", "kit/inner/__init__": ""}
    result = toy.grade(toy.solution + USES, **copies)
    assert result.score == 10
    assert sorted(note.split()[1] for note in result.notes) == ["kit.py", "kit/inner/units.py"]


def test_an_edit_inside_the_package_is_seen(toy, kit):
    assert course_module(toy.exercise(), "kit").one() == 1
    (kit / "inner/units.py").write_text("def one(): return 2\n")
    assert course_module(toy.exercise(), "kit").one() == 2


def test_the_handout_has_the_package_for_the_student_and_for_the_checks(toy, kit):
    files = handout_files([toy.exercise()])
    assert {"stats/kit/inner/units.py", ".satgrade/course/exercises/stats/kit/inner/units.py"} <= files.keys()


def test_an_editors_copy_is_no_part_of_the_package(toy, kit):
    (kit / "._units.py").write_bytes(b"\0\5\26\7")
    assert toy.exercise().given_modules() == ["kit", "kit.inner", "kit.inner.units"]


def test_a_folder_that_is_no_package_is_named(toy, kit):
    (kit / "__init__.py").unlink()
    with pytest.raises(UserError, match="nor kit/__init__.py"):
        toy.exercise()
