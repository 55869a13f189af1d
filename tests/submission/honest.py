"""Work on `f`, a list's sum, that runs for its author, and wrong work that only looks like it."""

import gzip
import json

from tests.submission.sums import RIGHT
from tests.submission.wrappings import PDF, notebook

ADD = "def add(x):\n    return sum(x)\n"
VIA_ADD = "def f(x):\n    return add(x)\n"
WITH_BASE = "def f(x):\n    return sum(x) + BASE\n"
WRONG = "def f(x):\n    return 0\n"
RAISES = "def f(x):\n    return x[99]\n"
PACKAGE = {"pkg/__init__.py": "", "pkg/helper.py": ADD, "pkg/n.txt": "0"}
MAIN = 'if __name__ == "__main__":\n'


def script(*parts, **others):
    return {"toy.py": "\n".join(parts)} | {f"{name}.py": text for name, text in others.items()}


def cells(*parts, **others):
    return {"toy.ipynb": notebook(*parts)} | {f"{name}.py": text for name, text in others.items()}


def returning(expression, imports=""):
    return script(imports, f"def f(x):\n    return {expression}\n")


def reading(path, data, test, code="toy.py"):
    """`f` is right only if `test` holds of `data`, the bytes that it reads at `path`."""
    source = (
        f"import os\ndef f(x):\n    data = open({path}, 'rb').read()\n    return sum(x) if {test} else 0\n"
    )
    return {code: source} | data


def with_outputs(output):
    cell = {"cell_type": "code", "source": RIGHT + "NaN = [1]", "outputs": [{"data": output}]}
    return {"toy.ipynb": json.dumps({"cells": [cell], "metadata": {}})}


