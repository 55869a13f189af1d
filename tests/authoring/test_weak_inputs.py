"""`satgrade cases`, and what the audit says of an exercise that has no known mistakes."""

import re

import pytest

from grader.authoring.doctests.run import try_sheet
from grader.authoring.survey.lines import unrun_lines
from grader.authoring.survey.task import survey_task
from grader.authoring.survey.weak import weaknesses
from grader.cases.build import case_set
from tests.authoring.one_task import exercise_of, same

MAX_SAT = """
from itertools import product
def best(cnf):
    variables = sorted({abs(x) for clause in cnf for x in clause})
    rows = product(*[(v, -v) for v in variables])
    return list(max(rows, key=lambda row: sum(bool(set(row) & set(clause)) for clause in cnf)))
"""
SATISFIED = """
from itertools import product
def best(cnf):
    rows = product(*[(v, -v) for v in {abs(x) for clause in cnf for x in clause}])
    return max(sum(bool(set(row) & set(clause)) for clause in cnf) for row in rows)
"""
JUDGED = """
@contract(valid=lambda cnf: all(map(all, cnf)))
def best(cnf: list[list[int]], *, answer: list[int], expected: int) -> None:
    require(sum(bool(set(answer) & set(clause)) for clause in cnf) == expected, "More is possible.")
    require(not any(-x in answer for x in answer), "It contradicts itself.")
"""
WIDE_CLAUSES = """
import random
def cases():
    r = random.Random(1)
    for n in range(60):
        yield ([[v * r.choice([1, -1]) for v in r.sample(range(1, 6), 3)] for _ in range(3 + n % 5)],)
"""


def warnings_of(exercise):
    cases = case_set(exercise)
    return "\n".join(weaknesses(survey_task(exercise, cases, "best")) + unrun_lines(exercise, cases))


def test_the_audit_warns_of_easy_inputs_and_cases_shows_why(cli, tmp_path):
    exercise_of(tmp_path, MAX_SAT, JUDGED, WIDE_CLAUSES, SATISFIED)
    cli("stubs", "--course", tmp_path)
    audit = cli("audit", "--course", tmp_path, "--no-mutants")
    assert audit.status == 0 and re.search(r"inputs +WARNING", audit.out) and "with 1 warning" in audit.out
    assert "In 100% of the cases of best, the oracle's value is `len(cnf)`" in audit.out
    assert re.search(r"In specs/work/inputs.py, add inputs where it is not, such as best\(\[", audit.out)
    shown = cli("cases", "work", "--course", tmp_path).out
    assert "60 cases, the same for any seed" in shown and "cnf has length 3 to 7 (median 5)" in shown
    assert "Oracle:  5 different" in shown and "the oracle's value is `len(cnf)`" in shown


@pytest.mark.parametrize(
    ("reference", "contract", "cases", "warning"),
    [
        (
            "def best(n): return n % 50 == 0",
            same("n: int", "bool"),
            "[(n,) for n in range(100)]",
            r"In 98% of the cases of best, the answer is False.*such as best\(0\)",
        ),
        (
            "def best(xs): return sorted(xs)",
            same("xs: list[int]", "list[int]"),
            "[(list(range(n)),) for n in range(20)]",
            "no work in it passes 100%",
        ),
        (
            "def best(xs, n): return sum(x <= n for x in xs) + n",
            same("xs: list[int], n: int"),
            "[([1, 5, 10], n) for n in range(30)]",
            r"the argument `xs` is \[1, 5, 10\]",
        ),
        (
            "def best(xs): return sum(xs) * len(xs)",
            same("xs: list[int]"),
            "[([a, b],) for a in range(5) for b in range(5)]",
            "never has more than 2 items",
        ),
        ("def best(n): return n * n", same("n: int"), "[(2,), (3,), (5,)]", "has only 3 cases"),
        (
            "def best(n):\n    if n < 0:\n        return 7\n    return n * n",
            same("n: int"),
            "[(n,) for n in range(20)]",
            "No case runs these lines of best.*\n  3: return 7\n",
        ),
    ],
    ids=["one answer", "lazy", "one argument", "short", "few", "unrun"],
)
def test_each_kind_of_weakness_gets_a_warning(tmp_path, reference, contract, cases, warning):
    exercise = exercise_of(tmp_path, reference, contract, f"def cases(): return {cases}")
    assert re.search(warning, warnings_of(exercise), re.DOTALL)


def test_a_task_that_is_a_plain_sum_and_a_line_that_only_refuses_get_none(tmp_path):
    reference = "def best(xs):\n    if None in xs:\n        raise TypeError\n    return sum(xs)"
    inputs = "def cases(): return [([n % 7, n, -3][: 1 + n % 3],) for n in range(40)]"
    assert warnings_of(exercise_of(tmp_path, reference, same("xs: list[int]"), inputs)) == ""


def test_cases_shows_calls_with_their_answers_for_the_task_that_is_asked_for(cli, shared_toy):
    shown = cli("cases", "stats", "--task", "modes", "--course", shared_toy.root).out
    assert "modes([1, 2, 2, 3, 3]) -> [2, 3]" in shown and "tally" not in shown
    assert re.search(r"small \(Every short list\): public, worth 2.4. 39 cases, the same for any seed", shown)
    assert re.search(r"longer .* drawn from the seed(.*\n)+ +Lazy: .* passes \d+ of \d+", shown)
    unknown = cli("cases", "stats", "--task", "mode", "--course", shared_toy.root)
    assert unknown.status == 2 and "Did you mean 'modes'?" in unknown.err


SHEET = """
```python
numbers = [4, 4, 1]
```
```python
>>> modes(numbers)
[4]
```
```text
>>> not(Python)
```
    >>> set(modes([1, 2]))
    {2, 1}
"""


def test_the_doctests_of_any_sheet_are_run_and_a_false_one_fails_the_audit(cli, toy):
    sheet = toy.exercise().sheet
    sheet.write_text(SHEET)
    assert try_sheet(toy.exercise()) == (2, [])
    sheet.write_text(SHEET.replace("[4]\n", "[1]\n"))
    run = cli("audit", "--course", toy.root, "--quick")
    assert run.status == 1
    assert "README.md, line 6: the doctest `modes(numbers)` gives [4], but shows [1]." in run.out
