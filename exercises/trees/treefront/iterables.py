"""Reading what a loop can run over, as a linked list: tuples, slices, ranges, lists and iterators.

Of these only a tuple is a value of the program. The others are read where they are written.
"""

import ast
from collections.abc import Sequence
from typing import Any

from treeforms import Unsupported
from treelists import Nil

import treefront.prelude as prelude
from treefront.expressions import Expressions
from treefront.scopes import Scope
from treefront.source import ITEMS, Comprehension, asLoop, constantNode
from treefront.terms import Term


class Iterables(Expressions):
    def listClass(self, node: ast.expr, scope: Scope) -> type | None:
        match node:
            case ast.List() | ast.ListComp():
                return list
            case ast.Subscript(whole, ast.Slice()):
                return self.listClass(whole, scope)
            case ast.Call(function):
                callee = self.static(function, scope)
                if callee is range:
                    return range
                return list if callee is list or callee is sorted else None
        return range if isinstance(self.static(node, scope), range) else None

    def items(self, node: ast.expr, scope: Scope) -> Term:
        match node:
            case ast.Name(name) if name == ITEMS:
                return self.expression(node, scope)
            case ast.ListComp():
                return self._collected(node, scope)
            case ast.List(elements):
                return self.items(ast.copy_location(ast.Tuple(elements, ast.Load()), node), scope)
            case ast.Subscript(whole, ast.Slice() as bounds):
                if self.listClass(whole, scope) or not self._fixed(bounds, scope):
                    return self._sliced(self._indexable(whole, scope), bounds, node, scope)
            case ast.Call() if made := self._made(node, scope):
                return made
        if isinstance(span := self.static(node, scope), range):
            limits = [self.constant(n) for n in (span.start, span.stop, span.step)]
            return self.helper(prelude.ranged, limits, node, scope)
        return self.builder.linked(self.expression(node, scope), scope.refuser(node))

    def allItems(self, node: ast.expr, scope: Scope) -> Term:
        """The items for a function that reads every one, so that a generator need not be lazy."""
        return self._collected(node, scope) if isinstance(node, ast.GeneratorExp) else self.items(node, scope)

    def _collected(self, node: Comprehension, scope: Scope) -> Term:
        first = self.items(node.generators[0].iter, scope)
        if not any(isinstance(part, ast.Lambda) for part in ast.walk(node)):
            scope = scope.copy()  # Nothing that it captures outlives it.
        loop = self.closure(asLoop("list", node), scope)
        last_first = self.builder.apply(loop, [first, self.constant(Nil())], scope.refuser(node))
        return self.helper(prelude.backwards, [last_first, self.constant(Nil())], node, scope)

    def asTuple(self, node: ast.expr, scope: Scope) -> Term:
        """`tuple(node)`. Where a tuple bounds its length, the program need not provide for longer ones."""
        items, source = self.allItems(node, scope), self._noLongerThan(node, scope)
        within = None if source is None else self.expression(source, scope.copy())
        return self.builder.gathered(items, scope.refuser(node), within)

    def _noLongerThan(self, node: ast.expr, scope: Scope) -> ast.expr | None:
        match node:
            case ast.GeneratorExp(_, clauses) | ast.ListComp(_, clauses):
                return self._noLongerThan(clauses[0].iter, scope) if len(clauses) == 1 else None
            case ast.Subscript(whole, ast.Slice()):
                return self._noLongerThan(whole, scope)
            case ast.Call(function, [first, *_]) if self._keepsLength(function, scope):
                return self._noLongerThan(first, scope)
            case ast.Call(outer, [ast.Call(inner, [whole])]):
                if self.static(outer, scope) is range and self.static(inner, scope) is len:
                    return self._noLongerThan(whole, scope)
        return None if self.listClass(node, scope) else node

    def _keepsLength(self, function: ast.expr, scope: Scope) -> bool:
        return self.static(function, scope) in (enumerate, list, reversed, set, sorted, zip)

    # Indices and slices

    def subscript(self, node: ast.Subscript, scope: Scope) -> Term:
        refuse = scope.refuser(node)
        if isinstance(node.slice, ast.Slice):
            whole = self.expression(node.value, scope)
            if cut := self._fixed(node.slice, scope):
                return self.builder.part(whole, cut, refuse)
            return self.builder.gathered(self._sliced(whole, node.slice, node, scope), refuse, within=whole)
        whole = self._indexable(node.value, scope)
        if type(index := self.static(node.slice, scope)) in (int, bool):
            return self.builder.item(whole, index, refuse)
        return self.builder.lookUp(whole, self.expression(node.slice, scope), refuse)

    def _indexable(self, node: ast.expr, scope: Scope) -> Term:
        return self.asTuple(node, scope) if self.listClass(node, scope) else self.expression(node, scope)

    def _fixed(self, bounds: ast.Slice, scope: Scope) -> slice | None:
        """The slice, if its bounds are constants with which it cannot fail."""
        values = [bound and self.static(bound, scope) for bound in (bounds.lower, bounds.upper, bounds.step)]
        if all(value is None or type(value) is int for value in values) and values[2] != 0:
            return slice(*values)
        return None

    def _sliced(self, whole: Term, bounds: ast.Slice, node: ast.expr, scope: Scope) -> Term:
        limits = [self.optional(bound, None, scope) for bound in (bounds.lower, bounds.upper, bounds.step)]
        return self.helper(prelude.sliced, [whole, *limits], node, scope)

    # Calls that make items

    def _made(self, node: ast.Call, scope: Scope) -> Term | None:
        callee = self.static(node.func, scope)
        if callee is range:
            return self._range(node, scope)
        if callee is zip:
            return self._zip(node, scope)
        if callee is enumerate:
            items, start = self.arguments(node, scope, ["iterable"], optional=["start"])
            args = [self.items(items, scope), self.optional(start, 0, scope)]
            return self.helper(prelude.numbered, args, node, scope)
        if callee is reversed:
            [items] = self.arguments(node, scope, [""])
            if self._isIterator(items, scope):
                raise self.misfit(node, scope)
            return self.helper(
                prelude.backwards, [self.items(items, scope), self.constant(Nil())], node, scope
            )
        if callee is sorted:
            items, key, reverse = self.arguments(node, scope, [""], keywords=["key", "reverse"])
            args = [
                self.keyed(self.allItems(items, scope), key, node, scope),
                self.optional(reverse, 0, scope),
            ]
            return self.helper(prelude.inOrder, args, node, scope)
        if callee is list:
            [items] = self.arguments(node, scope, [""])
            return self.allItems(items, scope)
        return None

    def _range(self, node: ast.Call, scope: Scope) -> Term:
        start, stop, step = self.arguments(node, scope, [""], optional=["", ""])
        if stop is None:
            start, stop = None, start
        limits = [self.optional(start, 0, scope), self.expression(stop, scope), self.optional(step, 1, scope)]
        return self.helper(prelude.ranged, limits, node, scope)

    def _zip(self, node: ast.Call, scope: Scope) -> Term:
        *sources, strict = self.arguments(node, scope, [""] * max(2, len(node.args)), keywords=["strict"])
        first, second, *others = [self.items(source, scope) for source in sources]
        is_strict = self.optional(strict, False, scope)
        rows = self.helper(prelude.paired, [first, second, is_strict], node, scope)
        for column in others:
            pairs = self.helper(prelude.paired, [rows, column, is_strict], node, scope)
            rows = self.helper(prelude.flattened, [pairs], node, scope)
        return rows

    def _isIterator(self, node: ast.expr, scope: Scope) -> bool:
        return isinstance(node, ast.Call) and self.static(node.func, scope) in (enumerate, zip, reversed)

    def keyed(self, items: Term, key: ast.expr | None, node: ast.Call, scope: Scope) -> Term:
        """Each item after its key, for `min`, `max` and `sorted`."""
        if key is None or self.static(key, scope) is None:
            key = ast.copy_location(constantNode(prelude.itself), node)
        function = self.expression(key, scope.copy())  # No lambda in it outlives the call.
        return self.helper(prelude.keyed, [items, function], node, scope)

    # The arguments of a built-in

    def arguments(
        self,
        node: ast.Call,
        scope: Scope,
        required: Sequence[str],
        optional: Sequence[str] = (),
        keywords: Sequence[str] = (),
    ) -> list[Any]:
        """The argument for each parameter, or None. One that has "" for its name takes no keyword."""
        names = [*required, *optional, *keywords]
        if len(node.args) > len(required) + len(optional):
            raise self.misfit(node, scope)
        found: list[ast.expr | None] = [*node.args, *[None] * (len(names) - len(node.args))]
        for keyword in node.keywords:
            if keyword.arg not in names[len(node.args) :]:
                raise self.misfit(node, scope)
            found[names.index(str(keyword.arg))] = keyword.value
        if None in found[: len(required)]:
            raise self.misfit(node, scope)
        return found

    def optional(self, node: ast.expr | None, default: object, scope: Scope) -> Term:
        return self.constant(default) if node is None else self.expression(node, scope)

    def misfit(self, node: ast.Call, scope: Scope) -> Unsupported:
        return scope.source.refusal(node, f"{ast.unparse(node.func)} is not supported with these arguments")
