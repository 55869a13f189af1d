"""Reading calls: of the user's functions and classes, and of the built-in functions that are supported."""

import ast
import inspect
from typing import Any

import treefront.prelude as prelude
from treefront.expressions import DYNAMIC
from treefront.flow import Closure, Tag, classTag
from treefront.iterables import Iterables
from treefront.scopes import Scope
from treefront.source import asLoop
from treefront.terms import Term

_CALLABLE = (
    "only Python functions, dataclasses, isinstance, len, all, any, sum, min, max, abs, int, bool and tuple"
    " can be called (and range, enumerate, zip, reversed, sorted and list, for a loop or inside tuple())"
)
_TUPLE_METHODS = {"count": prelude.occurrences, "index": prelude.position}


class Calls(Iterables):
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
        if value is len:
            return self._length(node, scope)
        if value is tuple:
            [items] = self.arguments(node, scope, [""])
            return self.asTuple(items, scope)
        if (value is min or value is max) and (len(node.args) != 2 or node.keywords):
            return self._extreme(prelude.least if value is min else prelude.greatest, node, scope)
        if value is DYNAMIC and isinstance(node.func, ast.Attribute) and node.func.attr in _TUPLE_METHODS:
            return self._search(node.func, node, scope)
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

    def _length(self, node: ast.Call, scope: Scope) -> Term:
        [whole] = self.arguments(node, scope, [""])
        if isinstance(whole, ast.Call) and self.static(whole.func, scope) is set:
            [items] = self.arguments(whole, scope, [""])
            return self.helper(prelude.distinct, [self.allItems(items, scope)], node, scope)
        if self.listClass(whole, scope):
            return self.helper(prelude.counted, [self.items(whole, scope)], node, scope)
        return self.builder.length(self.expression(whole, scope), scope.refuser(node))

    def _extreme(self, choose: Any, node: ast.Call, scope: Scope) -> Term:
        """`min` or `max`, of several arguments or of the items of one."""
        if len(node.args) > 1:
            *several, key = self.arguments(node, scope, [""] * len(node.args), keywords=["key"])
            whole, default = ast.copy_location(ast.Tuple(several, ast.Load()), node), None
        else:
            whole, key, default = self.arguments(node, scope, [""], keywords=["key", "default"])
        pairs = self.keyed(self.allItems(whole, scope), key, node, scope)
        if default is not None:
            pairs = self.helper(prelude.orDefault, [pairs, self.expression(default, scope)], node, scope)
        return self.helper(choose, [pairs], node, scope)

    def _search(self, method: ast.Attribute, node: ast.Call, scope: Scope) -> Term:
        """A tuple's `count` or `index`."""
        refuse, name = scope.refuser(node), method.attr
        [wanted] = self.arguments(node, scope, [""])

        def hasItsOwn(tag: Tag) -> bool:
            return tag.cls is not tuple and (hasattr(tag.cls, name) or name in tag.fields)

        whole = self.expression(method.value, scope)
        whole = self.builder.unless(whole, hasItsOwn, refuse(f"{name} is supported for tuples only"))
        args = [self.builder.linked(whole, refuse, name), self.expression(wanted, scope)]
        return self.helper(_TUPLE_METHODS[name], args, node, scope)

    def _fold(self, name: str, node: ast.Call, scope: Scope) -> Term:
        """`all`, `any` or `sum`, of a generator or of anything that a loop can run over."""
        generator, *start = self.arguments(node, scope, [""], optional=["start"] if name == "sum" else [])
        scope = scope.copy()  # No lambda in it outlives it.
        if not isinstance(generator, ast.GeneratorExp):
            clause = ast.comprehension(ast.Name("item", ast.Store()), generator, [], 0)
            generator = ast.GeneratorExp(ast.Name("item", ast.Load()), [clause])
            ast.fix_missing_locations(ast.copy_location(generator, node))
        args = [self.items(generator.generators[0].iter, scope)]
        args += [self.optional(each, 0, scope) for each in start]
        return self.builder.apply(self.closure(asLoop(name, generator), scope), args, scope.refuser(node))
