"""Finding a registered student again. Their key changes when they first hand in, or rename their file."""

from collections import defaultdict
from collections.abc import Mapping

from grader.classroom.intake.canvas import ANONYMOUS
from grader.classroom.intake.roster import Directory, are_alike, family_first, identifier
from grader.classroom.register.identity import Identity


def new_keys(known: Mapping[str, Identity], listed: Mapping[str, Identity]) -> dict[str, str]:
    """By old key. Both have students by key: those in the register, and those whom the platform lists."""
    newcomers = {key: identity for key, identity in listed.items() if key not in known}
    directory = Directory([identity.as_absent(key) for key, identity in newcomers.items()])
    by_upload: dict[str, list[str]] = defaultdict(list)
    by_lasting_id: dict[tuple[str, str], list[str]] = defaultdict(list)
    for key, identity in newcomers.items():
        by_upload[identity.upload].append(key)
        for each in identity.lasting.items():
            by_lasting_id[each].append(key)
    found: dict[str, str] = {}
    for key, old in known.items():
        if key in listed:
            continue
        if old.name == ANONYMOUS and old.upload:  # Their work is all that tells who they are.
            candidates = by_upload[old.upload]
        else:
            sharing = [by_lasting_id[each] for each in old.lasting.items()]
            candidates = [keys[0] for keys in sharing if len(keys) == 1]
            candidates = [each for each in candidates if not _has_another_id(old, listed[each])]
            candidates += _by_name_or_id(old, directory, listed)
        for candidate in candidates:
            if newcomers.pop(candidate, None):
                found[key] = candidate
                break
    return found


def _by_name_or_id(old: Identity, directory: Directory, listed: Mapping[str, Identity]) -> list[str]:
    """The likeliest first. Neither a name nor an id is enough if the other says that it is someone else."""
    keys = []
    named = directory.find(old.label) or directory.by_name(family_first(old.name))
    if len(named) == 1 and not _has_another_id(old, listed[named[0].key]):
        keys.append(named[0].key)
    numbered = directory.by_id(old.id) if old.id else []
    if len(numbered) == 1 and _is_borne_out(old, listed[numbered[0].key]):
        keys.append(numbered[0].key)
    return keys


def _has_another_id(old: Identity, new: Identity) -> bool:
    pairs = [(value, new.lasting[kind]) for kind, value in old.lasting.items() if kind in new.lasting]
    # An older folder does not say whose ids it has. An absent student's is the gradebook's.
    are_of_one_kind = old.id_from == new.id_from if old.id_from else old.absent == new.absent
    if old.id and new.id and are_of_one_kind:
        pairs.append((old.id, new.id))
    return any(identifier(one) != identifier(other) for one, other in pairs)


def _is_borne_out(old: Identity, new: Identity) -> bool:
    """The same number may be a group's and a participant's, or of two platforms."""
    has_the_same_work = bool(old.upload) and old.upload == new.upload
    return has_the_same_work or are_alike(old.name, new.name)
