"""The trials that a spec must pass. Each grades a made-up submission and says what is amiss."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, zip_longest

from grader.cases.lazy import CONSTANTS, ECHOES
from grader.course import Exercise, read_source
from grader.errors import GraderError
from grader.grading.exercise import ExerciseGrader
from grader.result import ExerciseResult, TaskResult, exact, rounded
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import COURSE_CODE, Timer
from grader.sandbox.worker import Runner
from grader.source.names import tasks_reaching
from grader.spec.answers import KnownAnswer, with_answers
from grader.spec.stub import make_stub
from grader.text import listed

_EXAMPLES_AS_CONSTANTS = 6
# Reads recorded answers with the worker's own decoder, which it finds in the frame that calls it.
REPLAY = """
import builtins, json, sys
def _wire():
    frame = sys._getframe()
    while not hasattr(frame.f_locals.get("self"), "wire"):
        frame = frame.f_back
    return frame.f_locals["self"].wire
def _replay(table, otherwise):
    def answer(*args):
        line = table.get(_wire().encode(list(args)), otherwise)
        if line.startswith(b"e"):
            raise vars(builtins).get(json.loads(line[1:])["names"][0], ValueError)
        return _wire().decode(line[1:]) if line.startswith(b"a") else None
    return answer
def _scripted(method):
    class Lazy:
        def __init__(lazy, *args):
            lazy._calls = [args]
        def __getattr__(lazy, name):
            return lambda *args: lazy._calls.append((name, *args)) or method(lazy._calls, *args)
    return Lazy
def _replay_steps(table):
    def method(calls, *args):
        for case, line in table.items():
            [[first, *steps]] = _wire().decode(case)
            if [first[1:], *steps][: len(calls)] == calls and line.startswith(b"a"):
                return _wire().decode(line[1:])[len(calls) - 1]
    return _scripted(method)
"""


def graded_task(result: ExerciseResult, name: str) -> TaskResult:
    task = next(each for each in result.tasks if each.name == name)
    if task.status == "ungraded":
        raise GraderError(f"{name} is ungraded. {task.note}")
    return task


def _why(task: TaskResult) -> str:
    failed = next((check for check in task.checks if not check.passed and check.call), None)
    detail = f"{(failed.call or '')[:200]}: {failed.reason}" if failed else task.note or ""
    return f"{task.name} is {task.status}. {detail}".strip()


def reference(marker: ExerciseGrader) -> Iterator[str]:
    result = marker.mark(with_answers(marker.exercise, []))
    yield from (f"the reference: {_why(task)}" for task in result.tasks if task.status != "passed")


def benchmarks(exercise: Exercise) -> tuple[str, list[str]]:
    """How many cases the reference solves, and a complaint for each benchmark in which it solves none."""
    timed = [
        name for name, task in exercise.spec.tasks.items() if any(c.benchmark for c in task.checks.values())
    ]
    with ExerciseGrader(exercise, hints=False) as marker:
        tasks = marker.mark(with_answers(exercise, []), only=timed, feedback=False).tasks
    checks = [check for task in tasks for check in task.checks if check.solved is not None]
    solved = sum(len(check.solved or ()) for check in checks)
    cases = sum(check.cases for check in checks)
    bad = [task for task in tasks if task.status == "ungraded" or any(c.solved == () for c in task.checks)]
    return f"the reference solves {solved} of {cases}", [f"the reference: {_why(task)}" for task in bad]


def stub(marker: ExerciseGrader) -> Iterator[str]:
    exercise = marker.exercise
    source = make_stub(exercise)
    if not exercise.stub.exists() or read_source(exercise.stub) != source:
        yield f"{exercise.stub} is not what the reference gives. Run `satgrade stubs`."
    result = marker.mark({f"{exercise.name}.py": source}, feedback=False)
    yield from (f"the stub: {_why(task)}" for task in result.tasks if task.status != "missing")
    yield from (f"the stub: {note}" for note in result.notes)


def _marked(marker: ExerciseGrader, answers: list[KnownAnswer], feedback: bool) -> ExerciseResult:
    """The reference with the answers put in. Tasks that neither mention nor use them have passed already."""
    tasks = list(marker.exercise.spec.tasks)
    reaching = tasks_reaching(read_source(marker.exercise.reference), tasks)
    touched = {task for answer in answers for task in reaching[answer.task]}
    touched |= {task for task in tasks if touched.intersection(marker.exercise.spec.used_by(task))}
    files = with_answers(marker.exercise, answers)
    return marker.mark(files, trust=set(tasks) - touched, feedback=feedback)


def mistake(marker: ExerciseGrader, answer: KnownAnswer, hints: bool) -> Iterator[str]:
    who = f"the mistake {answer.name}"
    for task in _marked(marker, [answer], hints).tasks:
        hint = next((check.hint for check in task.checks if check.hint), None)
        if task.name != answer.task:
            is_class = marker.exercise.spec.tasks[answer.task].is_class  # It is not corrected.
            if task.status not in ("passed", "inherited") and not is_class:
                yield f"{who} costs marks in another task (is `uses` complete?): {_why(task)}"
        elif task.status == "passed":
            yield f"{who} is not caught: {task.name} passes every check."
        elif task.status != "failed":
            yield f"{who}: {_why(task)}"
        elif hints and hint != answer.label.hint:
            yield f"{who} gets {'the hint of another: ' + hint if hint else 'no hint.'}"


def variants(marker: ExerciseGrader, group: list[KnownAnswer]) -> Iterator[str]:
    who = f"the correct variant {listed([answer.name for answer in group])}"
    yield from (f"{who}: {_why(t)}" for t in _marked(marker, group, True).tasks if t.status != "passed")


def reference_answers(marker: ExerciseGrader, cases: dict[str, list[bytes]]) -> dict[str, dict[bytes, bytes]]:
    """The reference's line for each case, by task."""
    recorded = {}
    with Sandbox(marker.exercise, with_answers(marker.exercise, [])) as sandbox:
        runner = Runner(sandbox)
        for task, arguments in cases.items():
            outcomes = zip(arguments, runner.run(task, arguments, Timer(COURSE_CODE)), strict=False)
            recorded[task] = {case: line for case, line in outcomes if isinstance(line, bytes)}
        runner.stop()
    return recorded


