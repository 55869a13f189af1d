"""Putting a class's pages and spreadsheets into its folder."""

from grader.classroom.jobs.store import Store
from grader.classroom.pages.changes import changes_csv
from grader.classroom.pages.html import Feedback, feedback_page, overview_page
from grader.classroom.pages.overview import ClassRun
from grader.classroom.pages.returns import Returns
from grader.classroom.pages.spreadsheet import marks_csv, problems_csv


def write_feedback(feedback: Feedback, store: Store, returns: Returns) -> None:
    name = f"feedback/{feedback.student.key}.html"
    page = feedback_page(feedback, store.read(name))
    store.write(name, page)
    returns.add(feedback, page)


def write_summaries(outcome: ClassRun, store: Store) -> None:
    store.write("changes.csv", changes_csv(outcome.changes))
    store.write("marks.csv", marks_csv(outcome.marks))
    store.write("problems.csv", problems_csv(outcome.notices))
    store.write("index.html", overview_page(outcome.summaries, outcome.notices))
