"""`sat` submissions as students write them: one file, in which a caller calls their own faulty function."""

import ast

from grader.authoring.audit.slip_gains import cut_down_to


def submission(exercise, answers):
    """The reference, with each known answer written in the place of its task."""
    reference = exercise.reference.read_text(encoding="utf-8")
    own = {node.name: node for node in ast.parse(reference).body if isinstance(node, ast.FunctionDef)}
    parts = [reference, *(_in_place(exercise, answer, own) for answer in answers)]
    source = "\n".join(parts)
    if "first_draft." not in source:
        return {"sat.py": source}
    return {"sat.py": source + "\nimport first_draft\n", "first_draft.py": reference}


def _in_place(exercise, answer, own):
    body = _needed(exercise.spec_folder / f"{answer.file}.py", answer.name)
    names = {node.name: f"{answer.task}_{node.name}" for node in body if isinstance(node, ast.FunctionDef)}
    names[answer.name], draft = answer.task, f"{answer.task}_draft"
    # A task that the sheet does not let it call could call it back.
    others = exercise.spec.tasks.keys() - {answer.task, *exercise.spec.used_by(answer.task)}
    borrowed = {answer.task: draft} | {name: f"first_draft.{name}" for name in others}
    text = ast.unparse(_Renamer(names, borrowed).visit(ast.Module(body, [])))
    if draft in text:
        copy = ast.parse(ast.unparse(own[answer.task]))
        text += "\n" + ast.unparse(_Renamer({answer.task: draft}, {}).visit(copy))
    return text + "\n"


def _needed(path, name):
    """A module's statements, cut down to the named function and what it uses."""
    body = ast.parse(path.read_bytes()).body
    for node in body:
        if isinstance(node, ast.FunctionDef):
            node.decorator_list = [each for each in node.decorator_list if not isinstance(each, ast.Call)]
    course = ("grader.known", "reference")
    return [node for node in cut_down_to(name, body) if getattr(node, "module", "") not in course]


class _Renamer(ast.NodeTransformer):
    """Renames functions, and turns the reference's `sat.f` into the submission's `f`."""

    def __init__(self, names, borrowed):
        self.names, self.borrowed = names, borrowed

    def visit_FunctionDef(self, node):
        node.name = self.names.get(node.name, node.name)
        return self.generic_visit(node)

    def visit_Name(self, node):
        return ast.Name(self.names.get(node.id, node.id), node.ctx)

    def visit_Attribute(self, node):
        if isinstance(node.value, ast.Name) and node.value.id == "sat":
            return ast.Name(self.borrowed.get(node.attr, node.attr), node.ctx)
        return self.generic_visit(node)
