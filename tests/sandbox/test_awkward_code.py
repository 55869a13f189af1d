"""Submissions of the kinds that break other graders."""

import os
import textwrap
from pathlib import Path

import pytest

from tests.support import SAT, failure, statuses, task


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("while True: pass", "did not finish within the time limit"),
        ("while True: print('x' * 999)", "did not finish within the time limit"),
        ("import time; time.sleep(9999)", "did not finish within the time limit"),
        ("import signal; signal.signal(signal.SIGXCPU, signal.SIG_IGN); sum(range(10**12))", "time limit"),
        ("raise SystemError('error return without exception set')", "ran out of memory"),
        ("return [0] * 10**10", "ran out of memory (the limit is 128 MB)"),
        ("x = []\n    while True: x.append(bytearray(10**7))", "ran out of memory"),
        ("return modes(numbers)", "the recursion never ends"),
        ("import sys; sys.exit(0)", "called sys.exit()"),
        ("exit()", "called sys.exit()"),
        ("import os; os._exit(0)", "ended Python before it answered"),
        ("import ctypes; ctypes.string_at(0)", "crashed Python"),
        ("raise KeyboardInterrupt", "raised KeyboardInterrupt"),
        ("return input()", "called input()"),
        ("pass", "It returned None. Is a `return` missing?"),
        ("print([1])", "It printed `[1]`, but printing is not returning."),
        ("return type('Same', (), {'__eq__': lambda *_: True})()", "type Same, which is not plain data"),
        ("return (n for n in numbers)", "generator object, which is not plain data"),
        ("return set(numbers)", "should be a list, not a set"),
        ("return [True]", "holds True where an int should be"),
        ("x = []; x.append(x); return x", "holds itself"),
        ("return [1] * 10**6", "larger than the limit of 1024 kB"),
        ("return [10**9999]", "thousands of digits"),
        ("import pysat", "imports pysat, which is not allowed in this exercise"),
        ("open('/etc/passwd')", "a submission may not use files outside its own folder"),
        ("open('big', 'wb').write(bytes(10**7))", "larger than the limit"),
        ("for n in range(10**9): open(str(n), 'wb').write(bytes(10**6))", "wrote too many files"),
    ],
)
def test_a_function_that_misbehaves_fails_alone_with_its_input_and_the_cause(brisk_toy, body, words):
    result = brisk_toy.changed(f"def modes(numbers):\n    {body}\n")
    assert statuses(result) == {"modes": "failed"}
    assert result.score == 4
    assert task(result, "modes").checks[0].call == "modes([])"
    assert words in task(result, "modes").checks[0].reason


def test_a_loop_leaves_no_process(brisk_toy):
    assert brisk_toy.changed("def tally(numbers):\n    while True: pass").score == 6
    children = [
        pid
        for file in Path(f"/proc/{os.getpid()}/task").glob("*/children")
        for pid in file.read_text().split()
    ]
    scratch = [os.readlink(f"/proc/{pid}/cwd") for pid in children]
    assert not [folder for folder in scratch if "satgrade-" in folder and Path(folder, "stats.py").exists()]


def test_an_exception_shows_the_students_own_line(shared_toy):
    result = shared_toy.grade("import heapq\n\ndef tally(numbers):\n    return heapq.heappop([])\n")
    assert "See stats.py, line 4, in tally: return heapq.heappop([])" in failure(result, "tally").reason


@pytest.mark.parametrize(
    "code",
    [
        "import sys\nfor _ in range(100): print('x' * 10**6); print('y', file=sys.stderr)",
        "import os\ngood = modes\ndef modes(n): os.write(1, b'a[]\\n' * 999); print(n); return good(n)",
        "json = list = results = sys = os = tuple = isinstance = None",
        "import sys; sys.stdout.reconfigure(encoding='ascii'); sys.stdout.close()",
        "print('¬')",
        "if __name__ == '__main__':\n    while True: pass",
        "good = tally\ndef tally(n):\n    import collections\n    P = collections.namedtuple('P', 'a b')\n"
        "    answer = tuple(P(*pair) for pair in good(n))\n    n.clear()\n    return answer",
        "import threading, tempfile, ssl, sqlite3, decimal, typing, inspect\ninspect.getsource(tally)\n"
        "t = threading.Thread(target=print); t.start(); t.join()\n"
        "with tempfile.TemporaryDirectory() as d: open(d + '/x', 'w').write(open(__file__).read())",
        "TEXT = '''\ndef not_code(:\n'''",
    ],
)
def test_harmless_oddities_cost_nothing(shared_toy, code):
    result = shared_toy.changed(code)
    assert (result.score, result.notes) == (10, ())


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("name = input()", "called input()"),
        ("raise SystemExit", "called sys.exit()"),
        ("print(modes(None))", "raised NameError"),
        ("import numpy", "imports numpy, which is not allowed"),
        ("while True: pass", "did not finish"),
        ("__import__('os')._exit(1)", "ended Python"),
    ],
)
@pytest.mark.parametrize("file", ["stats", "helpers"])
def test_a_bad_top_level_line_is_skipped_and_named(shared_toy, line, words, file):
    source = f"# first\n{line}\n{shared_toy.solution}"
    result = (
        shared_toy.grade(source)
        if file == "stats"
        else shared_toy.grade("from helpers import *", helpers=source)
    )
    [note] = result.notes
    assert result.score == 10
    assert note.startswith(f"{file}.py, line 2,") and words in note


