"""Where each key of a spec stands, for errors that name the line."""

from dataclasses import dataclass, field
from pathlib import Path

from grader.errors import SpecError

Key = tuple[str | int, ...]


@dataclass(frozen=True)
class Places:
    path: Path
    lines: dict[Key, int] = field(default_factory=dict)

    def error(self, key: Key, problem: str) -> SpecError:
        known = next((key[:n] for n in range(len(key), 0, -1) if key[:n] in self.lines), None)
        line = self.lines[known] if known else 1
        name = ".".join(part for part in key if isinstance(part, str))
        return SpecError(f"{self.path}, line {line}: {name + ': ' if name else ''}{problem}")
