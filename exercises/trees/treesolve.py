"""`solve`: find the values that make a Python function true, with the compiler in trees.py and CaDiCaL."""

import importlib
import logging
import os
import sys
import time
import traceback
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from types import FrameType
from typing import Any

from pysat.solvers import Cadical195
from treedomains import Bound, Domain
from treeforms import Endless, OutOfTime, SolveError, TooLarge, Unsupported, Value
from treefront import FrontEnd, probe
from treefront.problem import Problem, translate
from treegates import TRUE, Circuit, Node, Result, holds, tseitin

FRAMES = 8000  # of Python's stack: room for several hundred nested calls of the program
CONFLICTS = 10_000  # between two looks at the clock
NOTHING: Any = object()
LOG = logging.getLogger("treesolve")  # gets each report, at the level INFO


@dataclass(frozen=True)
class Report:
    """The solutions, the size of the CNF, and the CPU seconds that each stage took."""

    solutions: list[Any]
    variables: int
    clauses: int
    compile_seconds: float
    solve_seconds: float
    notes: list[str]  # places in the constraint that can only fail, or where Python would have gone on

    def __str__(self) -> str:
        return (
            f"{len(self.solutions)} solution{'s' * (len(self.solutions) != 1)}; {self.variables:,} variables,"
            f" {self.clauses:,} clauses; compiled in {self.compile_seconds:.2f} s,"
            f" solved in {self.solve_seconds:.2f} s"
        ) + "".join(f"\nNote: {note}" for note in self.notes)


def solve(
    constraint: Callable[..., object],
    domain: Any,
    parameter: Any = NOTHING,
    *,
    depth: int | None = None,
    bits: int | None = None,
    all: bool = False,
    seconds: float | None = None,
    dimacs: str | os.PathLike[str] | None = None,
    compiler: Any = None,
) -> Report:
    """Find one value x, or all, for which `constraint(x)` or `constraint(parameter, x)` is true.

    `domain` is the type of x. `depth` bounds its recursion, and `bits` its naturals. `seconds` limits the
    search, and `dimacs` names a file for the CNF. `compiler` is the module with the tasks, if that is not
    `trees`. Raises a SolveError that says why, if it cannot be done.
    """
    caller = sys._getframe(1)
    if seconds is not None and not (isinstance(seconds, int | float) and seconds > 0):
        raise Unsupported(f"seconds must be a positive number, not {seconds!r}.")
    tasks = _tasks(compiler, caller.f_globals)
    known = [] if parameter is NOTHING else [parameter]
    start = time.process_time()
    with _roomToRecurse(), _atLineOf(caller):
        space = Domain(domain, Bound(depth, bits), dict(caller.f_locals))
        problem = translate(constraint, known, space, FrontEnd(tasks["constructorCodes"]))
        circuit = Circuit()
        unknown = circuit.adopt(tasks["allocate"](space.types, problem.root, problem.height, circuit.next))
        arguments = [tasks["encode"](problem.types, name, value) for name, value in problem.known]
        with _explained(problem):
            answer = tasks["compileProgram"](
                problem.program, problem.entry, [*arguments, unknown.node], circuit.next
            )
            result = circuit.adopt(answer)
        flags = list(_flags(unknown.node))
        cnf, number = tseitin(circuit.gates, [unknown.defined, result.defined, result.node.flag(0)], flags)
        compiled = time.process_time()
        if dimacs is not None:
            _save(Path(dimacs), len(number), cnf)
        solutions = []
        with Cadical195(bootstrap_with=cnf) as solver:
            values = _values(solver, tasks, problem, unknown.node, number, seconds)
            for value in islice(values, None if all else 1):
                solutions.append(_checked(constraint, known, space.toPython(problem.root, value)))
        notes = problem.notes
        if problem.gaps and result.defined != TRUE and (all or not solutions):
            notes = notes + _reachedGaps(tasks, problem, circuit, arguments, unknown)
    seconds = time.process_time() - compiled
    report = Report(solutions, len(number), len(cnf), compiled - start, seconds, notes)
    LOG.info("%s", report)
    return report


def _tasks(compiler: Any, caller: dict[str, Any]) -> dict[str, Any]:
    """The names in trees.py: the caller, if it is that file, or else the one that `solve` came through."""
    if compiler is None and str(caller.get("__name__")).rpartition(".")[2] == "trees":
        tasks = caller
    else:
        loaded = [sys.modules[name] for name in sorted(sys.modules, key=len) if f".{name}".endswith(".trees")]
        ours = [module for module in loaded if getattr(module, "solve", None) is solve]
        try:
            tasks = vars(compiler or next(iter(ours), None) or importlib.import_module("trees"))
        except ModuleNotFoundError as error:
            raise SolveError(f"{error}: put the folder of trees.py on Python's path.") from None
    for name in ("constructorCodes", "encode", "decode", "allocate", "compileProgram"):
        if name not in tasks:
            raise SolveError(f"{tasks.get('__file__', 'The compiler')} has no function {name}.")
    return tasks


@contextmanager
def _roomToRecurse() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, FRAMES))
    try:
        yield
    except RecursionError:
        raise TooLarge("The constraint, its parameter or its domain is nested too deeply.") from None
    except NotImplementedError as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raise SolveError(f"{frame.name} in {frame.filename} is still the stub, and solve needs it.") from None
    finally:
        sys.setrecursionlimit(before)


