"""An exception in a submission, put in words for its author."""

import errno
import re
import sys
from types import TracebackType

from .protocol import Error, Lack

_RESERVE_BYTES = 4 << 20
# IPython keeps earlier cells and their values under these, such as `_` and `_7`.
_OF_IPYTHON = re.compile(r"get_ipython|In|Out|_{1,3}|_i{1,3}|_i?\d+|_[dio]h")
REFUSED = (
    "was refused by the grader: a submission may not use files outside its own folder, "
    "change a file's permissions or times, use the network, start programs or send signals"
)


class Unusable(Exception):
    """A call reached a function that has a syntax error."""


class Explainer:
    def __init__(self, allowed: list[str], memory_mb: int) -> None:
        self.allowed = allowed
        self.memory_mb = memory_mb
        self.files: dict[str, tuple[str, str]] = {}
        self.lost: dict[str, str] = {}
        """Names that a failed top-level statement should have defined."""
        self.withheld: set[str] = set()
        """Names that are undefined here, though the student had them."""
        self.reserve = bytes(_RESERVE_BYTES)

    def report(self, error: BaseException) -> Error:
        reason = f"It {self.cause(error)}.{self._place(error)}"
        kinds = (MemoryError if _lacks_memory(error) else type(error)).__mro__
        names = [kind.__name__ for kind in kinds]
        return Error(names, _message(error), reason, self.lack(error), self._line(error))

    def _line(self, error: BaseException) -> str:
        frames = self._own_frames(error)
        if not frames:
            return ""
        file, _ = self.files[frames[-1].tb_frame.f_code.co_filename]
        return f"{file}:{frames[-1].tb_lineno}"

    def lack(self, error: BaseException) -> Lack:
        """The student's code, or a library, may have turned the first exception into another."""
        chain = [error]
        while chain[-1].__context__ and len(chain) < 10:
            chain.append(chain[-1].__context__)
        for each in chain:
            match each:
                case OSError() if each.errno in (errno.ENOSPC, errno.EDQUOT):
                    return "disk"
                case OSError() if each.errno:
                    return "access"
                case ModuleNotFoundError():
                    return "access"
                case UnicodeDecodeError():  # Files are read as UTF-8 here, which Windows does not assume.
                    return "access"
                case ImportError() if str(each.name).split(".")[0] not in sys.stdlib_module_names:
                    return "access"
                case NameError() if each.name in self.withheld or _OF_IPYTHON.fullmatch(str(each.name)):
                    return "access"
        return ""

    def functions(self, error: BaseException) -> tuple[str, ...]:
        """The student's own, outermost first, that the exception came through."""
        names = [trace.tb_frame.f_code.co_name for trace in self._own_frames(error)]
        return tuple(dict.fromkeys(names))[:10]

    def _own_frames(self, error: BaseException) -> list[TracebackType]:
        found = []
        trace = error.__traceback__
        while trace:
            if trace.tb_frame.f_code.co_filename in self.files and trace.tb_lineno:
                found.append(trace)
            trace = trace.tb_next
        return found

    def cause(self, error: BaseException) -> str:
        """Completes "It ..."."""
        if _lacks_memory(error):
            self.reserve = b""  # Room to build the report in.
            return f"ran out of memory (the limit is {self.memory_mb} MB)"
        message = _message(error)
        raised = f"{type(error).__name__}: {message}" if message else type(error).__name__
        raised = raised.removesuffix(".")
        match error:
            case Unusable():
                return f"cannot run: {message}"
            case RecursionError():
                return (
                    f"recursed more than {sys.getrecursionlimit():,} calls deep (RecursionError): "
                    "the recursion never ends, or it needs to be a loop"
                )
            case SystemExit():
                return "called sys.exit() or exit(), which ends the program and returns nothing"
            case EOFError() if "reading a line" in message:
                return "called input(), but nobody is typing while it is graded"
            case NotImplementedError():
                return "reached code that is not written yet (NotImplementedError)"
            case ModuleNotFoundError() if str(error.name).split(".")[0] not in sys.stdlib_module_names:
                allowed = ", ".join(["the standard library", *self.allowed])
                return (
                    f"imports {error.name}, which is not allowed in this exercise or was not handed in. "
                    f"You may import {allowed} and your own files"
                )
            case OSError() if error.errno == errno.EFBIG:
                return "wrote a file that is larger than the limit"
            case PermissionError():
                return f"{REFUSED} ({raised})"
            case NameError() if error.name in self.lost:
                return f"raised {raised}. That name comes from {self.lost[error.name]}"
        return f"raised {raised}"

    def _place(self, error: BaseException) -> str:
        """The student's own line nearest to where the exception was raised."""
        frames = self._own_frames(error)
        if not frames:
            return ""
        found = frames[-1]
        code = found.tb_frame.f_code
        file, source = self.files[code.co_filename]
        text = "".join(source.split("\n")[found.tb_lineno - 1 : found.tb_lineno]).strip()
        return f" See {file}, line {found.tb_lineno}, in {code.co_name}: {text[:200]}"


def _lacks_memory(error: BaseException) -> bool:
    """Python 3.11 raises that SystemError when there is no memory for a call's frame."""
    unset = type(error) is SystemError and _message(error) == "error return without exception set"
    return unset or isinstance(error, MemoryError)


def _message(error: BaseException) -> str:
    try:
        # Addresses and the scratch folder's name differ from run to run, and a result must not.
        return re.sub(r" at 0x[0-9a-fA-F]+|[^\s'\"(]*satgrade-\w+[/\\]", "", str(error)[:400])
    except BaseException:
        return ""
