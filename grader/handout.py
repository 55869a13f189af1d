"""An unpacked handout: where its parts are, and what each exercise needs."""

import json
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from grader.errors import UserError, suggest
from grader.files import digest

KIT = ".satgrade"
INDEX = f"{KIT}/index.json"
MANIFEST = f"{KIT}/manifest.json"


@dataclass(frozen=True)
class Needs:
    """Packages, as pip names them."""

    required: list[str]
    optional: list[str]
    """Without one of these a part is lost, such as a plot, and the rest still works."""
    linux: list[str] = field(default_factory=list)
    """Optional, and of no use on other systems."""


@dataclass(frozen=True)
class Listing:
    """One exercise."""

    tasks: list[str]
    given: list[str]
    check: Needs
    lab: Needs


@dataclass(frozen=True)
class Index:
    engine: Needs
    pytest: Needs
    exercises: dict[str, Listing]


@dataclass(frozen=True)
class Handout:
    root: Path

    @property
    def kit(self) -> Path:
        return self.root / KIT

    @property
    def script(self) -> Path:
        return self.root / "check.py"

    def course(self, more: bool = False) -> Path:
        return self.kit / ("more" if more else "course")

    def has_more(self, name: str) -> bool:
        return (self.course(more=True) / "specs" / name).is_dir()

    @cached_property
    def index(self) -> Index:
        try:
            stored = json.loads((self.root / INDEX).read_bytes())
            exercises = {
                name: Listing(each["tasks"], each["given"], Needs(**each["check"]), Needs(**each["lab"]))
                for name, each in stored["exercises"].items()
            }
            return Index(Needs(**stored["engine"]), Needs(**stored["pytest"]), exercises)
        except (OSError, ValueError, KeyError, TypeError):
            raise UserError(f"{self.kit} is damaged. Copy it from a freshly unpacked handout.") from None

    def entry(self, name: str) -> Listing:
        if name not in self.index.exercises:
            raise UserError(f"There is no exercise '{name}'. {suggest(name, self.index.exercises)}")
        return self.index.exercises[name]

    def as_handed_out(self, path: Path) -> bool:
        return path.is_file() and digest(path.read_bytes()) in self._digests

    @cached_property
    def _digests(self) -> set[str]:
        try:
            return set(json.loads((self.root / MANIFEST).read_bytes()).values())
        except (OSError, ValueError, AttributeError):
            return set()
