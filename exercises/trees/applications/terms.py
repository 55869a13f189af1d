"""Terms, rewrite rules, and words as terms whose symbols take one argument."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

MAX_NESTING = 100
QUESTION = "standard termination: from any term, with rules applied anywhere, does every derivation end?"
MAX_RULES = 1000


@dataclass(frozen=True)
class Var:
    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class App:
    symbol: str
    args: "tuple[Term, ...]" = ()

    def __str__(self) -> str:
        return f"{self.symbol}({', '.join(map(str, self.args))})" if self.args else self.symbol


Term = Var | App
Rule = tuple[Term, Term]
Word = tuple[str, ...]
WordRule = tuple[Word, Word]


def subterms(*terms: Term) -> Iterator[Term]:
    """The terms and all that lies inside them, from the left."""
    pending = list(reversed(terms))
    while pending:
        yield (term := pending.pop())
        if isinstance(term, App):
            pending += reversed(term.args)


def sides(rules: Sequence[Rule]) -> list[Term]:
    return [side for rule in rules for side in rule]


def variables(*terms: Term) -> list[str]:
    return sorted({term.name for term in subterms(*terms) if isinstance(term, Var)})


def arities(rules: Sequence[Rule]) -> dict[str, int]:
    """Each function symbol, in order, with its number of arguments, which must always be the same."""
    found: dict[str, int] = {}
    for term in subterms(*sides(rules)):
        if isinstance(term, App) and found.setdefault(term.symbol, len(term.args)) != len(term.args):
            raise ValueError(
                f"{term.symbol:.40} is used with {found[term.symbol]} and with {len(term.args)} arguments"
            )
    return dict(sorted(found.items()))


def wordTerm(word: Sequence[str]) -> Term:
    """The word `a b` as the term `a(b(x))`."""
    if len(word) > MAX_NESTING:
        raise ValueError(f"a word has more than {MAX_NESTING} symbols")
    term: Term = Var("x")
    for symbol in reversed(word):
        term = App(symbol, (term,))
    return term


def wordRules(rules: Sequence[Rule]) -> list[WordRule] | None:
    """The same rules on words, or None if they are not a string rewriting system."""
    if set(arities(rules).values()) != {1} or any(len(variables(*rule)) != 1 for rule in rules):
        return None
    return [(_word(left), _word(right)) for left, right in rules]


def _word(term: Term) -> Word:
    return tuple(part.symbol for part in subterms(term) if isinstance(part, App))


def showWord(word: Word) -> str:
    return " ".join(word) or "(empty)"


def showRules(rules: Sequence[Rule]) -> list[str]:
    if words := wordRules(rules):
        return [f"{showWord(left)} -> {showWord(right)}" for left, right in words]
    return [f"{left} -> {right}" for left, right in rules]


def showNames(rules: Sequence[Rule]) -> str:
    """Which names were read as variables, and which as constants."""
    constants = [symbol for symbol, arity in arities(rules).items() if not arity]
    names = ", ".join(variables(*sides(rules))) or "none"
    return f"Variables: {names}. Constants: {', '.join(constants) or 'none'}."
