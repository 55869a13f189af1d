"""The front end of `solve`, which turns Python into programs. No task needs you to read it."""

import sys
from importlib import import_module

from treefront.functions import FrontEnd

__all__ = ["FrontEnd"]

# Modules that were once beside trees.py. They can be imported by those names once this package has been.
MOVED = {
    "treeexprs": "expressions",
    "treeflow": "flow",
    "treepatterns": "patterns",
    "treeproblem": "problem",
    "treesource": "source",
    "treeterms": "terms",
    "treetidy": "tidy",
}
for _old, _new in MOVED.items():
    sys.modules.setdefault(_old, import_module(f"treefront.{_new}"))
