"""What the text formats share: tokens that know their line, in nested brackets."""

import re
from collections import deque
from collections.abc import Callable, Container
from dataclasses import dataclass, field

from applications.terms import MAX_NESTING, App, Term, Var


class Unhandled(ValueError):
    """The name of a kind of rewriting that is well written, but for which our answers would not hold."""


@dataclass(frozen=True)
class Token:
    """A name or a sign. If the text is "(", it is a pair of brackets with the tokens `inside`."""

    text: str
    line: int
    inside: list["Token"] = field(default_factory=list)

    def fault(self, what: str) -> ValueError:
        return ValueError(f"line {self.line}: {what}")


def tokens(text: str, pattern: str) -> list[Token]:
    """The outermost tokens. `pattern` matches one, and what it matches as the group `skip` is dropped."""
    unclosed, line = [Token("(", 1)], 1
    for match in re.finditer(rf"\n|[()]|{pattern}", text):
        token = Token(match[0], line)
        line += match[0].count("\n")
        if token.text == ")":
            if len(unclosed) == 1:
                raise token.fault("a closing bracket has no opening one")
            unclosed.pop()
        elif token.text != "\n" and match.lastgroup != "skip":
            unclosed[-1].inside.append(token)
            if token.text == "(":
                unclosed.append(token)
            if len(unclosed) > MAX_NESTING + 2:
                raise token.fault(f"a term is nested more than {MAX_NESTING} deep")
    if len(unclosed) > 1:
        raise unclosed[-1].fault("a closing bracket is missing")
    return unclosed[0].inside


def split(items: list[Token], separators: Container[str]) -> list[list[Token]]:
    parts: list[list[Token]] = [[]]
    for token in items:
        if token.text in separators:
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def takeTerm(items: deque[Token], isVariable: Callable[[str], object], near: Token) -> Term:
    """Take a term such as `f(x, g(y))` off the front."""
    if not items or items[0].text in ("(", ",", "->"):
        raise (items[0] if items else near).fault("a name is missing")
    name = items.popleft()
    if not items or items[0].text != "(":
        return Var(name.text) if isVariable(name.text) else App(name.text)
    inside, args = items.popleft().inside, []
    for part in map(deque, split(inside, {","}) if inside else []):
        args.append(takeTerm(part, isVariable, name))
        if part:
            raise part[0].fault(f"a comma or a closing bracket is missing before {part[0].text:.40}")
    return App(name.text, tuple(args))
