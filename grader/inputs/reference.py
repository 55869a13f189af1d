"""What a generator may ask of the reference, in a spec with `trust_reference`."""

from typing import Any, NamedTuple, Protocol

CaseArgs = tuple[Any, ...]


class ReferenceRun(NamedTuple):
    answer: bytes
    """Equal for equal answers. It is empty if the input is outside the task."""
    lines: frozenset[tuple[str, int]] = frozenset()
    steps: int = 0


class Reference(Protocol):
    examples: list[CaseArgs]
    """The arguments of the task's typed examples."""

    @property
    def is_spent(self) -> bool:
        """Too many calls have not ended, so no more should be asked for."""

    def run(self, args: CaseArgs) -> ReferenceRun: ...

    @property
    def mutants(self) -> list[str]:
        """A name for each small change to the code that the task runs."""

    def catches(self, mutant: str, args: CaseArgs) -> bool:
        """Whether it loses a case with these arguments, which are within the task."""

    def mistakes_failing(self, args: CaseArgs) -> list[str]:
        """The task's known mistakes that lose a case with these arguments, which are within the task."""
