"""The database's categories. A file of one may look just like a standard problem, and ask something else.

ARI has no words for innermost or outermost rewriting or for complexity, and no format has any for cycles.
Then only the category tells, which is the top folder in the database and is often repeated in a comment.
"""

import os
import re
from pathlib import Path

from applications.formats.syntax import Unhandled

_STANDARD = "[TS]RS_Standard"
_OTHERS = {
    "(Runtime|Derivational)_Complexity(_.*)?|Complexity_.*": "complexity",
    "SRS_Cycle": "rewriting on cycles",
    "TRS_Innermost": "innermost rewriting",
    "TRS_Outermost": "outermost rewriting",
    "[TS]RS_Relative": "relative rules",
    "TRS_Equational": "rewriting modulo an equational theory",
    "TRS_Conditional": "conditional rules",
    "TRS_Contextsensitive": "a context-sensitive strategy",
    "PTRS_Standard": "probabilistic rules",
    "Higher_Order_Rewriting(_.*)?": "higher-order rewriting",
    "Integer_TRS_Innermost|Integer_Transition_Systems": "rules on integers",
}
_VALUE = r"""[ \t:=>"']+([^"<)\n]*)"""


def refuseByComment(text: str) -> None:
    """`@xtcfilename` is the file's path in the database. An older name counts only where there is none."""
    paths = re.findall(f"xtcfilename{_VALUE}", text, re.IGNORECASE)
    for path in paths:
        folders = _folders(path)
        if folders:
            _refuseUnlessStandard(_category(folders) or folders[0], "its @xtcfilename comment")
    if paths:
        return
    for key, path in re.findall(f"(origtpdbfilename|originalfilename){_VALUE}", text, re.IGNORECASE):
        if category := _category(_folders(path)):
            _refuseUnlessStandard(category, f"its {key}")


def refuseByFolder(path: Path) -> None:
    nearest_first = [folder.name for folder in Path(os.path.abspath(path)).parents]
    if category := _category(nearest_first):
        _refuseUnlessStandard(category, "the folder that it lies in")


def _folders(path: str) -> list[str]:
    *folders, _ = re.split(r"[/\\]", path)
    return [name for name in folders if name.strip(". ")]


def _category(folders: list[str]) -> str | None:
    """The first that is named after a category."""
    for name in folders:
        if any(_fits(name, pattern) for pattern in (_STANDARD, *_OTHERS)):
            return name
    return None


def _refuseUnlessStandard(category: str, witness: str) -> None:
    if _fits(category, _STANDARD):
        return
    subjects = (subject for pattern, subject in _OTHERS.items() if _fits(category, pattern))
    subject = next(subjects, "categories that it does not know")
    raise Unhandled(f"{subject}: {witness} puts this file in the database's category {category:.60}")


def _fits(name: str, pattern: str) -> bool:
    return re.fullmatch(pattern, name, re.IGNORECASE) is not None
