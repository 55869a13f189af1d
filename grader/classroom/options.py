"""What a run over a class is asked to do."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from grader.classroom.jobs.local import Safeguards


@dataclass(frozen=True)
class Options:
    submissions: Path
    out: Path
    exercise: str | None = None
    layout: str | None = None
    jobs: int | None = None
    scheduler: str | None = None
    again: bool = False
    terms: Safeguards = Safeguards()
    adjustments: Path | Sequence[Path] | None = None
    gradebook: Path | None = None
    column: str | None = None
    scale: bool = False
    comments: bool = False
    groups: Path | None = None
    forget: Sequence[str] = ()
    """Options that the folder remembers, to switch off: `scale`, `gradebook` and so on."""
    assignment: str | None = None
    repair: bool = False
    """Go on without what the folder remembered, if that is damaged."""
    add: Sequence[tuple[str, Path]] = ()
    """Students, each with work that did not come through the platform."""
    no_add: Sequence[str] = ()
    """Students whose added work is withdrawn."""
    remove: Sequence[str] = ()
    """Students to take out of the class, whom neither the download nor the gradebook has."""
    regrade: bool = False
    """Leave to move released marks."""
    dry_run: bool = False

    @property
    def adjustment_files(self) -> Sequence[Path]:
        return [self.adjustments] if isinstance(self.adjustments, Path) else self.adjustments or []
