from dataclasses import replace

import pytest
from msgspec import structs

from grader.errors import SpecError
from grader.grading.exercise import ExerciseGrader
from grader.source.forbid import rule_on
from grader.spec.sheet import marks_and_limits
from tests.classroom.kit import RIGHT
from tests.support import task

BANS = ("sorted", "heapq", ".sort", "itertools.permutations", "frozenset")


@pytest.fixture(scope="module")
def exercise(brisk_toy):
    found = brisk_toy.exercise()
    return replace(found, spec=structs.replace(found.spec, forbid=BANS))


def places(exercise, source, **others):
    files = {"stats.py": source} | {f"{name}.py": text for name, text in others.items()}
    return {name: each.where[0] for name, each in rule_on(exercise, files).breaches.items()}


@pytest.mark.parametrize(
    "source",
    [
        "def tally(x):\n return sorted(x) #!",
        "def tally(x):\n (x\n .sort()) #!",
        "def tally(x):\n list.sort(x) #!",
        "def tally(x):\n return list(map(sorted, x)) #!",
        "def tally(x):\n return f'{sorted(x)}' #!",
        "def tally(x, sorted=sorted): #!\n return sorted(x)",
        "tally = sorted #!",
        "order = sorted #!\ndef tally(x): return order(x)",
        "sorted = sorted #!\ndef tally(x): return sorted(x)",
        "sorted = 1 / 0\ndef tally(x): return sorted(x) #!",
        "sorted = []\ndel sorted\ndef tally(x): return sorted(x) #!",
        "if __name__ == '__main__':\n sorted = []\ndef tally(x): return sorted(x) #!",
        "def other(): sorted = []\ndef tally(x): return sorted(x) #!",
        "def tally(x):\n [sorted for sorted in x]\n return sorted(x) #!",
        "def tally(x): return a(x)\ndef a(x): return b(x) or a(x)\ndef b(x): x.sort() #!",
        "def tally(x):\n def a(): return b()\n def b(): x.sort() #!\n a()",
        "def tally(x): x.sort() #!\nold = tally\ndef tally(x): return old(x)",
        "def wrap(f): return lambda x: sorted(f(x)) #!\n@wrap\ndef tally(x): return x",
        "WAYS = {}\nWAYS['a'] = sorted #!\ndef tally(x): return WAYS['a'](x)",
        "WAYS = []\nWAYS.append(sorted) #!\ndef tally(x): return WAYS[0](x)",
        "def init():\n global s\n s = sorted #!\ninit()\ndef tally(x): return s(x)",
        "class A:\n def go(self, x): return sorted(x) #!\ndef tally(x): return A().go(x)",
        "class Unused:\n def sort(self): pass\ndef tally(x): x.sort() #!",
        "import heapq as h\ndef tally(x): h.heapify(x) #!",
        "from heapq import *\ndef tally(x): heapify(x) #!",
        "try:\n from _heapq import heapify as h\nexcept ImportError: pass\ndef tally(x): h(x) #!",
        "def tally(x):\n import heapq\n return lambda: heapq.merge(x) #!",
        "import itertools\ndef tally(x): return itertools.permutations(x) #!",
        "from builtins import sorted as s\ndef tally(x): return s(x) #!",
        "import builtins\ndef tally(x): return getattr(builtins, 'sorted')(x) #!",
        "def tally(x): return __import__('heapq').merge(x) #!",
        "def tally(x):\n return eval('sorted(x)') #!",
        "def broken(:\n pass\ndef tally(x): return sorted(x) #!",
    ],
)
def test_a_task_that_can_reach_it_is_told_the_line(exercise, source):
    line = source.partition("#!")[0].count("\n") + 1
    assert places(exercise, source) == {"tally": f"stats.py:{line}"}


@pytest.mark.parametrize(
    "source",
    [
        "def tally(x):\n 'sorted(x)'\n return x # x.sort()",
        "def tally(x):\n sorted = []\n return sorted",
        "def tally(sorted): return [sorted for _ in f(sorted=1)]",
        "def tally(x): return [sorted for sorted in x]",
        "def tally(x):\n sorted = False\n def inner(): return sorted\n return inner()",
        "sorted = []\ndef tally(x):\n global sorted\n sorted = sorted + x",
        "sorted = list()\ndef tally(x): sorted.append(x)",
        "def tally(x): return sorted(sort(x))\ndef sort(x): pass\ndef sorted(x): pass",
        "class A:\n def sort(self): pass\n def spare(self): sorted(self)\ndef tally(x): A().sort()",
        "import heapq\ndef tally(x): return x\nprint(tally(sorted([1])))\nassert heapq.merge()",
        "import random\nx = [2]\nx.sort()\nrandom.shuffle(sorted(x))\ndef tally(x): return random.choice(x)",
        "def tally(x): return x\ndef test(): assert tally([]) == sorted([])\ntest()",
        "def tally(x): return sorted(x)\ndef tally(x): return x",
        "def tally(x):\n def spare(): x.sort()\n if False: x.sort()\n return x\n x.sort()",
        "def tally(x: frozenset) -> frozenset:\n y: frozenset = x\n return isinstance(y, frozenset)",
        "from itertools import *\nfrom heapq import *\ndef tally(x): return list(chain(x))",
        "def tally(heapq): return heapq.pop()",
        "def tally(x): return " + "1 + " * 900 + "1",
    ],
    ids=range(18),
)
def test_own_names_trial_calls_and_code_out_of_reach_do_not_count(exercise, source):
    assert places(exercise, source) == {}


