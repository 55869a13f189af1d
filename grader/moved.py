"""The names that earlier releases had, and where each is now. Nothing is imported until one is asked for."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Below `grader`. A module is `"old.module": "new.module"`. One name that has left its module, or has been
# renamed, is `"old.module:Name": "new.module:NewName"`.
MOVED = {
    "marks.exercise:Marker": "grading.exercise:ExerciseGrader",
    "audit": "authoring.audit",
    "audit.mutate": "authoring.audit.mutate",
    "audit.run": "authoring.audit.run",
    "audit.trials": "authoring.audit.trials",
    "cases.draw:Job": "cases.draw:CheckName",
    "cases.drawer": "grading.drawer",
    "cases.prepare": "grading.prepare",
    "cases.rehearse": "grading.rehearse",
    "classroom.adjustments": "classroom.gradebook.adjustments",
    "classroom.batch": "classroom.jobs.batch",
    "classroom.cells": "classroom.intake.cells",
    "classroom.cluster": "classroom.jobs.cluster",
    "classroom.download": "classroom.intake.download",
    "classroom.export_metadata": "classroom.intake.export_metadata",
    "classroom.filling": "classroom.gradebook.filling",
    "classroom.gradebook:parse_gradebook": "classroom.gradebook.book:parse_gradebook",
    "classroom.gradebook:Gradebook": "classroom.gradebook.book:Gradebook",
    "classroom.gradebook:Person": "classroom.gradebook.book:Person",
    "classroom.gradebook:match_rows": "classroom.gradebook.matching:match_rows",
    "classroom.gradebook:with_time": "classroom.gradebook.times:with_time",
    "classroom.lateness": "marks.lateness",
    "classroom.layouts": "classroom.intake.layouts",
    "classroom.marks": "classroom.gradebook.marks",
    "classroom.plan": "classroom.jobs.plan",
    "classroom.pool": "classroom.jobs.local",
    "classroom.pool:Job": "classroom.jobs.local:QueuedAttempt",
    "classroom.pool:Terms": "classroom.jobs.local:Safeguards",
    "classroom.pool:cores": "pool:cores",
    "classroom.remote": "classroom.jobs.remote",
    "classroom.roster": "classroom.intake.roster",
    "classroom.roster:by_topic": "classroom.notices:by_topic",
    "classroom.run:Outcome": "classroom.pages.overview:ClassRun",
    "classroom.store:Record": "classroom.jobs.store:StoredResult",
    "classroom.store": "classroom.jobs.store",
    "classroom.table": "classroom.gradebook.table",
    "classroom.worker": "classroom.jobs.worker",
    "cli_class": "cli.classroom",
    "lab": "authoring.lab",
    "marks.exercise": "grading.exercise",
    "marks.lanes": "grading.lanes",
    "marks.round": "grading.sitting",
    "marks.submission": "grading.grader",
    "marks.task": "grading.results",
    "new": "authoring.new",
    "reports.class_terminal": "classroom.pages.terminal",
    "reports.html": "classroom.pages.html",
    "reports.overview": "classroom.pages.overview",
    "reports.overview:Row": "classroom.pages.overview:StudentRow",
    "reports.overview:Summary": "classroom.pages.overview:ExerciseSummary",
    "reports.spreadsheet:signed": "classroom.gradebook.marks:signed",
    "reports.spreadsheet": "classroom.pages.spreadsheet",
    "sandbox.stand_ins": "grading.mender",
    "stubs": "spec.stub",
    "verdicts.hints": "feedback.hints",
    "verdicts.reduce": "feedback.reduce",
    "verdicts.shapes": "shapes",
    "verdicts.show": "show",
    "verdicts.shrink": "feedback.shrink",
}


def _former_names() -> dict[str, dict[str, str]]:
    """By the module that answers to the old module's name today: the names that it no longer has."""
    found: dict[str, dict[str, str]] = {}
    for old, new in MOVED.items():
        module, _, name = old.partition(":")
        if name:
            found.setdefault(f"grader.{MOVED.get(module, module)}", {})[name] = new
    return found


_FORMER_NAMES = _former_names()


class OldNames:
    """A finder and loader that gives the module itself under its old name, with the names that it had."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        top, _, old = name.partition(".")
        loader: Any = self
        if top == "grader" and old in MOVED:
            return ModuleSpec(name, loader)
        if name in _FORMER_NAMES and (spec := PathFinder.find_spec(name, path)):
            loader = spec.loader
            loader.create_module = _module_with_former_names
            return spec
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"grader.{MOVED[module.__name__.partition('.')[2]]}")


def _module_with_former_names(spec: ModuleSpec) -> ModuleType:
    def look_up(name: str) -> Any:
        if not (place := _FORMER_NAMES.get(spec.name, {}).get(name)):
            raise AttributeError(f"module {spec.name!r} has no attribute {name!r}")
        home, _, new_name = place.partition(":")
        return getattr(import_module(f"grader.{home}"), new_name)

    module = ModuleType(spec.name)
    vars(module)["__getattr__"] = look_up
    return module
