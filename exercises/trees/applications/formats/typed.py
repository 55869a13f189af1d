"""Rules as they are typed after `--rules` and `--terms`."""

import re
from collections import deque
from collections.abc import Container

from applications.formats.syntax import Token, takeTerm, tokens
from applications.terms import Rule, Term, WordRule


def readWordRules(text: str) -> list[WordRule]:
    """If any side has a space inside it, spaces separate the symbols. Otherwise each letter is one."""
    rules = [(left.split(), right.split()) for left, right in _sides(text.replace("\u03b5", ""), ",;")]
    for letter in "".join("".join(left + right) for left, right in rules):
        if not letter.isalnum():
            raise ValueError(f"{letter!r} is not a letter or a digit")
    if any(len(side) > 1 for rule in rules for side in rule):
        return [(tuple(left), tuple(right)) for left, right in rules]
    return [(tuple("".join(left)), tuple("".join(right))) for left, right in rules]


def readTermRules(text: str, names: Container[str] | None = None) -> list[Rule]:
    return [(readTerm(left, names), readTerm(right, names)) for left, right in _sides(text, ";")]


def readTerm(text: str, names: Container[str] | None = None) -> Term:
    """A term such as `plus(s(x), 0)`. The variables are `names`, or else u to z with any digits after."""

    def isVariable(name: str) -> object:
        return re.fullmatch("[u-z][0-9]*", name) if names is None else name in names

    try:
        items = deque(tokens(text, r"\w+|,|[^\w\s(),]+"))
        term = takeTerm(items, isVariable, Token("", 1))
    except ValueError as error:
        raise ValueError(f"{str(error).partition(': ')[2]} in {text.strip()!r:.80}") from None
    if items:
        raise ValueError(f"{text.strip()!r:.80} is not one term (write f(a, b), and end each rule with ;)")
    return term


def _sides(text: str, separators: str) -> list[tuple[str, str]]:
    rules = []
    for rule in filter(str.strip, re.split(f"[{separators}\n\r]", text.replace("\ufeff", ""))):
        if "->=" in rule:
            raise ValueError("the lab does not handle relative rules")
        if len(halves := re.split("-+>|=>|\u2192|\u27f6", rule)) != 2:
            raise ValueError(f"{rule.strip()!r:.80} is not one rule of the form left -> right")
        rules.append((halves[0], halves[1]))
    if not rules:
        raise ValueError("there is no rule")
    return rules
