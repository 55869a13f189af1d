"""`satgrade new NAME --from FILE.py`. How many mutants its cases catch is in `make bench ARGS=new`."""

import ast
import re
import shutil
import textwrap
from dataclasses import dataclass
from pathlib import Path

import pytest

from grader.authoring import placing
from grader.authoring.from_file.make import make_exercise
from grader.course import Course
from grader.export.handout import handout_files
from grader.grading.exercise import ExerciseGrader
from grader.spec.stub import make_stub
from tests.support import failure, statuses, task

SOLUTIONS = Path(__file__).with_name("solutions")
NAMES = ["runs", "stock", "spread", "branches", "change"]


@dataclass
class Made:
    root: Path
    name: str
    said: str

    def exercise(self):
        return Course(self.root).exercise(self.name)

    def grade(self, source):
        with ExerciseGrader(self.exercise().without_slip()) as grader:
            return grader.mark({f"{self.name}.py": source})

    def changed(self, source):
        return self.grade(self.exercise().reference.read_text() + textwrap.dedent(source))

    def edit(self, file, old, new):
        path = self.root / "specs" / self.name / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))


def make(root, name, file):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("grader.authoring.from_file.make.new_seed", lambda: 7)
        made = make_exercise(root, name, file)
    return Made(root, name, "\n".join([*made.summary, *made.notes, *made.warnings]))


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    found = {}

    def of(name):
        if name not in found:
            found[name] = make(tmp_path_factory.mktemp(name), name, SOLUTIONS / f"{name}.py")
        return found[name]

    return of


@pytest.fixture
def own(tmp_path):
    def of(source):
        (tmp_path / "solution.py").write_text(textwrap.dedent(source).lstrip("\n"))
        return make(tmp_path / "course", "work", tmp_path / "solution.py")

    return of


@pytest.mark.parametrize("name", NAMES)
def test_the_solution_earns_everything_and_the_stub_nothing(made, name):
    new = made(name)
    assert "would pass" not in new.said and "No case runs" not in new.said
    as_written = new.grade((SOLUTIONS / f"{name}.py").read_text())
    assert as_written.score == as_written.max == 10 * len(as_written.tasks)
    stub = new.grade(new.exercise().stub.read_text())
    assert stub.score == 0 and {each.status for each in stub.tasks} == {"missing"}


def test_calls_become_uses_docstrings_the_sheet_and_doctests_public_examples(made):
    exercise = made("runs").exercise()
    tasks = exercise.spec.tasks
    assert {name: each.uses for name, each in tasks.items()} == {
        "encode": (),
        "saving": ("encode",),
        "is_balanced": (),
    }
    examples = tasks["is_balanced"].checks["examples"]
    assert examples.public and examples.examples == ["'(a[b])' -> True", "'(]' -> False"]
    sheet = exercise.sheet.read_text()
    assert "Run-length coding" in sheet and '```python\n>>> saving("aaaab")\n2\n```' in sheet
    assert "_groups" not in sheet + exercise.stub.read_text()


def test_one_mistake_costs_once_and_is_shown_at_its_smallest(made):
    result = made("branches").changed(
        """
        def in_order(tree):
            return [] if tree is None else [tree.value, *in_order(tree.left), *in_order(tree.right)]
        """
    )
    assert statuses(result) == {"in_order": "failed", "is_search_tree": "inherited", "insert": "inherited"}
    assert failure(result, "in_order").call.count("Node(") == 2


def test_other_right_answers_lose_nothing(made):
    rounded_otherwise = """
        import statistics
        mean = lambda values: sum(value / len(values) for value in values)
        deviation = statistics.stdev
        median = statistics.median
        """
    assert statuses(made("spread").changed(rounded_otherwise)) == {}
    unguarded = """
        def collatz(n): return 0 if n <= 1 else 1 + collatz(3 * n + 1 if n % 2 else n // 2)
        def place_of(numbers, wanted): return numbers.index(wanted) if wanted in numbers else -1
        """
    assert statuses(made("change").changed(unguarded)) == {}


def test_the_author_is_told_of_inputs_that_raise_or_do_not_end(made):
    assert "1 input.\n    For 1, such as mean([]), the reference raises ZeroDiv" in made("spread").said
    assert re.search(r"For \d+, such as collatz\(0\), the reference does not end", made("change").said)


def test_feedback_never_shows_an_input_that_is_outside_the_task(made):
    result = made("change").changed("collatz = place_of = lambda *args: 1 // 0")
    assert failure(result, "collatz").call == "collatz(1)"
    result = made("spread").changed("def deviation(values): return -1")
    assert re.fullmatch(r"deviation\(\[[^,]+, [^,]+\]\)", failure(result, "deviation").call)


def test_the_author_can_go_on_to_edit_it(own):
    new = own(
        '''
        def divisors(n: int) -> list[int]:
            """Those of a positive number, in any order."""
            if n == 0:
                raise ValueError
            return [d for d in range(1, n + 1) if n % d == 0]
        '''
    )
    assert 'says "any order"' in new.said and 'says "positive", and divisors(-1) is a case' in new.said
    backwards = "def divisors(n): return [d for d in range(abs(n), 0, -1) if n % d == 0]"
    assert statuses(new.grade(backwards)) == {"divisors": "failed"}

    by_meaning = re.search(r"# +(require\(.*)", (new.root / "specs/work/checks.py").read_text())[1]
    new.edit("checks.py", "    require_same(answer, expected)", f"    {by_meaning}")
    new.edit("checks.py", "@contract()", "@contract(valid=lambda n: n >= 0)")
    assert statuses(new.grade(backwards)) == {}

    new.edit("checks.py", f"    {by_meaning}\n", "    require_same(answer, expected)\n")
    new.edit("spec.yaml", "marks: 10", "marks: 10\n    raises: [ValueError]")
    assert statuses(new.changed("")) == {}
    lenient = new.grade("def divisors(n): return [d for d in range(1, n + 1) if n % d == 0]")
    shown = failure(lenient, "divisors")
    assert (shown.call, shown.reason) == ("divisors(0)", "It should raise ValueError.")


