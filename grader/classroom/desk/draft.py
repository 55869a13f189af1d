"""One marker's change, put together row by row and then saved in one step."""

from collections.abc import Collection, Mapping, Sequence

from grader.classroom.desk.open_class import OpenClass
from grader.classroom.desk.papers import Paper
from grader.classroom.desk.row import TypedRow, unsigned
from grader.classroom.desk.saves import RowCells, Save, Swap
from grader.classroom.desk.typed import NotSaved, Slot
from grader.classroom.gradebook.adjustments import adjustment_of, row_within
from grader.classroom.gradebook.assigning import RowError
from grader.classroom.gradebook.table import as_cell

_SAYING_NOTHING = {"student", "exercise", "task", "marker", "confirmed", "line", "rubric"}
_OF_A_COMMENT = ("student", "exercise", "task", "comment", "line", "marker")
_THE_GROUPS = "That is their group's. Give them their own, or empty it for the whole group."
_GONE = "Someone has changed or removed that since this page was shown, so nothing was saved."


class Draft:
    def __init__(self, current: OpenClass, marker: str, seen: Collection[str] = ()) -> None:
        """`seen` has the ids of the rows that the marker's page showed. No other row is replaced."""
        self.current = current
        self._rows = current.rows
        self._marker = marker
        self._seen = seen
        self._added: list[Swap] = []
        self._changed: dict[TypedRow, Swap] = {}

    def counted_rows(self, paper: Paper) -> list[TypedRow]:
        return [row for row in self._rows.of(paper.owner) if not row.adjustment.clash]

    def rows_called(self, row_id: str, papers: Sequence[Paper]) -> list[TypedRow]:
        """The first paper's row, and each other's that says the same."""
        found = []
        for paper in papers:
            found.append(next((row for row in self._rows.of(paper.owner) if row.id == row_id), None))
        if found[0] is None:
            raise NotSaved("", _GONE)
        return list(dict.fromkeys(filter(None, found)))

    def add(self, paper: Paper, cells: RowCells) -> None:
        """Unless they have that already, as after a double click, or from a second marker."""
        edited = self._rows.files[self._rows.first_file]
        name = edited.name_for(paper.student, self._rows.assigner.students_called)
        cells = {"student": name, "exercise": paper.exercise, **cells}
        new = adjustment_of(cells)
        if all(unsigned(row.adjustment) != unsigned(new) for row in self.counted_rows(paper)):
            self.add_row(cells)

    def add_row(self, cells: RowCells) -> None:
        self._added.append(Swap(self._rows.first_file, new=self._signed(cells)))

    def change(self, row: TypedRow, cells: RowCells) -> None:
        """The other cells stay. An empty one is cleared, and a row with nothing left goes."""
        new = {column: cell for column, cell in (row.cells | cells).items() if cell}
        if new.keys() <= _SAYING_NOTHING:
            self.remove(row)
        elif (adjustment_of(new), new.keys()) != (adjustment_of(row.cells), row.cells.keys()):
            self._changed[row] = row.becomes(self._signed(new))

    def remove(self, row: TypedRow) -> None:
        self._changed[row] = row.becomes(None)

    def fill(self, papers: Sequence[Paper], slot: Slot, cells: RowCells, field: str) -> None:
        """Give each the value that `cells` has under the slot's column, in place of any that they have."""
        value = cells[slot.column]
        holders = {paper: self._holder(paper, slot, papers) for paper in papers}
        self._refuse_unseen(holders, slot, value, field)
        for paper, holder in holders.items():
            if holder:
                self._keep_comment(holder, cells)
                self.change(holder, self._vacated(holder, slot, value) | cells)
            elif not value and any(slot.value_in(row.adjustment) for row in self.counted_rows(paper)):
                raise NotSaved(field, _THE_GROUPS)
            elif value and (ready := self._ready_row(paper, slot)):
                self.change(ready, cells)
            elif value:
                self.add(paper, {"task": as_cell(slot.task)} | cells)

    def vacate(self, row: TypedRow, slots: Sequence[Slot], cells: RowCells) -> None:
        """Empty those of its values, and change those cells."""
        for slot in slots:
            cells = cells | self._vacated(row, slot, "") | {slot.column: ""}
        self.change(row, cells)

    def save(self, what: str, field: str = "") -> Save | None:
        """None if it changes nothing. `field` is where to say that the rows cannot stand."""
        swaps = [*self._changed.values(), *self._added]
        if not swaps:
            return None
        try:
            save = self._rows.save(self._marker, what, swaps)
        except RowError as error:
            raise NotSaved(field, error.problem.removeprefix("extension: ")) from None
        self.current.remark(self._marker)
        return save

    def _holder(self, paper: Paper, slot: Slot, papers: Sequence[Paper]) -> TypedRow | None:
        """Their own row comes before their group's, which is changed only for all of the group."""
        holding = [row for row in self.counted_rows(paper) if slot.value_in(row.adjustment)]
        keys = {each.student.key for each in papers}
        holding.sort(key=lambda row: self._rows.assigner.is_a_groups(row.adjustment))
        return next((row for row in holding if all(key in keys for key, _ in row.owners)), None)

    def _refuse_unseen(
        self, holders: Mapping[Paper, TypedRow | None], slot: Slot, value: str, field: str
    ) -> None:
        unseen = []
        for row in filter(None, holders.values()):
            if row.id not in self._seen and slot.value_in(row.adjustment) != value:
                unseen.append(row)
        if unseen:
            first = unseen[0].adjustment
            who = first.marker or "A spreadsheet"
            first_paper = next(iter(holders))
            whose = "" if first_paper.owner in unseen[0].owners else " for someone else that this is for"
            reason = f"Clash: {who} has saved {slot.value_in(first)}{whose}, which this page did not show."
            raise NotSaved(field, f"{reason} Save again to replace it.", [row.id for row in unseen])

    def _keep_comment(self, row: TypedRow, cells: RowCells) -> None:
        """One that the new mark's would replace gets a row of its own, unless it is the rubric's."""
        comment = row.cells.get("comment", "")
        is_replaced = cells.get("comment", comment) != comment
        if comment and is_replaced and not row.adjustment.rubric and row not in self._changed:
            kept = {column: row.cells[column] for column in _OF_A_COMMENT if column in row.cells}
            self._added.append(Swap(row.file, new=kept))

    def _vacated(self, row: TypedRow, slot: Slot, value: str) -> RowCells:
        """A rubric's words for a manual mark go with that mark."""
        if slot.column != "marks" or slot.value_in(row.adjustment) == value:
            return {}
        columns = ["override", "rubric", "comment", "line"] if row.adjustment.rubric else ["override"]
        return dict.fromkeys(columns, "")

    def _ready_row(self, paper: Paper, slot: Slot) -> TypedRow | None:
        """The one that a run added for a manual mark."""
        for row in self.counted_rows(paper):
            is_for_it = slot.column == "marks" and row.adjustment.task.casefold() == slot.task.casefold()
            if is_for_it and row.adjustment.is_blank and row.owners == [paper.owner]:
                return row
        return None

    def _signed(self, cells: RowCells) -> RowCells:
        columns = self._rows.files[self._rows.first_file].columns
        for field in ("comment", "note"):
            if text := row_within(cells.get(field, ""), columns, self._rows.assigner.directory):
                problem = f"'{text[:60]}' would be taken for a row of the adjustments."
                raise NotSaved(field, f"{problem} Put a space after each comma and semicolon.")
        return {column: cell for column, cell in cells.items() if cell} | {"marker": as_cell(self._marker)}
