"""Asking the kernel to confine this process, as far as the machine allows."""

import contextlib
import errno
import importlib
import os
import sys
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

LIBRARIES = ("landlock", "pyseccomp")
FILE_BYTES = 8 << 20
OPEN_FILES = 64
_THIRD_PARTY = ("site-packages", "dist-packages")

# Any other system call fails. Those that take a path are Landlock's to judge, so the ones that it does
# not cover (chmod, chown, utime, truncate, the xattr family) are absent.
_HARMLESS = """
    read write readv writev pread64 pwrite64 lseek _llseek close dup dup2 dup3 pipe pipe2 fsync fdatasync
    ftruncate stat lstat fstat newfstatat statx stat64 lstat64 fstat64 fstatat64 access faccessat faccessat2
    readlink readlinkat getdents getdents64 getcwd chdir fchdir mkdir mkdirat rmdir unlink unlinkat
    rename renameat renameat2 umask mmap mmap2 munmap mremap mprotect madvise brk futex set_robust_list rseq
    rt_sigaction rt_sigprocmask rt_sigreturn rt_sigsuspend sigaltstack pause alarm setitimer getitimer
    restart_syscall nanosleep clock_nanosleep clock_gettime clock_getres gettimeofday time times getrusage
    select pselect6 poll ppoll sched_yield sched_getaffinity getrandom uname sysinfo getrlimit
    getpid gettid getppid getuid geteuid getgid getegid exit exit_group
    epoll_create1 epoll_ctl epoll_wait epoll_pwait flock
""".split()  # noqa: SIM905
_CLONE_THREAD = 0x10000
_SET_SECCOMP = 22
_FILTER_MODE = 2
_SET_NO_NEW_PRIVS = 38
_FCNTL_UP_TO_LOCKS = 7  # SQLite locks its file.
_FCNTL_DUPFD_CLOEXEC = 1030
_IOCTLS = (0x5450, 0x5451, 0x5401, 0x5421)  # FIONCLEX, FIOCLEX, TCGETS and FIONBIO.
_AF_UNIX = 1
_SOCK_STREAM = 1


def import_libraries() -> None:
    """They find C libraries by running ldconfig, which is a fifth of the start-up, so try the usual names.

    If this fails, they are imported in the ordinary way when they are needed.
    """
    try:
        import ctypes
    except ImportError:
        return

    util = ModuleType("ctypes.util")
    vars(util)["find_library"] = {"c": "libc.so.6", "seccomp": "libseccomp.so.2"}.get
    sys.modules["ctypes.util"] = vars(ctypes)["util"] = util
    for library in LIBRARIES:
        with contextlib.suppress(Exception):
            importlib.import_module(library)
    del sys.modules["ctypes.util"], vars(ctypes)["util"]


def readable(standard: list[str], packages: list[str]) -> Iterator[str]:
    """The files and folders that a submission may read: Python itself and the allowed packages."""
    for folder in filter(os.path.isdir, standard):
        yield from (entry.path for entry in os.scandir(folder) if entry.name not in _THIRD_PARTY)
    yield from packages
    yield from ("/etc/ld.so.cache", "/etc/localtime", "/dev/urandom")
    # Compiled modules load system libraries, from folders that may hold a whole Python as well.
    with contextlib.suppress(OSError), open("/proc/self/maps") as maps:
        libc = {os.path.dirname(line.split()[-1]) for line in maps if "/libc." in line or "/ld-" in line}
        for folder in {*libc, os.path.join(sys.base_prefix, "lib")}:
            names = os.listdir(folder)
            if folder in libc and not any(name.startswith("python") for name in names):
                yield folder
            else:
                yield from (os.path.join(folder, name) for name in names if ".so" in name)


def landlock_rules(standard: list[str], packages: list[str], scratch: str | None) -> Any:
    """The rules, ready to apply, or None if this kernel has no Landlock."""
    try:
        from landlock import FSAccess, LandlockError, Ruleset
    except ImportError:
        return None
    try:
        rules = Ruleset()
    except (OSError, LandlockError, ValueError):  # The last is from its reading of a release like `6.1.85+`.
        return None
    rules.allow(*filter(os.path.isdir, standard), rules=FSAccess.READ_DIR)
    for path in filter(os.path.exists, readable(standard, packages)):
        rules.allow(path, rules=FSAccess.READ_FILE | (FSAccess.READ_DIR if os.path.isdir(path) else 0))
    rules.allow(os.devnull, rules=FSAccess.all_file())
    writing = FSAccess.MAKE_REG | FSAccess.MAKE_DIR | FSAccess.REMOVE_FILE | FSAccess.REMOVE_DIR
    writing |= FSAccess.all_dir() & FSAccess.REFER  # Renaming between folders, where the kernel can allow it.
    if scratch:
        rules.allow(scratch, rules=(FSAccess.all_file() | FSAccess.READ_DIR | writing) & ~FSAccess.EXECUTE)
    return rules


