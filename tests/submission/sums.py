"""A course with one task, `f`, which is a list's sum, and a data file."""

from tests.classroom.kit import write

RIGHT = "def f(x):\n    return sum(x)\n"
FILES = {
    "reference/toy.py": "def f(x: list[int]) -> int:\n    return sum(x) + int(open('base.txt').read())\n",
    "exercises/toy/toy.py": "def f(x):\n    raise NotImplementedError\n",
    "exercises/toy/base.txt": "0\n",
    "specs/toy/checks.py": (
        "from grader.kit import contract, require\n"
        "@contract()\n"
        "def f(x: list[int], *, answer: int) -> None:\n"
        "    require(answer == sum(x), 'That is not the sum.')\n"
    ),
    "specs/toy/spec.yaml": """
format: 1
cap: 6
seed: 1
limits: {seconds: 0.5}
tasks:
  f:
    marks: 6
    checks:
      examples:
        public: true
        examples: |
          [1, 2] -> 3
          [4] -> 4
          [3, -1, 7] -> 9
""",
}


def course(root, more=""):
    """`more` goes at the end of the spec."""
    return write(root, FILES | {"specs/toy/spec.yaml": FILES["specs/toy/spec.yaml"] + more})
