"""`satgrade release`: from now on, a class's marks move only when the instructor asks."""

from pathlib import Path
from typing import NamedTuple

from grader.classroom.jobs.store import open_store
from grader.classroom.notices import Notice, Topic
from grader.classroom.register.keeping import recall_register, require_class, save_register
from grader.classroom.register.model import is_unfinished
from grader.classroom.register.released import release_marks
from grader.classroom.settings import adjustments_digest, recall
from grader.errors import UserError


class ClassRelease(NamedTuple):
    when: str
    is_new: bool
    marks: int
    without_mark: list[str]
    """Students, each with the exercise and why."""
    notices: list[Notice]


def release_class(folder: Path) -> ClassRelease:
    """The marks are those of the last run, so this needs neither the course nor the download."""
    require_class(folder)
    with open_store(folder) as store:
        settings = recall(store)
        register = recall_register(store, settings)
        is_new = not register.released
        marked = [(key, entry) for key, entry in register.entries() if entry.mark.recorded]
        if is_new and is_unfinished(store):
            raise UserError(
                f"The last run on {folder} did not finish. Run `satgrade class` on it again first."
            )
        if is_new:
            release_marks(store, register, marked)
        notices = save_register(store, register)
        if register.adjustments != adjustments_digest(store, settings):
            reason = "They are not those of the last run. Run `satgrade class` again to apply them."
            notices.append(Notice(Topic.NOTES, "The adjustments", reason))
    without_mark = []
    for key, entry in register.entries():
        mark = entry.mark
        if not mark.recorded:
            without_mark.append(f"{register.students[key].identity.label}, {mark.exercise}: {mark.status}")
    return ClassRelease(register.released, is_new, len(marked), without_mark, notices)
