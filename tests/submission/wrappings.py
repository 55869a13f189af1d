"""The toy's solution, wrapped in the ways that students hand work in."""

import bz2
import gzip
import io
import json
import lzma
import tarfile
import textwrap

from tests.classroom.kit import RIGHT, TALLY_ONLY
from tests.support import zip_of

STUB = '''"""The stats exercise."""


def tally(
    numbers: list[int],
) -> list[tuple[int, int]]:
    """Each number, with its count."""
    raise NotImplementedError


def modes(numbers):
    raise NotImplementedError
'''
MODES = RIGHT.removeprefix(TALLY_ONLY)
WORD = zip_of({"[Content_Types].xml": "<Types/>", "word/document.xml": RIGHT})
PDF = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj\n"
SEVEN_ZIP = b"7z\xbc\xaf\x27\x1c\x00\x04" + bytes(range(99))


def notebook(*cells):
    """A cell that begins with `md:` is Markdown."""
    made = [
        {"cell_type": "markdown", "source": cell[3:]}
        if cell.startswith("md:")
        else {"cell_type": "code", "source": cell.splitlines(True), "outputs": [{"text": ["def tally(:"]}]}
        for cell in cells
    ]
    return json.dumps({"nbformat": 4, "metadata": {}, "cells": made}, indent=1)


def tar_of(files, kind="", **options):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=f"w:{kind}", **options) as archive:
        for name, data in files.items():
            info = name if isinstance(name, tarfile.TarInfo) else tarfile.TarInfo(name)
            data = data.encode() if isinstance(data, str) else data
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return buffer.getvalue()


def beside_stub(name, data):
    return {"stats.py": STUB, name: data}


NOTEBOOK = notebook(
    "md:# Ada's work",
    "!pip install it's (\n%matplotlib inline\nlen?\nfound = !ls",
    "%%bash\ndef tally(",
    "%%time" + TALLY_ONLY,
    "  " + MODES.replace("\n", "\n  "),
    "if True:\n    !ls\n%time x = (7\n     % 2)\ny = (1\n != 2)\nassert x == y",
)
COLAB = (
    '# -*- coding: utf-8 -*-\n"""stats.ipynb"""\n\n!pip install x\n\n'
    "# Commented out IPython magic to ensure Python compatibility.\n"
    + "".join(f"# {line}\n" for line in f"%%time{TALLY_ONLY}".split("\n"))
    + f"\n{MODES}"
)
NBCONVERT = (
    f"# In[1]:\nget_ipython().system('ls')\nget_ipython().run_cell_magic('time', '', {TALLY_ONLY!r})\n{MODES}"
)
MARKDOWN = (
    f"# Ada's work\n\n```sh\npip install x\n```\n```python{TALLY_ONLY}```\n1. It's:\n\n"
    + textwrap.indent(f"```\n{MODES}```\n", "   ")
)
CONDA = {"env/conda-meta/history": "", "env/lib/python3.11/stats.py": "x", "env/bin/stats.py": TALLY_ONLY}
IMPORTING = f"from helpers import tally\n{MODES}"

# Each earns full marks.
GRADED = {
    "notebook": {"stats.ipynb": NOTEBOOK},
    "notebook-and-stub": beside_stub("Untitled3.ipynb", NOTEBOOK),
    "notebook-as-py": {"stats.py": NOTEBOOK},
    "notebook-as-json": beside_stub("stats.ipynb.json", NOTEBOOK),
    "notebook-and-export": {"stats.py": RIGHT, "stats.ipynb": NOTEBOOK},
    "notebook-writes-helper": {"a.ipynb": notebook("%%writefile helpers.py" + TALLY_ONLY, IMPORTING)},
    "colab": {"stats.py": COLAB},
    "nbconvert": {"stats.py": NBCONVERT},
    "text": beside_stub("stats.txt", RIGHT),
    "text-in-folder": {"hw/stats.txt": RIGHT.encode("utf-16")},
    "no-suffix": beside_stub("answers", RIGHT),
    "markdown": beside_stub("answers.md", MARKDOWN),
    "fenced-py": {"stats.py": f"```python{RIGHT}```\n"},
    "indented": {"stats.py": textwrap.indent(RIGHT, "  ")},
    "tar": {"hw.tar": tar_of({"./hw/stats.py": RIGHT, "./hw/._stats.py": b"\0\5"})},
    "tar-gz": beside_stub("hw.tar.gz", tar_of({"stats.py": RIGHT}, "gz")),
    "tar-bz2": beside_stub("hw.tbz2", tar_of({"stats.py": RIGHT}, "bz2", format=tarfile.GNU_FORMAT)),
    "tar-xz": beside_stub("hw.tar.xz", tar_of({"stats.ipynb": NOTEBOOK}, "xz")),
    "tar-as-zip": {"hw.zip": tar_of({"stats.py": RIGHT}, "gz")},
    "zip-as-py": {"stats.py": zip_of({"stats.py": RIGHT})},
    "py-as-zip": {"stats.zip": RIGHT},
    "gz": beside_stub("stats.py.gz", gzip.compress(RIGHT.encode())),
    "bz2": {"stats.py.bz2": bz2.compress(RIGHT.encode())},
    "xz": {"stats.py.xz": lzma.compress(RIGHT.encode())},
    "nested": {"a.zip": zip_of({"b.tgz": tar_of({"c.zip": zip_of({"stats.py": RIGHT})}, "gz")})},
    "dropbox": {"hw.zip": zip_of({"/": "", "stats.py": RIGHT})},
    "signed-stub": {"stats.py": f"# Ada\nimport math\n{STUB}", "stats_final.py": RIGHT},
    "passing-stub": {"stats.py": STUB.replace("raise NotImplementedError", "pass"), "mine.py": RIGHT},
    "stub-then-import": {"stats.py": f"{STUB}from mine import *\n", "mine.py": RIGHT},
    "empty-zip": {"stats.py": RIGHT, "old.zip": b"", "older.zip": zip_of({})},
    "broken-zip": {"stats.py": RIGHT, "old.zip": zip_of({"a": "x" * 99})[:50], "report.pdf": PDF},
    "build": {"stats.py": RIGHT, "build/lib/stats.py": TALLY_ONLY},
    "conda": {"stats.py": RIGHT, **CONDA},
    "in-venv": {"stats.py": STUB, "venv/pyvenv.cfg": "", "venv/stats.py": RIGHT, "venv/bin/a.py": ""},
    "helper-case": {"stats.py": IMPORTING, "Helpers.py": TALLY_ONLY},
    "helper-copy": {"stats.py": IMPORTING, "helpers (1).py": TALLY_ONLY},
    "helper-notebook": {"stats.py": IMPORTING, "helpers.ipynb": notebook(TALLY_ONLY)},
    "no-break": {"stats.py": RIGHT.replace(" ", "\xa0").replace("return", "\u200breturn")},
}

