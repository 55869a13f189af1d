"""Reading calls: of the user's functions and classes, and of the built-in functions that are supported."""

import ast
import inspect
from typing import Any

import treefront.prelude as prelude
from treefront.expressions import DYNAMIC, Expressions
from treefront.flow import Closure, Tag, classTag
from treefront.operators import NIL
from treefront.scopes import Scope
from treefront.source import ITEMS, asLoop
from treefront.terms import Term

_CALLABLE = (
    "only Python functions, dataclasses, isinstance, len, all, any, sum, min, max, int and bool can be called"
    " (and range, enumerate, zip and reversed, for a loop to run over)"
)


class Calls(Expressions):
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

    def call(self, node: ast.Call, scope: Scope) -> Term:
        value, refuse = self.static(node.func, scope), scope.refuser(node)
        if value is isinstance and len(node.args) == 2:
            subject, classes = self.expression(node.args[0], scope), self._classes(node.args[1], scope)
            return self.builder.boolean(self._hasTag(subject, lambda tag: issubclass(tag.cls, classes)))
        if value is len and len(node.args) == 1 and not node.keywords:
            return self.builder.length(self.expression(node.args[0], scope), refuse)
        if value is all or value is any or value is sum:
            return self._fold(value.__name__, node, scope)
        if value is not DYNAMIC and self.callee(value) is None:
            raise refuse(_CALLABLE)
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
            built_in = value is not callee and callee in prelude.BUILT_IN.values()
            raise refuse(
                "this built-in is not supported with these arguments" if built_in else str(error)
            ) from None
        terms = self.complete(bound)
        if isinstance(target, Tag):
            return self.builder.new(target, [terms[name] for name in target.fields])
        return self.builder.call(target, list(terms.values()))

    def items(self, node: ast.expr, scope: Scope) -> Term:
        """What a loop runs over, as a linked list."""
        if isinstance(node, ast.Name) and node.id == ITEMS:
            return self.expression(node, scope)
        if isinstance(node, ast.Call) and (made := self._made(node, scope)):
            helper, args = made
        elif isinstance(span := self.static(node, scope), range) and span.start >= 0 < span.step:
            helper, args = (
                prelude.ranged,
                [self.constant(n) for n in (span.start, max(span.stop, 0), span.step)],
            )
        else:
            return self.builder.linked(self.expression(node, scope), scope.refuser(node))
        before, self.site = self.site, (scope.source, node)
        function, self.site = self.function(helper), before
        return self.builder.call(function, args)

    def _made(self, node: ast.Call, scope: Scope) -> tuple[Any, list[Term]] | None:
        """For a call of range, enumerate, zip or reversed: what makes its items, and from what."""
        callee, args = self.static(node.func, scope), node.args
        if all(callee is not maker for maker in (range, enumerate, zip, reversed)):
            return None
        if node.keywords:
            raise scope.source.refusal(node, f"{callee.__name__} takes no keywords here")
        match callee.__name__, len(args):
            case "range", 1 | 2 | 3:
                bounds = [self.constant(0)] * (len(args) == 1) + [self.expression(a, scope) for a in args]
                return prelude.ranged, [*bounds, self.constant(1)][:3]
            case "enumerate", 1 | 2:
                start = self.expression(args[1], scope) if args[1:] else self.constant(0)
                return prelude.numbered, [self.items(args[0], scope), start]
            case "zip", 2:
                return prelude.paired, [self.items(arg, scope) for arg in args]
            case "reversed", 1 if not self._isIterator(args[0], scope):
                return prelude.backwards, [self.items(args[0], scope), self.builder.new(NIL, [])]
        raise scope.source.refusal(node, f"{callee.__name__} is not supported with these arguments")

    def _isIterator(self, node: ast.expr, scope: Scope) -> bool:
        return isinstance(node, ast.Call) and self.static(node.func, scope) in (enumerate, zip, reversed)

    def _fold(self, name: str, node: ast.Call, scope: Scope) -> Term:
        """`all`, `any` or `sum`, of a generator or of anything that a loop can run over."""
        if node.keywords or not 1 <= len(node.args) <= 1 + (name == "sum"):
            raise scope.source.refusal(node, f"{name} is not supported with these arguments")
        scope, generator = scope.copy(), node.args[0]  # No lambda in it outlives it.
        if not isinstance(generator, ast.GeneratorExp):
            clause = ast.comprehension(ast.Name("item", ast.Store()), generator, [], 0)
            generator = ast.GeneratorExp(ast.Name("item", ast.Load()), [clause])
            ast.fix_missing_locations(ast.copy_location(generator, node))
        args = [self.items(generator.generators[0].iter, scope)]
        if name == "sum":
            args.append(self.expression(node.args[1], scope) if node.args[1:] else self.constant(0))
        return self.builder.apply(self.closure(asLoop(name, generator), scope), args, scope.refuser(node))
