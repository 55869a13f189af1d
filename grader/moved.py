"""The names that earlier releases had, and where each is now. Nothing is imported until one is asked for."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Below `grader`. A module is `"old.module": "new.module"`. One name that has left its module, or has been
# renamed, is `"old.module:Name": "new.module:NewName"`. A package whose modules went several ways is EMPTIED.
EMPTIED = ""
MOVED = {
    "audit": "authoring.audit",
    "audit.mutate": "source.mutants",
    "audit.run": "authoring.audit.run",
    "audit.trials": "authoring.audit.trials",
    "authoring.audit.fairness:handing_over": "authoring.audit.useless:handing_over",
    "authoring.audit.fairness:handovers": "authoring.audit.useless:handovers",
    "authoring.audit.fairness:mending": "authoring.audit.fairness:correcting",
    "authoring.audit.mutate": "source.mutants",
    "cases.draw:Job": "cases.draw:CheckName",
    "cases.drawer": "cases.draw",
    "cases.pack": "cases.model",
    "cases.pack:CheckPack": "cases.model:CheckCases",
    "cases.pack:Pack": "cases.model:CaseSet",
    "cases.pack:TaskPack": "cases.model:TaskCases",
    "cases.prepare": "cases.build",
    "cases.rehearse": "cases.run_reference",
    "classroom.adjustments": "classroom.gradebook.adjustments",
    "classroom.batch": "classroom.jobs.batch",
    "classroom.cells": "classroom.intake.cells",
    "classroom.cluster": "classroom.jobs.cluster",
    "classroom.download": "classroom.intake.download",
    "classroom.export_metadata": "classroom.intake.export_metadata",
    "classroom.filling": "classroom.gradebook.filling",
    "classroom.gradebook:Gradebook": "classroom.gradebook.book:Gradebook",
    "classroom.gradebook:Person": "classroom.gradebook.book:Person",
    "classroom.gradebook:match_rows": "classroom.gradebook.matching:match_rows",
    "classroom.gradebook:parse_gradebook": "classroom.gradebook.book:parse_gradebook",
    "classroom.gradebook:with_time": "classroom.gradebook.times:with_time",
    "classroom.intake.level": "classroom.intake.students_folder",
    "classroom.intake.level:Level": "classroom.intake.students_folder:StudentsFolder",
    "classroom.lateness": "lateness",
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
    "classroom.store": "classroom.jobs.store",
    "classroom.store:Record": "classroom.jobs.store:StoredResult",
    "classroom.table": "classroom.gradebook.table",
    "classroom.worker": "classroom.jobs.worker",
    "cli_class": "cli.classroom",
    "errors:Fault": "errors:GraderError",
    "feedback.reduce:plainness": "judging.plainness:plainness",
    "grading.concerns": "submission.concerns",
    "grading.drawer": "cases.draw",
    "grading.drawer:CheckDrawer": "cases.draw:CheckSource",
    "grading.lazy": "cases.lazy",
    "grading.mender": "grading.reference_client",
    "grading.mender:Mender": "grading.reference_client:ReferenceClient",
    "grading.prepare": "cases.build",
    "grading.prepare:make_pack": "cases.build:build_case_set",
    "grading.prepare:pack_key": "cases.build:case_set_key",
    "grading.prepare:pack_key_of": "cases.build:case_set_key_of",
    "grading.prepare:prepare": "cases.build:case_set",
    "grading.referee": "grading.reference_server",
    "grading.referee:Referee": "grading.reference_server:ReferenceServer",
    "grading.rehearse": "cases.run_reference",
    "grading.rehearse:rehearse": "cases.run_reference:run_reference",
    "grading.rehearse:with_fingerprints": "cases.fingerprints:with_fingerprints",
    "grading.results": "grading.record",
    "grading.sitting": "grading.exercise",
    "lab": "authoring.lab",
    "marks": EMPTIED,
    "marks.credit": "grading.marks",
    "marks.exercise": "grading.exercise",
    "marks.exercise:Marker": "grading.exercise:ExerciseGrader",
    "marks.lanes": "grading.lanes",
    "marks.lateness": "lateness",
    "marks.limits": "sandbox.timer",
    "marks.round": "grading.exercise",
    "marks.submission": "grading.grader",
    "marks.task": "grading.record",
    "new": "authoring.new",
    "reports.class_terminal": "classroom.pages.terminal",
    "reports.html": "classroom.pages.html",
    "reports.overview": "classroom.pages.overview",
    "reports.overview:Row": "classroom.pages.overview:StudentRow",
    "reports.overview:Summary": "classroom.pages.overview:ExerciseSummary",
    "reports.spreadsheet": "classroom.pages.spreadsheet",
    "reports.spreadsheet:signed": "classroom.gradebook.marks:signed",
    "sandbox.clock:pace": "sandbox.timer:pace",
    "sandbox.clock:slowdown": "sandbox.timer:measure_slowdown",
    "sandbox.connection:Cutoff": "sandbox.connection:Aborted",
    "sandbox.inside.reach": "source.names",
    "sandbox.runner": "sandbox.worker",
    "sandbox.stand_ins": "grading.reference_client",
    "sandbox.stopwatch": "sandbox.timer",
    "sandbox.stopwatch:Allowance": "sandbox.timer:TimeLimit",
    "sandbox.stopwatch:Stopwatch": "sandbox.timer:Timer",
    "stubs": "spec.stub",
    "submission.outline": "source.outline",
    "verdicts": EMPTIED,
    "verdicts.bindings": "source.bindings",
    "verdicts.contract": "judging.contract",
    "verdicts.forbidden": "source.forbid",
    "verdicts.hints": "feedback.hints",
    "verdicts.judge": "judging.judge",
    "verdicts.judge:seal": "judging.judge:answer_hash",
    "verdicts.misplaced": "source.diagnose",
    "verdicts.newer": "source.newer",
    "verdicts.presence": "source.presence",
    "verdicts.presence:Excuse": "source.presence:NotRunnable",
    "verdicts.reach": "source.names",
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
        if top == "grader" and MOVED.get(old) == EMPTIED:
            return ModuleSpec(name, None, is_package=True)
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
