"""What can go wrong, by whose problem it is."""

from collections.abc import Iterable


class UserError(Exception):
    """A wrong call or an unusable file. The message is all that the user sees; the exit status is 2."""


class SpecError(UserError):
    """A spec, or the code beside it, is not valid."""


class SubmissionError(UserError):
    """A submission cannot be read, or holds nothing to grade."""


class GraderError(Exception):
    """The grader, a check or the reference failed. The work is `ungraded`, never given a zero."""


def nearest(word: str, valid: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    words = {each.lower(): each for each in valid}
    return next((words[near] for near in get_close_matches(word.lower(), words, n=1)), None)


def suggest(word: str, valid: Iterable[str]) -> str:
    """A sentence that names the nearest valid word, or lists them if none is near."""
    words = list(valid)
    if near := nearest(word, words):
        return f"Did you mean '{near}'?"
    return f"Choose from: {', '.join(words)}." if words else "There are none to choose from."


def blame(error: BaseException) -> str:
    """An exception in a course's own code, with the innermost line outside the engine and libraries."""
    import sysconfig
    import traceback
    from pathlib import Path

    place = ""
    if isinstance(error, SyntaxError):
        return f"{type(error).__name__}: {error.msg} ({error.filename}, line {error.lineno})"
    foreign = (str(Path(__file__).parent), sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"), "<")
    for frame, line in traceback.walk_tb(error.__traceback__):
        file = frame.f_code.co_filename
        if not file.startswith(foreign) or "_course" in file:
            place = f" ({file}, line {line})"
    return f"{type(error).__name__}: {error}{place}"
