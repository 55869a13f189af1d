"""Tasks that are classes, on the manual's own example."""

import re
import textwrap
from dataclasses import replace

import pytest
from msgspec import structs

from grader.errors import SpecError
from grader.export.handout import write_handout
from grader.grading.exercise import ExerciseGrader
from grader.spec.stub import make_stub
from tests.support import ROOT, Toy, failure, statuses, task

MANUAL = (ROOT / "docs/exercises.md").read_text().partition("## A task that is a class")[2]
SPEC, CONTRACT = re.findall(r"```\w+\n(.*?)```", MANUAL, re.DOTALL)[:2]
STACK = '''

class Stack:
    """Last in, first out."""

    def __init__(self) -> None:
        self._items: list[int] = []

    def push(self, item: int) -> None:
        """Put it on top."""
        self._items.append(item)

    def pop(self) -> int:
        return self._take()

    def _take(self) -> int:
        return self._items.pop()
'''
FILES = {
    "reference/stats.py": STACK,
    "specs/stats/spec.yaml": SPEC.replace("{draw:", "{weight: 9, public: true, draw:"),
    "specs/stats/checks.py": """
from itertools import accumulate
from typing import Any
from grader.kit import Script, shaped
def never_pops_too_many(script):
    return min(accumulate(-1 if name == "pop" else name == "push" for name, *_ in script)) >= 0
"""
    + CONTRACT,
    "specs/stats/inputs.py": """
def stack_scripts():
    pushes = st.lists(st.integers(-9, 9), min_size=1, max_size=4)
    rounds = st.lists(pushes.map(lambda ns: [("push", n) for n in ns] + [("pop",)]), min_size=1, max_size=3)
    return rounds.map(lambda parts: ([("Stack",), *sum(parts, [])],))
""",
    "specs/stats/mistakes.py": """
@mistake("Stack", "The oldest item is taken.")
class Queue(solution.Stack):
    def pop(self):
        return self._items.pop(0)
""",
}


@pytest.fixture(scope="module")
def stacks(tmp_path_factory):
    toy = Toy.create(tmp_path_factory.mktemp("course"))
    for name, text in FILES.items():
        (toy.root / name).write_text((toy.root / name).read_text() + text)
    toy.edit("spec.yaml", "cap: 10", "cap: 14")
    toy.exercise().stub.write_text(make_stub(toy.exercise()))
    return toy


def with_pop(toy, body):
    return toy.changed(f"class Stack(Stack):\n    def pop(self):\n{textwrap.indent(body, ' ' * 8)}")


@pytest.mark.parametrize(("right", "wrong", "line"), [("pop()", "pop(0)", 17), ("self._take", "_take", 14)])
def test_a_slip_in_a_method_is_found(stacks, right, wrong, line):
    exercise = stacks.exercise()
    with ExerciseGrader(replace(exercise, spec=structs.replace(exercise.spec, slip=0.75))) as grader:
        [stack] = grader.mark({"stats.py": STACK.replace(right, wrong)}, only=["Stack"]).tasks
    assert (stack.score, stack.slip) == (3, f"stats.py:{line}")


def test_the_stub_has_the_public_methods_and_is_not_attempted(stacks):
    stub = make_stub(stacks.exercise())
    assert '    def push(self, item: int) -> None:\n        """Put it on top."""\n        raise NotI' in stub
    assert "_take" not in stub and "_items" not in stub and "__init__" in stub
    assert task(stacks.grade(stub), "Stack").untouched


def test_a_failing_script_is_shrunk_to_python_that_shows_the_mistake(stacks):
    check = failure(with_pop(stacks, "return self._items.pop(0)"), "Stack")
    assert re.fullmatch(r"s = Stack\(\); s.push\(-?\d\); s.push\(-?\d\); s.pop\(\)", check.call)
    assert check.hint == "The oldest item is taken."
    exec(STACK + check.call, {})


def test_a_slip_keeps_part_of_the_marks_and_a_constant_none(stacks):
    slip = with_pop(stacks, "return self._items.pop() or 5")
    assert 1 < task(slip, "Stack").score < 4 and statuses(slip) == {"Stack": "failed"}
    assert task(with_pop(stacks, "return 0"), "Stack").score == 0


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return (n for n in self._items)", "The answer of pop is a generator object"),
        ("return self._items", "The result of pop should be an int, not a list"),
        ("return self._items[9]", "return self._items[9]"),
    ],
)
def test_a_bad_result_names_its_method(stacks, body, words):
    assert words in failure(with_pop(stacks, body), "Stack").reason


def test_a_result_is_seen_as_it_was_when_it_was_returned(stacks):
    source = "class Stack(Stack):\n    def push(self, n): return self._items.append(n) or self._items\n"
    check = failure(stacks.changed(source + "    def pop(self): return self._items.clear()"), "Stack")
    assert re.fullmatch(r"\[None, \[\d\], None\]", check.got)


def test_the_audit_tries_mistakes_lazy_answers_and_mutants_of_a_class(stacks, cli):
    cli("stubs", "--course", stacks.root)
    run = cli("audit", "--course", stacks.root, "--quick")
    assert run.status == 0, run.out
    assert re.search(r"hard-coded examples +ok +1.4 of 14", run.out), run.out


def test_a_handout_checks_a_class(stacks, tmp_path, cli):
    write_handout([stacks.exercise()], tmp_path / "kit")
    (tmp_path / "kit/stats/stats.py").write_text(stacks.solution.replace("_items.pop()", "_items.pop(0)"))
    run = cli("check", tmp_path / "kit/stats", "--course", tmp_path / "kit/.satgrade/course")
    assert run.status == 1 and "s = Stack(); s.push(" in run.out


def test_an_example_that_is_no_script_is_refused_with_its_form(toy):
    for name, text in FILES.items():
        (toy.root / name).write_text((toy.root / name).read_text() + text.replace("Stack(); ", ""))
    with pytest.raises(SpecError, match="beginning with Stack"):
        toy.grade(toy.solution)
