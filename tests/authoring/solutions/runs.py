"""Run-length coding, and other work on strings."""


def _groups(text: str) -> list[tuple[str, int]]:
    groups: list[tuple[str, int]] = []
    for letter in text:
        if groups and groups[-1][0] == letter:
            groups[-1] = (letter, groups[-1][1] + 1)
        else:
            groups.append((letter, 1))
    return groups


def encode(text: str) -> str:
    """Each run of a letter, as the letter and its length. A run of one has no number.

    >>> encode("aaabcc")
    'a3bc2'
    """
    return "".join(letter + (str(count) if count > 1 else "") for letter, count in _groups(text))


def saving(text: str) -> int:
    """How many characters `encode` saves.

    >>> saving("aaaab")
    2
    """
    return len(text) - len(encode(text))


def is_balanced(text: str) -> bool:
    """Whether the round and square brackets pair up. Other characters do not count.

    >>> is_balanced("(a[b])"), is_balanced("(]")
    (True, False)
    """
    opening = {")": "(", "]": "["}
    stack = []
    for letter in text:
        if letter in "([":
            stack.append(letter)
        elif letter in opening and (not stack or stack.pop() != opening[letter]):
            return False
    return not stack
