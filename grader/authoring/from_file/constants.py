"""The numbers, letters and words that matter to a task, read off its code and its examples."""

import ast
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from grader.inputs import LARGEST, LETTERS, SIZE
from grader.inputs.kinds import Atom, Many, ValueKind, all_kinds_in, is_recursive
from grader.judging.plainness import all_parts

# A correct answer may be a slow one, so numbers stay small unless the solution or an example shows otherwise.
_LARGEST_ALONE = 20
_LARGEST_WITH_DIGITS = 1000
_LARGEST_FROM_EXAMPLES = 10_000
_LARGEST_FROM_DIVISORS = 100_000
_LARGEST_CONSTANT = 1_000_000  # Any above stands for infinity, or is a modulus.
_SMALLEST_CONSTANT = 1e-4  # Any below is a tolerance.
_LARGEST_SIZE = 30
_MOST_NUMBERS = 25
_MOST_LETTERS = 40
_MOST_WORDS = 20
_LONGEST_WORD = 12
_LETTERS_FOR = {
    "lower upper islower isupper casefold title capitalize swapcase istitle IGNORECASE": "AB",
    "ascii_letters ascii_uppercase": "AZz ",
    "ord chr ascii_lowercase": "yz ",
    "islower isupper": " ",
    "int float isdigit isdecimal isnumeric digits \\d": "1029",
    "split strip lstrip rstrip isspace whitespace \\s \\S": " ",
    "isalpha isalnum punctuation \\w \\W \\b": " !1",
    "splitlines": "\n",
}
"""A solution that uses one of those names tells these letters from others."""


@dataclass(frozen=True)
class Harvest:
    options: dict[str, Any]
    """The keyword arguments of its `Inputs`, where they differ from the defaults."""
    size: int | None
    """None if its arguments have no length."""


def harvest(code: Iterable[ast.stmt], kinds: list[ValueKind], examples: list[tuple[Any, ...]]) -> Harvest:
    """`code` is all that the task reaches."""
    nodes = [node for statement in code for node in _deciding(statement)]
    within = [each for kind in kinds for each in [kind, *all_kinds_in(kind)]]
    atoms = {each.type for each in within if isinstance(each, Atom)}
    has_length = str in atoms or any(isinstance(each, Many) or is_recursive(each) for each in within)
    parts = all_parts(arg for args in examples for arg in args)
    options: dict[str, Any] = {}
    letters = _letters(nodes, parts) if str in atoms else LETTERS
    if atoms & {int, float} or any(map(str.isdigit, letters)):
        numbers = _numbers(nodes)
        options["numbers"] = numbers
        options["largest"] = _largest(nodes, numbers, parts, has_length)
    options["letters"] = letters
    if str in atoms:
        options["words"] = _words(nodes, parts)
    changed = {key: value for key, value in options.items() if value not in ([], LARGEST, LETTERS)}
    return Harvest(changed, _size(nodes, parts) if has_length else None)


