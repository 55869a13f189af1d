"""Why a task that a student did write cannot be found. The cause is named, and nothing is guessed."""

import re
from collections.abc import Iterator, Mapping

from grader.source.outline import Definition, definitions, masked, plain

_INSIDE = {
    "main": 'under `if __name__ == "__main__":`, which does not run when the file is imported',
    "class": "inside a class",
    "def": "inside another function",
}
_GARBLED = {
    r"^(?:<{7}|>{7})(?: |$)": "has a conflict marker from Git. Keep one version, and delete the markers",
    "[\u2018\u2019\u201c\u201d]": "has a word processor's curly quotes, which Python refuses",
}


def misplaced(
    files: Mapping[str, str], main: str, tasks: Mapping[str, bool], missing: list[str]
) -> dict[str, str]:
    """The cause for each missing task that has one. `tasks` says of each whether it is a class."""
    outlines = {file: definitions(text) for file, text in files.items()}
    written = []
    for file in sorted(outlines, key=lambda file: file != main):
        written += [(file, each) for each in outlines[file] if each.body]
    empty = {each.name: each for each in outlines[main] if not each.body and not each.within}
    causes = {}
    for task in missing:
        stub = empty.get(task)
        candidates = [(file, each) for file, each in written if each.name == task]
        for file, each in written:
            could_be_it = each.name not in tasks and each.is_class == tasks[task]
            if could_be_it and (plain(each.name) == plain(task) or (not stub and _is_typo(each, task))):
                candidates.append((file, each))
        if candidates:
            file, found = candidates[0]
            causes[task] = _cause(task, file, found, main, stub)
    return causes


def _is_typo(found: Definition, task: str) -> bool:
    from difflib import SequenceMatcher  # Most gradings never need it.

    return not found.within and SequenceMatcher(None, plain(found.name), plain(task)).ratio() >= 0.8


def _cause(task: str, file: str, found: Definition, main: str, stub: Definition | None) -> str:
    place = f"{file}, line {found.line}"
    if found.name != task:
        inside = f", {_INSIDE[found.within]}" if found.within else ""
        return f"{place}, defines '{found.name}'{inside}. The name must be exactly {task}."
    if found.within:
        return (
            f"{place}, defines {task} {_INSIDE[found.within]}. Move it to the top level, with no indentation."
        )
    if stub and (file != main or stub.line > found.line):
        return f"{place}, defines {task}, but the stub at {main}, line {stub.line}, replaces it."
    if file != main:
        return f"{place}, defines {task}, but {main} does not import it."
    return f"{place}, defines {task}, but importing the file does not leave it defined."


def garbled(file: str, text: str) -> Iterator[str]:
    """What a tool, and not the student, put in the code."""
    if text.isascii() and "<<<<<<<" not in text and ">>>>>>>" not in text:
        return
    code = masked(text)
    for pattern, cause in _GARBLED.items():
        if found := re.search(pattern, code, re.MULTILINE):
            line = code.count("\n", 0, found.start()) + 1
            yield f"{file}, line {line}, {cause}."