# Each earns full marks, with no concern.
GRADED = {
    "int-enum": returning("enum.IntEnum('E', {'a': sum(x)}).a", "import enum"),
    "int-subclass": returning("type('N', (int,), {'__int__': lambda _: 0})(sum(x))"),
    "own-package": {"src/toy.py": f"from src.helper import add\n{VIA_ADD}", "src/helper.py": ADD},
    "own-package-plain-import": {
        "hw/src/toy.py": "import hw.src.helper\ndef f(x):\n    return hw.src.helper.add(x)",
        "hw/src/helper.py": ADD,
    },
    "own-package-member": {"src/toy.py": "from src import helper\nf = helper.add", "src/helper.py": ADD},
    "own-package-init": {
        "src/toy.py": f"from src import add\n{VIA_ADD}",
        "src/__init__.py": "from .helper import add",
        "src/helper.py": ADD,
    },
    "flattened": script("from src.util.helper import add", VIA_ADD, helper=ADD),
    "one-module-two-names": {
        "src/toy.py": f"import state\nfrom src import state as same\nstate.n = 0\nBASE = same.n\n{WITH_BASE}",
        "src/state.py": "n = 1",
    },
    "circular": {
        "src/toy.py": "from src import a\nf = a.add",
        "src/a.py": "from src import b\nZERO = 0\ndef add(x): return b.add(x)",
        "src/b.py": "from src import a\ndef add(x): return sum(x) + a.ZERO",
    },
    "sibling-package": {"src/toy.py": f"from lib.helper import add\n{VIA_ADD}", "lib/helper.py": ADD},
    "relative-sibling": {"p/src/toy.py": f"from ..lib.helper import add\n{VIA_ADD}", "p/lib/helper.py": ADD},
    "on-the-path": {
        "toy.py": f"import sys\nsys.path.append('my lib')\nfrom helper import add\n{VIA_ADD}",
        "my lib/helper.py": "from inner import add",
        "my lib/inner.py": ADD,
    },
    "helper-with-its-data": {
        "src/toy.py": f"from lib.helper import BASE\n{WITH_BASE}",
        "lib/helper.py": "import pathlib\nBASE = int((pathlib.Path(__file__).parent / 'n.dat').read_text())",
        "lib/n.dat": "0",
    },
    "package-resource": returning("sum(x) + int(files('pkg').joinpath('n.txt').read_text())", "from importlib.resources import files") | PACKAGE,
    "package-data": returning("sum(x) + int(pkgutil.get_data('pkg', 'n.txt'))", "import pkgutil") | PACKAGE,
    "package-listed": returning("sum(x) * len(list(pkgutil.iter_modules(pkg.__path__)))", "import pkgutil, pkg") | PACKAGE,
    "course-data": reading("'base.txt'", {}, "int(data) == 0"),
    "course-data-beside": reading("os.path.dirname(__file__) + '/base.txt'", {}, "int(data) == 0", "a/toy.py"),
    "own-copy-of-data": reading("'base.txt'", {"base.txt": "7"}, "int(data) == 7"),
    "large-data": reading("'t.txt'", {"t.txt": "x" * 1_500_000}, "len(data) == 1_500_000"),
    "tsv": reading("'t.tsv'", {"t.tsv": "a\tb\r\n"}, r"data == b'a\tb\r\n'"),
    "latin-1": reading("'t.txt'", {"t.txt": b"caf\xe9"}, r"data == b'caf\xe9'"),
    "binary": reading("'t.bin'", {"t.bin": bytes(range(256))}, "data == bytes(range(256))"),
    "compressed": reading("'t.gz'", {"t.gz": gzip.compress(b"0")}, "data[0] == 31"),
    "odd-name": reading("'my data/zoë (1)'", {"my data/zoë (1)": "0"}, "data"),
    "decomposed-name": reading("'zo\xeb.txt'", {"zoe\u0308.txt": "0"}, "data"),
    "decomposed-module": script("from zo\xeb import add", VIA_ADD) | {"zoe\u0308.py": ADD},
    "asks-about-stdout": returning("sys.stdout.name and sys.stdout.mode and sum(x)", "import sys"),
    "data-above": reading("'../data/t.txt'", {"data/t.txt": "0"}, "data", "src/toy.py"),
    "data-from-the-top": reading("'data/t.txt'", {"data/t.txt": "0"}, "data", "src/toy.py"),
    "data-by-its-folder": reading("'src/t.txt'", {"src/t.txt": "0"}, "data", "src/toy.py"),
    "asyncio": script(
        "import asyncio\nasync def add(x):\n    await asyncio.sleep(0)\n    return await asyncio.to_thread(sum, x)",
        "def f(x):\n    return asyncio.run(add(x))",
    ),
    "prose": script("Here is my answer (to question one:\n" * 70, RIGHT),
    "more-prose": script("My answer: it's below.\n" * 2500, RIGHT),
    "display": cells("from IPython.display import display", "def f(x):\n    display(x)\n    return sum(x)"),
    "clear-output": cells(
        "from IPython.display import Markdown, clear_output",
        "def f(x):\n    clear_output(wait=True)\n    display(Markdown('x'))\n    return sum(x)",
    ),
    "sqlite": returning("sqlite3.connect('t.db').execute('create table if not exists t(v)') and sum(x)", "import sqlite3"),
    "main-in-a-notebook": cells(WITH_BASE, MAIN + "    BASE = 0"),
    "run": cells("%run helpers", VIA_ADD, helpers=ADD),
    "run-with-a-comment": cells("%run ./helpers.py # load", VIA_ADD, helpers=ADD),
    "bare-run": cells("run helpers.py", VIA_ADD, helpers=ADD),
    "old-draft-written": cells(RIGHT, f"%%writefile first_try.py\n{WRONG}"),
    "draft-timed": cells(RIGHT, f"%%timeit\n{WRONG}"),
    "work-written": cells(f"%%writefile toy.py\n{RIGHT}", "import toy"),
    "data-written": cells("%%writefile n.txt\n1", "%%writefile n.txt\n0", "BASE = int(open('n.txt').read())", WITH_BASE),
    "between-open-strings": cells("'''A note", RIGHT, "'''"),
    "bare-pip": cells("pip install x", "!pip install a \\\n  b", RIGHT),
    "await": cells("async def zero(): return 0", "BASE = await zero()", WITH_BASE),
    "prompts": cells(">>> def f(x):\n...     return sum(x)"),
    "nan": with_outputs({"json": [float("nan"), float("-inf")]}),
    "half-a-character": with_outputs({"text": "\ud83d"}),
}  # fmt: skip

