"""Which mutants the search for inputs aims at."""

from contextlib import ExitStack

from grader.cases.rivals import Rivals
from grader.course import Course
from grader.judging.case import Case
from grader.judging.contract import RAISES
from grader.judging.judge import Judge
from tests.authoring.one_task import GUARDED, exercise_of, same


def test_a_class_that_only_another_task_names_is_mutated_too(tmp_path):
    reference = """
        class Square:
            def area(self):
                return self.side * 2
        def other(side): return Square()
        def best(shape): return shape.area()
    """
    exercise = exercise_of(tmp_path, reference, same("shape: int"), "")
    alone = len(Rivals(Judge(exercise, "best"), ExitStack()).mutants)
    spec = tmp_path / "specs/work/spec.yaml"
    other = "other: {marks: 1, checks: {all: {every: cases}}}"
    spec.write_text(spec.read_text().replace("tasks: {", f"tasks: {{{other}, "))
    assert len(Rivals(Judge(Course(tmp_path).exercise("work"), "best"), ExitStack()).mutants) > alone


def test_a_guard_is_mutated_if_its_exception_is_an_answer(tmp_path):
    exercise = exercise_of(tmp_path, GUARDED, same("n: int"), "", raises="ValueError")
    judge = Judge(exercise, "best")
    refused = Case(judge.wire.encode([-1]), RAISES + b"ValueError")
    with ExitStack() as cleanup:
        rivals = Rivals(judge, cleanup)
        assert {rivals.fails(mutant, refused, 100) for mutant in rivals.mutants} == {True, False}
