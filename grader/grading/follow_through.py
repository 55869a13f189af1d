"""One mistake costs marks once, and mending it costs nothing."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from grader.grading.check import LostCases
from grader.sandbox.inside.protocol import Mending


class Callee(NamedTuple):
    """A faulty task that another may call."""

    name: str
    arity: int
    missing: bool
    """There is nothing of the student's to call."""
    hangs: bool
    """One of its own cases was cut off."""


Rerun = Callable[[Sequence[int], Mending, bool], tuple[LostCases, Mapping[str, bool]]]
"""Runs the cases at some places, patiently or not. Gives those lost, and `Runner.asked`."""


def mending_of(callees: Sequence[Callee], trying_hanging: bool) -> Mending:
    hanging = tuple(each.name for each in callees if each.hangs)
    untried = tuple(each.name for each in callees if each.missing or (each.hangs and not trying_hanging))
    return Mending(tuple(each.name for each in callees), tuple(e.arity for e in callees), hanging, untried)


def follow_through(lost: LostCases, callees: Sequence[Callee], rerun: Rerun) -> tuple[LostCases, set[str]]:
    """The cases of a check that are still lost with its callees mended, and the callees that needed it.

    A callee's own answer stands wherever it meets its contract. That cannot be known of one that hangs,
    so in the cases that are cut off, the reference alone answers for it.
    """
    hanging, still, replaced = any(each.hangs for each in callees), dict(lost), set[str]()

    def run_again(places: list[int], last: bool) -> None:
        again, asked = (
            rerun(places, mending_of(callees, not last), last or not hanging) if places else ({}, {})
        )
        replaced.update(name for name in asked if asked[name])
        for place in places:
            if asked or still[place].cut_off:  # Any other would only be getting a second chance.
                del still[place]
        still.update({place: failure for place, failure in again.items() if place not in still})

    run_again([place for place in lost if not (hanging and lost[place].cut_off)], last=False)
    if hanging:
        run_again(sorted(place for place in still if still[place].cut_off), last=True)
    return dict(sorted(still.items())), replaced
