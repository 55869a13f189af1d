"""All that a function can reach: other definitions, and Python's built-ins, modules and methods."""

import ast
import builtins
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grader.course import Exercise
from grader.errors import GraderError
from grader.sandbox.inside.salvage import parse_statements
from grader.source.bindings import (
    LONGEST_PARSED,
    Comprehension,
    Function,
    SourceFile,
    globals_of,
    imports,
    in_scope,
    live_code,
    read_file,
    stored,
)

MOST_SECONDS = 20
_TYPES = {name for name, value in vars(builtins).items() if isinstance(value, type)}


class Use(NamedTuple):
    file: str
    line: int
    name: str
    """`builtins.sorted`, `heapq.heappop` or `.sort`."""
    is_called: bool = False


@dataclass(frozen=True)
class Scope:
    file: SourceFile
    before: int | None = None
    """Its place in the file's order, for code that runs while the file is imported."""
    names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The local ones, each with what it is imported from."""


class Program:
    """A submission's files, each parsed when it is first needed."""

    def __init__(
        self, files: Mapping[str, str], exports: Callable[[str, str], bool] = lambda module, name: False
    ) -> None:
        """`exports` says whether `*` from a module that is not the student's may bring a name."""
        self.files = files
        self.exports = exports
        self._read: dict[str, SourceFile] = {}
        self._begun = time.thread_time()

    def keep_time(self) -> None:
        if time.thread_time() - self._begun > MOST_SECONDS:
            raise GraderError(f"Reading the code took more than {MOST_SECONDS} s.")

    def module(self, dotted: str) -> SourceFile | None:
        base = dotted.replace(".", "/")
        path = next((each for each in (f"{base}/__init__.py", f"{base}.py") if each in self.files), None)
        return self.file(path) if path else None

    def file(self, path: str) -> SourceFile:
        if path not in self._read:
            self._read[path] = read_file(path, self.files[path])
        return self._read[path]


