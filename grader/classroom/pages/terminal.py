"""What a run over a class came to, as text."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from grader.classroom.gradebook.filling import FILLED
from grader.classroom.notices import Change, HistoryLine, Notice, Topic, by_topic
from grader.classroom.pages.overview import ClassRun
from grader.classroom.pages.returns import RETURN
from grader.reports.columns import aligned
from grader.text import counted, printable

_LAYOUTS = {
    "canvas": "a Canvas download",
    "moodle": "a Moodle download",
    "gradescope": "a Gradescope export",
    "blackboard": "a Blackboard download",
    "brightspace": "a Brightspace download",
    "folders": "a folder or file for each",
}
_MOST_LISTED = 50
_MOST_CHANGES = 10


def render(outcome: ClassRun, out: Path) -> str:
    rows = [{"Exercise": summary.exercise.name, **summary.figures()} for summary in outcome.summaries]
    headings = list(rows[0])
    alignments = "<" + ">" * (len(headings) - 1)
    blocks = [
        f"{counted(len(outcome.marks), 'student')}, from {_LAYOUTS[outcome.layout]}: "
        f"{outcome.graded:,} graded, {outcome.unchanged:,} unchanged.",
        aligned(alignments, headings, [list(row.values()) for row in rows]),
    ]
    blocks += _on_dry_run(outcome.history) if outcome.is_dry_run else _on_changes(outcome.changes)
    if outcome.is_released:
        blocks.append(_on_release(outcome.notices))
    if outcome.is_dry_run:
        blocks += listed_notices(outcome.notices, "which a real run puts in problems.csv")
        blocks.append("This was a dry run. Nothing was written.")
    else:
        blocks += listed_notices(outcome.notices, "all in problems.csv")
        blocks.append(_on_files(outcome, out))
    return "\n\n".join(blocks) + "\n"


def listed_notices(notices: Sequence[Notice], rest: str) -> Iterator[str]:
    """`rest` says where those are that do not fit."""
    for topic, own in by_topic(notices).items():
        lines = [f"  {printable(each.subject, 200)}: {printable(each.reason)}" for each in own[:_MOST_LISTED]]
        if len(own) > _MOST_LISTED:
            lines.append(f"  and {len(own) - _MOST_LISTED:,} more, {rest}")
        yield "\n".join([f"{topic}:", *lines])


def _on_files(outcome: ClassRun, out: Path) -> str:
    files = {
        "Overview": out / "index.html",
        "Marks": out / "marks.csv",
        "History": out / "history.csv",
        "Feedback": out / "feedback",
    }
    if outcome.filled:
        files["Gradebook"] = out / FILLED
    if outcome.returned:
        files["To return"] = out / RETURN
    lines = [f"{name:<12} {printable(str(path))}" for name, path in files.items()]
    adjustments = ", ".join(map(str, outcome.adjustment_files))
    lines.append(f"Adjustments  {printable(adjustments)} ({outcome.adjusted:,} applied)")
    return "\n".join(lines)


def _on_release(notices: Sequence[Notice]) -> str:
    count = len([notice for notice in notices if notice.topic is Topic.WOULD_MOVE])
    if not count:
        return "The marks are released. No score would move with --regrade."
    return f"The marks are released. {counted(count, 'mark')} would move with --regrade."


def _on_dry_run(history: Sequence[HistoryLine]) -> Iterator[str]:
    """All of them, as no file lists the rest."""
    if not history:
        yield "This run would move no mark."
        return
    lines = [f"{counted(len(history), 'mark')} would move."]
    for each in history:
        move = f"{each.before or 'none'} to {each.after or 'none'}"
        lines.append(f"  {each.student}, {each.exercise}: {move}. {each.cause}")
    yield "\n".join(lines)


def _on_changes(changes: Sequence[Change]) -> Iterator[str]:
    headings = {"last run": "moved since the last run", "gradebook": "in the gradebook would be replaced"}
    for since, heading in headings.items():
        own = [each for each in changes if each.since == since]
        if not own:
            continue
        lines = [f"{counted(len(own), 'mark')} {heading}. changes.csv lists each."]
        for each in own[:_MOST_CHANGES]:
            line = f"  {each.student}, {each.exercise}: {each.before or 'none'} to {each.after or 'none'}"
            if each.tasks:
                line += f" ({each.tasks})"
            lines.append(printable(line, 300))
        yield "\n".join(lines)
