// Sorts a table by the heading that is clicked. Cells without a number go last in either direction.
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells];
  const words = new Intl.Collator(undefined, { numeric: true });
  headings.forEach((heading, column) => heading.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    const numeric = heading.classList.contains("number");
    const rows = [...table.tBodies[0].rows].map(row => {
      const text = row.cells[column].textContent.trim();
      return { row, text, value: parseFloat(text) };
    });
    rows.sort((a, b) => numeric
      ? isNaN(a.value) - isNaN(b.value) || sign * (a.value - b.value) || 0
      : sign * words.compare(a.text, b.text));
    for (const each of headings) each.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    for (const { row } of rows) table.tBodies[0].append(row);
  }));
}
