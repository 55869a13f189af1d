"""What tools leave beside a student's work."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

_CLUTTER = re.compile(
    r"__MACOSX|__pycache__|node_modules|venv|(?:site|dist)-packages|python[23]\.\d+t?|.*\.(?:egg|dist)-info"
    r"|(?i:thumbs\.db|desktop\.ini)|~\$.*|\.(?!\.?$).*",
    re.DOTALL,
)
_OF_AN_ENVIRONMENT = ("pyvenv.cfg", "conda-meta", "python.exe")
_ITS_PARTS = {
    *("bin", "compiler_compat", "conda-meta", "condabin", "dlls", "etc", "include", "lib", "lib64"),
    *("libexec", "library", "libs", "man", "pkgs", "sbin", "scripts", "share", "ssl", "tcl", "tools"),
}
_BUILT = re.compile(r"(?:^|/)(?:build|dist|htmlcov|v?env)/")


def is_clutter(name: str) -> bool:
    return bool(_CLUTTER.fullmatch(name))


def is_built(path: str) -> bool:
    """Whether it lies where tools put their copies: in a build folder or an environment."""
    return bool(_BUILT.search(path))


def worth_reading(folder: str, children: Mapping[str, bool]) -> list[str]:
    """Of the names in a folder, each with whether it is a folder itself, those that may be the student's.

    Some students save their work inside their environment's folder, so only its own parts are left out.
    """
    names = [name for name in children if name == "venv" or not is_clutter(name)]
    if folder != "venv" and not any(name in children for name in _OF_AN_ENVIRONMENT):
        return names
    return [name for name in names if not _is_of_the_environment(name, is_folder=children[name])]


def _is_of_the_environment(name: str, is_folder: bool) -> bool:
    if name.lower() in _ITS_PARTS or re.fullmatch(r"python[\d.]*|.*-conda.*", name):
        return True
    return not is_folder and name.lower().endswith((".cfg", ".dll", ".exe", ".pdb"))


def without_clutter(paths: Iterable[tuple[str, bool]]) -> set[str]:
    """Of an archive's paths, each with whether it is a folder, the files that are worth reading."""
    tree: dict[str, dict[str, bool]] = defaultdict(dict)
    for path, is_folder in paths:
        while path:
            path, _, name = path.rpartition("/")
            if tree[path].get(name):
                break
            tree[path][name] = is_folder
            is_folder = True  # Whatever lies above it is one.
    files: set[str] = set()
    pending = [""]
    for folder in pending:
        for name in worth_reading(folder.rpartition("/")[2], tree[folder]):
            path = f"{folder}/{name}" if folder else name
            if tree[folder][name]:
                pending.append(path)
            else:
                files.add(path)
    return files
