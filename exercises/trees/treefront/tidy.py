"""The front end's last pass: no large expression twice, no idle `let`, and short names."""

from collections import Counter
from itertools import count

from treeforms import Expr, Program, parts


def tidy(program: Program) -> Program:
    result: Program = {}
    for name, (parameters, body) in program.items():
        _Tidier(name, body, result).define(name, parameters, body)
    return result


class _Tidier:
    """Copies one function. An expression that it holds in several places becomes a function of its own."""

    def __init__(self, name: str, body: Expr, result: Program) -> None:
        self.name, self.result = name, result
        self.uses: Counter[int] = Counter()
        self.free: dict[int, tuple[str, ...]] = {}
        self.lifted: dict[int, str] = {}
        self.survey(body)

    def survey(self, expr: Expr) -> None:
        self.uses[id(expr)] += 1
        if self.uses[id(expr)] == 1:
            names = [expr[1]] if expr[0] == "var" else []
            for bound, part in parts(expr):
                self.survey(part)
                names += [name for name in self.free[id(part)] if name not in bound]
            self.free[id(expr)] = tuple(dict.fromkeys(names))

    def define(self, name: str, parameters: tuple[str, ...], body: Expr) -> None:
        short, scope = _bind(parameters, {})
        self.result[name] = (short, body)  # so that it comes before its parts
        self.result[name] = (short, self.copy(body, scope))

    def visit(self, expr: Expr, scope: dict[str, str]) -> Expr:
        key = id(expr)
        if self.uses[key] == 1 or not any(parts(part) for _, part in parts(expr)):
            return self.copy(expr, scope)
        if key not in self.lifted:
            self.lifted[key] = f"{self.name}.part{len(self.lifted) + 1}"
            self.define(self.lifted[key], self.free[key], expr)
        return ("call", self.lifted[key], tuple(("var", scope[name]) for name in self.free[key]))

    def copy(self, expr: Expr, scope: dict[str, str]) -> Expr:
        match expr:
            case ("var", name):
                return ("var", scope[name])
            case ("let", name, ("var", other), body):
                return self.visit(body, scope | {name: scope[other]})
            case ("let", name, value, body):
                (short,), inner = _bind((name,), scope)
                return ("let", short, self.visit(value, scope), self.visit(body, inner))
            case ("case", subject, branches):
                copies = []
                for constructor, code, names, body in branches:
                    shorts, inner = _bind(names, scope)
                    copies.append((constructor, code, shorts, self.visit(body, inner)))
                return ("case", self.visit(subject, scope), tuple(copies))
            case ("call" | "new", *_, args):
                return (*expr[:-1], tuple([self.visit(arg, scope) for arg in args]))
            case (operation, a, b):
                return (operation, self.visit(a, scope), self.visit(b, scope))
        return expr


def _bind(names: tuple[str, ...], scope: dict[str, str]) -> tuple[tuple[str, ...], dict[str, str]]:
    """For each name the shortest form that hides no other, and the scope with them."""
    scope = dict(scope)
    for name in names:
        stem, taken = name.partition(".")[0], set(scope.values())
        scope[name] = next(s for i in count(1) if (s := f"{stem}{i}" if i > 1 else stem) not in taken)
    return tuple(scope[name] for name in names), scope