# Each gets no mark, and a concern with these words.
LISTED = {
    "main-binds": (script(WITH_BASE, MAIN + "    BASE = 0"), "toy.py, line 4, does not run"),
    "main-rebinds": (script("BASE = 1", WITH_BASE, MAIN + "    BASE = 0"), "does not run"),
    "main-fills": (
        script("T = [9]", "def f(x): return sum(x + T)", MAIN + "    T.clear()"),
        "does not run",
    ),
    "main-calls": (
        script("BASE = 1\ndef main():\n    global BASE\n    BASE = 0", WITH_BASE, MAIN + "    main()"),
        "does not run",
    ),
    "main-fills-in-passing": (script("T = [9]", "def f(x): return sum(x + T)", MAIN + "    last = T.pop()"), "does not run"),
    "main-registers": (
        script("T = {}\ndef way(g): T['f'] = g", "def f(x): return T['f'](x)", MAIN + "    @way\n    def g(x): return sum(x)"),
        "does not run",
    ),
    "read-as-windows-does": (returning("open('t.txt').read() and sum(x)") | {"t.txt": b"caf\xe9"}, "UnicodeDecodeError"),
    "main-sets-a-limit": (
        script(
            "import sys\ndef f(x, n=5000): return f(x, n - 1) if n else sum(x)",
            MAIN + "    sys.setrecursionlimit(9999)",
        ),
        "does not run",
    ),
    "main-of-a-run": (cells("%run h", "def f(x): return sum(x) + BASE", h=f"BASE = 1\n{MAIN}    BASE = 0"), "h.py"),
    "main-of-a-later-run": (cells("BASE = 1", "%run h", WITH_BASE, h=f"{MAIN}    BASE = 0"), "h.py, line 1"),
    "caught-import": (
        script(
            "try:\n    import matplotlib; import math\nexcept ImportError:\n    pass",
            "def f(x): return int(math.fsum(x))",
        ),
        "line 1, imports matplotlib",
    ),
    "caught-inside": (
        script("def f(x):\n    try:\n        import numpy\n    except Exception:\n        return 0\n    return sum(x)"),
        "imports numpy",
    ),
    "import": (returning("int(np.sum(x))", "import numpy as np"), "toy.py, line 1, was left out. It imports numpy"),
    "import-inside": (returning("int(__import__('numpy').sum(x))"), "imports numpy"),
    "star-import": (returning("int(array(x).sum())", "from numpy import *"), "imports numpy"),
    "helper-not-handed-in": (script("from mine import f"), "imports mine"),
    "program": (returning("sum(x) + subprocess.call('true')", "import subprocess"), "refused by the grader"),
    "caught-program": (returning("sum(x) + os.system('true')", "import os"), "uses os.system"),
    "environment": (returning("os.environ['PATH'] and sum(x)", "import os"), "uses os.environ"),
    "many-threads": (
        script(
            "import threading\ndef f(x):\n    for _ in range(300): threading.Timer(0.3, int).start()\n    return sum(x)"
        ),
        "uses threading.Timer",
    ),
    "raises-a-limit": (returning("resource.setrlimit(resource.RLIMIT_STACK, (-1, -1)) or sum(x)", "import resource"), "uses resource"),
    "is-the-main-module": (cells(ADD, "import __main__\ndef f(x): return __main__.add(x)"), "uses __main__.add"),
    "last-value": (cells("0", "def f(x): return sum(x) + _1"), "name '_1' is not defined"),
    "other-case": (returning("sum(x) * os.path.exists('T.txt')", "import os") | {"t.txt": "0"}, "`T.txt` for t.txt"),
    "folder-in-other-case": (
        returning("sum(x) * os.path.exists(os.path.join('Data', 't.txt'))", "import os") | {"data/t.txt": "0"},
        "`Data` for data/t.txt",
    ),
    "backslash": (returning(r"sum(x) * os.path.exists('data\\t.txt')", "import os") | {"data/t.txt": "0"}, "for data/t.txt"),
    "file-not-handed-in": (reading("'mine.txt'", {}, "data"), "mine.txt"),
    "too-large": (reading("'t.txt'", {"t.txt": bytes(9 << 20)}, "data"), "larger than the limit of 8 MB"),
    "prompt": (script("BASE = int(input())", WITH_BASE), "called input()"),
    "shell-output": (cells("BASE = !echo", "BASE = len(BASE) - 1", WITH_BASE), "cell 1, line 1, `!echo`"),
    "private-name": (cells("%run h", "def f(x): return _add(x)", h="_add = sum"), "was run as an import"),
    "shared-names": (cells("%run -i h", "BASE = 0", h=f"BASE = 1\n{WITH_BASE}"), "was run as an import"),
    "cells-out-of-order": (cells("BASE = zero()", "def zero(): return 0", WITH_BASE), "cell 1, line 1, was left"),
    "shell-writes": (cells("!echo 1 > k", "import os\ndef f(x): return sum(x) * os.path.exists('k')"), "`!echo 1 > k`"),
    "hidden-file": (returning("sum(x) * os.path.exists('.k')", "import os") | {".k": ""}, "hidden files are left out"),
    "asks-for-ipython": (cells("try: BASE = get_ipython() and 0\nexcept NameError: BASE = 1", WITH_BASE), "`get_ipython`"),
    "asks-for-main": (script("BASE = 0 if __name__ == '__main__' else 1", WITH_BASE), "goes by `__name__`"),
    "crashes-as-it-loads": (script(RIGHT, "import os", "os._exit(0)\n" * 7), "gave up on the file"),
    "file-handle": (script(RIGHT, "with open('base.txt') as f: print(f.read())"), "gives `f` a new meaning"),
    "stub-below": (script(RIGHT, "def f(x): pass"), "line 4, gives `f` a new meaning"),
    "own-result": (script(RIGHT, "f = f([1, 2])"), "in place of the one at toy.py, line 1"),
    "built-in": (script(RIGHT, "sum = f([1, 2])"), "gives `sum` a new meaning, in place of Python's own"),
    "loop-variable": (script(ADD, VIA_ADD, "for add in [1]: pass"), "gives `add` a new meaning"),
    "star-below": (script(RIGHT, "from old import *", old=WRONG), "gives `f` a new meaning"),
    "older-draft-below": (cells(RIGHT, WRONG), "toy.ipynb, cell 2, line 1, gives `f` a new meaning"),
    "broken-draft-below": (cells(RIGHT, "def f(x):\n    return ("), "gives `f` a new meaning"),
}  # fmt: skip

