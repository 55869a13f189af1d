"""Puts the course inside the wheel's `grader` package, so that it adds no top-level names."""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COURSE = ("specs", "exercises", "reference", "requirements.txt")


class PackagedCourse(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":  # A checkout uses its own course, and a copy would go stale.
            build_data["force_include"] |= {name: f"grader/_course/{name}" for name in COURSE}
