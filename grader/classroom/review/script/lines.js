// Picking a line of code, to comment on.

function pick(line) {
  const number = [...line.parentNode.children].indexOf(line) + 1;
  const listing = line.closest(".listing");
  lineField().value = listing.dataset.key ? number : `${listing.dataset.file}:${number}`;
  showPickedLine();
}

function showPickedLine() {
  document.querySelector(".picked")?.classList.remove("picked");
  const [, file, number] = lineField()?.value.trim().match(/^(?:(.+):)?(\d+)$/) ?? [];
  const listing = [...document.querySelectorAll(".listing")].find(each => !file || each.dataset.file === file);
  listing?.querySelector("ol").children[number - 1]?.classList.add("picked");
}

function moveInCode(listing, key) {
  const lines = [...listing.querySelectorAll("li")];
  const step = {ArrowDown: 1, ArrowUp: -1, PageDown: 20, PageUp: -20, Home: -lines.length, End: lines.length}[key];
  if (key === "Enter") document.getElementById("comment-comment").focus();
  if (key === "Escape") {
    lineField().value = "";
    showPickedLine();
    listing.blur();
  }
  if (step) {
    const now = lines.indexOf(listing.querySelector(".picked"));
    const line = lines[Math.min(Math.max(now + step, 0), lines.length - 1)];
    pick(line);
    const sideways = listing.scrollLeft;
    line.scrollIntoView({block: "nearest"});
    listing.scrollLeft = sideways;
  }
  return Boolean(step) || key === "Enter";
}

document.addEventListener("input", ({target}) => {
  if (target === lineField()) showPickedLine();
});

showPickedLine();
