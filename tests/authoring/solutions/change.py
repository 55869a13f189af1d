"""Whole numbers."""


def fewest_coins(coins: list[int], amount: int) -> int | None:
    """The fewest coins that make the amount, or None. Coins are positive, and the amount is not negative.

    >>> fewest_coins([1, 2, 5], 8)
    3
    """
    if amount < 0 or any(coin <= 0 for coin in coins):
        raise ValueError("coins are positive, and the amount is not negative")
    best: list[int | None] = [0]
    for total in range(1, amount + 1):
        counts = [best[total - coin] for coin in coins if coin <= total]
        best.append(min((count + 1 for count in counts if count is not None), default=None))
    return best[amount]


def collatz(number: int) -> int:
    """The steps from a positive number to 1: halve it if it is even, or else treble it and add one.

    >>> collatz(6)
    8
    """
    steps = 0
    while number != 1:
        number = number // 2 if number % 2 == 0 else 3 * number + 1
        steps += 1
    return steps


def place_of(numbers: list[int], wanted: int) -> int:
    """Where it is among numbers that rise strictly, or -1."""
    assert numbers == sorted(set(numbers))
    low = 0
    high = len(numbers) - 1
    while low <= high:
        middle = (low + high) // 2
        if numbers[middle] == wanted:
            return middle
        if numbers[middle] < wanted:
            low = middle + 1
        else:
            high = middle - 1
    return -1
