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
        name = ".".join(part for part in key if isinstance(part, str))
        if name:
            problem = f"{name}: {problem}"
        return SpecError(f"{self.path}, line {self._line(key)}: {problem}")

    def _line(self, key: Key) -> int:
        """That of the key, or else of the nearest one above it that the file has."""
        while key:
            if key in self.lines:
                return self.lines[key]
            key = key[:-1]
        return 1
