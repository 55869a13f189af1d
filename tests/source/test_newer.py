import sys
import zipfile

import pytest

from grader.export.course import public_course
from grader.source.newer import novelties
from tests.classroom.kit import RIGHT


@pytest.mark.parametrize(
    ("code", "minor"),
    [
        ("def first[T](items: list[T]): pass", 12),
        ("class Box[T]: pass", 12),
        ("type Clause = list[int]", 12),
        ('print(f"{", ".join(names)}")', 12),
        ("print(f'{row['a']} {{')", 12),
        ("print(f\"{'\\n'.join(names)}\")", 12),
        ("from itertools import batched", 12),
        ("import itertools as it; it.batched(x, 2)", 12),
        ("import copy; copy.replace(x)", 13),
        ("try: pass\nexcept KeyError, ValueError: pass", 14),
    ],
)
def test_what_needs_a_newer_python_is_found_even_beside_a_syntax_error(code, minor):
    source = f"def broken(:\n    pass\n{code}\n"
    [found] = novelties(source, (3, 11))
    assert (found.line, found.version) == (source.count("\n"), (3, minor))
    assert not novelties(source, (3, minor))


@pytest.mark.parametrize(
    "code",
    [
        "type = 3\ntype(x)\n# type X = int\nS = 'def f[T]()'",
        "f\"{x!r:>{width}} {row['a']} {{ \\n it's\"\nf'''{row['a']}\n'''\nf\"{x:'>4}\" + 'a'",
        'print(f"{unclosed")\nprint("a")',
        "def batched(x): pass\nbatched(1)",
        "import itertools\ndef replace(x): return x.replace('a', 'b')",
        "try:\n    from itertools import batched\nexcept ImportError:\n    batched = zip\nbatched(x, 2)",
        "import sys, math\nif sys.version_info >= (3, 12):\n    math.sumprod(a, b)",
    ],
)
def test_code_that_runs_on_the_older_one_is_left_alone(code):
    assert not novelties(code, (3, 11))


def test_a_newer_python_at_home_flags_code_that_passes(cli, toy, tmp_path, monkeypatch):
    toy.edit("spec.yaml", "cap: 10", 'cap: 10\npython: "3.11"')
    (tmp_path / "stats.py").write_text(f"{RIGHT}def spare():\n    from itertools import batched\n")
    monkeypatch.setattr("grader.submission.concerns.RUNNING", (3, 13))
    run = cli("--course", toy.root, "check", tmp_path / "stats.py")
    assert run.status == 1 and "line 9, needs Python 3.12, but the work is graded with 3.11" in run.out


def test_the_version_reaches_the_handout_and_gradescope(cli, toy, tmp_path):
    own = "python: '{}.{}'".format(*sys.version_info)
    assert own in public_course(toy.exercise())["specs/stats/spec.yaml"].decode()
    toy.edit("spec.yaml", "cap: 10", 'cap: 10\npython: "3.19"')
    cli("--course", toy.root, "gradescope", "--exercise", "stats", "--out", tmp_path / "a.zip")
    assert zipfile.ZipFile(tmp_path / "a.zip").read("python-version") == b"3.19\n"
    assert "graded with Python 3.19" in cli("--course", toy.root, "grade", toy.exercise().reference).err
