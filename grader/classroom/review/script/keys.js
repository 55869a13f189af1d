// The keys. An element with `data-key` is what that key goes to, or presses.

function press(key) {
  const find = () => [...document.querySelectorAll("[data-key]")].find(each => each.dataset.key === key);
  const target = find();
  if (target?.matches("input, textarea, .listing")) {
    target.focus();
    if (target.matches("input")) target.select();
    if (target.matches(".listing") && !target.querySelector(".picked")) moveInCode(target, "Home");
  } else if (target?.matches("a")) {
    go(find);
  } else if (target?.popoverTargetElement) {
    target.click();
  } else if (target || key === "u") {
    holdingKeys(() => find() && send(find().form));
  } else {
    return false;
  }
  return true;
}

function dropMark(field) {
  field.defaultValue = field.dataset.saved;
  field.form.reset();
  field.removeAttribute("aria-invalid");
  field.form.classList.remove("refused");
  field.form.querySelector(".problem")?.remove();
}

// Returns whether the key was one of ours.
function handle({key, shiftKey, repeat}) {
  const target = document.activeElement;
  if (key === "Enter" && !shiftKey && target.matches("input, textarea, select")) {
    target.form.requestSubmit();
    return true;
  }
  if (target.matches(FIELDS)) {
    if (key === "Escape" && "saved" in target.dataset) dropMark(target);
    if (key === "Escape") target.blur();
    return false;
  }
  return (target.matches(".listing") && moveInCode(target, key)) || (!repeat && press(key));
}

// Does with a held key what the browser would have done.
function replay(event) {
  if (handle(event)) return;
  const {key, shiftKey} = event;
  const target = document.activeElement;
  if (key === "Tab") {
    const stops = [...document.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex]")];
    const shown = stops.filter(each => each.checkVisibility());
    const next = shown[shown.indexOf(target) + (shiftKey ? -1 : 1)];
    next?.focus();
    if (next?.matches("input")) next.select();
  } else if (!target.matches(FIELDS)) {
    if (key === " " || key === "Enter") target.click();
  } else if (key === "Backspace") {
    document.execCommand("delete");
  } else if (key === "Enter" || [...key].length === 1) {
    document.execCommand("insertText", false, key === "Enter" ? "\n" : key);
  }
}

document.addEventListener("keydown", event => {
  const isAltGraph = event.getModifierState("AltGraph");
  if (event.isComposing || ((event.ctrlKey || event.metaKey || event.altKey) && !isAltGraph)) return;
  if (changesAwaited) {
    heldKeys.push(event);
    event.preventDefault();
  } else if (handle(event)) {
    event.preventDefault();
  }
});
