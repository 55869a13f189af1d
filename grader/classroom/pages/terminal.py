"""What a run over a class came to, as text."""

from pathlib import Path

from grader.classroom.gradebook.filling import FILLED
from grader.classroom.notices import by_topic
from grader.classroom.pages.overview import ClassRun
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


def render(outcome: ClassRun, out: Path) -> str:
    rows = [{"Exercise": summary.exercise.name, **summary.figures()} for summary in outcome.summaries]
    blocks = [
        f"{counted(len(outcome.marks), 'student')}, from {_LAYOUTS[outcome.layout]}: "
        f"{outcome.graded:,} graded, {outcome.unchanged:,} unchanged.",
        aligned("<" + ">" * (len(rows[0]) - 1), list(rows[0]), [list(row.values()) for row in rows]),
    ]
    for topic, notices in by_topic(outcome.notices).items():
        lines = [
            f"  {printable(each.subject, 200)}: {printable(each.reason)}" for each in notices[:_MOST_LISTED]
        ]
        if len(notices) > _MOST_LISTED:
            lines.append(f"  and {len(notices) - _MOST_LISTED:,} more, all in problems.csv")
        blocks.append("\n".join([f"{topic}:", *lines]))
    files = {"Overview": out / "index.html", "Marks": out / "marks.csv", "Feedback": out / "feedback"}
    files |= {"Gradebook": out / FILLED} if outcome.filled else {}
    lines = [f"{name:<12} {printable(str(path))}" for name, path in files.items()]
    lines.append(f"Adjustments  {printable(str(outcome.adjustments))} ({outcome.adjusted:,} applied)")
    return "\n\n".join([*blocks, "\n".join(lines)]) + "\n"
