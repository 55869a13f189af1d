"""The grader's side of a trial: one call that is limited by steps, perhaps of edited code."""

import __future__

import ast
import base64
import copy
import marshal
import warnings
from functools import lru_cache
from typing import NamedTuple

import msgspec

from grader.sandbox.connection import Aborted
from grader.sandbox.inside import protocol
from grader.sandbox.inside.lenient import RELATIVE_IMPORT, PlainImports
from grader.sandbox.inside.protocol import Effort, Patch, Trial, is_out_of_memory
from grader.sandbox.inside.salvage import compile_statement
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import TimeLimit, traced_limit
from grader.sandbox.worker import Runner

_EFFORT = msgspec.json.Decoder(Effort)


class Tried(NamedTuple):
    outcome: bytes | None
    """None if it ran out of steps, or broke down."""
    steps: int
    lines: frozenset[tuple[str, int]] = frozenset()
    broke_down: bool = False
    """It ran out of time or memory first, or crashed."""


def patch_for(sandbox: Sandbox, file: str, original: ast.stmt, edited: ast.stmt) -> Patch | None:
    """None if the edit is not Python. Nothing is run here."""
    if _has_relative_import(sandbox.files[file]):
        edited = PlainImports(file).visit(copy.deepcopy(edited))
    try:
        with warnings.catch_warnings(action="ignore"):
            code = compile_statement(edited, sandbox.path_of(file), __future__.annotations.compiler_flag)
    except (SyntaxError, TypeError, ValueError):
        return None
    return Patch(file, original.lineno, original.col_offset, base64.b64encode(marshal.dumps(code)).decode())


@lru_cache(maxsize=4)
def _has_relative_import(source: str) -> bool:
    return bool(RELATIVE_IMPORT.search(source))


def run_trial(runner: Runner, trial: Trial, case: bytes, limit: TimeLimit) -> Tried:
    """`limit` stops only what takes no steps, such as building a huge list."""
    request = protocol.message(protocol.TRY, trial) + b"\t" + case
    reply = runner.exchange(request, traced_limit(limit, trial.steps))
    effort, outcome = _read(reply)
    if effort is None or is_out_of_memory(outcome):
        runner.stop()
        return Tried(None, trial.steps, broke_down=True)
    if effort.steps > trial.steps:
        return Tried(None, trial.steps, frozenset(effort.lines))
    return Tried(outcome, max(effort.steps, 0), frozenset(effort.lines))


def _read(reply: bytes | Aborted) -> tuple[Effort | None, bytes]:
    if isinstance(reply, Aborted) or not reply.startswith(protocol.COUNTED):
        return None, b""
    effort, _, outcome = reply[1:].partition(b"\t")
    try:
        return _EFFORT.decode(effort), outcome
    except msgspec.DecodeError:
        return None, b""
