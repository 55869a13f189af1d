"""A program that tells which gap a run reaches, so that the solver can look for such a run.

Types are inferred too coarsely to say that. What may reach a gap gets the value `gap(number)` or
`ok(_, value)`, and a gap is passed outwards as an exception would be.
"""

from itertools import count

from treeforms import Expr, Program, parts

ENTRY = "<probe>"


def probe(program: Program, entry: str) -> Program:
    """The program with ENTRY, which gives the number of the first gap that `entry` reaches, or else 0."""
    rewriter = _Rewriter(program)
    result = {
        name: (names, rewriter.wrapped(body) if name in rewriter.risky else body)
        for name, (names, body) in program.items()
    }
    names = program[entry][0]
    run = rewriter.wrapped(("call", entry, tuple(("var", name) for name in names)))
    arms = (("gap", "0", ("n",), ("var", "n")), ("ok", "1", (), ("nat", 0)))
    return result | {ENTRY: (names, ("case", run, arms))}


class _Rewriter:
    def __init__(self, program: Program) -> None:
        self.names = (f"<{i}>" for i in count())
        self.risky: set[str] = set()  # the functions that may reach a gap
        while more := {name for name in program.keys() - self.risky if self.mayStop(program[name][1])}:
            self.risky |= more

    def mayStop(self, expr: Expr) -> bool:
        if expr[0] == "gap" or (expr[0] == "call" and expr[1] in self.risky):
            return True
        return any([self.mayStop(part) for _, part in parts(expr)])  # noqa: C419 (a generator takes C's stack)

    def wrapped(self, expr: Expr) -> Expr:
        if not self.mayStop(expr):
            return _ok(expr)
        match expr:
            case ("gap", number):
                return _gap(("nat", number))
            case ("let", name, value, body):
                return self.bind(name, value, self.wrapped(body))
            case ("case", subject, branches):
                name, arms = next(self.names), tuple([(*b[:3], self.wrapped(b[3])) for b in branches])
                return self.bind(name, subject, ("case", ("var", name), arms))
        operands = {next(self.names): part for _, part in parts(expr)}
        atoms = tuple(("var", name) for name in operands)
        result = (*expr[:-1], atoms) if expr[0] in ("call", "new") else (expr[0], *atoms)
        result = result if self.mayStop(result) else _ok(result)
        for name, operand in reversed(operands.items()):
            result = self.bind(name, operand, result)
        return result

    def bind(self, name: str, value: Expr, body: Expr) -> Expr:
        if not self.mayStop(value):
            return ("let", name, value, body)
        arms = (("gap", "0", ("n",), _gap(("var", "n"))), ("ok", "1", (next(self.names), name), body))
        return ("case", self.wrapped(value), arms)


def _ok(value: Expr) -> Expr:
    return ("new", "ok", "1", (("nat", 0), value))


def _gap(number: Expr) -> Expr:
    return ("new", "gap", "0", (number,))
