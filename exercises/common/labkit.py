"""What the labs share: plain error messages, tables, plots, time limits and reading files."""

from __future__ import annotations

import argparse
import codecs
import contextlib
import io
import multiprocessing
import os
import re
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar

from tabulate import tabulate
from tqdm import tqdm

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")

MAX_FILE_MB = 16
START_SECONDS = 120  # for a child process to import its modules, on however slow a machine
POLL_SECONDS = 0.02
IDLE_SECONDS = 2


class LabError(Exception):
    """A reason to stop, in words for the person who runs the lab."""


# Running a lab


def main(run: Callable[[], object]) -> NoReturn:
    """Run a lab and exit: with 0, or with 2 and a plain message if something went wrong."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        run()
    except KeyboardInterrupt:
        print("\nInterrupted.", file=sys.stderr)
        sys.exit(130)
    except BrokenPipeError:  # The output went to something like `head`, which has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        print(f"lab: {printable(explain(error))}", file=sys.stderr)
        sys.exit(2)
    sys.exit(0)


def explain(error: Exception) -> str:
    """Say what went wrong, and for a fault in the code, at which line outside the libraries."""
    if isinstance(error, LabError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    frames = traceback.extract_tb(error.__traceback__)
    libraries = (os.path.dirname(os.__file__), "<")
    own = [f for f in frames if not f.filename.startswith(libraries) and "site-packages" not in f.filename]
    frame = (own or frames)[-1]
    file = Path(frame.filename).name
    if isinstance(error, NotImplementedError):
        return f"{frame.name} in {file} is still the stub. This lab needs it, so write it first."
    what = traceback.format_exception_only(error)[-1].strip()
    return f"{frame.name} ({file}, line {frame.lineno}) raised {what[:300]}"


def printable(text: str) -> str:
    """The text with control characters spelled out, so that it cannot drive the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def add_out(parser: argparse.ArgumentParser) -> None:
    """Add the option `--out`, the folder for what a lab saves."""
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("build", "labs"),
        metavar="DIR",
        help="where to save files (default: %(default)s)",
    )


def add_limit(parser: argparse.ArgumentParser, default: float) -> None:
    """Add the option `--limit`, the CPU time allowed for each run."""
    parser.add_argument(
        "--limit",
        type=between(0.01, 86400.0),
        default=default,
        metavar="SECONDS",
        help="the CPU time allowed for each run (default: %(default)g)",
    )


def between(low: T, high: T) -> Callable[[str], T]:
    """An argparse type for a number from low to high: whole if `low` is an int."""
    kind: Any = type(low)

    def number(text: str) -> T:
        try:
            if low <= kind(text) <= high:
                value: T = kind(text)
                return value
        except ValueError:
            pass
        noun = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"{text!r} is not {noun} from {low} to {high}")

    return number


# Showing results


def progress(items: Iterable[T], label: str) -> Iterable[T]:
    """The items, with a bar on a terminal, or else with one line that says what has begun."""
    if not sys.stderr.isatty():
        print(f"{label} ...", file=sys.stderr)
        return items
    return tqdm(items, desc=label, leave=False)


