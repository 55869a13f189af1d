"""Run at a handout's prompt: it tries the Python blocks of a sheet, in order, and counts the wrong ones."""

import ast
import doctest
import re
from pathlib import Path


def run(sheet, names):
    names, tried, wrong = dict(names), 0, 0
    text = Path(sheet).read_text("utf-8")
    for kind, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if block.startswith(">>> "):
            test = doctest.DocTestParser().get_doctest(block, {}, sheet, sheet, 0)
            test.globs = names
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            outcome = doctest.DocTestRunner(optionflags=flags).run(test, clear_globs=False)
            tried, wrong = tried + outcome.attempted, wrong + outcome.failed
        elif kind == "python":
            compared = _run_program(block, names, Path(f"example{tried}.py").resolve())
            tried, wrong = tried + max(len(compared), 1), wrong + compared.count(False)
    print(f"\n{tried} examples, {wrong} wrong")


def _run_program(source, names, file):
    """It is saved first, as a student would save it, since some functions read their own source."""
    file.write_text(source, "utf-8")
    tree, lines, compared = ast.parse(source), source.split("\n"), []

    def compare(value, shown):
        compared.append(value == ast.literal_eval(shown))
        if not compared[-1]:
            print(f"The sheet shows {shown}, but the value is {value!r}.")

    for node in [each for each in ast.walk(tree) if isinstance(each, ast.Expr)]:
        comment = lines[node.end_lineno - 1].encode()[node.end_col_offset :].decode().strip("# ")
        if _is_value(comment) and not ast.unparse(node).startswith("print("):
            node.value = ast.Call(ast.Name("_compare", ast.Load()), [node.value, ast.Constant(comment)], [])
    names["_compare"] = compare
    exec(compile(ast.fix_missing_locations(tree), str(file), "exec"), names)
    return compared


def _is_value(text):
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return False
    return True
