"""Runs work as its author would, in plain Python or IPython, and says whether `f` gives right answers.

Each line of input is a JSON list: the folder to run in, and the script or notebook.
"""

import json
import os
import runpy
import sys

from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
shell.register_magic_function(lambda line: None, magic_name="pip")  # Nothing is to be installed.


def names_after(file):
    if file.endswith(".py"):
        sys.path.insert(0, os.path.dirname(os.path.abspath(file)))
        return runpy.run_path(file, run_name="__main__")
    with open(file) as notebook:
        cells = json.load(notebook)["cells"]
    for cell in cells:
        shell.run_cell("".join(cell["source"]))
    return shell.user_ns


def is_right(folder, file):
    os.chdir(folder)
    sys.path.insert(0, folder)
    f = names_after(file)["f"]
    return [f([1, 2]), f([4]), f([3, -1, 7])] == [3, 4, 9]


for line in sys.stdin.readlines():
    if (child := os.fork()) == 0:
        right = False
        try:
            nowhere = os.open(os.devnull, os.O_RDWR)
            os.dup2(nowhere, 1)
            os.dup2(nowhere, 2)
            right = is_right(*json.loads(line))
        finally:
            os._exit(0 if right else 1)
    print(os.waitpid(child, 0)[1] == 0, flush=True)