@contextmanager
def _atLineOf(caller: FrameType) -> Iterator[None]:
    """A refusal with no line of its own, as of the domain, gets that of the call of `solve`."""
    try:
        yield
    except Unsupported as error:
        if error.located:
            raise
        raise _located(f"{Path(caller.f_code.co_filename).name}, line {caller.f_lineno}: {error}") from None


def _located(message: str) -> Unsupported:
    error = Unsupported(message)
    error.located = True
    return error


def _reachedGaps(
    tasks: dict[str, Any], problem: Problem, circuit: Circuit, known: list[Node], unknown: Result
) -> list[str]:
    """Refuse, or give notes, if some value of the domain is undefined here and yet Python would go on."""
    unsure = [f"perhaps never reached: {gap.message}" for gap in problem.gaps]
    try:
        answer = tasks["compileProgram"](problem.probe(), probe.ENTRY, [*known, unknown.node], circuit.next)
        result = circuit.adopt(answer)
    except (RecursionError, TooLarge):
        return unsure
    bits = result.node.flags
    cnf, number = tseitin(circuit.gates, [unknown.defined, result.defined, circuit.any(bits)], bits)
    literals = [number[x] if x > 0 else -number[-x] for x in bits]
    notes: list[str] = []
    with Cadical195(bootstrap_with=cnf) as solver:
        while True:
            solver.conf_budget(CONFLICTS)
            if not (reached := solver.solve_limited()):
                return unsure if reached is None else sorted(notes)
            true = set(solver.get_model())
            gap = problem.gaps[sum(1 << i for i, x in enumerate(literals) if x in true) - 1]
            if gap.refused:
                raise _located(gap.message)
            notes.append(gap.message)
            solver.add_clause([-x if x in true else x for x in literals])


@contextmanager
def _explained(problem: Problem) -> Iterator[None]:
    """Name the function that ran away. Any compiler's stack holds the calls that it was working on."""
    try:
        yield
    except (RecursionError, TooLarge) as error:
        calls: Counter[str] = Counter()
        for frame, _ in traceback.walk_tb(error.__traceback__):
            exprs = [x for x in frame.f_locals.values() if type(x) is tuple and x[:1] == ("call",)]
            calls.update(expr[1] for expr in exprs if expr[1] in problem.places)
        if not calls:
            raise
        name, times = calls.most_common(1)[0]
        culprit = f"{problem.places[name]}: {name.partition('.')[0]}"
        advice = (
            "Every branch that may be taken is compiled, so a recursion must stop by taking its argument"
            " apart, or by a counter that is known."
        )
        if isinstance(error, RecursionError):
            raise Endless(f"{culprit} does not end on unknown data, or goes too deep. {advice}") from None
        if times > 3:
            raise TooLarge(f"{culprit} may not end on unknown data. {error} {advice}") from None
        raise TooLarge(f"{culprit}: {error}") from None


def _flags(node: Node) -> Iterator[int]:
    pending = [node]
    while pending:
        node = pending.pop()
        pending += node.children
        yield from node.flags


def _values(
    solver: Any,
    tasks: dict[str, Any],
    problem: Problem,
    unknown: Node,
    number: dict[int, int],
    seconds: float | None,
) -> Iterator[Value]:
    """Each value that a model stands for, once."""
    deadline = time.monotonic() + (seconds or float("inf"))
    variables = {TRUE, *map(abs, _flags(unknown))}
    types, seen = problem.domain.types, set[Value]()
    while True:
        if time.monotonic() > deadline:
            raise OutOfTime(
                f"The search had not finished after {seconds:g} s, with {len(seen)} solution(s) found."
            )
        solver.conf_budget(CONFLICTS)
        if (satisfiable := solver.solve_limited()) is None:
            continue
        if not satisfiable:
            return
        true = set(solver.get_model())
        value = tasks["decode"](types, problem.root, unknown, {v for v in variables if number[v] in true})
        if value is None or (value := _frozen(value)) in seen:
            raise SolveError(
                "A model decodes to no value, or to an earlier one. Check allocate, decode and encode."
            )
        seen.add(value)
        yield value
        spelling = _spelling(value, tasks["encode"](types, problem.root, value), unknown)
        solver.add_clause([-number[x] if x > 0 else number[-x] for x in spelling] + [-1])


def _frozen(value: Any) -> Any:
    return tuple([_frozen(part) for part in value]) if isinstance(value, list | tuple) else value


def _spelling(value: Value, known: Node, unknown: Node) -> list[int]:
    """The literals that make the unknown this value. Flags that the value does not read stay open."""
    length = len(unknown.flags if isinstance(value, int) else known.flags)
    literals = [unknown.flag(i) if holds(known.flag(i), ()) else -unknown.flag(i) for i in range(length)]
    for parts in (
        () if isinstance(value, int) else zip(value[1:], known.children, unknown.children, strict=False)
    ):
        literals += _spelling(*parts)
    return literals


def _checked(constraint: Callable[..., object], known: list[Any], solution: Any) -> Any:
    try:
        if constraint(*known, solution):
            return solution
        outcome = "is false"
    except Exception as error:
        outcome = f"raises {error!r}"
    raise SolveError(
        f"The formula allows {solution!r:.200}, but there the constraint {outcome}. The compiler is wrong."
    )


def _save(path: Path, variables: int, cnf: list[list[int]]) -> None:
    from pysat.formula import CNF

    formula = CNF(from_clauses=cnf)
    formula.nv = variables
    try:
        with path.open("w", encoding="ascii", newline="\n") as file:
            formula.to_fp(file)
    except OSError as error:
        raise SolveError(f"Cannot write {path}: {error.strerror}.") from None