def test_students_get_the_types_but_no_method_that_does_a_task(own):
    new = own(
        '''
        from dataclasses import dataclass

        class Shape:
            pass

        @dataclass(frozen=True)
        class Square(Shape):
            side: int

            def __post_init__(self):
                assert self.side > 0

            # Multiply, secretly.
            def area(self):
                return self.side * self.side

            def doubled(self):
                return Square(2 * self.side)

        @dataclass(frozen=True)
        class Pair(Shape):
            one: Shape
            other: Shape

            def area(self):
                return self.one.area() + self.other.area()

        def area(shape: Shape, memo=None) -> int:
            """
            >>> area(Square(1).doubled())
            4
            """
            return shape.area()
        '''
    )
    assert "students get Square without area" in new.said and "`memo` keeps its default" in new.said
    everything = b"".join(handout_files([new.exercise()]).values())
    assert b"def doubled" in everything
    assert not [text for text in (b"side * self", b"secretly", b"one.area") if text in everything]
    students_own = """
from work_types import Square
def area(s): return s.side**2 if isinstance(s, Square) else area(s.one) + area(s.other)
"""
    assert task(new.grade(students_own), "area").score == 10


@pytest.mark.parametrize(
    "body",
    [
        '\n  # Secret.\n  """Caf\xe9."""\n  return "secret"',
        '\n\t"""Caf\xe9."""\n\treturn "secret"',
        ' """Caf\xe9."""; return "secret"',
    ],
    ids=["two spaces", "tabs", "one line"],
)
def test_the_stub_is_python_and_holds_no_work_however_the_solution_is_laid_out(toy, body):
    toy.edit("reference/stats.py", "def modes(", f"def modes(\xe9='\xe9'):{body}\n\n\ndef _modes(")
    stub = make_stub(toy.exercise())
    assert "secret" not in stub.lower() and ast.get_docstring(ast.parse(stub).body[-1]) == "Caf\xe9."


FAULTS = [
    ("def f(x: int) -> int\n    return x", "line 1: a syntax error"),
    ("\ndef f(x, y: int) -> int: return y", "line 2: the parameter `x` of f has no annotation"),
    ("def f(x: int): return x", "line 1: f has no annotation of what it returns"),
    ("def f(x: list[int]) -> None: x.sort()", "line 1: f returns nothing"),
    ("def f(\n    x: list,\n) -> int: return 0", "line 2: the parameter `x` of f is `list`, which is not"),
    ("def f(*x: int) -> int: return 0", "line 1: f takes any number"),
    ("import enum\nclass C(enum.Enum): A = 1\ndef f(x: C) -> int: return 0", "line 3: .* is an enum"),
    (
        "import dataclasses as d\n@d.dataclass\nclass D:\n    a: bytes\ndef f(x: list[D]) -> int: return 0",
        "line 4: the field D.a is `bytes`",
    ),
    (
        'def f(x: int) -> int:\n    """Doubles.\n\n    >>> f(3)\n    7\n    """\n    return 2 * x',
        r"line 4: the doctest `f\(3\)` gives 6, but shows 7",
    ),
    ("def f(x: int) -> int: return x\nn = input()", "line 2: when the file is imported, it raises EOFError"),
    ("import not_installed_here\ndef f(x: int) -> int: return x", "line 1: no module 'not_installed_here'"),
    ("def f(x: bool) -> int: return x[0]", "line 1: f answered no input .* raises TypeError"),
    ("n = []\ndef f(x: int) -> int: return n.append(x) or len(n)", "line 2: f must give one answer"),
    ("def _f(x: int) -> int: return x", "no public function"),
]


@pytest.mark.parametrize(("source", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_a_fault_is_named_with_its_line_and_nothing_is_written(cli, tmp_path, source, message):
    (tmp_path / "solution.py").write_text(source)
    run = cli("new", "work", "--from", tmp_path / "solution.py", "--course", tmp_path / "new" / "course")
    assert run.status == 2 and re.search(message, run.err), run.err
    assert [path.name for path in tmp_path.iterdir()] == ["solution.py"]


def test_an_exercise_is_never_overwritten(cli, toy):
    before = {path: path.read_bytes() for path in toy.root.rglob("*.*")}
    run = cli("new", "stats", "--from", SOLUTIONS / "stock.py", "--course", toy.root)
    assert run.status == 2 and "exists already" in run.err
    assert {path: path.read_bytes() for path in toy.root.rglob("*.*")} == before


@pytest.mark.parametrize("failing", ["shutil.copytree", "grader.authoring.placing.write_whole"])
def test_a_full_disk_leaves_nothing_half_written(cli, tmp_path, monkeypatch, failing):
    real = {"shutil.copytree": shutil.copytree, "grader.authoring.placing.write_whole": placing.write_whole}

    def full(*args):
        if any(str(tmp_path) in str(arg) for arg in args[:2]):
            raise OSError(28, "No space left on device")
        return real[failing](*args)

    monkeypatch.setattr(failing, full)
    run = cli("new", "work", "--course", tmp_path / "course")
    assert run.status == 2 and "No space left" in run.err and not list(tmp_path.iterdir())
