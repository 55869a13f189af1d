def wrap(text: str, width: int) -> list[str]:
    """The words in lines of at most `width` characters. A longer word has a line of its own.

    >>> wrap("to be or not", 5)
    ['to be', 'or', 'not']
    """
    if width < 1:
        raise ValueError(width)
    lines: list[str] = []
    for word in text.split():
        if lines and len(lines[-1]) + 1 + len(word) <= width:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines


def snake(name: str) -> str:
    """A name in camelCase, as snake_case."""
    out = ""
    for index, letter in enumerate(name):
        if letter.isupper() and index > 0 and name[index - 1] != "_":
            out += "_"
        out += letter.lower()
    return out


def edits(one: str, other: str) -> int:
    """The fewest insertions, deletions and changes that turn one into the other."""
    row = list(range(len(other) + 1))
    for i, left in enumerate(one, 1):
        new = [i]
        for j, right in enumerate(other, 1):
            new.append(min(row[j] + 1, new[j - 1] + 1, row[j - 1] + (left != right)))
        row = new
    return row[-1]


def is_newer(one: str, other: str) -> bool:
    """Whether the first version is the later. Missing parts are 0.

    >>> is_newer("1.10", "1.9.3")
    True
    """
    left = [int(part) for part in one.split(".")]
    right = [int(part) for part in other.split(".")]
    length = max(len(left), len(right))
    return left + [0] * (length - len(left)) > right + [0] * (length - len(right))


def passes_luhn(digits: str) -> bool:
    """Whether at least two digits pass Luhn's test."""
    if len(digits) < 2 or not digits.isdigit():
        return False
    total = 0
    for place, digit in enumerate(reversed(digits)):
        value = int(digit) * (2 if place % 2 == 1 else 1)
        total += value - 9 if value > 9 else value
    return total % 10 == 0
