"""The database's XML, which is called XTC. Any element that could change the question is refused."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from applications.formats.syntax import Unhandled
from applications.terms import MAX_NESTING, App, Rule, Term, Var, arities

_CHILDREN = {
    "problem": {"trs", "strategy", "startterm", "status", "metainformation"},
    "startterm": {"full"},
    "trs": {"rules", "signature", "comment"},
    "rules": {"rule"},
    "rule": {"lhs", "rhs"},
    "signature": {"funcsym"},
    "funcsym": {"name", "arity"},
    "funapp": {"name", "arg"},
    **{tag: {"funapp", "var"} for tag in ("lhs", "rhs", "arg")},
    **{tag: set[str]() for tag in ("name", "var", "arity", "strategy")},
}
_UNHANDLED = {
    "relrules": "relative rules",
    "theory": "rewriting modulo an equational theory",
    "replacementmap": "a context-sensitive strategy",
    **dict.fromkeys(("conditions", "conditiontype"), "conditional rules"),
    **dict.fromkeys(("higherOrderSignature", "lambda", "application"), "higher-order rewriting"),
    **dict.fromkeys(("constructor-based", "automaton"), "restricted start terms"),
}


def parse(text: str) -> list[Rule]:
    if re.search("<!(DOCTYPE|ENTITY)", text):  # Entities can make a small file enormous.
        raise Unhandled("XML with a DOCTYPE or entities")
    try:
        problem = ElementTree.fromstring(re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", text))
    except ElementTree.ParseError as error:
        raise ValueError(f"the XML is broken: {error}") from None
    if problem.tag != "problem":
        raise ValueError(f"the XML's root is <{problem.tag:.40}>, not <problem>")
    _refuseUnhandled(problem)
    rules = [
        (_term(_only(rule, "lhs"), 0), _term(_only(rule, "rhs"), 0))
        for rule in _only(problem, "trs").iterfind("rules/rule")
    ]
    used = arities(rules)
    for symbol in problem.iterfind("trs/signature/funcsym"):
        name, arity = _text(_only(symbol, "name")), _text(_only(symbol, "arity"))
        if str(used.get(name, arity)) != arity:
            raise ValueError(f"{name:.40} is declared with arity {arity:.10}, but is given {used[name]}")
    return rules


def _refuseUnhandled(problem: Element) -> None:
    if (kind := problem.get("type", "termination")).strip() != "termination":
        raise Unhandled(f"problems of the type {kind:.40}")
    for strategy in map(_text, problem.iterfind("strategy")):
        if strategy.upper() != "FULL":
            raise Unhandled(f"the strategy {strategy:.40}")
    pending = [problem]
    for parent in pending:
        for child in parent:
            if child.tag in ("relrules", "conditions") and not len(child):
                continue
            if child.tag not in _CHILDREN[parent.tag]:
                raise Unhandled(_UNHANDLED.get(child.tag, f"<{child.tag:.40}> inside <{parent.tag}>"))
            if child.tag in _CHILDREN:
                pending.append(child)


def _only(parent: Element, tag: str) -> Element:
    if len(found := parent.findall(tag)) != 1:
        raise ValueError(f"a <{parent.tag}> must hold one <{tag}>, but holds {len(found)}")
    return found[0]


def _text(element: Element) -> str:
    if not (text := (element.text or "").strip()):
        raise ValueError(f"a <{element.tag}> is empty")
    return text


def _term(holder: Element, depth: int) -> Term:
    if depth > MAX_NESTING:
        raise ValueError(f"a term is nested more than {MAX_NESTING} deep")
    if len(holder) != 1:
        raise ValueError(f"a <{holder.tag}> must hold one term, but holds {len(holder)}")
    if (term := holder[0]).tag == "var":
        return Var(_text(term))
    return App(_text(_only(term, "name")), tuple(_term(arg, depth + 1) for arg in term.iterfind("arg")))
