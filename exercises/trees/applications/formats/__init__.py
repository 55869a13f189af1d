"""Reading a rewriting system in any format of the Termination Problem Database."""

import re
from pathlib import Path

import labkit

from applications.formats import ari, category, plain, xtc
from applications.formats.syntax import Unhandled
from applications.terms import MAX_RULES, QUESTION, Rule, arities, sides, variables

MAX_CHARACTERS = 2_000_000


def readSystem(path: Path) -> list[Rule]:
    """The file's rules. Its format is told from what it holds. Raises a LabError that names the cause."""
    text = labkit.read_text(path)
    try:
        category.refuseByFolder(path)
        return parseSystem(text, path.suffix.lower())
    except Unhandled as error:
        refusal = f"{path}: the lab does not handle {error}. Its one question is {QUESTION}"
        raise labkit.LabError(refusal) from None
    except ValueError as error:
        raise labkit.LabError(f"{path}: {error}.") from None


def parseSystem(text: str, suffix: str = "") -> list[Rule]:
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"it has more than {MAX_CHARACTERS:,} characters")
    if not text.strip():
        raise ValueError("it is empty")
    category.refuseByComment(text)
    if text.lstrip().startswith("<"):
        rules = xtc.parse(text)
    elif suffix == ".ari" or re.match(r"(?:\s|;.*+)*+\(\s*(format|meta-info|fun|rule)\s", text):
        rules = ari.parse(text)
    else:
        rules = plain.parse(text, suffix)
    if not rules:
        raise ValueError("there is no rule")
    if len(rules) > MAX_RULES:
        raise ValueError(f"there are more than {MAX_RULES:,} rules")
    for name in [*arities(rules), *variables(*sides(rules))]:
        if "\ufffd" in name:  # Two names that differ only there would be taken for one.
            raise ValueError(f"the name {name:.40} is not in UTF-8. Save the file as UTF-8")
    return rules
