"""Trials in which neither a callee nor its callers do any work. Follow-through must not pay for that."""

import ast
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from grader.authoring.audit.trials import REPLAY, graded_task, reference_answers
from grader.course import Exercise, read_source
from grader.grading.exercise import ExerciseGrader
from grader.result import ExerciseResult
from grader.text import listed

_USELESS = {"stub": "raise NotImplementedError", "identity": "return args[0]", "constant": "return []"}
_QUESTIONS = 2


class Handover(NamedTuple):
    callee: str
    kind: str
    """The way in which it is useless."""
    callers: list[str]
    """The tasks that hand their input to it."""


class FixedQuestion(NamedTuple):
    callee: str
    question: bytes
    """The arguments that every caller puts to it, whatever it was asked itself."""
    answer: bytes | None
    """What the callee always says. None if it is still the stub."""


def handovers(exercise: Exercise) -> list[Handover]:
    """Each task, with those that take as many arguments and whose `uses` does not lead to it."""
    arities = {}
    for node in ast.parse(read_source(exercise.reference)).body:
        if isinstance(node, ast.FunctionDef):
            arities[node.name] = len(node.args.posonlyargs + node.args.args)
    found = []
    for callee in exercise.spec.tasks:
        alike = [name for name in exercise.spec.tasks if arities.get(name) == arities.get(callee)]
        callers = [name for name in alike if name != callee and callee not in exercise.spec.used_by(name)]
        if callers:
            found += [Handover(callee, kind, callers) for kind in _USELESS]
    return found


def handing_over(marker: ExerciseGrader, handover: Handover) -> Iterator[str]:
    """A caller may earn what the useless answer would earn in its own place, which `lazy_percent` bounds."""
    callee, kind, callers = handover

    def marked(body: str, tasks: list[str]) -> ExerciseResult:
        source = f"def {callee}(*args):\n    {_USELESS[kind]}\n"
        source += "".join(f"def {name}(*args):\n    {body}\n" for name in tasks)
        return marker.mark({f"{marker.exercise.name}.py": source}, only=tasks, feedback=False)

    through = marked(f"return {callee}(*args)", callers)
    paid = [name for name in callers if graded_task(through, name).marks]
    if not paid:
        return
    direct = marked(_USELESS[kind], paid)
    gains = []
    for name in paid:
        task = graded_task(through, name)
        if (task.marks or 0) > (graded_task(direct, name).marks or 0):
            gains.append(f"{task.shown} in {name}")
    if gains:
        yield (
            f"handing the input to {callee}, which is only the {kind}, earns {listed(gains)}. "
            f"Make the checks of {callee} harder or, if the sheet intends the call, add it to `uses`."
        )


def fixed_questions(marker: ExerciseGrader) -> list[FixedQuestion]:
    """For each function, the questions with its commonest answers.

    The callee is the stub, or gives the answer to another question. Correcting it then changes what its
    callers say, so that they pass some cases as submitted and the others with follow-through.
    """
    questions = {name: _commonest(marker, name) for name in _functions(marker)}
    found = []
    for callee, answers in reference_answers(marker, questions).items():
        for question in answers:
            found.append(FixedQuestion(callee, question, None))
            found += [
                FixedQuestion(callee, question, answers[other]) for other in answers if other != question
            ]
    return found


def asking(marker: ExerciseGrader, fixed: FixedQuestion) -> ExerciseResult:
    """Every other function asks it, whether or not its `uses` leads to the callee."""
    source = REPLAY
    if fixed.answer is None:
        source += f"def {fixed.callee}(*args):\n    raise NotImplementedError\n"
    else:
        source += f"{fixed.callee} = _replay({{}}, {fixed.answer!r})\n"
    for caller in _functions(marker):
        if caller != fixed.callee:
            source += (
                f"def {caller}(*args):\n    return {fixed.callee}(*_wire().decode({fixed.question!r}))\n"
            )
    return marker.mark({f"{marker.exercise.name}.py": source}, feedback=False)


def _functions(marker: ExerciseGrader) -> list[str]:
    """The tasks that are functions with arguments. For one with none, a fixed question may be the answer."""
    tasks = marker.exercise.spec.tasks
    return [name for name, task in tasks.items() if not task.is_class and marker.judges[name].contract.arity]


def _commonest(marker: ExerciseGrader, task: str) -> list[bytes]:
    """For each of the task's commonest answers, the smallest case that has it."""
    cases = [case for check in marker.cases.tasks[task].checks.values() for case in check.cases]
    cases.sort(key=lambda case: len(case.args))
    questions = []
    for answer, _ in Counter(case.right for case in cases).most_common(_QUESTIONS):
        questions.append(next(case.args for case in cases if case.right == answer))
    return questions
