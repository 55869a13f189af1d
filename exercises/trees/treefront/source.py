"""Finding a Python function's syntax tree, and what the names in it stand for."""

import ast
import builtins
import inspect
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from treeforms import Unsupported
from treelists import Cons

Definition = ast.FunctionDef | ast.Lambda
Comprehension = ast.GeneratorExp | ast.ListComp

ITEMS = "<items>"  # the parameter of the function that `asLoop` writes

_KIT = ("treedomains", "treeforms", "treefront", "treegates", "treelists", "treesolve")
_FOLDS = {  # the step for each item, and the answer after the last
    "all": ("if not ITEM: return False", "return True"),
    "any": ("if ITEM: return True", "return False"),
    "sum": ("TOTAL += ITEM", "return TOTAL"),
    "list": ("TOTAL = CONS(ITEM, TOTAL)", "return TOTAL"),  # the last item first
}
_WORDS: dict[str, str] = {
    kind: words
    for kinds, words in {
        "While": "a loop with `while` (use `for`, or recursion)",
        "ListComp": "a list as a value (put tuple(...) around it)",
        "GeneratorExp": "a generator, but as the argument of all, any, sum, min, max, sorted or tuple,",
        "Dict Set DictComp SetComp MatchMapping": "a dict or a set",
        "List": "a list as a value (use a tuple, or Cons and Nil from treelists)",
        "Div": "division with /, which gives a float (use //),",
        "Starred MatchStar": "unpacking with *",
        "Expr": "a statement whose value is not used",
        "Attribute Subscript": "assigning to a part of a value",
        "Yield YieldFrom": "a generator",
        "Assign": "assigning to several targets",
        "NamedExpr": "an assignment with :=",
        "ClassDef": "defining a class",
        "AsyncFunctionDef": "an async function",
    }.items()
    for kind in kinds.split()
}


@dataclass(frozen=True)
class Source:
    """A function that Python has already made, with its definition.

    One from the kit or a library has a `user`: the piece of the user's code that answers for it.
    """

    function: FunctionType
    tree: Definition
    user: "tuple[Source, ast.AST] | None" = None

    def place(self, node: ast.AST) -> str:
        if self.user:
            return self.user[0].place(self.user[1])
        return f"{Path(self.function.__code__.co_filename).name}, line {getattr(node, 'lineno', '?')}"

    def refusal(self, node: ast.AST, reason: str | None = None) -> Unsupported:
        """The error to raise for a piece of this function."""
        if reason is None:
            words = _WORDS.get(type(getattr(node, "op", node)).__name__, "this syntax")
            reason = f"{words} is outside the subset"
        if self.user:
            inside = "" if isBuiltIn(self.function) else f"inside {self.function.__name__}, "
            return self.user[0].refusal(self.user[1], inside + reason)
        error = Unsupported(f"{self.place(node)}: {reason}: {ast.unparse(node).splitlines()[0][:80]}")
        error.located = True
        return error

    def locate(self, error: Unsupported, node: ast.AST) -> Unsupported:
        return error if error.located else self.refusal(node, str(error))

    def refuseHidden(self, tree: Definition) -> None:
        """Refuse what changes the meaning of a function even where it is never reached."""
        for node in _ownNodes(statements(tree)):
            if isinstance(node, ast.Yield | ast.YieldFrom | ast.Global | ast.Nonlocal | ast.NamedExpr):
                raise self.refusal(node)

    def lookUp(self, node: ast.Name) -> Any:
        """The value of a name from outside the function."""
        cells = dict(zip(self.function.__code__.co_freevars, self.function.__closure__ or (), strict=True))
        try:
            if node.id in cells:
                return cells[node.id].cell_contents
            outside = self.function.__globals__
            return outside[node.id] if node.id in outside else getattr(builtins, node.id)
        except (AttributeError, ValueError):
            raise self.refusal(node, "this name is not defined") from None


def isBuiltIn(function: FunctionType) -> bool:
    return function.__module__ == "treefront.prelude"


def isForeign(function: FunctionType, caller: FunctionType) -> bool:
    """Whether the function is the kit's or a library's, so that its lines mean nothing to the user."""
    package, callers = (str(each.__module__).partition(".")[0] for each in (function, caller))
    installed = not {"site-packages", "dist-packages"}.isdisjoint(Path(function.__code__.co_filename).parts)
    return package in _KIT or (package != callers and (installed or package in sys.stdlib_module_names))


