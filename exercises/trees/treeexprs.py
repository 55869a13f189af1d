"""Reading Python's expressions."""

import ast
import functools
import inspect
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, is_dataclass, replace
from types import FunctionType, ModuleType
from typing import Any, get_origin

from treeflow import Closure, Flow, Tag, atomTag, classTag, isAtom, takeApart, tupleTag
from treeforms import Expr, Unsupported
from treegates import MAX_BITS
from treesource import Definition, Source
from treeterms import Builder, Emit, Function, Refuse, Term, branch, known, variable

DYNAMIC = object()  # what `static` gives for an expression that is evaluated by the program


@dataclass(eq=False)
class Local:
    """One assignment to a local name, or the meeting of several after an `if` or a `match`."""

    name: str
    flow: Flow = field(default_factory=Flow)
    sources: list["Local"] = field(default_factory=list)
    optional: bool = False  # Some paths give it no value, so it is wrapped in `bound` or is `unbound`.
    stale: bool = False  # A case may have bound it and then failed its guard.
    used: bool = False

    def use(self) -> "Local":
        if not self.used:
            self.used = True
            for source in self.sources:
                self.flow.join(source.use().flow)
        return self


@dataclass
class Scope:
    """The local names at one point of a function."""

    source: Source
    locals: set[str]
    bound: dict[str, Local] = field(default_factory=dict)
    captured: set[str] = field(default_factory=set)

    def copy(self) -> "Scope":
        return replace(self, bound=dict(self.bound), captured=set(self.captured))

    def refuser(self, node: ast.AST) -> Refuse:
        return functools.partial(self.source.refusal, node)


def _min(a: int, b: int) -> int:
    return b if b < a else a


def _max(a: int, b: int) -> int:
    return b if a < b else a


def _int(a: int) -> int:
    return a + 0


def _bool(a: object) -> bool:
    return not not a  # noqa: SIM208


_BUILT_IN = {id(min): _min, id(max): _max, id(int): _int, id(bool): _bool}


