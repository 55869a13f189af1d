"""Who made each submission in a Gradescope export, and when.

The file also holds every earlier result, and Ruby's own tags, so it is read as a stream of events and
only the wanted keys are kept.
"""

import base64
import contextlib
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
    people, stamp, created = entry.get("submitters"), entry.get("created_at"), None
    with contextlib.suppress(ValueError):
        created = parse_time(_text(stamp.get("utc") if isinstance(stamp, dict) else stamp))
        created = created if created.tzinfo else created.replace(tzinfo=UTC)
    people = [person for person in people if isinstance(person, dict)] if isinstance(people, list) else []
    return Entry(
        [(_text(p.get("name")), _text(p.get("sid")), _text(p.get("email"))) for p in people], created
    )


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
                wanted = depth == 0 or key in _WANTED
                inner = self.build(next(self.events), depth + 1 if wanted else _DEEPEST + 1)
                value.update({key: inner} if wanted else {})
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def items(self) -> Iterator[Any]:
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            yield event

    def skip(self) -> None:
        depth = 1
        while depth:
            event = next(self.events)
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if isinstance(event, yaml.ScalarEvent) and event.anchor:
                self.anchors[event.anchor] = event.value
