"""A right solution, wrapped in several of the ways that students have, against plain Python and IPython."""

import json
import os
import posixpath
import random
import subprocess
import sys
import textwrap
from collections import Counter
from pathlib import Path

import pytest

from grader.course import Course
from grader.grading.grader import Grader
from tests.classroom.kit import write
from tests.submission import sums
from tests.submission.honest import ADD, MAIN, WRONG
from tests.submission.wrappings import notebook

SEED = int(os.environ.get("WRAPPING_SEED", 18))
COUNT = int(os.environ.get("WRAPPING_COUNT", 50))


def indented(code, header):
    return header + textwrap.indent(code, "    ")


def caught(code):
    return indented(code, "try:\n") + "\nexcept ImportError:\n    pass"


class Work:
    """`f(x)` is `add(x) + BASE`. Each method adds one of the ways to write a part of that."""

    def __init__(self, chance):
        self.chance = chance
        self.is_notebook = chance.random() < 0.6
        self.home = chance.choice(["", "", "src", "hw/src"])
        self.run_in = self.home if self.is_notebook else chance.choice([self.home, ""])
        self.files = {posixpath.join(self.run_in, "base.txt"): "0"}
        self.parts = []
        self.is_easy = True
        steps = [self.add, self.base, self.task]
        chance.shuffle(steps)
        for step in steps:
            step()
            self.noise()
        self.main = posixpath.join(self.home, "toy.ipynb" if self.is_notebook else "toy.py")
        self.files[self.main] = notebook(*self.parts) if self.is_notebook else "\n".join(self.parts)

    def pick(self, anywhere, in_a_notebook=()):
        return self.chance.choice([*anywhere, *in_a_notebook] if self.is_notebook else anywhere)

    def is_hard_now(self):
        """These are rare, or one would hide another by having the work listed anyway."""
        hard = self.chance.random() < 0.08
        self.is_easy &= not hard
        return hard

    def put(self, code):
        """As it is, or under some header."""
        if "%" in code or code.startswith("run "):
            self.parts.append(code)
        elif self.is_hard_now():
            self.parts.append(self.pick([indented(code, MAIN), caught(f"import yaml\n{code}")]))
        else:
            headers = ["%%time\n", "%%capture\n", "%%capture\n%%time\n", "\n"]
            magical = [indented(code, MAIN), indented(code, ""), *(each + code for each in headers)]
            self.parts.append(self.pick([code, code, caught(code)], magical))

    def beside(self, name, text):
        self.files[posixpath.join(self.home, name)] = text

    def add(self):
        package = posixpath.relpath(f"/{self.home}/helper", f"/{self.run_in}").replace("/", ".")
        self.beside("helper.py", self.pick([ADD, ADD + MAIN + "    print(add([1]))", "_s = sum\nadd = _s"]))
        self.beside("lib/deep.py", ADD)
        anywhere = [
            ADD,
            f"from {package} import add",
            f"import {package}\nadd = {package}.add",
            "from lib.deep import *",
            "import importlib\nadd = importlib.import_module('helper').add",
            "import asyncio\nasync def total(x): return sum(x)\ndef add(x): return asyncio.run(total(x))",
            "import enum\ndef add(x): return enum.IntEnum('N', {'n': sum(x)}).n",
        ]
        magical = ["%run helper", "%run -i helper.py", "%run lib/deep.py # add", "run helper.py"]
        if self.is_hard_now():
            self.put("import yaml\ndef add(x): return yaml.safe_load(str(sum(x)))")
        elif self.is_notebook and self.chance.random() < 0.2:
            self.parts.append(f"%%writefile made.py\n{self.pick([ADD, ADD, 'add = len'])}")
            self.put(self.pick(["from made import add", "%run made"]))
        else:
            self.put(self.pick(anywhere, magical))

    def base(self):
        name = self.pick(["n.tsv", "data/n.txt", "n"])
        self.files[posixpath.join(self.run_in, name)] = b"0" + b" " * 150_000 + b"\xe9"
        self.beside("near", "0")
        anywhere = [
            "BASE = 0",
            "BASE = int(open('base.txt').read())",
            f"BASE = int(open({name!r}, encoding='latin-1').read().strip(' é'))",
            "BASE = 1\ndef start():\n    global BASE\n    BASE = 0\nstart()",
        ]
        if not self.is_notebook:
            anywhere.append(
                "import pathlib\nBASE = int(pathlib.Path(__file__).with_name('near').read_text())"
            )
        magical = ["%time BASE = 0", "BASE = %time 0", "if True:\n    %time BASE = 0", "%prun BASE = 0"]
        if self.is_hard_now():
            anywhere = [
                "import subprocess\nBASE = subprocess.call('true')",
                "import os\nBASE = 0 if os.environ.get('PATH') else 1",
            ]
            magical = [
                "out = !echo 0\nBASE = int(out[0]) % 1",
                "T = [1]\n%timeit -n1 -r1 T.clear()\nBASE = len(T)",
                "%env N=0\nimport os\nBASE = int(os.environ['N'])",
                "!echo 0 > new.txt\nBASE = int(open('new.txt').read()) % 1",
            ]
        self.put(self.pick(anywhere, magical))

    def task(self):
        anywhere = [
            "def f(x):\n    return add(x) + BASE",
            "f = lambda x: add(x) + BASE",
            "def f(x):\n    try:\n        return add(x) + BASE\n    except NameError:\n        return 0",
        ]
        self.put(self.pick(anywhere, ["def f(x):\n    display(x)\n    return add(x) + BASE"]))

    def noise(self):
        anywhere = ["import yaml", MAIN + "    print('hello')", "trial = [1, 2]", "BASE = 5"]
        magical = [
            "pip install x",
            "!true\nlen?",
            "%load_ext autoreload",
            f"%%writefile first_try.py\n{WRONG}BASE = 5",
            f"%%timeit -n1 -r1\n{WRONG}",
            "%%bash\nBASE=5",
            "%%html\nBASE = 5",
            "%timeit -n1 -r1 BASE = 5",
            "'''An unfinished note",
            "x = (1,",
            WRONG,
        ]
        if self.is_notebook and self.is_hard_now():
            self.parts.append(self.pick(["BASE = 5\nif (", "1 / 0\nBASE = 5", f"{WRONG}  oops"]))
        else:
            self.parts.append(self.pick(anywhere, magical))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="each piece of work is run in a fork")
