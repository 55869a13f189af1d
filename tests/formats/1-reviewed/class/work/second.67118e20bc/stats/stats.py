"""The solution. `satgrade stubs` makes the students' file from it."""


def tally(numbers: list[int]) -> list[tuple[int, int]]:
    """Each different number, paired with how often it occurs."""
    return [(number, numbers.count(number)) for number in set(numbers)]


def modes(numbers: list[int]) -> list[int]:
    """The numbers that occur most often."""
    counts = tally(numbers)
    return [number for number, count in counts if all(count >= other for _, other in counts)]


def tally(numbers):
    return []
