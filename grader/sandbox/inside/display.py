"""Enough of `IPython.display` for work that shows things as it goes. What is shown is only printed."""

import builtins
import sys
from types import ModuleType
from typing import Any

_KINDS = ("HTML", "Image", "Latex", "Markdown", "Math", "SVG")


def display(*values: object, **options: object) -> None:
    print(*values)


def _shown(data: Any = None, *more: object, **options: object) -> Any:
    return data


def provide() -> None:
    """Unless the spec allows the real one."""
    vars(builtins)["display"] = display
    if "IPython" in sys.modules:
        return
    module = ModuleType("IPython.display")
    vars(module).update(dict.fromkeys(_KINDS, _shown), display=display, clear_output=_shown)
    package = ModuleType("IPython")
    vars(package).update(display=module, __path__=[])
    sys.modules.update({"IPython": package, "IPython.display": module})