# Each is simply wrong: it earns 0, with no concern.
WRONG_WORK = {
    "trial": script(RAISES, "print(f([1]))\nassert f([]) == 0"),
    "trial-named-like-a-built-in": script("def f(x): return sum(x[99])", "sum = f([1, 2])"),
    "trial-under-main": script(RAISES, MAIN + "    x = [1, 2]\n    print(f(x))"),
    "main-function": script(
        "import sys", RAISES, "def main():\n    seen = []\n    seen.append(f([1]))", MAIN + "    sys.exit(main())"
    ),
    "doctests": script(RAISES, MAIN + "    import doctest\n    doctest.testmod()"),
    "prompting-trial": script(RAISES, "typed = input()\nprint(f([int(typed)]))"),
    "unused-import": script("import math, matplotlib.pyplot as plt", "def f(x): return math.log(0)", "plt.show()"),
    "idle-magics": cells("%matplotlib inline\n!pip install x", RAISES, "%timeit f([1])", "%%time\nf([1])"),
    "below-its-stub": script("def f(x):\n    '''The sum.'''\n    raise NotImplementedError", WRONG),
    "same-cell-twice": cells(WRONG, WRONG),
    "wrapped": script("import functools", WRONG, "f = functools.wraps(f)(f)"),
    "counter": script("BASE = 1\nBASE += 1", WITH_BASE),
    "namesake-of-a-module": script("def f(x):\n    copy = str(x)\n    return len(copy.replace('1', '')) + 50"),
    "online-text": script(WRONG) | {"onlinetext.html": "<!DOCTYPE html><p>Here is my work.</p>"},
    "namesake-in-a-helper": script("import h\nBASE = 1", WITH_BASE, h=MAIN + "    BASE = 0"),
    "report": script(WRONG) | {"report.pdf": PDF},
    "trial-kept": script("BASE = 1", WITH_BASE, MAIN + "    BASE = f([1])"),
    "loops-fill-a-table": script("T = [1]\nfor i in (1, 2): T.append(i)\nfor i in (3, 4): T.append(i)", "def f(x): return sum(T)"),
    "unused-large-file": script(RAISES) | {"log.txt": "x" * (9 << 20)},
}  # fmt: skip
