"""The program that serves stand-ins. It holds the contracts and the reference, and no student's code.

It reads its exercise and says what is wrong with that, if anything. Then it replies to one MEND a line.
"""

import os
import sys
import sysconfig
import threading
import time
from pathlib import Path

import msgspec

from grader.cases.pack import Case
from grader.errors import Fault, UserError
from grader.sandbox.inside import confine, protocol, user
from grader.sandbox.inside.wire import NotPlain
from grader.spec.answers import known_answers
from grader.spec.code import course_module, spec_module
from grader.spec.exercise import Exercise
from grader.spec.model import Spec
from grader.spec.places import Places
from grader.text import printable
from grader.verdicts.contract import Forbidden
from grader.verdicts.judge import Judge


class Referee:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self.judges = {name: Judge(exercise, name) for name in exercise.spec.tasks}
        self.correct = dict(vars(course_module(exercise, f"reference.{exercise.name}")))
        for each in known_answers(exercise, "stand_ins"):
            self.correct[each.task] = getattr(spec_module(exercise, each.file), each.name)
        for judge in self.judges.values():  # Before this process is confined, and at no call's cost.
            judge.contract.preload()

    def reply(self, request: bytes) -> bytes:
        task, (case, own) = protocol.parts_of(request)
        judge, form = self.judges[task], protocol.IN_OWN_FORM if own else protocol.ANSWER
        correct = self._correct(judge, case)
        if correct == own:
            return protocol.OWN_STANDS
        try:
            if own and judge.contract.is_exact(judge.contract.admit(judge.wire.decode(case))):
                failure = judge.verdict(Case(case, judge.contract.expect(case)), own)
                if failure is None:
                    return protocol.OWN_STANDS
                form = protocol.IN_OWN_FORM if failure.well_formed else protocol.ANSWER
        except Forbidden:
            if own.startswith(protocol.ERROR):  # The caller is to blame for that.
                return protocol.OWN_STANDS
        except (ValueError, Fault, MemoryError):
            pass
        return form + correct[1:] if correct.startswith(protocol.ANSWER) else correct

    def _correct(self, judge: Judge, case: bytes) -> bytes:
        try:
            answer = judge.wire.encode(self.correct[judge.task](*judge.wire.accept(case)))
        except NotPlain:
            return protocol.OWN_STANDS
        except Exception as error:
            names = {kind.__name__ for kind in type(error).__mro__}
            for name in filter(names.__contains__, self.exercise.spec.tasks[judge.task].raises):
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
    sys.setrecursionlimit(max(spec.limits.recursion, 20_000))
    try:
        referee = Referee(Exercise(Path(root), name, spec, Places(Path(root, "specs", name, "spec.yaml"))))
    except UserError as error:
        return say(printable(str(error)).encode())
    _confine(root, spec.limits.memory_mb)
    threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    say(b"")
    for line in sys.stdin.buffer:
        say(referee.reply(line[:-1]))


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
