"""Marking the parts of a sheet that an assignment does not set."""

import re
from collections.abc import Mapping

from grader.spec.model import Spec

_HEADING = re.compile(r"(#+) ")
# What comes before a task's name on the line that introduces it, from the surest sign to the least sure.
_INTRODUCTIONS = (
    r"#+ .*?`(class )?{name}\b[^`]*`",
    r"[-*\d. ]*\*\*`(class )?{name}\b[^`]*`",
    r"[-*|\d. ]*`{name}\([^`]*`",
    r"`(.*`)?(?<=`){name}`",
    r".*?`{name}\([^`]*`",
)


def with_unset_marked(sheet: str, spec: Spec) -> str:
    """A note follows each such task's name where it is introduced, and a heading that has no other task."""
    lines = sheet.split("\n")
    prose = _prose(lines)
    introduced = {}
    for task in spec.tasks:
        found = _introduction(task, {at: lines[at] for at in prose})
        if found is None:
            continue
        at, end = found
        introduced[task] = at
        if task not in spec.set_tasks:
            lines[at] = f"{lines[at][:end]} (not set this week){lines[at][end:]}"

    for start, end in _sections({at: lines[at] for at in prose}, len(lines)):
        tasks = {task for task, at in introduced.items() if start < at < end}
        if tasks and tasks.isdisjoint(spec.set_tasks) and start not in introduced.values():
            lines[start] += "\n\n*The tasks of this part are not set this week.*"
    return "\n".join(lines)


def _prose(lines: list[str]) -> list[int]:
    """The places of the lines that are outside fenced code."""
    places = []
    fenced = False
    for at, line in enumerate(lines):
        if line.lstrip().startswith("```"):
            fenced = not fenced
        elif not fenced:
            places.append(at)
    return places


def _introduction(task: str, prose: Mapping[int, str]) -> tuple[int, int] | None:
    """The line that introduces the task, and the column after its name."""
    for pattern in _INTRODUCTIONS:
        for at, line in prose.items():
            if match := re.match(pattern.format(name=re.escape(task)), line):
                return at, match.end()
    return None


def _sections(prose: Mapping[int, str], length: int) -> list[tuple[int, int]]:
    """From each heading below the title to the next that is no deeper."""
    depths = {at: len(match[1]) for at, line in prose.items() if (match := _HEADING.match(line))}
    sections = []
    for start, depth in depths.items():
        if depth > 1:
            later = [at for at in depths if at > start and depths[at] <= depth]
            sections.append((start, min(later, default=length)))
    return sections
