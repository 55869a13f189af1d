"""Importing a submission from memory, past whatever goes wrong at its top level."""

import ast
import binascii
import contextlib
import linecache
import marshal
import os
import re
import sys
from collections.abc import Callable, Iterable
from importlib.machinery import ModuleSpec, SourceFileLoader
from types import CodeType, ModuleType
from typing import Any, NamedTuple, NoReturn

from .explain import Explainer, Unusable
from .protocol import LeftOut, Patch, StatementPlace
from .salvage import Statement, compile_statements

_PRECOMPILE_BYTES = 200_000
_IMPORT = re.compile(r"^(?:from|import) .*", re.MULTILINE)


class Sources:
    """A finder and loader for a set of files, given by path with `/` between folders."""

    def __init__(self, files: dict[str, str], home: str) -> None:
        self.files = files
        self.home = home
        self.modules: list[ModuleType] = []

    def top_names(self) -> set[str]:
        return {file.split("/")[0].removesuffix(".py") for file in self.files if file.endswith(".py")}

    def path(self, file: str) -> str:
        return os.path.join(self.home, *file.split("/"))

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        base = name.replace(".", "/")
        for file in (f"{base}/__init__.py", f"{base}.py"):
            if file in self.files:
                loader: Any = self
                spec = ModuleSpec(name, loader, origin=self.path(file))
                if file != f"{base}.py":
                    spec.submodule_search_locations = [self.path(base)]
                spec.has_location = True
                spec.loader_state = file
                return spec
        if name not in sys.stdlib_module_names and any(file.startswith(f"{base}/") for file in self.files):
            return ModuleSpec(name, None, is_package=True)
        return None

    # `pkgutil` and `importlib.resources` find a package's data files through these two.

    def get_data(self, path: str) -> bytes:
        with open(path, "rb") as file:
            return file.read()

    def get_resource_reader(self, name: str) -> Any:
        loader: Any = SourceFileLoader(name, self.path(f"{name.replace('.', '/')}/__init__.py"))
        return loader.get_resource_reader(name)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__
        file = module.__spec__.loader_state
        source = self.files[file]
        path = self.path(file)
        linecache.cache[path] = (len(source), None, [line + "\n" for line in source.split("\n")], path)
        self.modules.append(module)
        self.execute(file, module)

    def execute(self, file: str, module: ModuleType) -> None:
        exec(compile(self.files[file], self.path(file), "exec", dont_inherit=True), vars(module))


class _Ran(NamedTuple):
    place: StatementPlace
    statement: Statement
    module: ModuleType


class StudentSources(Sources):
    def __init__(self, files: dict[str, str], home: str, explainer: Explainer) -> None:
        super().__init__(files, home)
        self.explainer = explainer
        self.compiled: dict[str, list[Statement]] = {}
        self.skip: list[StatementPlace] = []
        self.patches: tuple[Patch, ...] = ()
        self.ran: list[_Ran] = []
        """The top-level statements, in the order in which they ended."""
        self._repeated: dict[tuple[StatementPlace, ...], list[_Ran]] = {}
        self.announce: Callable[[StatementPlace], None] = lambda place: None
        self.after_statement: Callable[[ModuleType], None] = lambda module: None
        self.notes: list[str] = []
        self.syntax_errors: list[str] = []
        self.left_out: list[LeftOut] = []
        self.definitions: list[tuple[Any, str, int]] = []
        """What each top-level `def` and `class` made, with its file and line."""
        explainer.files = {self.path(file): (file, source) for file, source in files.items()}

    def statements(self, file: str) -> list[Statement]:
        if file not in self.compiled:
            self.compiled[file] = compile_statements(self.files[file], self.path(file), file)
        return self.compiled[file]

    def precompile(self, called: list[str]) -> None:
        """Compile once, before forking, what each worker is likely to need. Nothing is run."""
        pending = list(called)
        seen = set(called)
        while pending:
            file = pending.pop()
            if len(self.files[file]) < _PRECOMPILE_BYTES:
                self.statements(file)
            words = set(re.findall(r"\w+", " ".join(_IMPORT.findall(self.files[file]))))
            imported = {each for each in self.files if each[:-3].rpartition("/")[2] in words} - seen
            seen |= imported
            pending += imported

    def execute(self, file: str, module: ModuleType) -> None:
        for statement in self.statements(file):
            place = StatementPlace(file, statement.line)
            if statement.code is None:
                self.syntax_errors.append(statement.problem)
                self.notes.append(f"{statement.problem}. That part of the file was left out.")
                vars(module).update(dict.fromkeys(statement.names, Broken(statement.problem)))
            elif place not in self.skip:
                statement = _patched(statement, file, self.patches)
                self._run(statement, module, place)
                self.ran.append(_Ran(place, statement, module))
            self.after_statement(module)

    def run_again(self, places: tuple[StatementPlace, ...], patch: Patch | None) -> None:
        """Those statements, and the imports that may pass on what they define."""
        if places not in self._repeated:
            self._repeated[places] = [
                each for each in self.ran if each.place in places or self._is_own_import(each.statement)
            ]
        for place, statement, module in self._repeated[places]:
            code = _patched(statement, place.file, [patch] if patch else []).code
            assert code
            with contextlib.suppress(Exception):
                _execute(code, vars(module))
            self.after_statement(module)

    def _is_own_import(self, statement: Statement) -> bool:
        node = statement.node
        return isinstance(node, ast.ImportFrom) and self.find_spec(node.module or "") is not None

    def _run(self, statement: Statement, module: ModuleType, place: StatementPlace) -> None:
        assert statement.code
        node = statement.node
        # A plain `def` cannot hang, and each announcement wakes the grader.
        if (
            not isinstance(node, ast.FunctionDef)
            or node.decorator_list
            or node.args.defaults
            or node.args.kw_defaults
        ):
            self.announce(place)
        try:
            try:
                _execute(statement.code, vars(module))
            except (NameError, AttributeError):
                if not isinstance(statement.node, ast.FunctionDef | ast.ClassDef | ast.AnnAssign):
                    raise
                exec(statement.without_annotations(), vars(module))
        except BaseException as error:
            cause = self.explainer.cause(error)
            self.notes.append(f"{place}, outside any function, was skipped. It {cause}.")
            self.explainer.lost |= dict.fromkeys(statement.names, f"{place}, which {cause}")
            self.left_out.append(LeftOut(place, cause, self.explainer.functions(error)))
            if self.explainer.lack(error):
                self.explainer.withheld.update(statement.names)
            return
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            self.definitions.append((vars(module).get(node.name), *place))


def _patched(statement: Statement, file: str, patches: Iterable[Patch]) -> Statement:
    """Of two patches for one statement, the later holds both edits."""
    assert statement.node
    for patch in patches:
        if (patch.file, patch.line, patch.column) == (file, statement.line, statement.node.col_offset):
            statement = statement._replace(code=marshal.loads(binascii.a2b_base64(patch.code)))
    return statement


def _execute(code: CodeType, namespace: dict[str, Any]) -> None:
    """A notebook may `await` outside any function."""
    coroutine = eval(code, namespace)
    if coroutine:
        import asyncio

        asyncio.run(coroutine)


class Broken:
    """Stands where a function with a syntax error would have been."""

    def __init__(self, problem: str) -> None:
        self.problem = problem

    def __call__(self, *args: object, **keywords: object) -> NoReturn:
        raise Unusable(self.problem)