def test_what_is_right_for_its_author_gets_full_marks_or_is_listed(tmp_path):
    chance = random.Random(SEED)
    works = [Work(chance) for _ in range(COUNT)]
    jobs = ""
    for number, work in enumerate(works):
        top = write(tmp_path / f"author/{number}", work.files)
        jobs += json.dumps([str(top / work.run_in), str(top / work.main)]) + "\n"
    oracle = [sys.executable, "-B", Path(__file__).with_name("as_its_author.py")]
    env = os.environ | {"IPYTHONDIR": str(tmp_path / "ipython")}
    said = subprocess.run(oracle, input=jobs, env=env, capture_output=True, text=True, check=True).stdout

    seen = Counter()
    faults = []
    with Grader(Course(sums.course(tmp_path / "course"))) as grader:
        for number, (work, verdict) in enumerate(zip(works, said.split(), strict=True)):
            result = grader.grade(write(tmp_path / f"handed-in/{number}", work.files)).exercises[0]
            is_right = verdict == "True"
            is_full = result.score == 6
            seen[is_right, is_full] += 1
            # Where nothing has to be withheld, the two agree, on wrong work too.
            if work.is_easy and is_full != is_right:
                faults.append(work.parts)
            if is_right and not is_full and not result.concerns:
                faults.append(work.parts)
    print(seen)
    assert not faults, "\n".join(map(str, faults))
    assert min(seen[True, True], seen[True, False], seen[False, False]) > 0
