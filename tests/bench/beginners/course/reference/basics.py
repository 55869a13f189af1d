"""The solution. `satgrade stubs` makes the students' file from it."""


def position(x: int, seq: tuple[int, ...]) -> int:
    """The index at which x belongs in the ascending seq, before any values equal to it."""
    for index, value in enumerate(seq):
        if x <= value:
            return index
    return len(seq)


def without_repeats(items: list[int]) -> list[int]:
    """The first occurrence of each item, in their order."""
    kept = []
    for item in items:
        if item not in kept:
            kept.append(item)
    return kept


def by_score(records: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """The (name, score) records, highest score first. Equal scores keep their order."""
    ranked: list[tuple[str, int]] = []
    for record in records:
        place = 0
        while place < len(ranked) and ranked[place][1] >= record[1]:
            place += 1
        ranked.insert(place, record)
    return ranked


def largest(numbers: list[int], k: int) -> list[int]:
    """The k largest numbers, largest first, or all of them if there are fewer."""
    rest = list(numbers)
    taken: list[int] = []
    while rest and len(taken) < k:
        taken.append(max(rest))
        rest.remove(taken[-1])
    return taken


def once(day: int, shifts: tuple[tuple[str, int], ...]) -> bool:
    """Whether exactly one of the (name, day) pairs has that day."""
    return [when for _, when in shifts].count(day) == 1


def works_alone(name: str, shifts: tuple[tuple[str, int], ...]) -> bool:
    """Whether that person has a shift that is the only one on its day."""
    return any(who == name and once(day, shifts) for who, day in shifts)


def runs(text: str) -> list[tuple[str, int]]:
    """A (character, length) pair for each stretch of equal characters."""
    found: list[tuple[str, int]] = []
    for character in text:
        if found and found[-1][0] == character:
            found[-1] = (character, found[-1][1] + 1)
        else:
            found.append((character, 1))
    return found


def running_total(numbers: list[int]) -> list[int]:
    """For each number, the sum up to and including it."""
    totals = []
    total = 0
    for number in numbers:
        total += number
        totals.append(total)
    return totals
