"""ARI: `(format TRS) (fun f 1) (rule (f (f x)) x)`. A name that no `fun` declares is a variable."""

import re

from applications.formats.syntax import Token, Unhandled, tokens
from applications.terms import App, Rule, Term, Var

_TOKEN = r'(?P<skip>;.*)|\|[^|\n]*\||"[^"\n]*"|[^\s();]+'
_FORMATS = {
    "ETRS": "rewriting modulo an equational theory",
    "CTRS": "conditional rules",
    "CSTRS": "a context-sensitive strategy",
    "CSCTRS": "conditional rules under a context-sensitive strategy",
    "MSTRS": "many-sorted rewriting",
    "LCTRS": "logically constrained rules",
    "PTRS": "probabilistic rules",
    "higher-order": "higher-order rewriting",
}


def parse(text: str) -> list[Rule]:
    declared: dict[str, int] = {}
    rules: list[list[Token]] = []
    formatted = False
    for entry in tokens(text, _TOKEN):
        match [token.text for token in entry.inside]:
            case ["meta-info", *_]:
                pass
            case ["format", "TRS"]:
                formatted = True
            case ["format", kind, *more]:
                raise Unhandled(_FORMATS.get(kind, f"the format {' '.join([kind, *more]):.40}"))
            case ["fun", name, arity] if name != "(" and re.fullmatch("[0-9]{1,6}", arity):
                if declared.setdefault(_unquoted(name), int(arity)) != int(arity):
                    raise entry.fault(f"{name:.40} is declared twice")
            case ["fun", _, _, ":theory", *_]:
                raise Unhandled(_FORMATS["ETRS"])
            case ["fun", _, _, ":replacement-map", *_]:
                raise Unhandled(_FORMATS["CSTRS"])
            case ["rule", _, _] | ["rule", _, _, ":cost", "1"]:
                rules.append(entry.inside[1:3])
            case ["rule", _, _, ":cost", cost]:
                raise Unhandled("relative rules" if cost == "0" else "rules with costs")
            case ["strategy", name]:
                raise Unhandled(f"the strategy {name:.40}")
            case words:
                start = f"({' '.join(words)}" if words else entry.text
                raise entry.fault(f"expected (fun NAME ARITY) or (rule LEFT RIGHT), not {start:.40}")
    if not formatted:
        raise ValueError("(format TRS) is missing")
    return [(_term(left, declared), _term(right, declared)) for left, right in rules]


def _unquoted(name: str) -> str:
    return name[1:-1] if re.fullmatch(r"\|.+\|", name) else name


def _term(token: Token, declared: dict[str, int]) -> Term:
    head, *args = token.inside or [token]
    if head.text == "(":
        raise head.fault("a name is missing")
    name = _unquoted(head.text)
    if name not in declared:
        if token.inside:
            raise head.fault(f"{name:.40} is used as a function, but no (fun ...) declares it")
        return Var(name)
    if declared[name] != len(args):
        raise head.fault(f"{name:.40} is declared with arity {declared[name]}, but is given {len(args)}")
    return App(name, tuple(_term(arg, declared) for arg in args))
