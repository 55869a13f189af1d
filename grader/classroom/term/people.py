"""Finding each student in every week: by the ids that last, and then by a name that nobody shares."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from grader.classroom.intake.roster import as_shown, family_first, identifier, name_forms
from grader.classroom.register.identity import Identity
from grader.classroom.register.model import Registered
from grader.classroom.term.weeks import Week

# The kinds of id that a folder may be named after.
_AS_NAMES = ("student number", "login", "email address")

Clues = Callable[[Identity], Iterable[object]]


@dataclass(eq=False)
class Attendee:
    """One student, as far as the folders can tell."""

    rows: dict[int, Registered]
    """By the place of the week."""
    ids: dict[str, set[str]]
    """By kind."""
    doubt: str = ""
    is_untold: bool = False
    """Some other row may be theirs, and nothing says whether it is."""
    merged_into: "Attendee | None" = field(default=None, repr=False)

    @property
    def identity(self) -> Identity:
        """The latest with the most ids, and with their name as a gradebook has it, not as a file does."""
        identities = [self.rows[week].identity for week in sorted(self.rows, reverse=True)]
        return max(identities, key=lambda identity: (len(identity.lasting), " " in identity.name))

    @property
    def other_names(self) -> list[str]:
        """Those under which an id found them, and that are not just another way to write theirs."""
        own = self.identity
        others = {row.identity.name for row in self.rows.values()} - {own.name}
        return sorted(name for name in others if set(_loose_names(own)).isdisjoint(name_forms(name)))

    def is_beside(self, other: "Attendee") -> bool:
        """Both are in one week's class, so they are two people."""
        return not self.rows.keys().isdisjoint(other.rows)

    def differs_from(self, other: "Attendee") -> str:
        """A kind of id that both have, and that is not the same."""
        shared = sorted(self.ids.keys() & other.ids.keys())
        return next((kind for kind in shared if self.ids[kind].isdisjoint(other.ids[kind])), "")

    def take_in(self, other: "Attendee") -> None:
        self.rows |= other.rows
        for kind, values in other.ids.items():
            self.ids.setdefault(kind, set()).update(values)
        other.merged_into = self

    def current(self) -> "Attendee":
        found = self
        while found.merged_into:
            found = found.merged_into
        return found


def attendees(weeks: Sequence[Week]) -> list[Attendee]:
    people = []
    for place, week in enumerate(weeks):
        for row in week.register.students.values():
            ids = {kind: {identifier(value)} for kind, value in row.identity.lasting.items()}
            people.append(Attendee({place: row}, ids))
    people = _joined(people, _lasting_ids, _are_never_together)
    people = _joined(people, _canvas_file_names, _could_be_one)
    people = _joined(people, _exact_name, _could_be_one)
    people = _joined(people, _loose_names, _could_be_one)
    for namesakes in _sharing([each for each in people if len(each.rows) < len(weeks)], _loose_names):
        _note_doubts(namesakes, weeks)
    return people


def _lasting_ids(identity: Identity) -> Iterator[object]:
    for kind, value in identity.lasting.items():
        yield kind, identifier(value)


def _canvas_file_names(identity: Identity) -> Iterator[object]:
    """An older folder does not say whose ids it has, but only Canvas writes a name as one word."""
    for name in (identity.name, *identity.other_names):
        if identity.id and identity.id_from in ("", "canvas") and name.isalpha() and name.islower():
            yield name, identity.id


def _exact_name(identity: Identity) -> Iterator[object]:
    yield as_shown(identity.name)


def _loose_names(identity: Identity) -> Iterator[object]:
    """Case, accents and the order of words do not matter."""
    ids = [identity.lasting[kind] for kind in _AS_NAMES if kind in identity.lasting]
    for name in (identity.name, family_first(identity.name), *identity.other_names, *ids):
        yield from name_forms(name)


def _sharing(people: Sequence[Attendee], clues: Clues) -> list[list[Attendee]]:
    """For each clue that several have, those who have it."""
    holders: dict[object, list[Attendee]] = defaultdict(list)
    for person in people:
        own: dict[object, None] = {}
        for row in person.rows.values():
            own |= dict.fromkeys(clues(row.identity))
        for clue in own:
            holders[clue].append(person)
    return [group for group in holders.values() if len(group) > 1]


def _joined(
    people: Sequence[Attendee], clues: Clues, are_one: Callable[[list[Attendee]], bool]
) -> list[Attendee]:
    for group in _sharing(people, clues):
        distinct = list(dict.fromkeys(person.current() for person in group))
        if are_one(distinct):
            for other in distinct[1:]:
                distinct[0].take_in(other)
    return [person for person in people if person.merged_into is None]


def _are_never_together(people: list[Attendee]) -> bool:
    """What two students of one class share tells nobody apart."""
    weeks = [week for person in people for week in person.rows]
    return len(weeks) == len(set(weeks))


def _could_be_one(people: list[Attendee]) -> bool:
    if not _are_never_together(people):
        return False
    return not any(one.differs_from(other) for one, other in combinations(people, 2))


def _note_doubts(namesakes: Sequence[Attendee], weeks: Sequence[Week]) -> None:
    # One for each set of weeks is enough to compare with, however many share the name.
    samples = {frozenset(person.rows): person for person in namesakes}
    for person in namesakes:
        for other in samples.values():
            if person.is_beside(other) or person.is_untold:
                continue
            them = f"{other.identity.label} of {weeks[min(other.rows)].title}"
            if kind := person.differs_from(other):
                person.doubt = f"{them} has their name but another {kind}, and was taken for someone else."
            else:
                person.is_untold = True
                person.doubt = (
                    f"They may be {them}, but the name is shared, and no id that lasts tells. Run "
                    "`satgrade class` on each folder with a --gradebook that has email addresses."
                )
