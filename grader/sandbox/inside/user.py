"""Where Landlock is missing, root becomes a user with no files."""

import os
import stat
import sys
import time
import zlib
from itertools import count

_SHARED = "/tmp"
_NOT_MIRRORED = {"site-packages", "dist-packages", "test", "idlelib"}


def within_reach(paths: list[str]) -> None:
    """Put a mirror in the place of each path that other users cannot get to, here and in what is imported.

    Python may be installed under root's home. An open descriptor would reach it too, but `..` would then
    lead on to whatever lies around it, such as the course.
    """
    mirrors = {path: _mirror(path) for path in paths if os.path.exists(path) and not _is_open(path)}
    packages = [vars(module).get("__path__") for module in list(sys.modules.values())]
    for searched in [paths, sys.path, *(each for each in packages if isinstance(each, list))]:
        for index, path in enumerate(searched):
            if top := next((top for top in mirrors if f"{path}/".startswith(f"{top}/")), None):
                searched[index] = mirrors[top] + path[len(top) :]


def drop_root(scratch: str | None) -> bool:
    """The user differs from those of the submissions that are graded at the same time."""
    user = 60_000 + os.getpid() % 5000
    owned = os.walk(scratch) if scratch else []
    try:
        for folder, _, files in owned:
            for name in ["", *files]:
                os.chown(os.path.join(folder, name), user, user)
        os.setgroups([])
        os.setgid(user)
        os.setuid(user)
    except OSError:
        if scratch:
            os.chown(scratch, 0, 0)
        return False
    return True


def _is_open(path: str) -> bool:
    """Whether other users may pass through every folder above it."""
    path = os.path.realpath(path)
    while path != os.path.dirname(path):
        path = os.path.dirname(path)
        if not os.stat(path).st_mode & stat.S_IXOTH:
            return False
    return True


def _mirror(path: str) -> str:
    """Shared by all sandboxes, and made anew each day, as old files there may be cleared away."""
    key = zlib.crc32(ascii([path, os.stat(path).st_mtime_ns, time.time() // 86_400]).encode())
    names = (f"{_SHARED}/python-mirror-{key:08x}-{number}" for number in count())
    home = next(name for name in names if not os.path.lexists(name) or os.lstat(name).st_uid == 0)
    if not os.path.lexists(home):
        _make(path, home)
    return os.path.join(home, os.path.basename(path))


def _make(path: str, home: str) -> None:
    import shutil
    import tempfile

    def link(source: str, target: str) -> None:
        try:
            os.link(os.path.realpath(source), target)
        except OSError:
            shutil.copy2(source, target)

    partial = tempfile.mkdtemp(prefix="python-mirror-", dir=_SHARED)
    target = os.path.join(partial, os.path.basename(path))
    try:
        if os.path.isdir(path):
            left_out = shutil.ignore_patterns(*_NOT_MIRRORED, "config-*")
            shutil.copytree(path, target, ignore=left_out, copy_function=link, ignore_dangling_symlinks=True)
        else:
            link(path, target)
        os.chmod(partial, 0o755)
        os.rename(partial, home)
    except OSError:
        shutil.rmtree(partial, ignore_errors=True)
        if not (os.path.lexists(home) and os.lstat(home).st_uid == 0):  # Another sandbox may have made it.
            raise
