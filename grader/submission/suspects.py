"""Whether a task may have failed here although it worked for its author. There are two ways.

1. The grader withheld or changed something that bears on the task.
2. The task, or a name that it uses, was bound again, and its earlier meaning is lost.
"""

import ast
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.result import Concern
from grader.sandbox.inside.protocol import LeftOut
from grader.sandbox.inside.salvage import parse_statements
from grader.source.bindings import LONGEST_PARSED, SourceFile, is_main_guard
from grader.source.effects import Effect, Omission, effect_of
from grader.source.imports import imports_under, module_of
from grader.source.names import Program, Reach, Use
from grader.source.rebinding import rebindings
from grader.spec.model import Spec
from grader.submission.attempt import Attempt
from grader.submission.concerns import Trouble
from grader.text import listed

_MOST = 5
_MOST_WITHHELD = 200
# The standard library's ways to the network, other programs, the terminal, the user and the process itself.
# The sandbox refuses, empties or limits them. Code may catch the refusal, and carry on to a wrong answer.
_NOT_PROVIDED = """
    ftplib http imaplib poplib smtplib socket socketserver ssl urllib.request webbrowser xmlrpc
    concurrent.futures multiprocessing os.fork os.kill os.popen os.system shutil.which subprocess
    curses fcntl msvcrt os.get_terminal_size pty readline termios tkinter tty turtle winreg winsound
    getpass grp locale.setlocale os.environ os.getenv os.getlogin os.name os.path.expanduser
    pathlib.Path.home platform pwd sys.platform
    __main__ _thread ctypes importlib.resources mmap pkgutil resource signal sys.executable sys.modules
    threading
""".split()  # noqa: SIM905
_LOOKS_OUTSIDE = ("builtins.open", "glob", "io.open", "os", "pathlib")


class _Withheld(NamedTuple):
    words: str
    effect: Effect
    file: str = ""
    """The only one in which the names that it binds are seen, if there is just one."""

    def bears_on(self, reach: Reach, trouble: Trouble) -> bool:
        if "failure" in self.effect.bearings:
            return True
        if "exception" in self.effect.bearings and (trouble.raised or _first_use(reach, _LOOKS_OUTSIDE)):
            return True
        for file, name in reach.globals():
            if name in self.effect.altered or (name in self.effect.bound and self.file in ("", file)):
                return True
        return False


