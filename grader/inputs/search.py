"""What the searches for inputs share: asking the reference, within a budget."""

from grader.inputs.reference import CaseArgs, Reference, ReferenceRun

_STEPS = 10_000_000


class Asking:
    def __init__(self, reference: Reference) -> None:
        self._reference = reference
        self._asked: set[str] = set()
        self._steps = 0

    def if_new(self, args: CaseArgs) -> ReferenceRun | None:
        """None if it was asked before, or does not fit the annotations, or the budget is spent."""
        if repr(args) in self._asked or self._steps > _STEPS or self._reference.is_spent:
            return None
        self._asked.add(repr(args))
        try:
            run = self._reference.run(args)
        except ValueError:
            return None
        self._steps += run.steps
        return run