def seccomp_loader() -> Callable[[], None] | None:
    """A function that filters this process's system calls, or None if seccomp is not to be had."""
    try:
        import pyseccomp as sc

        if sc.get_api() < 2:
            return None
        calls = sc.SyscallFilter(sc.ERRNO(errno.EPERM))
    except (ImportError, OSError, RuntimeError):
        return None
    allowed: list[tuple[Any, ...]] = [(name,) for name in _HARMLESS]
    allowed += [("clone", sc.Arg(0, sc.MASKED_EQ, _CLONE_THREAD, _CLONE_THREAD))]
    allowed += [("prlimit64", sc.Arg(2, sc.EQ, 0))]
    # F_SETOWN and its kin would let a pipe send signals.
    allowed += [
        ("fcntl", sc.Arg(1, sc.EQ, n)) for n in (*range(_FCNTL_UP_TO_LOCKS + 1), _FCNTL_DUPFD_CLOEXEC)
    ]
    allowed += [("ioctl", sc.Arg(1, sc.EQ, n)) for n in _IOCTLS]
    # asyncio wakes itself through a pair of stream sockets, which can reach nothing but each other.
    allowed += [("socketpair", sc.Arg(0, sc.EQ, _AF_UNIX), sc.Arg(1, sc.MASKED_EQ, 0xF, _SOCK_STREAM))]
    allowed += [("sendto", sc.Arg(4, sc.EQ, 0)), ("recvfrom",)]
    # Before its third version, Landlock lets a file that is opened for reading be truncated.
    for name, flags in (("open", 1), ("openat", 2)):
        allowed += [(name, sc.Arg(flags, sc.MASKED_EQ, os.O_TRUNC, 0))]
        allowed += [(name, sc.Arg(flags, sc.MASKED_EQ, 3, mode)) for mode in (os.O_WRONLY, os.O_RDWR)]
    for name, *conditions in allowed:
        with contextlib.suppress(OSError):  # Not every call exists on every processor.
            calls.add_rule(sc.ALLOW, name, *conditions)
    # Its flags cannot be inspected. Told that it does not exist, the C library uses `clone`.
    with contextlib.suppress(OSError):
        calls.add_rule(sc.ERRNO(errno.ENOSYS), "clone3")
    load = _loader(calls)
    return load if _works(load) else None


def _loader(calls: Any) -> Callable[[], None]:
    """libseccomp would compile the filter again in every worker, so its program is kept and loaded."""
    import ctypes

    class Program(ctypes.Structure):
        _fields_ = [("instructions", ctypes.c_ushort), ("code", ctypes.c_char_p)]

    read, write = os.pipe()
    with open(read, "rb") as source:
        with open(write, "wb") as sink:
            calls.export_bpf(sink)
        code = source.read()
    program = Program(len(code) // 8, code)
    prctl = ctypes.CDLL(None).prctl
    word = ctypes.c_ulong

    def load() -> None:
        locked = prctl(_SET_NO_NEW_PRIVS, word(1), word(0), word(0), word(0)) == 0
        if not locked or prctl(_SET_SECCOMP, word(_FILTER_MODE), ctypes.byref(program), word(0), word(0)):
            raise OSError("the system call filter was refused")

    return load


def _works(load: Callable[[], None]) -> bool:
    """Some containers forbid filters, which shows only when one is loaded."""
    if (pid := os.fork()) == 0:
        status = 1
        try:
            load()
            status = 0
        finally:
            os._exit(status)
    return os.waitpid(pid, 0)[1] == 0


def limit_resources(memory_mb: int) -> bool:
    """Whether memory could be limited. The limit is on top of what the interpreter already holds."""
    if sys.platform == "win32":
        return False
    import resource

    def limit(kind: int, most: int) -> bool:
        try:
            hard = resource.getrlimit(kind)[1]
            most = most if hard == resource.RLIM_INFINITY else min(most, hard)
            resource.setrlimit(kind, (most, most))
        except (OSError, ValueError):
            return False
        return True

    held = 0
    with contextlib.suppress(OSError), open("/proc/self/statm") as sizes:
        held = int(sizes.read().split()[0]) * resource.getpagesize()
    limit(resource.RLIMIT_CORE, 0)
    limit(resource.RLIMIT_FSIZE, FILE_BYTES)
    limit(resource.RLIMIT_NOFILE, OPEN_FILES)
    # The grader counts each call's CPU time from outside. This is for a process that outlives it.
    limit(resource.RLIMIT_CPU, 2 * 3600)
    return sys.platform == "linux" and limit(resource.RLIMIT_AS, held + (memory_mb << 20))