def _deciding(node: ast.AST) -> Iterator[ast.AST]:
    """The nodes that may meet an input. Docstrings, messages and annotations do not."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Return(ast.Constant(str())) | ast.Raise() | ast.arg():
            return
        case ast.Call(ast.Name("print")):
            return
        case ast.Assert(test):
            children: Iterable[ast.AST | None] = [test]
        case ast.AnnAssign(value=value):
            children = [value]
        case ast.FunctionDef():
            children = [node.args, *node.body]
        case ast.JoinedStr(values):
            children = [each.value for each in values if isinstance(each, ast.FormattedValue)]
        case ast.UnaryOp(ast.USub(), ast.Constant(int(number) | float(number))):
            children = [ast.Constant(-number)]
        case ast.Dict(keys, values):
            children = [each for pair in zip(keys, values, strict=True) for each in pair]
        case _:
            children = ast.iter_child_nodes(node)
    yield node
    for child in filter(None, children):
        yield from _deciding(child)


def _constants(nodes: list[ast.AST], *types: type) -> list[Any]:
    return [node.value for node in nodes if isinstance(node, ast.Constant) and type(node.value) in types]


def _names(nodes: list[ast.AST]) -> set[str]:
    """With the escapes in regular expressions. `int` counts where it converts, and not as a type."""
    names = {node.id for node in nodes if isinstance(node, ast.Name)} - {"int", "float"}
    names |= {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    for node in nodes:
        match node:
            case ast.Call(ast.Name("map"), [ast.Name(name), *_]) | ast.Call(ast.Name(name)):
                names.add(name)
    return names | {escape for text in _constants(nodes, str) for escape in re.findall(r"\\\w", text)}


def _numbers(nodes: list[ast.AST]) -> list[float]:
    found = [each for each in _constants(nodes, int, float) if each not in (-1, 0, 1, 2)]
    found = [each for each in dict.fromkeys(found) if _SMALLEST_CONSTANT < abs(each) <= _LARGEST_CONSTANT]
    return sorted(found[:_MOST_NUMBERS])


def _largest(nodes: list[ast.AST], numbers: list[float], parts: list[Any], has_length: bool) -> int:
    bounds = [LARGEST if has_length else _LARGEST_ALONE]
    bounds += [int(2 * abs(each)) for each in numbers]
    shown = [abs(each) for each in parts if type(each) in (int, float)]
    bounds += [int(min(each, _LARGEST_FROM_EXAMPLES)) for each in shown]
    for node in nodes:
        match node:
            case (
                ast.BinOp(op=ast.Mod() | ast.FloorDiv(), right=ast.Constant(int(divisor)))
                | ast.AugAssign(op=ast.Mod() | ast.FloorDiv(), value=ast.Constant(int(divisor)))
                | ast.Call(ast.Name("divmod"), [_, ast.Constant(int(divisor))])
            ) if 10 <= divisor <= _LARGEST_CONSTANT:
                has_digits = divisor == 10 or not has_length
                bounds.append(min(10 * divisor**2, _LARGEST_FROM_DIVISORS) if has_digits else 3 * divisor)
            case ast.Call(ast.Name("str" | "bin" | "hex")) | ast.RShift() if not has_length:
                bounds.append(_LARGEST_WITH_DIGITS)
    return max(bounds)


def _size(nodes: list[ast.AST], parts: list[Any]) -> int:
    sizes = [SIZE, *(len(each) for each in parts if isinstance(each, list | tuple | set | dict))]
    for node in nodes:
        if isinstance(node, ast.Compare) and "len(" in ast.unparse(node):
            sizes += [each + 2 for each in _constants([node.left, *node.comparators], int)]
    return min(max(sizes), _LARGEST_SIZE)


def _texts(nodes: list[ast.AST]) -> list[str]:
    """Of a regular expression, only the letters that stand for themselves."""
    texts: list[str] = _constants(nodes, str)
    if "re" not in _names(nodes):
        return texts
    return [re.sub(r"\\\w|\{[\d,]*\}|\\(.)|[][()^$*+?|]", r"\1", text) for text in texts]


def _letters(nodes: list[ast.AST], parts: list[Any]) -> str:
    own = "".join(sorted(_texts(nodes), key=lambda text: len(text) > 1))
    names = _names(nodes)
    implied = "".join(letters for users, letters in _LETTERS_FOR.items() if names & set(users.split()))
    shown = "".join(each for each in parts if type(each) is str)
    special = list(dict.fromkeys(own + implied))
    plain = [letter for letter in "abcdxyzq" if letter not in special]
    # The first three make the smallest strings, so an ordinary letter is among them.
    letters = [*special[:2], *plain[:1], *special[2:], *plain[1 : 2 if special else 3], *shown]
    if not special:
        letters = [*LETTERS, *shown]
    return "".join(list(dict.fromkeys(letters))[: max(_MOST_LETTERS, len(special) + 2)])


def _words(nodes: list[ast.AST], parts: list[Any]) -> list[str]:
    shown = [word for each in parts if type(each) is str for word in each.split()]
    words = [each for each in _texts(nodes) + shown if 1 < len(each) <= _LONGEST_WORD]
    return list(dict.fromkeys(words))[:_MOST_WORDS]