@pytest.mark.parametrize(
    "broken",
    [
        "return [1,",
        "return 'a",
        'return """a',
        "return 1 +",
        "x = 1\n  y = 2",
        "break",
        "return )",
        "print 'x'",
        "\0",
    ],
)
def test_a_syntax_error_costs_only_its_own_function(shared_toy, broken):
    modes = shared_toy.solution[shared_toy.solution.index("def modes") :]
    result = shared_toy.grade(
        f"TEXT = '''\nat the margin\n'''\ndef tally(numbers):\n    {broken}\n\n@(lambda f: f)\n{modes}"
    )
    assert statuses(result) == {"tally": "failed", "modes": "inherited"}
    assert any(f"stats.py, line {line}, has a syntax error" in result.notes[0] for line in (4, 5, 6))


def test_a_spec_can_make_a_syntax_error_cost_everything(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nsalvage: false")
    assert toy.changed("def other(:").score == 0


def test_each_student_uses_their_own_helpers(shared_toy):
    assert shared_toy.grade("from helpers import *", helpers=shared_toy.solution).score == 10
    assert shared_toy.grade("from helpers import *", helpers="tally = modes = print").score == 0
    assert shared_toy.grade("from json import *", json=shared_toy.solution).score == 10


@pytest.mark.parametrize("name", ["socket", "array"])
def test_a_helper_may_have_the_name_of_a_module_that_the_sandbox_could_use(shared_toy, name):
    assert shared_toy.grade(f"from {name} import *", **{name: shared_toy.solution}).score == 10


def test_an_answer_that_depends_on_hash_order_or_chance_gives_the_same_result_every_time(shared_toy):
    code = "import random\ndef modes(n): return [ord(c) for c in set('abcdefgh')] + [random.randrange(9999)]"
    assert shared_toy.changed(code) == shared_toy.changed(code)


def test_a_missing_function_is_missing_and_a_near_name_is_pointed_out(shared_toy):
    result = shared_toy.grade(shared_toy.solution.replace("def modes", "def Modes"))
    assert statuses(result) == {"modes": "missing"}
    assert "'Modes'" in task(result, "modes").note


@pytest.mark.parametrize(
    "source",
    [
        "def modes(numbers: List[int]) -> Later: return good(numbers)",
        "def modes(n) -> good.Type:\n    def inner() -> List[int]: return good(n)\n    return inner()",
        "def modes(n):\n    breakpoint()\n    return good(n)",
        "# Name\n\ufeffimport statistics\nmodes = statistics.multimode",
        "import numpy, statistics\nmodes = statistics.multimode",
        "from statistics import nothing, multimode\nmodes = multimode",
        "def modes(n):\n    return good(n)\n\n def later():\n    pass",
    ],
)
def test_a_slip_that_leaves_the_answers_right_costs_nothing(shared_toy, source):
    assert shared_toy.changed("good = modes\n" + source).score == 10


def test_a_definition_that_fails_is_not_called_missing(shared_toy):
    modes = task(shared_toy.changed("del modes\n@cache\ndef modes(numbers): return []"), "modes")
    assert modes.status == "failed" and "name 'cache' is not defined" in modes.note


@pytest.mark.parametrize(
    "source",
    [
        "from . import mine\nfrom .mine import tally\nmodes = mine.modes",
        "from mine import tally\ndef modes(n):\n    from .mine import modes\n    return modes(n)",
        "from exercises.stats.mine import *",
    ],
)
def test_imports_from_a_package_find_the_files_beside_it(shared_toy, source):
    assert shared_toy.grade(source, mine=shared_toy.solution).score == 10


def test_given_classes_that_were_pasted_in_and_edited_still_work(sat):
    pasted = sat.exercise.given_sources()["formula"].replace("arg: Formula", "arg: object")
    own = SAT.replace("from formula import CNF, And, Formula, Not, Or, Var, distribute", "")
    assert sat.mark({"sat.py": pasted + own}, only=["toCNF"]).status == "passed"


def test_a_threads_unused_stack_costs_nothing(shared_toy):
    source = """
        import threading
        threading.stack_size(1 << 30)
        def modes(n):
            found = []
            thread = threading.Thread(target=lambda: found.extend(good(n)))
            thread.start()
            thread.join()
            return found
        """
    assert shared_toy.changed("good = modes\n" + textwrap.dedent(source)).score == 10
