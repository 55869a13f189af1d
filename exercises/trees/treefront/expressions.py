"""Reading Python's expressions."""

import ast
import functools
import inspect
from abc import ABC, abstractmethod
from dataclasses import is_dataclass
from types import FunctionType, ModuleType
from typing import Any, get_origin

from treeforms import Expr, Unsupported
from treegates import MAX_BITS

import treefront.prelude as prelude
from treefront.flow import INT, Closure, Tag, atomTag, isAtom, takeApart, tupleTag
from treefront.scopes import Local, Scope
from treefront.source import Definition, Source
from treefront.terms import Emit, Function, Refuse, Term, branch, known, variable
from treefront.tuples import Tuples

DYNAMIC = object()  # what `static` gives for an expression that is evaluated by the program

_IN_PRELUDE = {ast.FloorDiv: prelude.floorDivided, ast.Mod: prelude.remainder, ast.Pow: prelude.raised}


class Expressions(ABC):
    def __init__(self, builder: Tuples) -> None:
        self.builder = builder
        self.site: tuple[Source, ast.AST] | None = None  # what is being read

    @abstractmethod
    def call(self, node: ast.Call, scope: Scope) -> Term:
        """The value of a call."""

    @abstractmethod
    def function(self, callee: Any) -> Function:
        """The program's function for a Python function or a dataclass."""

    @abstractmethod
    def closure(self, tree: Definition, scope: Scope) -> Term:
        """The value of a lambda or an inner function."""

    @abstractmethod
    def subscript(self, node: ast.Subscript, scope: Scope) -> Term:
        """An item or a slice."""

    @abstractmethod
    def items(self, node: ast.expr, scope: Scope) -> Term:
        """What a loop runs over, as a linked list."""

    @abstractmethod
    def listClass(self, node: ast.expr, scope: Scope) -> type | None:
        """`list` or `range`, if the expression is written as one. Only `items` can read it then."""

    def helper(self, function: Any, args: list[Term], node: ast.AST, scope: Scope) -> Term:
        """Call a function of the prelude. What it refuses is put down to the node."""
        before, self.site = self.site, (scope.source, node)
        compiled = self.function(function)
        self.site = before
        return self.builder.call(compiled, args)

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
        value = prelude.BUILT_IN.get(id(value), get_origin(value) or value)
        if isinstance(value, functools._lru_cache_wrapper):
            value = value.__wrapped__
        return (
            value
            if isinstance(value, FunctionType) or (isinstance(value, type) and is_dataclass(value))
            else None
        )

    def constant(self, value: Any) -> Term:
        tag, fields = self.dissect(value)
        if tag != INT:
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
            case ast.UnaryOp(ast.USub(), ast.Constant(int(size))):
                return -size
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
        before, self.site = self.site, (scope.source, node)
        try:
            return self._expression(node, scope, scope.refuser(node))
        except Unsupported as error:
            raise scope.source.locate(error, node) from None
        finally:
            self.site = before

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
                return self.call(node, scope)
            case ast.BinOp(ast.Tuple() as row, ast.Mult(), times):
                return self._repeated(row, times, node, scope)
            case ast.BinOp(times, ast.Mult(), ast.Tuple() as row):
                return self._repeated(row, times, node, scope)
            case ast.BinOp():
                return self._binary(node, scope.copy())  # No lambda in it outlives it.
            case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
                number = builder.operand(self.expression(operand, scope), refuse)
                operation = "subtract" if isinstance(sign, ast.USub) else "add"
                return builder.arithmetic(operation, self.constant(0), number, refuse)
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
            case ast.Subscript():
                return self.subscript(node, scope)
        raise scope.source.refusal(node)

    def _binary(self, node: ast.BinOp, scope: Scope) -> Term:
        builder, refuse, operator = self.builder, scope.refuser(node), type(node.op)
        if operator not in (ast.Add, ast.Sub, ast.Mult, *_IN_PRELUDE):
            raise scope.source.refusal(node)
        a, b = self.expression(node.left, scope), self.expression(node.right, scope)
        if operator is ast.Add:
            return builder.plus(a, b, refuse)
        if operator is ast.Mult:
            return builder.arithmetic("multiply", a, b, refuse)
        a, b = builder.operand(a, refuse), builder.operand(b, refuse)
        if operator is ast.Sub:
            return builder.arithmetic("subtract", a, b, refuse)
        return self.helper(_IN_PRELUDE[operator], [a, b], node, scope)

    def _repeated(self, row: ast.Tuple, times: ast.expr, node: ast.expr, scope: Scope) -> Term:
        args = [self.items(row, scope), self.expression(times, scope)]
        return self.builder.gathered(self.helper(prelude.repeated, args, node, scope), scope.refuser(node))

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
            case ast.Compare(left, [ast.In() | ast.NotIn() as op], [right]) if self.listClass(right, scope):
                args = [self.expression(left, scope), self.items(right, scope)]
                found = self.helper(prelude.contains, args, node, scope)
                test = functools.partial(self.builder.truth, found)
                return test if isinstance(op, ast.In) else _negated(test)
            case ast.Compare(a, [ast.Eq() | ast.NotEq() as op], [b]) if self._alike(a, b, scope):
                return self._compare(op, self.items(a, scope), self.items(b, scope), scope.refuser(node))
            case ast.Compare(left, ops, rights):
                return self._chain(
                    self.expression(left, scope), list(zip(ops, rights, strict=True)), node, scope
                )
        term = self.expression(node, scope)
        return lambda: self.builder.truth(term)

    def _alike(self, left: ast.expr, right: ast.expr, scope: Scope) -> bool:
        """Whether both are lists, or both ranges."""
        cls = self.listClass(left, scope)
        return cls is not None and cls is self.listClass(right, scope)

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
            lower, higher = (a, b) if isinstance(op, ast.Lt | ast.GtE) else (b, a)
            test = self.builder.order(lower, higher, refuse)
        return _negated(test) if isinstance(op, ast.NotEq | ast.NotIn | ast.GtE | ast.LtE) else test

    def _hasTag(self, term: Term, wanted: Any) -> Emit:
        def emit() -> Expr:
            arms: dict[Tag, tuple[list[str], Expr]] = {
                t: ([], known(True)) for t in term.flow.tags if wanted(t)
            }
            return self.builder.split(term.flow, term.emit(), arms, known(False))

        return emit


def _negated(test: Emit) -> Emit:
    return lambda: branch(test(), known(False), known(True))


def _field(tag: Tag, name: str, refuse: Refuse) -> int | None:
    if is_dataclass(tag.cls) and name in tag.fields:
        return tag.fields.index(name)
    if hasattr(_field if tag.cls is Closure else tag.cls if tag.value is None else tag.value, name):
        raise refuse(f"{name} is not a field of a dataclass (write a method or a property as a function)")
    return None
