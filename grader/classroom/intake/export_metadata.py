"""Who made each submission in a Gradescope export, and when.

The file also holds every earlier result, and Ruby's own tags, so it is read as a stream of events and
only the wanted keys are kept.
"""

import base64
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any, NamedTuple

import yaml

from grader.classroom.intake.cells import parse_time
from grader.classroom.intake.download import ZIP_ERRORS, Download, Place
from grader.errors import UserError

METADATA = "submission_metadata.yml"
_WANTED = ("submitters", "created_at", "name", "sid", "email", "utc")
_DEEPEST = 4
_MetadataLoader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Entry(NamedTuple):
    submitters: list[tuple[str, str, str]]
    """Each one's name, student id and email address."""
    created: datetime | None


def read_metadata(download: Download, place: Place) -> dict[str, Entry]:
    try:
        with download.open(place) as file:
            events = yaml.parse(file, _MetadataLoader)
            first = next((event for event in events if isinstance(event, yaml.NodeEvent)), None)
            found = _Builder(events).build(first, 0) if first else None
    except (yaml.YAMLError, *ZIP_ERRORS) as error:
        problem = " ".join(str(error).split())
        raise UserError(f"{METADATA} is damaged, so export the class again: {problem}") from None
    if found and not isinstance(found, dict):
        raise UserError(f"{METADATA} does not list submissions by name, as Gradescope's does.")
    return {name: _entry(entry) for name, entry in (found or {}).items() if isinstance(entry, dict)}


def _entry(entry: dict[str, Any]) -> Entry:
    submitters = []
    people = entry.get("submitters")
    if isinstance(people, list):
        for person in people:
            if isinstance(person, dict):
                name, number, email = (_text(person.get(key)) for key in ("name", "sid", "email"))
                submitters.append((name, number, email))
    return Entry(submitters, _created(entry.get("created_at")))


def _created(stamp: object) -> datetime | None:
    if isinstance(stamp, dict):
        stamp = stamp.get("utc")
    try:
        created = parse_time(_text(stamp))
    except ValueError:
        return None
    return created if created.tzinfo else created.replace(tzinfo=UTC)


def _text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


class _Builder:
    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, Any] = {}

    def build(self, event: Any, depth: int) -> Any:
        """The value that starts at `event`, with every scalar as the text that was written."""
        if isinstance(event, yaml.AliasEvent):
            return self.anchors.get(event.anchor or "")
        value: Any = None
        if isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value in ("", "~", "null") else event.value
            if (event.tag or "").endswith("binary"):
                value = base64.b64decode(event.value).decode(errors="replace")
        elif depth > _DEEPEST:
            self.skip()
        elif isinstance(event, yaml.SequenceStartEvent):
            value = [self.build(item, depth + 1) for item in self.items()]
        else:
            value = {}
            for item in self.items():
                key = _text(self.build(item, _DEEPEST + 1)).removeprefix(":")
                if depth == 0 or key in _WANTED:
                    value[key] = self.build(next(self.events), depth + 1)
                else:  # It is read only to get past it, and for its anchors.
                    self.build(next(self.events), _DEEPEST + 1)
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def items(self) -> Iterator[Any]:
        while True:
            event = next(self.events)
            if isinstance(event, yaml.CollectionEndEvent):
                return
            yield event

    def skip(self) -> None:
        depth = 1
        while depth:
            event = next(self.events)
            if isinstance(event, yaml.CollectionStartEvent):
                depth += 1
            elif isinstance(event, yaml.CollectionEndEvent):
                depth -= 1
            elif isinstance(event, yaml.ScalarEvent) and event.anchor:
                self.anchors[event.anchor] = event.value