class Reach:
    """Follows a task's code into every definition that it names, but not into the bodies of `spared`."""

    def __init__(self, program: Program, module: str, task: str, spared: Collection[ast.AST] = ()) -> None:
        self.program = program
        self.task = task
        self.spared = spared
        self.stopped_at: set[ast.AST] = set()
        self.definitions: list[tuple[str, ast.stmt]] = []
        """The statements that define the task itself, with their files."""
        self._uses: set[Use] = set()
        self._globals: set[tuple[str, str]] = set()
        self._statements: list[tuple[str, ast.stmt]] = []
        self._seen: set[object] = set()
        self._pending: list[tuple[ast.AST, Scope]] = []
        self._attributes: set[str] = set()
        self._own_attributes: set[str] = set()
        self._called: set[ast.AST] = set()
        self._methods: dict[str, list[tuple[ast.AST, Scope]]] = defaultdict(list)
        self._dotted(f"{module}.{task}", Use("", 0, ""))
        self.definitions = [(s.file.path, n) for n, s in self._pending if isinstance(n, ast.stmt)]

    def uses(self) -> list[Use]:
        """What it uses from outside the program."""
        self._follow()
        return sorted(use for use in self._uses if use.name not in self._own_attributes)

    def globals(self) -> set[tuple[str, str]]:
        """The program's own top-level names that it mentions, each after its file. Its own is one."""
        self._follow()
        return self._globals

    def statements(self) -> list[tuple[str, ast.stmt]]:
        """Those that give the names their values, imports apart, each after its file."""
        self._follow()
        return self._statements

    def _follow(self) -> None:
        while self._pending:
            self._visit(*self._pending.pop())

    def _push(self, nodes: Iterable[ast.AST | None], scope: Scope) -> None:
        self._pending += [(node, scope) for node in nodes if node]

    def _visit(self, node: ast.AST, scope: Scope) -> None:
        match node:
            case ast.Name() | ast.Attribute():
                self._chain(node, scope)
            case ast.Call():
                self._call(node, scope)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.Lambda():
                self._function(node, scope)
            case _ if node in self.spared:
                self.stopped_at.add(node)
            case ast.ClassDef():
                self._class(node, scope)
            case _ if isinstance(node, Comprehension):
                first, *others = node.generators
                names = dict.fromkeys(stored(each.target for each in node.generators), ())
                self._push([first.iter], scope)
                inside = [each for each in ast.iter_child_nodes(node) if each is not first] + [*first.ifs]
                self._push(inside, replace(scope, names={**scope.names, **names}))
            case ast.If(ast.Constant(value)):
                self._push(live_code(node.body if value else node.orelse), scope)
            case ast.AnnAssign():
                self._push([node.target, node.value], scope)
            case ast.MatchClass(ast.Name(name)) if hasattr(builtins, name):  # It only tests a type.
                self._push([*node.patterns, *node.kwd_patterns], scope)
            case ast.Compare(left, _, others):  # `type(x) is set` only tests a type.
                self._push([each for each in [left, *others] if not _names_types(each, scope)], scope)
            case ast.Subscript(ast.Name("__builtins__"), ast.Constant(str(name))):
                self._uses.add(Use(scope.file.path, node.lineno, f"builtins.{name}"))
            case _:
                for _, value in ast.iter_fields(node):
                    parts = live_code(value) if isinstance(value, list) else [value]
                    self._push((each for each in parts if isinstance(each, ast.AST)), scope)

    def _function(self, node: Function | ast.Lambda, scope: Scope) -> None:
        self._push([*node.args.defaults, *node.args.kw_defaults, *getattr(node, "decorator_list", ())], scope)
        if node in self.spared:
            self.stopped_at.add(node)
            return
        body: list[ast.AST] = [*node.body] if isinstance(node.body, list) else [node.body]
        parameters = {each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg)}
        names = {**scope.names, **dict.fromkeys(parameters | stored(body), ())}
        for each in in_scope(body):
            for name, module in imports(each, scope.file.path):
                names[name] = (*names.get(name, ()), module)
        shared = globals_of(body)
        names = {name: modules for name, modules in names.items() if name not in shared or modules}
        if isinstance(node.body, list):
            body = [*_without_unused(live_code(node.body))]
        self._push(body, Scope(scope.file, None, names))

    def _class(self, node: ast.ClassDef, scope: Scope) -> None:
        """A method is reached if its name is, or if Python, a base class or the grader may call it."""
        self._push([*node.decorator_list, *node.bases, *node.keywords], scope)
        self._own_attributes |= {f".{name}" for name in stored(node.body)}
        methods = {each.name for each in node.body if isinstance(each, Function)}
        for each in node.body:
            if not isinstance(each, Function):
                self._push([each], scope)
                for name in methods & {n.id for n in ast.walk(each) if isinstance(n, ast.Name)}:
                    self._attribute(name)
            elif (
                node.bases or node.name == self.task or each.name in self._attributes or each.name[:2] == "__"
            ):
                self._push([each], scope)
            else:
                self._methods[each.name].append((each, scope))

    def _attribute(self, name: str) -> None:
        self._attributes.add(name)
        self._pending += self._methods.pop(name, [])

    def _call(self, node: ast.Call, scope: Scope) -> None:
        """A name that is spelled out in a string counts as if it were written."""
        called = getattr(node.func, "id", getattr(node.func, "attr", ""))
        arguments = node.args
        here = Use(scope.file.path, node.lineno, "")
        self._called.add(node.func)
        match called, arguments:
            case "getattr", [owner, ast.Constant(str(name)), *_]:
                attribute = ast.copy_location(ast.Attribute(owner, name, ast.Load()), node)
                if node in self._called:
                    self._called.add(attribute)
                self._push([attribute], scope)
            case "methodcaller" | "attrgetter", [ast.Constant(str(name)), *_]:
                self._attribute(name)
                self._uses.add(here._replace(name=f".{name}", is_called=called == "methodcaller"))
            case "__import__" | "import_module", [ast.Constant(str(name)), *_]:
                self._dotted(name, here)
            case "eval" | "exec", [ast.Constant(str(code)), *_]:
                trees = [each for each in parse_statements(code.strip(), "") if isinstance(each, ast.stmt)]
                for part in (part for tree in trees for part in ast.walk(tree)):
                    ast.copy_location(part, node)
                self._push(trees, scope)
            case "isinstance" | "issubclass", [value, kinds] if not any(
                isinstance(n, ast.Call) for n in ast.walk(kinds)
            ):
                arguments = [value]  # It only tests a type.
            case "cast", [kind, value] if _names_types(kind, scope):
                arguments = [value]
        if isinstance(node.func, ast.Name):
            self._chain(node.func, scope, called=True)
        self._push(
            [None if isinstance(node.func, ast.Name) else node.func, *arguments, *node.keywords], scope
        )

    def _chain(self, node: ast.expr, scope: Scope, called: bool = False) -> None:
        """A name, or attributes of one thing after another."""
        chain: list[ast.Attribute] = []
        while isinstance(node, ast.Attribute):
            chain.append(node)
            node = node.value
        chain.reverse()
        rest = [each.attr for each in chain[:20]]
        modules = 0
        if not isinstance(node, ast.Name):
            self._push([node], scope)
        elif isinstance(node.ctx, ast.Load):
            here = Use(scope.file.path, node.lineno, "")
            if node.id in scope.names:
                modules = max((self._dotted(each, here, rest) for each in scope.names[node.id]), default=0)
            else:
                modules = self._global(node.id, rest, scope, here, called)
        for each in chain[modules:]:
            self._attribute(each.attr)
            if isinstance(each.ctx, ast.Store):
                self._own_attributes.add(f".{each.attr}")
            else:
                line = each.end_lineno or each.lineno
                self._uses.add(Use(scope.file.path, line, f".{each.attr}", each in self._called))

    def _global(self, name: str, rest: list[str], scope: Scope, here: Use, called: bool = False) -> int:
        """Returns how many of the attributes in `rest` are of modules, and so are not methods."""
        self.program.keep_time()
        file = scope.file
        modules = 0
        self._globals.add((file.path, name))
        live = file.live(name, scope.before)
        for binding in live:
            if binding.imported is not None:
                modules = max(modules, self._dotted(binding.imported, here, rest))
            elif binding.node not in self._seen:
                self._seen.add(binding.node)
                self._statements.append((file.path, binding.node))
                self._push([binding.node], Scope(file, binding.order))
        settled = live[0].order if live and live[0].replaces else -1
        starred = [m for order, m in file.starred if order > settled and self._brings(m, name, set())]
        for module in starred:
            modules = max(modules, self._dotted(f"{module}.{name}", here, rest))
        if name == "__builtins__":
            return self._dotted("builtins", here, rest)
        if hasattr(builtins, name) and settled < 0 and not starred and (called or not live):
            self._uses.add(here._replace(name=".".join(["builtins", name, *rest])))
        return modules

    def _brings(self, module: str, name: str, tried: set[str]) -> bool:
        if not (file := self.program.module(module)):
            return self.program.exports(module, name)
        tried.add(module)
        others = (each for _, each in file.starred if each not in tried)
        return bool(file.live(name, None)) or any(self._brings(each, name, tried) for each in others)

    def _dotted(self, dotted: str, here: Use, rest: Collection[str] = ()) -> int:
        """Follows an imported name, and returns as `_global` does."""
        parts = [*dotted.split("."), *rest][:40]
        own = dotted.count(".") + 1
        if (key := (here, *parts)) in self._seen:  # Two modules may import a name from each other.
            return 1 if rest else 0
        self._seen.add(key)
        for length in range(len(parts), 0, -1):
            if file := self.program.module(".".join(parts[:length])):
                for name in parts[length : length + 1] or list(file.bindings):
                    self._global(name, parts[length + 1 :], Scope(file), here)
                return max(length + 1 - own, 0)
        self._uses.add(here._replace(name=".".join(parts)))
        return 1 if own == 1 else 0


