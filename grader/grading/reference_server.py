"""The program that serves stand-ins (rule 12).

It holds the contracts and the reference, and no student's code.
It reads its exercise and says what is wrong with that, if anything. Then it replies to one CORRECT a line.
"""

import os
import sys
import sysconfig
import threading
import time
from pathlib import Path

import msgspec

from grader.errors import GraderError, UserError
from grader.judging.case import Case
from grader.judging.contract import Forbidden, allow_deep_answers
from grader.judging.judge import Judge
from grader.judging.trusted import expected_for
from grader.sandbox.inside import confine, protocol, user
from grader.sandbox.inside.wire import NotPlain
from grader.spec.answers import known_answers
from grader.spec.code import course_module, spec_module
from grader.spec.exercise import Exercise
from grader.spec.model import Spec
from grader.spec.places import Places
from grader.text import printable


class ReferenceServer:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.judges = {name: Judge(exercise, name) for name in exercise.spec.tasks}
        for judge in self.judges.values():  # Before this process is confined, and at no call's cost.
            judge.contract.preload()
        if exercise.data_files:  # The reference opens them as a student's code does.
            os.chdir(exercise.folder)
        self.correct = dict(vars(course_module(exercise, f"reference.{exercise.name}")))
        for each in known_answers(exercise, "stand_ins"):
            self.correct[each.task] = getattr(spec_module(exercise, each.file), each.name)

    def reply(self, request: bytes) -> bytes:
        """The callee's own answer stands if it can be shown right. Otherwise the reference answers."""
        task, (case, own) = protocol.parts_of(request)
        judge = self.judges[task]
        correct = self._correct(judge, case)
        if own == correct:
            return protocol.OWN_STANDS
        is_well_formed = bool(own)
        try:
            if own and judge.contract.is_exact(judge.contract.admit(judge.wire.decode(case))):
                failure = judge.verdict(Case(case, self._expected(judge, case, correct)), own)
                if failure is None:
                    return protocol.OWN_STANDS
                is_well_formed = failure.well_formed
        except Forbidden:
            if own.startswith(protocol.ERROR):  # It is right to refuse a call that breaks the precondition.
                return protocol.OWN_STANDS
        except (ValueError, GraderError, MemoryError):
            pass  # It cannot be judged.
        if is_well_formed and correct.startswith(protocol.ANSWER):
            return protocol.IN_OWN_FORM + correct[1:]
        return correct

    def _expected(self, judge: Judge, case: bytes, correct: bytes) -> bytes:
        if judge.contract.expects_reference:
            return expected_for(judge.contract, case, correct)
        return judge.contract.expect(case)

    def _correct(self, judge: Judge, case: bytes) -> bytes:
        """The reference's answer, or OWN_STANDS if it has none to give."""
        try:
            judge.wire.accept(case)  # That freezes sets, so the reference gets its own reading.
            answer = judge.wire.encode(self.correct[judge.task](*judge.wire.decode(case)))
        except NotPlain:
            return protocol.OWN_STANDS
        except Exception as error:
            names = {kind.__name__ for kind in type(error).__mro__}
            for name in self.exercise.spec.tasks[judge.task].raises:
                if name in names:
                    return protocol.message(protocol.ERROR, [name, str(error)])
            return protocol.OWN_STANDS
        fits = len(answer) <= self.exercise.spec.limits.stand_in_kb << 10
        return protocol.ANSWER + answer if fits else protocol.OWN_STANDS


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A spec's own code may print.

    def say(line: bytes) -> None:
        replies.write(line + b"\n")
        replies.flush()

    root, name, spec = msgspec.json.decode(sys.stdin.buffer.readline(), type=tuple[str, str, Spec])
    root = os.path.abspath(root)
    sys.setrecursionlimit(spec.limits.recursion)
    allow_deep_answers()
    try:
        server = ReferenceServer(
            Exercise(Path(root), name, spec, Places(Path(root, "specs", name, "spec.yaml")))
        )
    except UserError as error:
        return say(printable(str(error)).encode())
    _confine(root, spec.limits.memory_mb)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    say(b"")
    for line in sys.stdin.buffer:
        say(server.reply(line[:-1]))


def _confine(course: str, memory_mb: int) -> None:
    """Oracles are written for their generators' cases, and here a student chooses the arguments."""
    if sys.platform == "linux":
        confine.import_libraries()
        filter_calls = confine.seccomp_loader()
        if rules := confine.landlock_rules([], [course, str(Path(__file__).parents[1]), *sys.path], None):
            rules.apply()
        elif os.getuid() == 0:
            user.within_reach([sysconfig.get_path("stdlib")])
            user.drop_root(None)
    confine.limit_resources(memory_mb)
    if sys.platform == "linux" and filter_calls:
        filter_calls()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)
