"""What in a file needs a newer Python. Found by reading it, so the answer is the same under any Python."""

import ast
import re
import sys
import time
from collections.abc import Iterator
from typing import NamedTuple

from grader.sandbox.inside.salvage import parse_statements
from grader.source.bindings import LONGEST_PARSED
from grader.source.imports import loadable
from grader.source.outline import masked

Version = tuple[int, int]

# An older Python cannot parse these, so neither can vermin there.
_SYNTAX = {
    r"^[ \t]*+(?:async +)?(?:def|class) +\w++ *+\[": ((3, 12), "type parameters, as in `def f[T]()`"),
    r"^[ \t]*+type +\w++ *+(?:\[[^=\n]*\] *)?=": ((3, 12), "a `type` statement"),
    r"^[ \t]*+except\*? +[\w.]++(?: *, *[\w.]++)++ *:": ((3, 14), "`except A, B:` without brackets"),
}
_STRING = re.compile(r"#.*|(?:\b([a-zA-Z]{1,2}))?('''|\"\"\"|'|\")")
_SECONDS = 1
_GUARDS = ("version_info", "hasattr", "TYPE_CHECKING")


class Novelty(NamedTuple):
    line: int
    version: Version
    what: str


def novelties(source: str, than: Version) -> list[Novelty]:
    """In the order of their lines, and one for each."""
    source = source[:LONGEST_PARSED]
    found = [*_syntax(source), *_strings(source), *_library(source)]
    return sorted({each.line: each for each in reversed(found) if each.version > than}.values())


def _syntax(source: str) -> Iterator[Novelty]:
    code = masked(source)
    for pattern, (version, what) in _SYNTAX.items():
        if found := re.search(pattern, code, re.MULTILINE):
            yield Novelty(code.count("\n", 0, found.start()) + 1, version, what)


def _strings(source: str) -> Iterator[Novelty]:
    at = 0
    deadline = time.thread_time() + _SECONDS
    while (found := _STRING.search(source, at)) and time.thread_time() < deadline:
        at = found.end()
        prefix = (found[1] or "").lower()
        if not found[2]:
            continue
        old_end = _plain_end(source, at, found[2])
        if prefix in ("t", "tr", "rt"):
            yield Novelty(source.count("\n", 0, at) + 1, (3, 14), "a template string")
            return
        if prefix in ("f", "fr", "rf") and _is_new_f_string(source[at : at + 2000], found[2], old_end - at):
            what = "an f-string with its own quote, a backslash or a new line between the braces"
            yield Novelty(source.count("\n", 0, at) + 1, (3, 12), what)
            return
        at = old_end


def _plain_end(source: str, at: int, quote: str) -> int:
    """Where a string ends by the old rule, which knows nothing of braces."""
    stop = quote if len(quote) == 3 else rf"{quote}|\n"
    found = re.compile(rf"(?s)(?:\\.|(?!{stop}).)*+(?:{stop})?").match(source, at)
    return found.end() if found else len(source)


def _is_new_f_string(text: str, quote: str, old_end: int) -> bool:
    """Whether it ends properly when its braces may hold any expression, and did not by the old rule."""
    at = depth = 0
    escapes = False
    while at < len(text):
        char = text[at]
        if not depth and text.startswith(quote, at):
            return escapes or at + len(quote) != old_end
        if not depth and char == "\n" and len(quote) == 1:
            return False
        if not depth and (text.startswith("{{", at) or (char == "\\" and text[at + 1 : at + 2] != "{")):
            at += 2
        elif depth and char in "'\"" and text[(end := _plain_end(text, at + 1, char)) - 1] == char:
            escapes = escapes or "\\" in text[at:end]
            at = end
        else:
            if char == "{":
                depth += 1
            elif char == "}" and depth:
                depth -= 1
            at += 1
    return False


def _library(source: str) -> Iterator[Novelty]:
    body = [node for node in parse_statements(source, "") if isinstance(node, ast.stmt)]
    if not body:
        return
    import vermin

    config = vermin.Config()
    config.set_verbose(3)
    config.set_format(vermin.formats.ParsableFormat())
    visitor = vermin.SourceVisitor(config, "file", source)
    module = ast.Module(body, [])
    visitor.set_no_lines(set())
    guarded = _guarded_lines(module)
    variables = _variables(module)
    try:
        visitor.tour(module)
        visitor.minimum_versions()
    except Exception:  # Code that it cannot follow is graded all the same.
        return
    for line, minor, what in re.findall(r"(?m)^file:(\d+):\d*:[^:]*:3\.(\d+):(.*)", visitor.output_text()):
        name = re.match(r"'([^']+)'", what)
        if int(line) in guarded or (name and _has_fallback(name[1], source, guarded)):
            continue
        if name and "." in name[1] and _is_only_a_namesake(name[1].partition(".")[0], source, variables):
            continue
        yield Novelty(int(line), (3, int(minor)), name[1] if name else what)


def _variables(module: ast.Module) -> set[str]:
    names = set()
    for node in ast.walk(module):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names


def _is_only_a_namesake(module: str, source: str, variables: set[str]) -> bool:
    """vermin takes `copy.replace` for the module's function even where `copy` is a string."""
    if module in variables:
        return True
    return module in sys.stdlib_module_names and module not in loadable(source, "")


def _guarded_lines(module: ast.Module) -> set[int]:
    """Those that have a way round an older Python."""
    lines = set[int]()
    for node in ast.walk(module):
        if isinstance(node, ast.Try):
            caught = " ".join(ast.unparse(each.type) for each in node.handlers if each.type)
            guards = bool(re.search("Import|ModuleNotFound|Attribute", caught))
        elif isinstance(node, ast.If | ast.IfExp):
            names = {getattr(each, "id", getattr(each, "attr", "")) for each in ast.walk(node.test)}
            guards = not names.isdisjoint(_GUARDS)
        else:
            continue
        if guards:
            lines.update(range(node.lineno, (node.end_lineno or 0) + 1))
    return lines


def _has_fallback(name: str, source: str, guarded: set[int]) -> bool:
    lines = source.split("\n") if guarded else []
    last = name.rpartition(".")[2]
    return any(re.search(rf"\b{re.escape(last)}\b", lines[line - 1]) for line in guarded)
