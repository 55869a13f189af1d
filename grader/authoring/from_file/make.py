"""The steps from a solution to an exercise.

The exercise is first made in a temporary course, and its cases are drawn there. Only one that works is
moved into the author's.
"""

import os
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from grader.authoring.doctests.run import run_doctests
from grader.authoring.from_file.constants import harvest
from grader.authoring.from_file.declarations import Declarations, declarations_of
from grader.authoring.from_file.docstrings import notes_on_the_text, unheeded_assumptions
from grader.authoring.from_file.examples import calls_on_the_sheet, doctest_job, examples_of, unseen_names
from grader.authoring.from_file.plan import PlannedTask, calls_between, possible_checks, with_useful_checks
from grader.authoring.from_file.signatures import SignatureReader, declared
from grader.authoring.from_file.solution import LineNote, Solution, Unfit, located, read_solution
from grader.authoring.from_file.writing import exercise_files, given_module
from grader.authoring.placing import new_seed, place, require_room, staged
from grader.authoring.survey.lines import unrun_lines
from grader.authoring.survey.report import left_out
from grader.authoring.survey.task import survey_task
from grader.authoring.survey.weak import weaknesses
from grader.cases.build import case_set, progress_bar
from grader.cases.draw import draw_as_they_come
from grader.cases.keys import CheckName, Drawn, case_keys
from grader.cases.model import CaseSet
from grader.course import Exercise
from grader.errors import GraderError, SpecError, UserError
from grader.judging.judge import Judge
from grader.text import counted


@dataclass(frozen=True)
class Made:
    written: list[Path]
    summary: list[str]
    """Lines on each task's cases."""
    notes: list[str]
    warnings: list[str]
    """Of weak inputs."""


def make_exercise(root: Path, name: str, file: Path) -> Made:
    """Raises UserError, and then nothing has been written."""
    require_room(root, name)
    solution = read_solution(file)
    for module, line in solution.imported_packages():
        if module == name:
            raise Unfit(file, [LineNote(line, f"it imports {name}, so the exercise needs another name.")])
    declarations = declarations_of(solution, given_module(name))
    tasks, notes = _plan(solution, name, declarations)
    seed = new_seed()
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder)
        try:
            exercise = staged(stage, name, exercise_files(name, solution, declarations, tasks, seed))
            drawn = _draw(exercise)
            tasks = [_settled(solution, exercise, task, drawn) for task in tasks]
            exercise = staged(stage, name, exercise_files(name, solution, declarations, tasks, seed))
            cases = _sound_cases(solution, exercise)
            summary = list(_summary(exercise, cases, drawn))
            warnings = []
            for task in tasks:
                survey = survey_task(exercise, cases, task.name)
                warnings += weaknesses(survey)
                refuses = any(each.outside for each in _of_task(drawn, task.name).values())
                notes += unheeded_assumptions(task.node, survey, refuses)
            warnings += unrun_lines(exercise, cases)
        except (GraderError, SpecError) as error:
            cause = str(error).replace(os.path.join(folder, ""), "")
            raise UserError(f"{file} does not make a working exercise. {cause}") from None
        written = place(stage, root, name)
    return Made(written, summary, [located(file, note) for note in sorted(set(notes))], warnings)


def _plan(
    solution: Solution, name: str, declarations: Declarations
) -> tuple[list[PlannedTask], list[LineNote]]:
    """The tasks, and what the author should know. Raises Unfit."""
    doctested = run_doctests(doctest_job(solution, name), solution.text)
    if failure := doctested.unloadable:
        raise Unfit(solution.path, [LineNote(failure.line, f"when the file is imported, {failure.problem}.")])
    calls = calls_on_the_sheet(solution, doctested.calls)
    uses = calls_between(solution)
    with declared(solution, declarations) as names:
        reader = SignatureReader(solution, names, calls)
        signatures = {task: reader.read(node) for task, node in solution.tasks.items()}
        untrue = [LineNote(each.line, f"{each.problem}.") for each in doctested.untrue]
        if reader.problems or untrue:
            raise Unfit(solution.path, reader.problems + untrue)
        notes = [*reader.notes, *declarations.notes, *unseen_names(solution, declarations.names)]
        notes += notes_on_the_text(solution, declarations.names)
        tasks = []
        for task, signature in signatures.items():
            examples = examples_of(task, signature, calls, names)
            kinds = [parameter.kind for parameter in signature.parameters]
            found = harvest(solution.reached_from(task, through_tasks=True), kinds, examples.arguments)
            checks = possible_checks(signature, found)
            tasks.append(
                PlannedTask(
                    solution.tasks[task], signature, uses[task], examples.lines, found.options, checks
                )
            )
            notes += examples.notes
    return tasks, notes


def _draw(exercise: Exercise) -> dict[CheckName, Drawn]:
    keys = case_keys(exercise)
    with progress_bar(exercise, len(keys), shown=True) as bar:
        drawn = draw_as_they_come(exercise, keys, bar.update)
    for each in drawn.values():
        if each.error:
            raise GraderError(each.error)
    return drawn


def _of_task(drawn: dict[CheckName, Drawn], task: str) -> dict[str, Drawn]:
    return {check: each for (owner, check), each in drawn.items() if owner == task}


def _settled(
    solution: Solution, exercise: Exercise, task: PlannedTask, drawn: dict[CheckName, Drawn]
) -> PlannedTask:
    own = _of_task(drawn, task.name)
    task = with_useful_checks(task, own)
    if not task.checks and not task.examples:
        reasons = [line.strip() for line in left_out(Judge(exercise, task.name), own.values())[1:2]]
        problem = f"{task.name} answered no input that was tried."
        advice = "If it is right, give it a doctest, and inputs like that one will be tried."
        raise Unfit(solution.path, [LineNote(task.node.lineno, " ".join([problem, *reasons, advice]))])
    return task


def _sound_cases(solution: Solution, exercise: Exercise) -> CaseSet:
    """Building them runs the reference on every case again."""
    cases = case_set(exercise)
    for name, task in cases.tasks.items():
        if task.error:
            problem = f"{name} must give one answer to a call, whatever came before it. {task.error}"
            raise Unfit(solution.path, [LineNote(solution.tasks[name].lineno, problem)])
    return cases


def _summary(exercise: Exercise, cases: CaseSet, drawn: dict[CheckName, Drawn]) -> Iterator[str]:
    for name, task in cases.tasks.items():
        count = sum(len(check.cases) for check in task.checks.values())
        yield f"{name}: {counted(count, 'case')} in {counted(len(task.checks), 'check')}."
        yield from (f"  {line}" for line in left_out(Judge(exercise, name), _of_task(drawn, name).values()))
