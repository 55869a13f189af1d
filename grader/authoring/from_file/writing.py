"""The text of an exercise's files. The templates are beside this one."""

import ast
import json
import re
import textwrap
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from grader.authoring.doctests.passages import examples_in
from grader.authoring.from_file.declarations import Declarations
from grader.authoring.from_file.plan import PlannedTask
from grader.authoring.from_file.solution import Solution
from grader.inputs.kinds import Atom, all_kinds_in

MARKS_PER_TASK = 10
_WIDTH = 100
_KIT_NAMES = {"contract", "require", "require_same"}


def given_module(name: str) -> str:
    return f"{name}_types"


def exercise_files(
    name: str, solution: Solution, declarations: Declarations, tasks: list[PlannedTask], seed: int
) -> dict[str, str]:
    """By path in the course. The stub, and the sheet's table of marks, are made from these."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"yaml": _as_yaml, "markdown": _as_markdown}
    environment.globals |= {
        "name": name,
        "given": given_module(name) if declarations.has_classes else None,
        "declarations": declarations,
        "tasks": tasks,
        "seed": seed,
        "marks": MARKS_PER_TASK,
        "imports": sorted({module for module, _ in solution.imported_packages()}),
        "introduction": ast.get_docstring(solution.tree),
        "has_floats": any(map(_returns_floats, tasks)),
        "kit": "kit." if _KIT_NAMES & {*solution.tasks, *declarations.names} else "",
        "docstring": ast.get_docstring,
        "heading": _heading,
        "contract_heading": _contract_heading,
        "inputs_statement": _inputs_statement,
    }
    paths = {
        "spec.yaml": f"specs/{name}/spec.yaml",
        "checks.py": f"specs/{name}/checks.py",
        "inputs.py": f"specs/{name}/inputs.py",
        "README.md": f"exercises/{name}/README.md",
    }
    if declarations.has_classes:
        paths["given.py"] = f"exercises/{name}/{given_module(name)}.py"
    files = {path: environment.get_template(f"{template}.txt").render() for template, path in paths.items()}
    return files | {f"reference/{name}.py": declarations.reference}


def _returns_floats(task: PlannedTask) -> bool:
    kind = task.signature.returned
    return not kind or any(
        isinstance(each, Atom) and each.type is float for each in [kind, *all_kinds_in(kind)]
    )


def _as_yaml(value: Any) -> str:
    """On one line. A task may be called `on` or `null`."""
    return yaml.safe_dump([value], default_flow_style=True, allow_unicode=True, width=10_000).strip()[1:-1]


def _heading(task: PlannedTask) -> str:
    arguments = re.sub(r"(: [^,=]+)=", r"\1 = ", ast.unparse(task.node.args))
    return f"def {task.name}({arguments}) -> {task.signature.returns}"


def _contract_heading(task: PlannedTask) -> str:
    parameters = []
    for each in task.signature.parameters:
        name = f"{each.name}_" if each.name in ("answer", "expected", *_KIT_NAMES) else each.name
        parameters.append(f"{name}: {each.annotation}")
    returns = task.signature.returns
    return _laid_out(
        f"def {task.name}(", [*parameters, "*", f"answer: {returns}", f"expected: {returns}"], ") -> None:"
    )


def _inputs_statement(task: PlannedTask) -> str:
    options = [f"{key}={_as_python(value)}" for key, value in task.inputs.items()]
    return _laid_out(f"{task.name} = Inputs(", [f"checks.{task.name}", *options], ")")


def _as_python(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_python, value))}]"
    if isinstance(value, str) and value.isprintable():
        return json.dumps(value, ensure_ascii=False)
    return repr(value)


def _laid_out(opening: str, items: list[str], closing: str) -> str:
    line = f"{opening}{', '.join(items)}{closing}"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([opening, *(f"    {item}," for item in items), closing])


def _as_markdown(docstring: str) -> str:
    """Each run of doctests is put in a block of its own."""
    if "```" in docstring:
        return docstring
    lines = docstring.split("\n")
    runs: list[range] = []
    for example in examples_in(docstring):
        end = example.lineno + example.source.count("\n") + example.want.count("\n")
        start = runs.pop().start if runs and runs[-1].stop == example.lineno else example.lineno
        runs.append(range(start, end))
    for run in reversed(runs):
        block = textwrap.dedent("\n".join(lines[run.start : run.stop]))
        lines[run.start : run.stop] = ["", "```python", block, "```", ""]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()
