"""The mistakes seen in real `sat` solutions, on twenty seeds: each must cost its own task and no other."""

import os
from concurrent.futures import ProcessPoolExecutor

from grader.authoring.audit import trials
from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.spec.answers import known_answers
from tests.exercises.test_sat import SEEN
from tests.support import ROOT

SEEDS = range(1, 21)


def problems(seed):
    exercise = Course(ROOT).exercise("sat").with_seed(seed)
    answers = [each for each in known_answers(exercise, "mistakes") if each.name in SEEN]
    assert len(answers) == len(SEEN)
    with ExerciseGrader(exercise, hints=False) as marker:
        return [f"seed {seed}: {found}" for each in answers for found in trials.mistake(marker, each, False)]


def main():
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        found = [problem for each in pool.map(problems, SEEDS) for problem in each]
    print(*found, f"{len(SEEN)} mistakes on {len(SEEDS)} seeds: {len(found)} problems.", sep="\n")
    return bool(found)
