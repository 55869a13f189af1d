"""Correct answers for a submission's failed tasks, computed in a sandbox of their own."""

import json
import threading
from dataclasses import replace

from msgspec import structs

from grader.course import Exercise
from grader.errors import Fault
from grader.sandbox.inside.wire import USE_YOUR_OWN
from grader.sandbox.process import Sandbox
from grader.sandbox.runner import Allowance, Cutoff, Runner
from grader.spec.answers import known_answers, with_answers

_MEMO_BYTES = 16 << 20
# A remembered answer is charged the time that it first took, so a mark does not depend on who came before.
_LEAST_SECONDS = 2e-5


class ReferenceStandIns:
    """Started on first use, and shared by all the submissions that one grader marks."""

    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        self._runner: Runner | None = None
        self._memo: dict[tuple[str, bytes], tuple[bytes, float]] = {}
        self._memo_bytes = 0
        self._lock = threading.Lock()

    def start(self) -> Runner:
        if self._runner is None:
            files = with_answers(self.exercise, known_answers(self.exercise, "stand_ins"))
            spec = self.exercise.spec
            limits = structs.replace(spec.limits, answer_kb=spec.limits.stand_in_kb)
            roomy = replace(self.exercise, spec=structs.replace(spec, limits=limits))
            self._runner = Runner(Sandbox(roomy, files))
        return self._runner

    def close(self) -> None:
        if runner := self._runner:
            runner.stop()
            runner.sandbox.close()
            self._runner = None

    def answer(self, task: str, case: bytes, seconds: float) -> tuple[bytes, float]:
        with self._lock:
            return self._answer(task, case, seconds)

    def _answer(self, task: str, case: bytes, seconds: float) -> tuple[bytes, float]:
        if (task, case) in self._memo:
            return self._memo[task, case]
        if b"\t" in case:
            return USE_YOUR_OWN, _LEAST_SECONDS
        runner = self.start()
        runner.load()
        if runner.unloadable:
            raise Fault(f"The reference {runner.unloadable.cause}.")
        begun = runner.spent()
        outcome = runner.call(task, case, Allowance(seconds, seconds))
        if isinstance(outcome, Cutoff):
            return USE_YOUR_OWN, seconds if outcome.symptom == "time" else 0.01
        runner.history.clear()
        reply = self._reply(task, outcome)
        answer, size = (reply, runner.spent() - begun + _LEAST_SECONDS), len(case) + len(reply) + 300
        if self._memo_bytes + size > _MEMO_BYTES:
            self._memo, self._memo_bytes = {}, 0
        if size < _MEMO_BYTES // 4:
            self._memo[task, case] = answer
            self._memo_bytes += size
        return answer

    def _reply(self, task: str, line: bytes) -> bytes:
        if line.startswith(b"n"):
            return b"anull"
        if line.startswith(b"e"):
            error = json.loads(line[1:])
            for name in self.exercise.spec.tasks[task].raises:
                if name in error["names"]:
                    return b"e" + json.dumps([name, error["message"]]).encode()
        return line if line.startswith(b"a") else USE_YOUR_OWN