def table(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, its first column to the left and the others to the right. Cells appear as given."""
    cells = [[printable(f"{c:,}" if type(c) is int else str(c)) for c in row] for row in rows]
    align = ["left"] + ["right"] * (len(headers) - 1) if cells else None
    print(f"\n{title}\n\n{tabulate(cells, headers, disable_numparse=True, colalign=align)}\n")


def plot(path: Path, draw: Callable[..., object], panels: int = 1) -> None:
    """Call `draw` with one matplotlib Axes for each panel, and save the figure."""
    try:
        from matplotlib.figure import Figure
    except ImportError:
        print("No plot was saved, because matplotlib is not installed: pip install matplotlib")
        return
    figure = Figure(figsize=(1.5 + 5.5 * panels, 4.8), layout="constrained")
    draw(*(figure.add_subplot(1, panels, i + 1) for i in range(panels)))
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)
    print(f"Saved {printable(str(path))}")


# Time


@dataclass(frozen=True)
class Timed(Generic[T]):
    """What a call returned, and the CPU time that it took."""

    value: T
    seconds: float


def timed(function: Callable[..., T], *args: object) -> Timed[T]:
    """Call the function here, with no limit."""
    start = time.process_time()
    value = function(*args)
    return Timed(value, time.process_time() - start)


def limited(seconds: float, function: Callable[..., T], *args: object) -> Timed[T] | None:
    """Call the function in a child process. None if it is still running after `seconds` of CPU time.

    A process can be stopped even inside a solver's C code, which a thread cannot. The function must
    be defined at the top level of a module, and its arguments and result must pickle. An exception in
    it arrives as a LabError.
    """
    context = multiprocessing.get_context("spawn")  # the one method that every system has
    pipe, childs_end = context.Pipe()
    child = context.Process(target=_serve, args=(childs_end, seconds), daemon=True)
    child.start()
    childs_end.close()
    try:
        pipe.send((function, args))
        if not pipe.poll(START_SECONDS):
            raise LabError(f"The process for {function.__name__} did not start.")
        outcome = pipe.recv()
        if outcome is None:  # The child is ready, so its start-up does not count against the limit.
            if not answers_within(seconds, pipe, child.pid):
                return None
            outcome = pipe.recv()
    except (EOFError, ConnectionError):
        child.join(5)
        if hasattr(signal, "SIGPROF") and child.exitcode == -signal.SIGPROF:
            return None
        raise LabError(
            f"The process that ran {function.__name__} ended without an answer (status {child.exitcode})."
        ) from None
    finally:
        child.kill()
        child.join()
        pipe.close()
    if isinstance(outcome, LabError):
        raise outcome
    result: Timed[T] = outcome
    return result if result.seconds <= seconds else None


def answers_within(seconds: float, pipe: Connection, pid: int | None) -> bool:
    """Waiting for a free core costs the child nothing. One that has stopped computing is given up on."""
    import psutil

    with contextlib.suppress(psutil.NoSuchProcess):  # Then the pipe says how it ended.
        child = psutil.Process(pid)
        begun = used = sum(child.cpu_times()[:2])
        idle = 0.0
        while not pipe.poll(POLL_SECONDS):
            before, used = used, sum(child.cpu_times()[:2])
            idle = idle + POLL_SECONDS if used == before and child.status() != psutil.STATUS_STOPPED else 0
            if used - begun > seconds or idle > max(seconds, IDLE_SECONDS):
                return False
    return True


def _serve(pipe: Connection, seconds: float) -> None:
    """The child's side of `limited`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops the child.
    try:
        function, args = pipe.recv()
        if hasattr(signal, "setitimer"):  # so that the child ends even if the parent is killed
            signal.setitimer(signal.ITIMER_PROF, seconds + 5)
        pipe.send(None)
        pipe.send(timed(function, *args))
    except Exception as error:
        pipe.send(LabError(explain(error)))


# Reading files

_MARKS = (  # UTF-32 comes first, as its little-endian mark begins with UTF-16's.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PACKED = (b"\x1f\x8b", b"BZh", b"\xfd7zXZ", b"PK\x03\x04", b"\x28\xb5\x2f\xfd")


def read_text(path: Path) -> str:
    r"""The text of a file, however an editor saved it, with `\n` as its only line break."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_MB * 2**20 + 1)
    except OSError as error:
        raise LabError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > MAX_FILE_MB * 2**20:
        raise LabError(f"{path} is larger than the labs' limit of {MAX_FILE_MB} MB.")
    if data.startswith(_PACKED):
        raise LabError(f"{path} is compressed. Unpack it first.")
    # Only comments hold more than ASCII, so an unknown code page cannot change the meaning.
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text:
        raise LabError(f"{path} is not a text file.")
    text = re.sub("[\ufeff\u200b]", "", text).rstrip("\x1a")  # invisible marks; DOS's end of file
    text = re.sub(r"\r{0,2}\n|\r", "\n", text)
    return re.sub(r"[^\S\n\t ]", " ", text)  # `splitlines` would break a comment at some of these


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) // 8:  # In UTF-16, each ASCII character has a zero byte.
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def read_dimacs(
    path: Path, parse: Callable[[str], tuple[int, list[list[int]]]]
) -> tuple[int, list[list[int]]]:
    """`(n, cnf)` from a DIMACS file, by way of the `parseDimacs` that is passed in."""
    text = read_text(path)
    if not text.strip():
        raise LabError(f"{path} is empty.")
    try:
        answer: Any = parse(text)
    except ValueError as error:
        reason = str(error)[:300] or "parseDimacs raised ValueError"
        if not re.search(r"\bline \d", reason, re.IGNORECASE):
            reason = f"{_suspect(text)}: {reason}"
        raise LabError(f"{path}: {reason}") from None
    match answer:
        case [int(n), [*cnf]] if all(is_clause(clause) for clause in cnf):
            return n, [list(clause) for clause in cnf]
    raise LabError(f"parseDimacs returned {answer!r:.80} for {path}, which is not a pair (n, cnf).")


def is_clause(clause: object) -> bool:
    return isinstance(clause, list | tuple) and all(type(x) is int and x != 0 for x in clause)


def _suspect(text: str) -> str:
    """Where to look when a parser's message names no line: at the first odd one, or else the last."""
    lines = [(i, line.strip()) for i, line in enumerate(text.partition("\n%")[0].split("\n"), 1)]
    lines = [(i, line) for i, line in lines if line and not line.startswith("c")]
    for rank, (number, line) in enumerate(lines):
        if not re.fullmatch(r"(?:-?[0-9]++(?:\s++|$))++" if rank else r"p\s+cnf(\s+[0-9]+){2}", line):
            return f"line {number}"
    return f"line {lines[-1][0]}, at the end" if lines else "line 1"
