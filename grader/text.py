"""Making text from a student safe to show."""


def printable(text: str, limit: int = 2000) -> str:
    """One bounded line in which control characters, escapes and direction marks are spelled out."""
    if len(text) > limit:
        text = text[: limit - 3] + "..."
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def listed(words: list[str] | tuple[str, ...]) -> str:
    """
    >>> listed(["a", "b", "c"])
    'a, b and c'
    """
    last = words[-1] if words else ""
    others = ", ".join(words[:-1])
    if others and last:
        return f"{others} and {last}"
    return others or last


def counted(count: int, noun: str) -> str:
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"
