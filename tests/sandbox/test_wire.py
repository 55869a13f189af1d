import enum
from collections import OrderedDict
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.sandbox.inside.wire import Wire
from grader.show import show


@dataclass(frozen=True)
class Pair:
    first: object
    second: object


WIRE = Wire([Pair], depth=50)
atoms = st.none() | st.booleans() | st.integers() | st.text(max_size=4)
data = st.recursive(
    atoms | st.frozensets(atoms, max_size=3),
    lambda part: st.one_of(
        st.lists(part, max_size=3),
        st.lists(part, max_size=3).map(tuple),
        st.dictionaries(atoms, part, max_size=2),
        st.builds(Pair, part, part),
    ),
    max_leaves=8,
)


@settings(derandomize=True, database=None, deadline=None)
@given(data)
def test_plain_data_crosses_unchanged_on_one_line_and_is_shown_as_python(value):
    line = WIRE.encode(value)
    assert WIRE.accept(line) == value == eval(show(value, 10**6))
    assert b"\n" not in line and b"\t" not in line


def test_an_oracle_may_return_a_truth_table_of_any_size():
    assert WIRE.decode(WIRE.encode([1, 1 << 70_000], huge_ints=True)) == [1, 1 << 70_000]


def test_each_call_gets_lists_of_its_own():
    clause = [1]
    first, second = WIRE.decode(WIRE.encode([clause, clause]))
    assert first is not second


def moved_to_end():
    ordered = OrderedDict(a=1, b=2)
    ordered.move_to_end("a")
    return ordered


@pytest.mark.parametrize(
    ("value", "plain"),
    [
        (enum.StrEnum("Word", ["yes"]).yes, "yes"),
        (enum.Enum("Word", {"yes": "y"}, type=str).yes, "y"),
        (type("Same", (int,), {"__eq__": lambda *_: True})(3), 3),
        (type("Own", (Pair,), {})(1, 2), Pair(1, 2)),
        (moved_to_end(), {"b": 2, "a": 1}),
        (np.array([[1, 2], [3, 4]]), [[1, 2], [3, 4]]),
        ((np.bool_(True), np.uint8(3), np.float32(0.5), np.longdouble(2)), (True, 3, 0.5, 2.0)),
        ({np.str_("a"): np.array(7)}, {"a": 7}),
    ],
)
def test_a_subclass_or_one_of_numpys_values_arrives_as_the_plain_value(value, plain):
    assert repr(WIRE.accept(WIRE.encode(value))) == repr(plain)
