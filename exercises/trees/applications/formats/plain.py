"""The older text: `(VAR x) (RULES f(f(x)) -> x)` in .trs, and `(RULES a a -> a b a, b ->)` in .srs."""

from collections import deque
from dataclasses import replace
from itertools import groupby

from applications.formats.syntax import Token, Unhandled, split, takeTerm, tokens
from applications.terms import App, Rule, sides, subterms, wordTerm

_TOKEN = r'"[^"\n]*"|->=?|[,\u2192]|(?:(?!->)[^\s(),\u2192])+'
_IGNORED = ("COMMENT", "FROM")
_UNHANDLED = {
    "THEORY": "rewriting modulo an equational theory",
    "CONDITIONTYPE": "conditional rules",
    "REPLACEMENT-MAP": "a context-sensitive strategy",
    "STARTTERM": "restricted start terms",
    "FUN": "higher-order rewriting",
}


def parse(text: str, suffix: str) -> list[Rule]:
    names: set[str] = set()
    body: list[Token] = []
    for section in tokens(text, _TOKEN):
        if not section.inside:
            raise section.fault(
                f"expected XML, (format TRS), (VAR ...) or (RULES ...), not {section.text:.40}"
            )
        head, *items = section.inside
        words = " ".join(token.text for token in items)
        match head.text.upper():
            case "VAR":
                names |= {token.text for token in items} - {",", "("}
            case "RULES":
                body += [replace(head, text=","), *items]
            case "STRATEGY":
                if words.upper() != "FULL":
                    raise Unhandled(f"the strategy {words.partition(' ')[0]:.40}")
            case "GOAL":
                if words.upper() != "TERMINATION":
                    raise Unhandled(f"the goal {words:.40}")
            case "SIG":
                if any(len(symbol.inside) > 2 for symbol in items):  # more than a name and an arity
                    raise Unhandled("many-sorted rewriting")
            case key if key not in _IGNORED:  # A misspelt VAR, passed over, would give a false proof.
                raise Unhandled(_UNHANDLED.get(key, f"the section {head.text:.40}"))
    body = [replace(token, text="->") if token.text == "\u2192" else token for token in body]
    if any(token.text == "->=" for token in body):
        raise Unhandled("relative rules")
    if suffix == ".trs" or names or any(token.text == "(" for token in body):
        return _termRules(deque(body), names)
    return [_wordRule(rule) for part in split(body, {","}) if part for rule in _lines(part)]


def _termRules(items: deque[Token], names: set[str]) -> list[Rule]:
    rules: list[Rule] = []
    while items:
        if (start := items[0]).text == ",":
            items.popleft()
            continue
        if start.text == "|" and rules and not (len(items) > 1 and items[1].text == "("):
            raise Unhandled("conditional rules")
        left = takeTerm(items, names.__contains__, start)
        if not items or (arrow := items.popleft()).text != "->":
            raise start.fault(f"-> is missing after {left!s:.40}")
        rules.append((left, takeTerm(items, names.__contains__, arrow)))
    for term in subterms(*sides(rules)):
        if isinstance(term, App) and term.symbol in names:
            raise ValueError(f"{term.symbol:.40} is declared as a variable, but is given arguments")
    return rules


def _lines(part: list[Token]) -> list[list[Token]]:
    """Commas separate rules on words. Where they were left out, line breaks do."""
    if any(token.text == "|" for token in part) and len(split(part, {"->", "=="})) > 2:
        raise Unhandled("conditional rules")
    if len(split(part, {"->"})) <= 2:
        return [part]
    return [list(line) for _, line in groupby(part, lambda token: token.line)]


def _wordRule(items: list[Token]) -> Rule:
    if len(halves := split(items, {"->"})) != 2:
        raise items[0].fault("expected one rule of the form left -> right, with a comma after it")
    left, right = (wordTerm([token.text for token in half if token.text != "\u03b5"]) for half in halves)
    return left, right