class Suspects:
    def __init__(
        self, attempt: Attempt, spec: Spec, failed: Mapping[str, Trouble], left_out: Sequence[LeftOut]
    ) -> None:
        self.attempt = attempt
        self.spec = spec
        self.failed = failed
        self.left_out = left_out
        self.program = Program({file: text[:LONGEST_PARSED] for file, text in attempt.files.items()})
        modules = [self.program.module(module_of(file)) for file in attempt.imported()]
        self.files = {file.path: file for file in modules if file}

    def concerns(self) -> list[Concern]:
        """One for each cause, with the tasks that it may have cost."""
        withheld = self._withheld()
        tasks: dict[Concern, list[str]] = {}
        for task, trouble in self.failed.items():
            reach = Reach(self.program, self.attempt.exercise, task)
            causes = [each.words for each in withheld if each.bears_on(reach, trouble)]
            causes = causes or list(_refusals(reach, trouble))
            found = [Concern("withheld", cause) for cause in causes]
            found += [Concern("bound again", cause) for cause in self._bound_again(reach, trouble)]
            for concern in dict.fromkeys(found[:_MOST]):
                tasks.setdefault(concern, []).append(task)
        return [
            Concern(cause.kind, f"{listed(names)} may have failed only because {cause.text.rstrip('.')}.")
            for cause, names in tasks.items()
        ]

    # The first way.

    def _withheld(self) -> list[_Withheld]:
        starred = {module for file in self.files.values() for _, module in file.starred}
        found = []
        for path, file in self.files.items():
            parts = [*self._statements_left_out(file), *self._main_blocks(file), *self._caught_imports(file)]
            parts += _asking_how_it_runs(file)
            seen_in = "" if module_of(path) in starred else path
            found += [_Withheld(words, self._effect(body), seen_in) for words, body in parts[:_MOST_WITHHELD]]
        return found + [self._of_omission(each) for each in self.attempt.omissions[:_MOST_WITHHELD]]

    def _effect(self, statements: Sequence[ast.stmt]) -> Effect:
        self.program.keep_time()
        return effect_of(statements, self.files.values(), self.spec.tasks)

    def _of_omission(self, omission: Omission) -> _Withheld:
        parsed = parse_statements(omission.code[:LONGEST_PARSED], "")
        effect = self._effect([each for each in parsed if isinstance(each, ast.stmt)])
        effect.bearings.add(omission.bearing)
        return _Withheld(omission.words, effect)

    def _statements_left_out(self, file: SourceFile) -> Iterator[tuple[str, list[ast.stmt]]]:
        for place, cause, within in self.left_out:
            is_trial = not self.failed.keys().isdisjoint(within)
            if place.file == file.path and not is_trial:
                body = [each for each in file.body if each.lineno == place.line]
                yield f"{place}, was left out. It {cause}", list(map(self._lacking, body))

    def _lacking(self, statement: ast.stmt) -> ast.stmt:
        """Of `import math, numpy`, only the second is left out."""
        if not isinstance(statement, ast.Import):
            return statement
        names = [alias for alias in statement.names if not self._is_provided(alias.name)]
        return ast.Import(names or statement.names)

    def _main_blocks(self, file: SourceFile) -> Iterator[tuple[str, list[ast.stmt]]]:
        imported = {name for name, bindings in file.bindings.items() if any(b.imported for b in bindings)}
        for node in file.body:
            if isinstance(node, ast.If) and is_main_guard(node.test):
                words = f'the block under `if __name__ == "__main__":` at {file.path}, line {node.lineno}'
                body = [each for each in node.body if not _imports_only(each, imported)]
                body = [each for each in body if not self._keeps_a_trial(each)]
                advice = "Move what the tasks need out of it"
                yield f"{words}, does not run when the file is imported. {advice}", body

    def _keeps_a_trial(self, statement: ast.stmt) -> bool:
        """`total = f([1])` needs `f` to work already."""
        match statement:
            case ast.Assign(value=ast.Call(ast.Name(called))):
                return called in self.failed
        return False

    def _caught_imports(self, file: SourceFile) -> Iterator[tuple[str, list[ast.stmt]]]:
        for statement in file.body:
            if isinstance(statement, ast.If) and is_main_guard(statement.test):
                continue
            for node in ast.walk(statement):
                if not isinstance(node, ast.Try | ast.With):
                    continue
                lacking = [each.module for each in imports_under(node, file.path)]
                lacking = [module for module in lacking if not self._is_provided(module)]
                if lacking:
                    words = f"{file.path}, line {node.lineno}, imports {lacking[0]}"
                    yield f"{words}, which is not allowed in this exercise or was not handed in", [statement]
                    break

    def _is_provided(self, module: str) -> bool:
        top = module.partition(".")[0]
        allowed = {name.partition(".")[0] for name in (*self.spec.given, *self.spec.imports)}
        own = {module_of(file).partition(".")[0] for file in self.attempt.files}
        return top in sys.stdlib_module_names or top in allowed or top in own

    # The second way.

    def _bound_again(self, reach: Reach, trouble: Trouble) -> Iterator[str]:
        for path, file in self.files.items():
            used = {name for its_file, name in reach.globals() if its_file == path}
            left_out = {each.place.line for each in self.left_out if each.place.file == path}
            for name, line, earlier in rebindings(self.program, file, used, left_out):
                words = f"{path}, line {line}, gives `{name}` a new meaning"
                if earlier:
                    yield f"{words}, in place of the one at {path}, line {earlier}"
                elif "TypeError" in trouble.raised and name not in self.spec.tasks:
                    yield f"{words}, in place of Python's own"


def _imports_only(statement: ast.stmt, names: set[str]) -> bool:
    """Whether it is an import of what the file has imported anyway."""
    if not isinstance(statement, ast.Import | ast.ImportFrom):
        return False
    return all((alias.asname or alias.name) in names for alias in statement.names)


def _asking_how_it_runs(file: SourceFile) -> Iterator[tuple[str, list[ast.stmt]]]:
    """Other tests for being the main program or a notebook, which come out differently here."""
    for statement in file.body:
        if isinstance(statement, ast.If) and is_main_guard(statement.test):
            continue
        for node in ast.walk(statement):
            match node:
                case ast.Compare(ast.Name("__name__" as asked)) | ast.Name("get_ipython" as asked):
                    words = f"{file.path}, line {node.lineno}, goes by `{asked}`"
                    yield f"{words}, but the grader imports the work as a plain module", [statement]
                    break


def _refusals(reach: Reach, trouble: Trouble) -> Iterator[str]:
    if trouble.refusal:
        yield trouble.refusal
    elif use := _first_use(reach, _NOT_PROVIDED):
        yield f"{use.file}, line {use.line}, uses {use.name}, which the grader limits or does not provide"


def _first_use(reach: Reach, names: Sequence[str]) -> Use | None:
    """Of one of these modules or functions."""
    prefixes = tuple(f"{name}." for name in names)
    return next((use for use in reach.uses() if f"{use.name}.".startswith(prefixes)), None)