def readSource(function: FunctionType) -> Source:
    code = function.__code__
    try:
        if code.co_name == "<lambda>":
            return Source(function, _findLambda(code, "".join(inspect.findsource(code)[0])))
        lines, first = inspect.getsourcelines(code)
        if lines[0][0].isspace():  # Dedenting would damage strings that span lines.
            tree = _parse("\n" * (first - 2) + "if True:\n" + "".join(lines)).body[0].body[0]
        else:
            tree = _parse("\n" * (first - 1) + "".join(lines)).body[0]
    except (OSError, SyntaxError, IndexError, ValueError):
        raise Unsupported(
            f"the source of {code.co_name} cannot be read (define it in a file, not at the >>> prompt)"
        ) from None
    source = Source(function, tree)
    if not isinstance(tree, ast.FunctionDef) or tree.name != code.co_name:
        raise source.refusal(tree, f"{code.co_name} is not a plain function, or its file has changed")
    return source


@lru_cache(maxsize=256)
def _parse(text: str) -> Any:
    return ast.parse(text)


def _findLambda(code: CodeType, text: str) -> ast.Lambda:
    """Of the lambdas that start on the code's line, the innermost whose body holds its instructions."""
    spans = [
        ((line, column), (end_line, end_column))
        for line, end_line, column, end_column in code.co_positions()
        if column is not None and (line, column) != (end_line, end_column)
    ]
    found = [
        n for n in ast.walk(_parse(text)) if isinstance(n, ast.Lambda) and n.lineno == code.co_firstlineno
    ]
    if len(found) > 1 and not spans:
        raise ValueError("Python has kept no columns")

    def holds(body: Any, start: Any, end: Any) -> bool:
        return bool((body.lineno, body.col_offset) <= start and end <= (body.end_lineno, body.end_col_offset))

    return max(found, key=lambda n: (sum(holds(n.body, *span) for span in spans), n.col_offset))


def parameters(tree: Definition) -> list[str]:
    return [arg.arg for arg in (*tree.args.posonlyargs, *tree.args.args, *tree.args.kwonlyargs)]


def statements(tree: Definition) -> list[ast.stmt]:
    if isinstance(tree, ast.Lambda):
        return [ast.copy_location(ast.Return(tree.body), tree.body)]
    return tree.body


def asLoop(fold: str, generator: Comprehension) -> ast.FunctionDef:
    """One of the folds of the generator, as a function of its outermost items and of any total's start."""

    class Fill(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            if node.id == "ITEM":
                return generator.elt
            if node.id == "CONS":
                return ast.copy_location(constantNode(Cons), node)
            return ast.copy_location(ast.Name("<sum>", node.ctx), node)

    def template(text: str) -> Any:
        (statement,) = ast.parse(text).body
        for node in ast.walk(statement):
            ast.copy_location(node, generator)
        return Fill().visit(statement)

    body, last = map(template, _FOLDS[fold])
    for clause in reversed(generator.generators):
        for condition in reversed(clause.ifs):
            body = ast.If(condition, [body], [])
        items = ast.Name(ITEMS, ast.Load()) if clause is generator.generators[0] else clause.iter
        body = ast.For(clause.target, items, [body], [])
    tree: ast.FunctionDef = template("def f(): pass")
    tree.name, tree.body = f"<{fold}>", [body, last]
    tree.args.args = [ast.arg(ITEMS), ast.arg("<sum>")][: 1 + (fold in ("sum", "list"))]
    return ast.fix_missing_locations(tree)


def constantNode(value: Any) -> ast.expr:
    """An expression for a function or a class of the kit, which has no name in the user's file."""
    return ast.Constant(value)


def localNames(tree: Definition) -> set[str]:
    """The names that the function binds, wherever in it that happens."""
    return set(parameters(tree)) | assignedNames(statements(tree))


def assignedNames(block: list[ast.stmt]) -> set[str]:
    names = set()
    for node in _ownNodes(block):
        match node:
            case ast.Name(name, ast.Store()) | ast.FunctionDef(name) | ast.MatchAs(_, str(name)):
                names.add(name)
    return names


def outerNames(tree: Definition) -> list[str]:
    """The names that the function, or one inside it, reads from outside."""
    names: list[str] = []
    for node in _ownNodes(statements(tree)):
        if isinstance(node, ast.Name):
            names.append(node.id)
        elif isinstance(node, Definition):
            names += outerNames(node)
        elif isinstance(node, Comprehension):
            names += outerNames(asLoop("all", node))
    return sorted(set(names) - localNames(tree))


def _ownNodes(nodes: list[Any]) -> Iterator[ast.AST]:
    pending = list(nodes)
    while pending:
        yield (node := pending.pop())
        if isinstance(node, Comprehension):  # The rest of it is a scope of its own.
            pending.append(node.generators[0].iter)
        elif not isinstance(node, Definition):
            pending += ast.iter_child_nodes(node)
