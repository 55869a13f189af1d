from dataclasses import dataclass

import pytest

from grader.sandbox.inside.wire import Wire
from grader.shapes import Misshapen, Shapes
from grader.spec.examples import ExampleReader
from tests.support import failure, statuses


@dataclass
class Bag:
    loose: set[int]
    fixed: frozenset[int]


WIRE = Wire([Bag], depth=50)


@pytest.mark.parametrize(
    ("kind", "typed", "arrives"),
    [
        (set[int], "{1}", {1}),
        (set[int], "[1]", {1}),
        (set[int], "set()", set()),
        (frozenset[int], "{1}", frozenset({1})),
        (list[set[int]], "[frozenset({1})]", [{1}]),
        (set[frozenset[int]], "[{1}]", {frozenset({1})}),
        (dict[str, set[int] | None], "{'a': {1}}", {"a": {1}}),
        (Bag, "Bag({1}, {2})", Bag({1}, frozenset({2}))),
    ],
)
def test_an_argument_arrives_as_the_kind_of_set_that_the_contract_names(kind, typed, arrives):
    [value] = ExampleReader("f", WIRE.classes, None).read(typed).args
    assert repr(WIRE.decode(WIRE.encode(Shapes().of(kind)(value)))) == repr(arrives)


@pytest.mark.parametrize(
    ("kind", "value"), [(set, [[1]]), (frozenset[tuple], [([1],)]), (dict[list[int], int], {(1,): 2})]
)
def test_a_part_that_cannot_be_hashed_is_misshapen(kind, value):
    with pytest.raises(Misshapen):
        Shapes().of(kind)(value)


def test_a_contract_can_hash_the_sets_of_an_answer_and_of_an_oracle():
    value = ({1}, '{"{}":')
    for crossed in (WIRE.accept(WIRE.encode(value)), WIRE.decode(WIRE.encode(value, huge_ints=True))):
        assert {crossed} == {(frozenset({1}), '{"{}":')}


def test_a_task_on_sets_is_graded(toy):
    toy.spec.write_text(
        "format: 1\ncap: 2\nseed: 1\ntasks:\n  drop:\n    marks: 2\n    checks:\n"
        "      typed: {examples: '{1, 2} -> {2}'}\n      drawn: {draw: sets, cases: 10}\n"
    )
    for name in ("mistakes", "variants", "oracles"):
        (toy.spec.parent / f"{name}.py").unlink()
    (toy.spec.parent / "inputs.py").write_text(
        "from hypothesis import strategies as st\n"
        "def sets(): return st.tuples(st.sets(st.integers(0, 9), min_size=1))\n"
    )
    (toy.spec.parent / "checks.py").write_text(
        "from grader.kit import Wrong, contract\n@contract()\ndef drop(items: set[int], answer: set):\n"
        "    if not (answer < items and len(items - answer) == 1): raise Wrong('Drop one.')\n"
    )
    (toy.root / "reference/stats.py").write_text("def drop(items): return items - {min(items)}\n")
    assert statuses(toy.grade("def drop(items): return items - {items.copy().pop()}")) == {}
    assert "a set can hold" in failure(toy.grade("def drop(items): return [[1]]"), "drop").reason
    assert failure(toy.grade("def drop(items): return items"), "drop").call.count(",") == 0
