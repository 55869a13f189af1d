"""The student's own names, which are all that an edit may bring in besides small constants.

Library functions are not among them: `sorted(x)` for `x` would do the work.
"""

import ast
import builtins
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from grader.source.bindings import Comprehension, Function, SourceFile, in_scope, stored

# So that a long file gives no more edits for one place than a short one.
_MOST_NAMES = 16
_MOST_FUNCTIONS = 16
_MOST_ATTRIBUTES = 8
_MOST_PHRASES = 24
_PHRASE_NODES = 10

Arity = range | None
"""How many arguments a function takes, if that is known."""


@dataclass(frozen=True)
class Vocabulary:
    bound: frozenset[str]
    """Every name that is surely defined."""
    values: tuple[str, ...]
    """Variables, the innermost first."""
    globals: tuple[str, ...]
    functions: Mapping[str, Arity]
    """And classes."""
    built_ins: frozenset[str]
    """Those that the student uses."""
    fields: tuple[str, ...]
    methods: tuple[str, ...]
    parameters: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    """The function's variables that nothing reads."""
    phrases: Mapping[str, ast.expr] = field(default_factory=dict)
    """Short expressions that the function has, such as `xs[i]` and `len(xs)`, by their text."""

    def inside(self, node: ast.AST) -> "Vocabulary":
        """With the names that the node brings into scope."""
        if isinstance(node, Comprehension):
            return self._with_values(_variables(each.target for each in node.generators))
        if not isinstance(node, Function | ast.Lambda):
            return self
        parameters = [each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)]
        if isinstance(node, ast.Lambda):
            return self._with_values(parameters)
        nested = {each.name: _arity(each) for each in in_scope(node.body) if isinstance(each, Function)}
        variables = _first([*parameters, *_variables(node.body)])
        read = {
            each.id
            for each in ast.walk(node)
            if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Load)
        }
        return replace(
            self._with_values(list(variables)),
            unread=tuple(name for name in variables[:_MOST_NAMES] if name not in read),
            bound=self.bound.union(parameters, stored(node.body)),
            functions={**nested, **self.functions},
            parameters=tuple(parameters),
            phrases=_phrases(node),
        )

    def _with_values(self, names: list[str]) -> "Vocabulary":
        values = _first([*names, *self.values], _MOST_NAMES)
        return replace(self, values=values, bound=self.bound.union(names))

    def functions_of(self, count: int) -> list[str]:
        """Those that may take so many arguments."""
        return [name for name, arity in self.functions.items() if arity is None or count in arity]


class FileWords:
    """The names of one file, from which each of its statements gets a vocabulary."""

    def __init__(self, file: SourceFile, is_library: Collection[str]) -> None:
        """`is_library` holds the names that the file imports from a library."""
        nodes = [node for statement in file.body for node in ast.walk(statement)]
        named = _first(node.id for node in nodes if isinstance(node, ast.Name))
        self._bound = frozenset(file.bindings).union(vars(builtins))
        self._built_ins = frozenset(named).intersection(vars(builtins)).difference(file.bindings)
        self._attributes = _attributes(nodes)
        self._values = []
        self._functions: dict[str, Arity] = {}
        for name in list(file.bindings):
            live = file.live(name, None)
            if not live or name in is_library:
                continue
            if isinstance(live[0].node, Function):
                self._functions[name] = _arity(live[0].node)
            elif isinstance(live[0].node, ast.ClassDef | ast.ImportFrom):
                self._functions[name] = None
            elif not isinstance(live[0].node, ast.Import):
                self._values.append(name)
        if file.starred and "*" not in is_library:  # What it calls and does not define comes from there.
            local = {node.name for node in nodes if isinstance(node, Function)}.union(_variables(nodes))
            called = _first(_called(nodes))
            self._functions |= dict.fromkeys(each for each in called if each not in self._bound | local)

    def of(
        self, statement: ast.stmt, task: str, uses: Collection[str], barred: Collection[str]
    ) -> Vocabulary:
        """What the statement mentions comes first, and then `uses`. It may not begin to call `barred`."""
        nodes = list(ast.walk(statement))
        mentioned = _first(node.id for node in nodes if isinstance(node, ast.Name))
        nearest = [getattr(statement, "name", ""), *mentioned, *uses]
        functions = [name for name in nearest if name in self._functions]
        functions += [name for name in self._functions if name not in barred]
        values = [name for name in mentioned if name in self._values] + self._values
        fields, methods = _attributes(nodes)
        other_fields = self._attributes[0]
        # A module's functions are attributes too.
        other_methods = [name for name in self._attributes[1] if name not in barred and name != task]
        return Vocabulary(
            bound=self._bound,
            values=_first(values, _MOST_NAMES),
            globals=_first(values, _MOST_NAMES),
            functions={name: self._functions[name] for name in _first(functions, _MOST_FUNCTIONS)},
            built_ins=self._built_ins,
            fields=_first([*fields, *other_fields], max(len(fields), _MOST_ATTRIBUTES)),
            methods=_first([*methods, *other_methods], max(len(methods), _MOST_ATTRIBUTES)),
        )


def _first(names: Iterable[str], most: int | None = None) -> tuple[str, ...]:
    """In order, without repeats."""
    return tuple(dict.fromkeys(names))[:most]


def _variables(body: Iterable[ast.AST]) -> list[str]:
    found = []
    for node in in_scope(body):
        match node:
            case ast.Name(name, ast.Store()) | ast.MatchAs(name=str(name)) | ast.MatchStar(str(name)):
                found.append(name)
    return [name for name in found if name != "_"]


def _called(nodes: Iterable[ast.AST]) -> Iterable[str]:
    for node in nodes:
        match node:
            case ast.Call(ast.Name(name)) | ast.MatchClass(ast.Name(name)):
                yield name


def _attributes(nodes: list[ast.AST]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Those that are not called, and those that are."""
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
    fields = _first(node.attr for node in attributes if node not in called)
    methods = _first(node.attr for node in attributes if node in called)
    return fields, methods


def _arity(function: Function) -> Arity:
    if function.args.vararg or function.decorator_list:
        return None
    most = len(function.args.posonlyargs) + len(function.args.args)
    return range(most - len(function.args.defaults), most + 1)


def _phrases(function: Function) -> dict[str, ast.expr]:
    found: dict[str, ast.expr] = {}
    for node in in_scope(function.body):
        match node:
            case ast.Subscript(ctx=ast.Load()) | ast.Call(ast.Name("len" | "abs")):
                if len(found) < _MOST_PHRASES and len(list(ast.walk(node))) <= _PHRASE_NODES:
                    found[ast.unparse(node)] = node
    return found