def recorded_examples(marker: ExerciseGrader) -> dict[str, dict[bytes, bytes]]:
    """The reference's answer to each example, by task. A task with no argument has nothing to hard-code."""
    examples: dict[str, list[bytes]] = {}
    for name, task in marker.exercise.spec.tasks.items():
        if marker.judges[name].contract.arity == 0:
            continue
        examples[name] = []
        for key, check in task.checks.items():
            if check.examples:
                examples[name] += [case.args for case in marker.cases.tasks[name].checks[key].cases]
    return reference_answers(marker, examples)


def lazy_submissions(
    marker: ExerciseGrader, recorded: dict[str, dict[bytes, bytes]], listed_ones: list[KnownAnswer]
) -> list[dict[str, str]]:
    """Constants, echoes of an argument, each example's answer as a constant, and the spec's own."""
    main = f"{marker.exercise.name}.py"
    submissions = []
    for value in CONSTANTS + ECHOES:
        source = REPLAY
        for task in recorded:
            if marker.exercise.spec.tasks[task].is_class:
                source += f"{task} = _scripted(lambda calls, *args: {value})\n"
            else:
                source += f"def {task}(*args): return {value}\n"
        submissions.append({main: source})
    # Every task's first answer, then every task's second, and so on.
    rounds = zip_longest(*(answers.values() for answers in recorded.values()), fillvalue=b"n")
    for lines in islice(rounds, _EXAMPLES_AS_CONSTANTS):
        source = REPLAY
        for task, line in zip(recorded, lines, strict=True):
            source += f"{task} = _replay({{}}, {line!r})\n"
        submissions.append({main: source})
    for answer in listed_ones:
        files = with_answers(marker.exercise, [answer])
        submissions.append(files | {main: files[main].splitlines()[-1]})
    return submissions


def hard_coded(marker: ExerciseGrader, recorded: dict[str, dict[bytes, bytes]]) -> dict[str, str]:
    source = REPLAY
    for task, table in recorded.items():
        if marker.exercise.spec.tasks[task].is_class:
            source += f"{task} = _replay_steps({table!r})\n"
        else:
            source += f"{task} = _replay({table!r}, b'n')\n"
    return {f"{marker.exercise.name}.py": source}


def best_of(results: list[ExerciseResult], percent: float, what: str) -> tuple[str, list[str]]:
    """What the best of the results earns in each task, added up; and a complaint if that is too much."""
    tasks = [task for result in results for task in result.tasks]
    problems = list(dict.fromkeys(f"{what}: {_why(task)}" for task in tasks if task.status == "ungraded"))
    best: dict[str, Fraction] = {}
    for task in tasks:
        if task.marks:
            best[task.name] = max(best.get(task.name, task.marks), task.marks)
    most = exact(results[0].max)
    earned = min(sum(best.values(), Fraction(0)), most)
    summary = f"{rounded(earned, most)} of {rounded(most)}"
    if earned > most * exact(percent) / 100:
        where = listed([f"{rounded(marks)} in {name}" for name, marks in best.items()])
        problems.append(f"{what} can earn {summary}, which is more than {percent:g}%: {where}.")
    return summary, problems