@pytest.mark.parametrize(
    ("body", "counts"),
    [
        ("P = namedtuple('P', 'value count')\ndef tally(x): return P(1, 2).count", False),
        ("def tally(x): return SimpleNamespace(count=1).count", False),
        ("def tally(x): return type(x) is set or x.__class__ in (set, frozenset)", False),
        ("def tally(x): return issubclass(type(x), set) and cast(set[int], x)", False),
        ("P = namedtuple('P', ['count'])\ndef tally(x): return P(x.count(1))", True),
        ("def tally(x): return max(x, key=x.count)", True),
        ("def tally(x): return set(x) == set", True),
    ],
)
def test_a_field_is_no_method_and_a_test_of_a_type_is_no_use_of_it(exercise, body, counts):
    strict = replace(exercise, spec=structs.replace(exercise.spec, forbid=(".count", "set")))
    assert bool(places(strict, body)) == counts


@pytest.mark.parametrize(
    ("head", "call"),
    [("import mine", "mine.f"), ("from mine import *", "f"), ("from .mine import f as g", "g")],
)
def test_it_is_followed_into_the_students_other_files(exercise, head, call):
    source = f"{head}\ndef tally(x): return {call}(x)"
    assert places(exercise, source, mine="from stats import *\ndef f(x): x.sort()") == {"tally": "mine.py:2"}
    assert places(exercise, source, mine="def f(x): pass\ndef spare(x): x.sort()") == {}


def test_the_students_own_module_is_not_the_forbidden_one(exercise):
    source = "import heapq\ndef tally(x): return heapq.sort(x)"
    assert places(exercise, source, heapq="def sort(x): pass") == {}


def test_a_task_answers_for_any_task_that_it_calls_but_those_in_uses(exercise):
    assert places(exercise, "def tally(x): x.sort()\ndef modes(x): tally(x)").keys() == {"tally"}
    assert places(exercise, "def modes(x): x.sort()\ndef tally(x): modes(x)").keys() == {"tally", "modes"}
    hidden = "@(lambda f: sorted)\ndef tally(x): pass\ndef modes(x): tally(x)"
    assert places(exercise, hidden).keys() == {"tally", "modes"}


def test_it_costs_once_and_a_stand_in_is_no_way_round(cli, toy, tmp_path):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nforbid: [sorted, statistics]")
    honest = RIGHT.replace("set(numbers)", "sorted(set(numbers))")
    result = toy.grade(honest)
    assert [(each.status, each.score, each.forbidden) for each in result.tasks] == [
        ("failed", 0, "sorted"),
        ("inherited", 6, None),
    ]
    # The callee, which is lost anyway, does the caller's work.
    sly = "import statistics\ndef tally(n): return statistics.multimode(n)\ndef modes(n): return tally(n)"
    assert toy.grade(sly).score == 0
    barred = toy.grade("def modes(n):\n    sorted(n)\n" + RIGHT.partition("def modes(numbers):\n")[2])
    assert (barred.score, task(barred, "modes").forbidden) == (0, "sorted")
    (tmp_path / "stats.py").write_text(honest)
    at_home = cli("--course", toy.root, "check", tmp_path / "stats.py")
    assert at_home.status == 1 and "stats.py, line 3" in " ".join(at_home.out.split())


def test_the_sheet_says_what_is_forbidden(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nforbid: heapq")
    toy.edit("spec.yaml", "  modes:\n", "  modes:\n    forbid: [sorted, .sort]\n")
    sheet = marks_and_limits(toy.exercise().spec)
    assert "- In every task: `heapq`.\n- In `modes`: `sorted` and the method `.sort`." in sheet


@pytest.mark.parametrize(
    ("entry", "words"),
    [("sortd", "'sorted'"), ("sort", "'.sort'"), ("sorted()", "not a name"), ("math.sqr", "'sqrt'")],
)
def test_an_entry_that_would_forbid_nothing_is_an_error(toy, entry, words):
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\nforbid: [{entry}]")
    with pytest.raises(SpecError, match=f"forbid: .*{words}"):
        toy.exercise()


def test_code_that_takes_too_long_to_search_is_ungraded(exercise, monkeypatch):
    monkeypatch.setattr("grader.source.names.MOST_SECONDS", -1)
    with ExerciseGrader(exercise) as marker:
        assert marker.mark({"stats.py": RIGHT}).status == "ungraded"
