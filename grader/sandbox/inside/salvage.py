"""Compiling a file one top-level statement at a time, so that a bad one costs only itself."""

import __future__

import ast
import re
import warnings
from collections.abc import Iterator
from types import CodeType
from typing import NamedTuple

from .lenient import RELATIVE_IMPORT, PlainImports, has_idle_annotations, one_by_one

_BLOCK_START = re.compile(r"(?!(?:else|elif|except|finally)\b)[^\s#)\]}]")
_DEFINES = re.compile(r"^(?:async +def|def|class)\s+(\w+)|^(\w+)\s*(?::[^=\n]*)?=", re.MULTILINE)
_STRAY_DEF = re.compile(r"\s+def\s+(\w+)")
_CONFLICT = re.compile(r"(?:<{7}|={7}|>{7}|\|{7})(?:\s|$)")
_LAZY = __future__.annotations.compiler_flag
_AWAITS = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
_UNFINISHED = ("unterminated triple", "never closed", "unexpected EOF")
# A string or bracket is followed through this many unindented lines before it counts as unclosed.
_LONGEST_RUN = 300
# A file with very many errors must still be read quickly. After the first number of them, fewer lines are
# followed. After the second, only definitions and imports are read.
_PATIENT_ERRORS = 50
_SHORT_RUN = 20
_MOST_ERRORS = 2000
_BEGINS_CODE = ("def ", "class ", "@", "import ", "from ")
_UNREADABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


class Statement(NamedTuple):
    line: int
    code: CodeType | None = None
    problem: str = ""
    """Why there is no code."""
    names: tuple[str, ...] = ()
    """What it defines or imports."""
    node: ast.stmt | None = None

    def without_annotations(self) -> CodeType:
        """The code with its annotations left unevaluated, as Python does from 3.14 on."""
        assert self.node and self.code
        return compile_statement(self.node, self.code.co_filename, _LAZY)


def compile_statements(source: str, path: str, label: str) -> list[Statement]:
    statements = []
    flags = 0
    is_relative = RELATIVE_IMPORT.search(source)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for node in _pieces(source, label):
            if isinstance(node, Statement):
                statements.append(node)
                continue
            try:
                if is_relative:
                    node = PlainImports(label).visit(node)
                code = compile_statement(node, path, _LAZY if has_idle_annotations(node) else flags)
            except _UNREADABLE as error:
                statements.append(
                    Statement(node.lineno, None, _problem(error, label, node.lineno), _names(node))
                )
                continue
            if isinstance(node, ast.ImportFrom):
                flags |= code.co_flags & _LAZY
            statements.append(Statement(node.lineno, code, "", _names(node), node))
    return statements


def compile_statement(node: ast.stmt, path: str, flags: int) -> CodeType:
    code: CodeType = compile(ast.Module([node], []), path, "exec", flags | _AWAITS, dont_inherit=True)
    return code


def _pieces(source: str, label: str) -> Iterator[ast.stmt | Statement]:
    for node in parse_statements(source, label):
        if isinstance(node, Statement):
            yield node
        else:
            yield from one_by_one(node)


def parse_statements(source: str, label: str) -> list[ast.stmt | Statement]:
    """Each top-level statement's tree, or why it has none. Nothing is run, so the grader calls this too."""
    with warnings.catch_warnings(action="ignore"):
        return _parse(source.replace("\n\ufeff", "\n"), label)


def _parse(source: str, label: str) -> list[ast.stmt | Statement]:
    try:
        return list(ast.parse(source).body)
    except _UNREADABLE:
        pass
    lines = [line + "\n" for line in source.split("\n")]
    starts = [0] + [
        index
        for index in range(1, len(lines))
        if _BLOCK_START.match(lines[index])
        and not lines[index - 1].startswith("@")
        and not _is_conflict_within(lines[index : index + 10])
    ]
    starts.append(len(lines))
    found: list[ast.stmt | Statement] = []
    block = errors = 0
    while block < len(starts) - 1:
        run = _LONGEST_RUN if errors < _PATIENT_ERRORS else _SHORT_RUN
        nodes, taken = _parse_block(lines, starts[block : block + run], label)
        found += nodes
        block += taken
        if any(isinstance(node, Statement) for node in nodes):
            errors += 1
        if errors >= _MOST_ERRORS:
            while block < len(starts) - 1 and not lines[starts[block]].startswith(_BEGINS_CODE):
                block += 1
    return found


def _is_conflict_within(lines: list[str]) -> bool:
    """A merge's markers stand at the margin, even in the middle of a function."""
    if not _CONFLICT.match(lines[0]):
        return False
    return next((line[0] in " \t" for line in lines if line.strip() and not _CONFLICT.match(line)), False)


def _parse_block(lines: list[str], starts: list[int], label: str) -> tuple[list[ast.stmt | Statement], int]:
    """Parse the first block, with as many of the next as an open string or bracket needs."""
    first = starts[0]
    errors = []
    for taken, end in enumerate(starts[1:], 1):
        try:
            return list(ast.increment_lineno(ast.parse("".join(lines[first:end])), first).body), taken
        except _UNREADABLE as error:
            errors.append(error)
            if not any(sign in str(error) for sign in _UNFINISHED):
                break
    # A `def` with a stray space before it belongs to no function above.
    dent = errors[0]
    if isinstance(dent, IndentationError) and "unindent" in dent.msg and dent.lineno:
        cut = first + dent.lineno - 1
        if cut < starts[1] and (stray := _STRAY_DEF.match(lines[cut])):
            broken = Statement(cut + 1, None, _problem(dent, label, first + 1, first), (stray[1],))
            return [*_parse_block(lines, [first, cut], label)[0], broken], 1
    defined = _DEFINES.search("".join(lines[first : starts[1]]))
    names = (defined[1] or defined[2],) if defined else ()
    return [Statement(first + 1, None, _problem(errors[0], label, first + 1, first), names)], 1


def _problem(error: BaseException, label: str, start: int, offset: int = 0) -> str:
    if not isinstance(error, SyntaxError):
        return f"{label}, line {start}, has a syntax error: {error or 'it is too complex to read'}"
    message = re.sub(r"line (\d+)", lambda m: f"line {int(m[1]) + offset}", error.msg)
    if _CONFLICT.match(error.text or ""):
        message = "it is a conflict marker from a Git merge"
    return f"{label}, line {error.lineno + offset if error.lineno else start}, has a syntax error: {message}"


def _names(node: ast.stmt) -> tuple[str, ...]:
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            return (node.name,)
        case ast.Import() | ast.ImportFrom():
            return tuple(alias.asname or alias.name.split(".")[0] for alias in node.names)
        case ast.AnnAssign(ast.Name(name)):
            return (name,)
        case ast.Assign(targets):
            parts = (part for target in targets for part in ast.walk(target))
            return tuple(n.id for n in parts if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    return ()