# Each gets no mark, for a cause with these words in it.
UNREADABLE = {
    "word": ({"stats.py": WORD}, "a Word document"),
    "old-word": ({"stats.py": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99)}, "Word"),
    "rtf": ({"stats.py": "{\\rtf1\\ansi" + RIGHT}, "RTF"),
    "pdf": ({"stats.py": PDF}, "a PDF"),
    "html": ({"stats.py": f"<!DOCTYPE html><pre>{RIGHT}</pre>"}, "HTML"),
    "stub-and-pdf": (beside_stub("scan.pdf", PDF), "scan.pdf was not read: it is a PDF"),
    "stub-and-word": (beside_stub("hw.docx", WORD), "hw.docx was not read: it is a Word document"),
    "stub-and-html": (beside_stub("stats.html", "<html>"), "stats.html was not read"),
    "stub-and-7z": (beside_stub("hw.7z", SEVEN_ZIP), "a 7z archive"),
    "stub-and-rar": (beside_stub("hw.zip", b"Rar!\x1a\x07\x01\x00"), "a RAR archive"),
    "stub-and-cut-tar": (
        beside_stub("hw.tgz", tar_of({"stats.py": RIGHT}, "gz")[:90]),
        "hw.tgz was not read",
    ),
    "stub-and-cut-notebook": (beside_stub("a.ipynb", NOTEBOOK[:-99]), "not a notebook that can be read"),
    "stub-and-picture": (beside_stub("code.png", b"\x89PNG\r\n"), "a picture"),
    "stub-and-patch": (beside_stub("a.diff", textwrap.indent(RIGHT, "+")), "as text, and not as code"),
    "text-cell": ({"stats.ipynb": notebook(STUB, "md:" + RIGHT)}, "as text, and not as code"),
    "under-main": ({"stats.py": "if __name__ == '__main__':" + textwrap.indent(RIGHT, "  ")}, "__main__"),
    "in-class": (beside_stub("a.py", "class Solution:" + textwrap.indent(RIGHT, "  ")), "inside a class"),
    "stub-again": ({"stats.py": RIGHT + STUB}, "the stub at stats.py, line 11, replaces it"),
}

# Each earns this mark, and is listed with these words.
LISTED = {
    "other-name": ({"stats.py": RIGHT.replace("def modes", "def mo_des")}, 4, "defines 'mo_des'"),
    "not-imported": (
        {"stats.py": f"import more\n{TALLY_ONLY}", "more.py": MODES},
        4,
        "stats.py does not import it",
    ),
    "conflict": (
        {"stats.py": TALLY_ONLY + "def modes(n):\n    ''\n<<<<<<< HEAD\n    return 1\n=======\n>>>>>>> b\n"},
        4,
        "line 7, has a conflict marker",
    ),
    "half-and-whole": ({"stats.py": TALLY_ONLY, "stats.ipynb": NOTEBOOK}, 4, "stats.ipynb also defines"),
    "half-and-7z": ({"stats.py": TALLY_ONLY, "final.7z": SEVEN_ZIP}, 4, "final.7z was not read"),
    "new-syntax": (
        {"stats.py": RIGHT.replace("def modes(numbers):", "def modes(numbers):\n    t'{numbers}'")},
        4,
        "line 6, needs Python 3.14",
    ),
    "new-library": (
        {"stats.py": RIGHT.replace("    counts =", "    from compression import zstd\n    counts =")},
        4,
        "needs Python 3.14",
    ),
}
