"""`satgrade cases`."""

import sys

from grader.cli.common import OK, Arguments, Parser, course_of
from grader.errors import UserError, suggest


def add_arguments(parser: Parser) -> None:
    parser.add_argument("name", metavar="EXERCISE")
    parser.add_argument("--task", action="append", metavar="T", help="this task alone; may be repeated")


def run(arguments: Arguments) -> int:
    from grader.authoring.survey.report import describe_survey
    from grader.authoring.survey.task import survey_task
    from grader.authoring.survey.weak import weaknesses
    from grader.cases.build import case_set
    from grader.cases.draw import draw
    from grader.cases.keys import case_keys
    from grader.judging.contract import allow_deep_answers

    exercise = course_of(arguments).exercise(arguments.name)
    tasks = arguments.task or list(exercise.spec.tasks)
    for task in tasks:
        if task not in exercise.spec.tasks:
            raise UserError(
                f"There is no task '{task}' in {exercise.name}. {suggest(task, exercise.spec.tasks)}"
            )
    if exercise.sealed.exists():
        raise UserError(f"{exercise.root} is an exported course. Use the one that it was made from.")
    allow_deep_answers()
    cases = case_set(exercise, progress=True, hints=False)
    drawn = draw(exercise, case_keys(exercise), lambda: None)
    for task in dict.fromkeys(tasks):
        survey = survey_task(exercise, cases, task)
        print(
            describe_survey(survey, {check: drawn[task, check] for check in exercise.spec.tasks[task].checks})
        )
        for warning in weaknesses(survey):
            print(f"WARNING: {warning}\n")
        sys.stdout.flush()
    return OK
