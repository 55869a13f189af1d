"""Edits of the reference that only a few cases, or only follow-through, can mark rightly."""

import pytest

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from tests.support import ROOT, statuses

MEMO = "key = (function, tuple(nodes))"
LETTERS = "for letter in left + right})), width)"
CAUGHT = {
    "keys as text": ("sat", "lookUp", "candidate == key", "str(candidate) == str(key)"),
    "three arguments": ("trees", "compileProgram", MEMO, "key = (function, tuple(nodes[:3]))"),
    "a branch's names leak": (
        "trees",
        "compileProgram",
        "evaluate(body, names | dict(zip(fields, node.children, strict=False)))",
        "evaluate(body, names := names | dict(zip(fields, node.children, strict=False)))",
    ),
    "the last children": (
        "trees",
        "compileProgram",
        "zip(fields, node.children, strict=False)",
        "zip(fields[::-1], node.children[::-1], strict=False)",
    ),
    "shallow nodes": (
        "trees",
        "compileProgram",
        MEMO,
        "key = (function, *((n.flags, *(c.flags for c in n.children)) for n in nodes), len(repr(nodes)))",
    ),
    "goes on when undefined": (
        "trees",
        "compileProgram",
        "result.defined)) == FALSE:",
        "result.defined)) == 0:",
    ),
    "the caller's definedness": (
        "trees",
        "compileProgram",
        "return strictly(args, names, lambda nodes: call(function, nodes))",
        "seen = []; whole = strictly(args, names, lambda ns: seen.append(ns) or call(function, ns))\n"
        "                memo.update({(function, tuple(nodes)): whole for nodes in seen}); return whole",
    ),
    "a lone branch": (
        "trees",
        "compileProgram",
        "        return circuit.adopt(merge(",
        "        if len(results) == 1 < len(branches) and results[0][0] == '10':\n"
        "            return results[0][1]\n"
        "        return circuit.adopt(merge(",
    ),
    "left letters": ("trees", "findLoop", LETTERS, "for letter in left or right})), width)"),
    "rules as a dict": (
        "trees",
        "findLoop",
        "for left, right in rules)\n",
        "for left, right in dict(rules).items())\n",
    ),
}


@pytest.fixture(scope="module")
def mark():
    markers = {}

    def marked(name, only, old, new):
        marker = markers[name] = markers.get(name) or ExerciseGrader(
            Course(ROOT).exercise(name).without_slip()
        )
        source = marker.exercise.reference.read_text()
        assert old in source
        source = source.replace(old, new) if old else source + new
        trust = [task for task in marker.exercise.spec.tasks if task not in only]
        return marker.mark({f"{name}.py": source}, trust=trust, feedback=False)

    yield marked
    for marker in markers.values():
        marker.close()


@pytest.mark.parametrize("mistake", CAUGHT)
def test_a_rare_mistake_loses_some_marks(mark, mistake):
    name, task, old, new = CAUGHT[mistake]
    result = mark(name, [task], old, new)
    assert 0 < result.score < result.max


@pytest.mark.parametrize(
    ("task", "wrong_on"),
    [
        ("parseDimacs", "args[0].startswith('p cnf 0')"),
        ("parseDimacs", "args[0].startswith('px')"),
        ("parseDimacs", "'1-2' in args[0]"),
        ("pigeonhole", "args[0] * args[1] > 256"),  # Where `is` stops working on ints.
    ],
)
def test_the_pigeonhole_inputs_reach_the_corners(mark, task, wrong_on):
    wrapper = f"good = {task}\ndef {task}(*args): return None if {wrong_on} else good(*args)\n"
    assert statuses(mark("pigeonhole", [task], "", wrapper)) == {task: "failed"}


def test_a_comment_in_dimacs_may_hold_any_character(mark):
    wrapper = "good = toDimacs\ndef toDimacs(n, cnf): return 'c ¬\\n' + good(n, cnf)\n"
    assert statuses(mark("pigeonhole", ["toDimacs"], "", wrapper)) == {}


def test_the_linear_time_marks_are_inherited_too(mark):
    source = """
good = hornSat
def toImplications(cnf): return []
def hornSat(cnf): return good(cnf) if len(toImplications(cnf)) == len(cnf) else None
"""
    result = mark("horn", ["toImplications", "hornSat"], "", source)
    assert statuses(result) == {"toImplications": "failed", "hornSat": "inherited"}