class Calls:
    """Which tasks each task may call, directly or not. A file is read only when it is asked about."""

    def __init__(self, files: Mapping[str, str], module: str, tasks: Collection[str]) -> None:
        self._files = {path: text[:LONGEST_PARSED] for path, text in files.items()}
        self._module = module
        self._tasks = tasks
        self._known: dict[str, set[str]] = {}

    def of(self, task: str) -> set[str]:
        if not self._known:
            program = Program(self._files)
            for caller in self._tasks:
                mentioned = {name for _, name in Reach(program, self._module, caller).globals()}
                self._known[caller] = mentioned.intersection(self._tasks) - {caller}
        return self._known[task]


def tasks_reaching(source: str, tasks: Collection[str]) -> dict[str, list[str]]:
    """For each top-level name of a file, the tasks whose code leads to it."""
    program = Program({"solution.py": source})
    reaching = defaultdict(list)
    for task in tasks:
        for _, name in Reach(program, "solution", task).globals():
            reaching[name].append(task)
    return reaching


def tasks_running(exercise: Exercise, source: str) -> dict[str, list[str]]:
    """For each top-level name of the reference, the tasks that may run it.

    A class that is no task may give methods to an argument, which no name shows.
    """
    tasks = list(exercise.spec.tasks)
    reaching = tasks_reaching(source, tasks)
    if exercise.spec.trust_reference:
        for node in ast.parse(source).body:
            if isinstance(node, ast.ClassDef) and node.name not in tasks and reaching[node.name]:
                reaching[node.name] = tasks
    return reaching


def _names_types(node: ast.expr, scope: Scope) -> bool:
    """Whether it is no more than `set`, `set[int]` or `(set, frozenset)`."""
    match node:
        case ast.Name(name):
            return name in _TYPES and name not in scope.names and name not in scope.file.bindings
        case ast.Subscript(kind):
            return _names_types(kind, scope)
        case ast.Tuple(parts) | ast.List(parts) | ast.Set(parts):
            return all(_names_types(part, scope) for part in parts)
    return False


def _without_unused(body: list[ast.stmt]) -> list[ast.stmt]:
    """A function's statements, without the functions in it that nothing else there names."""
    inner = defaultdict(list)
    kept = []
    for node in body:
        if isinstance(node, Function) and not node.decorator_list:
            inner[node.name].append(node)
        else:
            kept.append(node)
    if not inner:
        return kept
    for node in kept:
        for name in {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}:
            kept += inner.pop(name, [])
    return kept
