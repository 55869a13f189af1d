"""Comparing two pieces of plain data, with room for rounding."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

TOLERANCE = 1e-6


def first_difference(one: Any, other: Any) -> str | None:
    """Where they differ, as `[2].left`. It is empty if they differ as wholes, and None if they do not."""
    if isinstance(one, float) or isinstance(other, float):
        return None if _is_close(one, other) else ""
    pairs = _parts_side_by_side(one, other)
    if pairs is None:
        return None if one == other else ""
    for step, (left, right) in pairs.items():
        inner = first_difference(left, right)
        if inner is not None:
            return step + inner
    return None


def _is_close(one: Any, other: Any) -> bool:
    try:
        if math.isnan(one) and math.isnan(other):
            return True
        return math.isclose(one, other, rel_tol=TOLERANCE, abs_tol=TOLERANCE)
    except (TypeError, OverflowError):
        return False


def _parts_side_by_side(one: Any, other: Any) -> dict[str, tuple[Any, Any]] | None:
    """By the step that leads to each. None unless the two have the same parts."""
    if isinstance(one, list | tuple) and isinstance(other, list | tuple) and len(one) == len(other):
        return {f"[{index}]": pair for index, pair in enumerate(zip(one, other, strict=True))}
    if isinstance(one, dict) and isinstance(other, dict) and one.keys() == other.keys():
        return {f"[{key!r}]": (one[key], other[key]) for key in other}
    if is_dataclass(one) and type(one) is type(other):
        names = [each.name for each in fields(one) if each.init]
        return {f".{name}": (getattr(one, name), getattr(other, name)) for name in names}
    return None
