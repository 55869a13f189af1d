import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Point:
    x: float
    y: float


def area(corners: list[Point]) -> float:
    """Of a polygon, by the shoelace formula."""
    if len(corners) < 3:
        return 0.0
    total = 0.0
    for index, here in enumerate(corners):
        after = corners[(index + 1) % len(corners)]
        total += here.x * after.y - after.x * here.y
    return abs(total) / 2


def roots(a: float, b: float, c: float) -> list[float]:
    """The real roots of ax² + bx + c in rising order, where a is not 0."""
    if a == 0:
        raise ValueError("no quadratic")
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return []
    if discriminant == 0:
        return [-b / (2 * a)]
    root = math.sqrt(discriminant)
    return sorted([(-b - root) / (2 * a), (-b + root) / (2 * a)])


def tax(income: float) -> float:
    """Nothing on the first 12,000, then 20% up to 50,000, and 40% above."""
    if income <= 12000:
        return 0.0
    if income <= 50000:
        return 0.2 * (income - 12000)
    return 7600 + 0.4 * (income - 50000)


def moving_mean(values: list[float], window: int) -> list[float]:
    """The mean of each run of `window` values."""
    assert window >= 1
    return [sum(values[start : start + window]) / window for start in range(len(values) - window + 1)]


def body_mass(kilos: float, metres: float) -> str:
    """An index under 18.5 is "low", one under 25 is "usual", and any other is "high"."""
    assert kilos > 0 and metres > 0
    index = kilos / metres**2
    if index < 18.5:
        return "low"
    return "usual" if index < 25 else "high"
