"""The front end: from a Python function, and all that it calls, to a program."""

import ast
import inspect
from collections.abc import Callable
from dataclasses import is_dataclass, replace
from typing import Any

from treeforms import Expr, Program

from treefront.calls import Calls
from treefront.expressions import DYNAMIC
from treefront.flow import Closure, Flow, Tag, atomTag, classTag, isAtom, tupleTag
from treefront.loops import Loop
from treefront.operators import isSequence
from treefront.patterns import Pattern, matching, testing
from treefront.scopes import Exits, Local, Scope, carried, onward
from treefront.source import (
    Definition,
    isBuiltIn,
    isForeign,
    localNames,
    outerNames,
    parameters,
    readSource,
    statements,
)
from treefront.terms import FAIL, Emit, Function, Term, branch, variable
from treefront.tidy import tidy
from treefront.tuples import Tuples

_RUNS_OFF = "this function can run off its end, which is undefined here, where Python would go on with None"


class FrontEnd(Calls):
    """Reads functions. `finish` then gives the program, with codes from the task `constructorCodes`."""

    def __init__(self, codes: Callable[[int], list[str]]) -> None:
        super().__init__(Tuples(codes))
        self.places: dict[str, str] = {}  # where each function is defined
        self._functions: dict[Any, Function] = {}
        self._bodies: list[tuple[str, list[str], Emit]] = []

    def define(self, name: str, names: list[str], body: Emit) -> None:
        self._bodies.append((name, names, body))

    def finish(self) -> Program:
        self.builder.watchers.settle()
        for name, names, body in self._bodies:
            self.builder.program[name] = (tuple(names), body())
        return tidy(self.builder.program)

    # Functions

    def function(self, callee: Any) -> Function:
        if callee in self._functions:
            return self._functions[callee]
        if isinstance(callee, type):
            tag = classTag(callee)
            names = self.builder.fieldNames(tag)
            term = self.builder.new(tag, [variable(name, Flow()) for name in names])
            self._functions[callee] = Function(self.builder.fresh(tag.name), term.flow.tags[tag], term.flow)
            self.define(self._functions[callee].name, names, term.emit)
        else:
            source = readSource(callee)
            self.site = self.site or (source, source.tree)  # for a function that the parameter holds
            if self.site[0] is not source and (self.site[0].user or isForeign(callee, self.site[0].function)):
                source = replace(source, user=self.site[0].user or self.site)
            function = self._functions[callee] = self._declare(source.tree)
            self._body(function, source.tree, Scope(source, set()), [])
            if isBuiltIn(callee):
                function.builtIn = True
                return self._functions.pop(callee)
        return self._functions[callee]

    def closure(self, tree: Definition, scope: Scope) -> Term:
        if tree.args.defaults or tree.args.kwonlyargs or getattr(tree, "decorator_list", None):
            raise scope.source.refusal(tree, "an inner function can have no defaults, keywords or decorators")
        own = getattr(tree, "name", None)
        outer = outerNames(tree)
        captured = {name: scope.bound[name].use() for name in outer if name in scope.bound and name != own}
        function = self._declare(tree)
        tag = Tag(function.name, Closure, tuple(captured), function)
        term = self.builder.new(tag, [variable(local.name, local.flow) for local in captured.values()])
        inner = Scope(scope.source, scope.locals, dict(captured))
        itself = []
        if own in outer:
            inner.bound[own] = Local(self.builder.fresh(own), term.flow)
            itself = [(inner.bound[own].name, term)]
        self._body(function, tree, inner, [local.name for local in captured.values()], itself)
        scope.captured |= set(captured)
        return term

    def _declare(self, tree: Definition) -> Function:
        return Function(
            self.builder.fresh(getattr(tree, "name", "lambda")), [Flow() for _ in parameters(tree)]
        )

    def _body(
        self, function: Function, tree: Definition, scope: Scope, captured: list[str], lets: Any = ()
    ) -> None:
        if tree.args.vararg or tree.args.kwarg:
            raise scope.source.refusal(tree, "*args and **kwargs are outside the subset")
        self.places[function.name] = scope.source.place(tree)
        scope.source.refuseHidden(tree)
        scope.locals = scope.locals | localNames(tree)
        flows = zip(parameters(tree), function.parameters, strict=True)
        names = [self._bind(name, flow, tree, scope).name for name, flow in flows]

        def runOff() -> Expr:
            return self.builder.gap(scope.source.refusal(tree, _RUNS_OFF), refused=False)

        body = self._block(statements(tree), scope, Exits(function.result, lambda _: runOff))
        for name, term in lets:
            body = _let(name, term, body)
        self.define(function.name, captured + names, body)

    def _bind(self, name: str, flow: Flow, node: ast.AST, scope: Scope) -> Local:
        if name in scope.captured:
            raise scope.source.refusal(
                node, f"{name} is assigned again after an inner function has captured it"
            )
        scope.bound[name] = Local(self.builder.fresh(name), flow)
        return scope.bound[name]

    # Statements

    def _block(self, block: list[ast.stmt], scope: Scope, exits: Exits) -> Emit:
        if not block:
            return exits.end(scope)
        node, rest = block[0], block[1:]
        match node:
            case ast.Return(value):
                term = self.expression(value, scope) if value else self.constant(None)
                exits.result.join(term.flow)
                return lambda: exits.leave(exits.returned(term.emit()))
            case ast.Break() | ast.Continue() if exits.jumped:
                jump = exits.jumped(node, scope)
                return lambda: exits.leave(jump())
            case ast.For(target, items, body):
                loop = Loop(self.builder, node, self.items(items, scope), scope)
                self.places[loop.name] = scope.source.place(node)
                step = self._assign(target, loop.item, body, loop.scope(), loop.exits(exits.result))
                return loop.run(step, self._block(rest, loop.scope(), exits), exits)
            case ast.Raise(ast.Call(_, [ast.Constant(str(reason))])) if isBuiltIn(scope.source.function):
                return lambda: self.builder.gap(scope.source.refusal(node, reason))
            case ast.Raise():
                return lambda: FAIL
            case ast.Pass() | ast.Expr(ast.Constant()) | ast.AnnAssign(ast.Name(), _, None):
                return self._block(rest, scope, exits)
            case ast.Assert(condition):
                test, after = self.test(condition, scope), self._block(rest, scope, exits)
                return lambda: branch(test(), after(), FAIL)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                return self._assign(target, self.expression(value, scope), rest, scope, exits)
            case ast.AugAssign(ast.Name(name) as target, op, value):
                total = ast.BinOp(ast.copy_location(ast.Name(name, ast.Load()), node), op, value)
                return self._assign(
                    target, self.expression(ast.copy_location(total, node), scope), rest, scope, exits
                )
            case ast.FunctionDef(name):
                term = self.closure(node, scope)
                local = self._bind(name, term.flow, node, scope)
                scope.captured |= {name} & set(outerNames(node))
                return _let(local.name, term, self._block(rest, scope, exits))
            case ast.If() | ast.Match():
                return self._fork(node, rest, scope, exits) if rest else self._branches(node, scope, exits)
        raise scope.source.refusal(node)

    def _assign(self, target: ast.expr, term: Term, rest: list[ast.stmt], scope: Scope, exits: Exits) -> Emit:
        def pattern(node: ast.expr) -> Pattern:
            if isinstance(node, ast.Name):
                local = self._bind(node.id, Flow(), node, scope)
                return Pattern(local.flow, [local.name])
            if isinstance(node, ast.Tuple | ast.List):
                unpacked.append(self._tuple([pattern(item) for item in node.elts]))
                return unpacked[-1]
            raise scope.source.refusal(node)

        def misfit() -> Expr:
            if any(isSequence(tag) for each in unpacked for tag in each.flow.tags):
                return self.builder.gap(scope.source.refusal(target, "only a tuple can be unpacked"))
            return FAIL

        unpacked: list[Pattern] = []
        case = (pattern(target), None, self._block(rest, scope, exits))
        return matching(self.builder, term, [case], misfit)

    def _branches(self, node: ast.If | ast.Match, scope: Scope, exits: Exits) -> Emit:
        if isinstance(node, ast.If):
            test = self.test(node.test, scope)
            then, otherwise = (self._block(block, scope.copy(), exits) for block in (node.body, node.orelse))
            return lambda: branch(test(), then(), otherwise())
        subject, scope = self.expression(node.subject, scope), scope.copy()
        cases: list[tuple[Pattern, Emit | None, Emit]] = []
        for case in node.cases:
            inner, names = scope.copy(), dict[str, Local]()
            pattern = self._pattern(case.pattern, inner, names)
            guard = self.test(case.guard, inner) if case.guard else None
            cases.append((pattern, guard, self._block(case.body, inner, exits)))
            if guard:
                scope.bound |= {name: Local(local.name, stale=True) for name, local in names.items()}
            elif pattern.irrefutable():
                return matching(self.builder, subject, cases, lambda: FAIL)
        return matching(self.builder, subject, cases, exits.end(scope))

    def _fork(self, node: ast.If | ast.Match, rest: list[ast.stmt], scope: Scope, exits: Exits) -> Emit:
        """An `if` or a `match` with statements after it.

        If one path reaches them, they go there. If several do, the statement gets a value, `return(v)`
        or `next(names...)`, so that the paths are merged and what follows is compiled only once.
        """
        ends: list[Scope] = []
        met: dict[str, Local] = {}

        def leave(value: Expr) -> Expr:
            return exits.leave(value) if len(ends) < 2 else ("new", "return", "0", (value,))

        def end(here: Scope) -> Emit:
            ends.append(here)
            return lambda: after() if len(ends) < 2 else onward(carried(here, met))

        statement = self._branches(node, scope, replace(exits, leave=leave, end=end))
        after = (
            self._block(rest, ends[0] if len(ends) == 1 else self._meet(scope, ends, met), exits)
            if ends
            else statement
        )
        if len(ends) < 2:
            return statement

        def emit() -> Expr:
            value, blank = self.builder.fresh("value"), self.builder.fresh("_")
            names = tuple(local.name for local in met.values() if local.used)
            returned = ("return", "0", (value,), exits.leave(("var", value)))
            return ("case", statement(), (returned, ("next", "1", (blank, *names), after())))

        return emit

    def _meet(self, before: Scope, ends: list[Scope], met: dict[str, Local]) -> Scope:
        """The scope where the paths meet. Fills `met` with the names that some of them have assigned."""
        for name in sorted({n for end in ends for n in end.bound if end.bound[n] is not before.bound.get(n)}):
            sources = [end.bound[name] for end in ends if name in end.bound]
            optional = len(sources) < len(ends) or any(source.optional for source in sources)
            met[name] = Local(
                self.builder.fresh(name), Flow(), sources, optional, any(s.stale for s in sources)
            )
        return replace(before, bound=before.bound | met, captured={n for end in ends for n in end.captured})

    # Patterns

    def _pattern(self, node: ast.pattern, scope: Scope, names: dict[str, Local]) -> Pattern:
        match node:
            case ast.MatchAs(inner, name):
                pattern = self._pattern(inner, scope, names) if inner else Pattern()
                if name:
                    if name not in names:  # Each alternative of `a | b` binds the same names.
                        names[name] = self._bind(name, Flow(), node, scope)
                    pattern.flow.join(names[name].flow)
                    pattern.names.append(names[name].name)
                return pattern
            case ast.MatchOr(options):
                pattern = Pattern(alternatives=[self._pattern(option, scope, names) for option in options])
                for alternative in pattern.alternatives:
                    pattern.flow.join(alternative.flow)
                return pattern
            case ast.MatchSequence(items):
                return self._tuple([self._pattern(item, scope, names) for item in items])
            case ast.MatchSingleton(value):
                return self._atom(value)
            case ast.MatchValue(value):
                term = self.expression(value, scope)
                if isAtom(known := self.static(value, scope)) and type(known) is not bool:
                    return self._atom(known)
                return Pattern(term.flow, equals=(term, scope.refuser(node)))
            case ast.MatchClass():
                return self._instance(node, scope, names)
        raise scope.source.refusal(node)

    def _atom(self, value: Any) -> Pattern:
        wanted = atomTag(value)
        return testing(self.builder, lambda tag: {} if tag == wanted else None)

    def _tuple(self, items: list[Pattern]) -> Pattern:
        wanted = tupleTag(len(items))
        return testing(self.builder, lambda tag: dict(enumerate(items)) if tag == wanted else None)

    def _instance(self, node: ast.MatchClass, scope: Scope, names: dict[str, Local]) -> Pattern:
        cls = self.static(node.cls, scope)
        if cls is DYNAMIC or not inspect.isclass(cls):
            raise scope.source.refusal(node, "this pattern must name a class")
        inner = [self._pattern(item, scope, names) for item in (*node.patterns, *node.kwd_patterns)]
        if cls in (int, bool, str, tuple) and len(node.patterns) == len(inner) == 1:  # as in `case int(n)`
            if not isinstance(node.patterns[0], ast.MatchAs) or node.patterns[0].pattern:
                raise scope.source.refusal(node, f"only a name can stand inside {cls.__name__}()")
            pattern = testing(self.builder, lambda tag: {} if issubclass(tag.cls, cls) else None)
            pattern.flow.join(inner[0].flow)
            return replace(pattern, names=inner[0].names)
        fields = [*getattr(cls, "__match_args__", ())[: len(node.patterns)], *node.kwd_attrs]
        own = cls.__dataclass_fields__ if is_dataclass(cls) else ()
        if len({name for name in fields if name in own}) != len(inner):
            raise scope.source.refusal(node, f"this pattern does not fit the fields of {cls.__name__}")

        def accepts(tag: Tag) -> dict[int, Pattern] | None:
            if not issubclass(tag.cls, cls):
                return None
            return {tag.fields.index(name): pattern for name, pattern in zip(fields, inner, strict=True)}

        return testing(self.builder, accepts)


def _let(name: str, value: Term, body: Emit) -> Emit:
    return lambda: ("let", name, value.emit(), body())