class Expressions(ABC):
    def __init__(self, builder: Builder) -> None:
        self.builder = builder

    @abstractmethod
    def function(self, callee: Any) -> Function:
        """The program's function for a Python function or a dataclass."""

    @abstractmethod
    def closure(self, tree: Definition, scope: Scope) -> Term:
        """The value of a lambda or an inner function."""

    def dissect(self, value: Any) -> tuple[Tag, list[Any]]:
        """The tag and the fields of any known value."""
        if (callee := self.callee(value)) is None:
            return takeApart(value)
        for p in inspect.signature(callee, follow_wrapped=False).parameters.values():
            if p.default is not p.empty or p.kind is p.KEYWORD_ONLY:
                raise Unsupported(
                    f"{callee.__name__} has defaults or keywords, so pass it on inside a lambda"
                )
        function = self.function(callee)
        return Tag(function.name, Closure, (), function), []

    @staticmethod
    def callee(value: Any) -> Any:
        """The function or the dataclass to compile for a call of this value, or None."""
        value = _BUILT_IN.get(id(value), get_origin(value) or value)
        if isinstance(value, functools._lru_cache_wrapper):
            value = value.__wrapped__
        return (
            value
            if isinstance(value, FunctionType) or (isinstance(value, type) and is_dataclass(value))
            else None
        )

    def constant(self, value: Any) -> Term:
        tag, fields = self.dissect(value)
        if tag.cls is not int:
            return self.builder.new(tag, [self.constant(part) for part in fields])
        if value.bit_length() > MAX_BITS:
            raise Unsupported(f"a natural has more than {MAX_BITS} bits")
        return self.builder.natural(lambda: ("nat", value))

    def complete(self, bound: inspect.BoundArguments) -> dict[str, Term]:
        """The arguments of a call, with a constant for each default."""
        bound.apply_defaults()
        return {name: v if isinstance(v, Term) else self.constant(v) for name, v in bound.arguments.items()}

    def static(self, node: ast.expr, scope: Scope) -> Any:
        """The value of a literal, a name from outside, or a name inside a module or a class."""
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name) if name not in scope.locals:
                return scope.source.lookUp(node)
            case ast.Attribute(inner, name) if isinstance(
                owner := self.static(inner, scope), ModuleType | type
            ):
                if not hasattr(owner, name):
                    raise scope.source.refusal(node, "this name is not defined")
                return getattr(owner, name)
        return DYNAMIC

    def expression(self, node: ast.expr, scope: Scope) -> Term:
        try:
            return self._expression(node, scope, scope.refuser(node))
        except Unsupported as error:
            raise scope.source.locate(error, node) from None

    def _expression(self, node: ast.expr, scope: Scope, refuse: Refuse) -> Term:
        builder = self.builder
        if (value := self.static(node, scope)) is not DYNAMIC:
            return self.constant(value)
        match node:
            case ast.Name(name):
                return self._read(scope.bound.get(name), refuse)
            case ast.Tuple(items):
                return builder.new(tupleTag(len(items)), [self.expression(item, scope) for item in items])
            case ast.Lambda():
                return self.closure(node, scope)
            case ast.Call():
                return self._call(node, scope)
            case ast.BinOp(left, ast.Add() | ast.Mult() as op, right):
                a, b = self.expression(left, scope), self.expression(right, scope)
                return builder.natural(
                    builder.arithmetic("add" if isinstance(op, ast.Add) else "multiply", a, b, refuse)
                )
            case ast.Compare() | ast.UnaryOp(ast.Not()):
                return builder.boolean(self.test(node, scope))
            case ast.BoolOp(op, operands):
                terms = [self.expression(operand, scope) for operand in operands]
                return functools.reduce(lambda b, a: self._shortCircuit(op, a, b), reversed(terms))
            case ast.IfExp(condition, then, otherwise):
                test, a, b = (
                    self.test(condition, scope),
                    self.expression(then, scope),
                    self.expression(otherwise, scope),
                )
                return Term(a.flow.join(b.flow), lambda: branch(test(), a.emit(), b.emit()))
            case ast.Attribute(whole, name):
                return builder.select(
                    self.expression(whole, scope), lambda tag: _field(tag, name, refuse), refuse
                )
            case ast.Subscript(whole, ast.Constant(int(i))):
                return builder.item(self.expression(whole, scope), i, refuse)
            case ast.Subscript():
                raise refuse("an index must be a natural that is written out")
        raise scope.source.refusal(node)

    def test(self, node: ast.expr, scope: Scope) -> Emit:
        """The expression as a condition: a plain bool."""
        scope = scope.copy()  # No lambda in a condition outlives it.
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return _negated(self.test(operand, scope))
            case ast.BoolOp(op, operands):
                tests = [self.test(operand, scope) for operand in operands]
                if isinstance(op, ast.And):
                    return functools.reduce(
                        lambda b, a: lambda: branch(a(), b(), known(False)), reversed(tests)
                    )
                return functools.reduce(lambda b, a: lambda: branch(a(), known(True), b()), reversed(tests))
            case ast.Compare(left, ops, rights):
                return self._chain(
                    self.expression(left, scope), list(zip(ops, rights, strict=True)), node, scope
                )
        term = self.expression(node, scope)
        return lambda: self.builder.truth(term)

    def _read(self, local: Local | None, refuse: Refuse) -> Term:
        if local is None:
            raise refuse("this local name has no value yet")
        if local.stale:
            raise refuse("an earlier case binds this name even if its guard fails, so rename it there")
        if not local.use().optional:
            return variable(local.name, local.flow)
        name = self.builder.fresh()
        return Term(
            local.flow, lambda: ("case", ("var", local.name), (("bound", "1", (name,), ("var", name)),))
        )

    def _shortCircuit(self, op: ast.boolop, a: Term, b: Term) -> Term:
        """`a and b`, or `a or b`, whose value is one of the two."""

        def choose(atoms: list[Expr]) -> Expr:
            test = self.builder.truth(Term(a.flow, lambda: atoms[0]))
            return (
                branch(test, b.emit(), atoms[0])
                if isinstance(op, ast.And)
                else branch(test, atoms[0], b.emit())
            )

        def emit() -> Expr:
            if not a.flow.holdsOnly(atomTag(False), atomTag(True)):
                return self.builder.named([a.emit()], choose)
            if isinstance(op, ast.And):
                return branch(a.emit(), b.emit(), known(False))
            return branch(a.emit(), known(True), b.emit())

        return Term(a.flow.join(b.flow), emit)

    def _chain(
        self, left: Term, links: list[tuple[ast.cmpop, ast.expr]], node: ast.AST, scope: Scope
    ) -> Emit:
        """`a < b <= c`, where b is evaluated once, and c only if a < b."""
        (op, operand), *rest = links
        if isinstance(op, ast.Is | ast.IsNot):
            value = self.static(operand, scope)
            if rest or not isAtom(value) or type(value) is str:
                raise scope.source.refusal(node, "`is` must end in None, True, False or an Enum's member")
            tag = atomTag(value)
            test = self._hasTag(left, lambda other: other == tag)
            return test if isinstance(op, ast.Is) else _negated(test)
        right = self.expression(operand, scope)
        if not rest:
            return self._compare(op, left, right, scope.refuser(node))
        name = self.builder.fresh()
        first = self._compare(op, left, variable(name, right.flow), scope.refuser(node))
        others = self._chain(variable(name, right.flow), rest, node, scope)
        return lambda: ("let", name, right.emit(), branch(first(), others(), known(False)))

    def _compare(self, op: ast.cmpop, a: Term, b: Term, refuse: Refuse) -> Emit:
        if isinstance(op, ast.Eq | ast.NotEq):
            test = self.builder.equality(a, b, refuse)
        elif isinstance(op, ast.In | ast.NotIn):
            test = self.builder.membership(a, b, refuse)
        else:
            test = self.builder.arithmetic(
                "less", *((a, b) if isinstance(op, ast.Lt | ast.GtE) else (b, a)), refuse
            )
        return _negated(test) if isinstance(op, ast.NotEq | ast.NotIn | ast.GtE | ast.LtE) else test

    def _hasTag(self, term: Term, wanted: Any) -> Emit:
        def emit() -> Expr:
            arms: dict[Tag, tuple[list[str], Expr]] = {
                t: ([], known(True)) for t in term.flow.tags if wanted(t)
            }
            return self.builder.split(term.flow, term.emit(), arms, known(False))

        return emit

    def _classes(self, node: ast.expr, scope: Scope) -> Any:
        """The second argument of `isinstance`."""
        match node:
            case ast.Tuple(items):
                return tuple(self._classes(item, scope) for item in items)
            case ast.BinOp(left, ast.BitOr(), right):
                return (self._classes(left, scope), self._classes(right, scope))
        classes = self.static(node, scope)
        try:
            issubclass(Closure, classes := type(None) if classes is None else classes)
        except TypeError:
            raise scope.source.refusal(node, "this must name a class") from None
        return classes

    def _call(self, node: ast.Call, scope: Scope) -> Term:
        value, refuse = self.static(node.func, scope), scope.refuser(node)
        if value is isinstance and len(node.args) == 2:
            subject, classes = self.expression(node.args[0], scope), self._classes(node.args[1], scope)
            return self.builder.boolean(self._hasTag(subject, lambda tag: issubclass(tag.cls, classes)))
        if value is not DYNAMIC and self.callee(value) is None:
            raise refuse(
                "only Python functions, dataclasses, isinstance, min, max, int and bool can be called"
            )
        args = [self.expression(arg, scope) for arg in node.args]
        if any(keyword.arg is None or value is DYNAMIC for keyword in node.keywords):
            raise refuse("keywords must be written out, and passed to a global function or a dataclass")
        if value is DYNAMIC:
            return self.builder.apply(self.expression(node.func, scope), args, refuse)
        callee = self.callee(value)
        target = classTag(callee) if isinstance(callee, type) else self.function(callee)
        keywords = {str(keyword.arg): self.expression(keyword.value, scope) for keyword in node.keywords}
        try:
            bound = inspect.signature(callee, follow_wrapped=False).bind(*args, **keywords)
        except TypeError as error:
            raise refuse(str(error)) from None
        terms = self.complete(bound)
        if isinstance(target, Tag):
            return self.builder.new(target, [terms[name] for name in target.fields])
        return self.builder.call(target, list(terms.values()))


def _negated(test: Emit) -> Emit:
    return lambda: branch(test(), known(False), known(True))


def _field(tag: Tag, name: str, refuse: Refuse) -> int | None:
    if is_dataclass(tag.cls) and name in tag.fields:
        return tag.fields.index(name)
    if hasattr(tag.cls if tag.value is None else tag.value, name) and tag.cls is not Closure:
        raise refuse(f"{name} is not a field of a dataclass (write a method or a property as a function)")
    return None
