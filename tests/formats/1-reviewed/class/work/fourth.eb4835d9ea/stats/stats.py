"""The stats exercise. README.md says what each function must do.

Replace each `raise NotImplementedError` with your code. Keep the names and the arguments, and add any
helper functions that you like.
"""

def tally(numbers: list[int]) -> list[tuple[int, int]]:
    """Each different number, paired with how often it occurs."""
    raise NotImplementedError


def modes(numbers: list[int]) -> list[int]:
    """The numbers that occur most often."""
    raise NotImplementedError
