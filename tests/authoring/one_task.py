"""An exercise, `work`, of one task, `best`, from a few lines of code."""

import textwrap

from grader.course import Course

GUARDED = """
def best(n):
    if n < 0:
        raise ValueError
    return n * n
"""


def exercise_of(root, reference, contract, inputs, oracles="", raises=""):
    best = f"marks: 10, raises: [{raises}], checks: {{all: {{every: cases}}}}"
    spec = f"format: 1\ncap: 10\nseed: 1\npartial: 0.9\ntasks: {{best: {{{best}}}}}"
    files = {
        "reference/work.py": reference,
        "specs/work/checks.py": f"from grader.kit import *\n{contract}",
        "specs/work/inputs.py": inputs,
        "specs/work/oracles.py": oracles,
        "specs/work/spec.yaml": spec if oracles else f"{spec}\ntrust_reference: true",
    }
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(textwrap.dedent(text))
    return Course(root).exercise("work")


def same(parameters, answer="int"):
    return (
        f"@contract()\ndef best({parameters}, *, answer: {answer}, expected): require_same(answer, expected)"
    )
