"""Averages and spread."""

import math


def mean(values: list[float]) -> float:
    """The mean of at least one value.

    >>> mean([1.0, 2.0, 6.0])
    3.0
    """
    return sum(values) / len(values)


def deviation(values: list[float]) -> float:
    """The sample standard deviation of at least two values.

    >>> round(deviation([1.0, 2.0, 6.0]), 3)
    2.646
    """
    centre = mean(values)
    return math.sqrt(sum((value - centre) ** 2 for value in values) / (len(values) - 1))


def median(values: list[float]) -> float:
    """The middle one of at least one value, or the mean of the middle two."""
    ordered = sorted(values)
    middle = len(ordered) // 2
    if len(ordered) % 2 == 1:
        return ordered[middle]
    return mean([ordered[middle - 1], ordered[middle]])


def band(mark: float) -> str:
    """From 70 "first", from 59.5 "second", from 40 "pass", and below that "fail"."""
    if mark >= 70:
        return "first"
    if mark >= 59.5:
        return "second"
    return "pass" if mark >= 40 else "fail"
