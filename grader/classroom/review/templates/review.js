// Every form works without this. It saves without leaving the page, and gives the page its keys.
"use strict";

const FIELDS = "input:not([type=checkbox]), textarea, select";
const NO_ANSWER = "satgrade review does not answer. Start it again, and open its new link.";
const lineField = () => document.getElementById("comment-line");

// Saves and moves happen one at a time, in the order in which they were asked for.
let queue = Promise.resolve();
let refusals = 0;
const sending = new Set();

// A key that is pressed while the page is about to change is meant for the changed page, so it is held.
let changesAwaited = 0;
let heldKeys = [];

// What is shown. The address bar may say otherwise, after a Back that was called off.
let address = new URL(location.href);

// Nothing may move from under a button while it is pressed.
let clickIsOver = Promise.resolve();
addEventListener("pointerdown", () => {
  clickIsOver = new Promise(resolve => {
    addEventListener("pointerup", () => setTimeout(resolve), {once: true});
    setTimeout(resolve, 1000);  // A menu or a scroll bar keeps the release to itself.
  });
});

function inTurn(step) {
  queue = queue.then(step).catch(error => say(`That did not work. ${error.message}`));
}

function holdingKeys(step) {
  const earlier = refusals;
  changesAwaited += 1;
  inTurn(() => refusals === earlier && step());
  inTurn(() => {
    changesAwaited -= 1;
    if (refusals !== earlier) heldKeys = [];
    while (heldKeys.length && !changesAwaited) replay(heldKeys.shift());
  });
}

function say(text) {
  const problem = Object.assign(document.createElement("p"), {className: "problem", textContent: text});
  document.getElementById("status").replaceChildren(problem);
}

function isEdited(field) {
  if (field.type === "hidden") return false;
  if (field.options) return [...field.options].some(option => option.selected !== option.defaultSelected);
  return field.value !== field.defaultValue;
}

function hasUnsavedText(form) {
  const typed = [...form.querySelectorAll(FIELDS)].filter(field => field !== lineField());
  const holdsText = field => field.type !== "hidden" && field.value !== (field.dataset.saved ?? "");
  return typed.some(isEdited) || (form.classList.contains("refused") && typed.some(holdsText));
}

// Saving

function saveOnLeaving(field) {
  if (!sending.has(field.form)) inTurn(() => field.isConnected && isEdited(field) && send(field.form));
}

function submit(form) {
  if (sending.has(form)) return;
  sending.add(form);
  // A lone button means what it showed when it was pressed, whatever an earlier save makes of it.
  const data = form.classList.contains("inline") ? new FormData(form) : undefined;
  inTurn(() => send(form, data).finally(() => sending.delete(form)));
  holdingKeys(() => {});
}

async function send(form, data) {
  const givesRubric = form.classList.contains("item");
  if (givesRubric) form.elements.line.value = lineField().value;
  const sent = typedIn(form);
  let response;
  try {
    response = await fetch(address, {method: "POST", body: new URLSearchParams(data ?? new FormData(form))});
  } catch {
    return refused(form, NO_ANSWER);
  }
  const text = await response.text();
  const page = new DOMParser().parseFromString(text, "text/html");
  if (!page.getElementById("page")) return refused(form, page.getElementById("problem")?.textContent ?? text);
  await clickIsOver;
  const hasNotTypedSince = typedIn(form) === sent;
  patch(document.querySelector("main"), page.querySelector("main"), form);
  document.title = page.title;
  if (response.ok) {
    for (const box of document.querySelectorAll("input[type=checkbox][form]")) box.defaultChecked = box.checked;
    if (hasNotTypedSince) form.reset();
    if (givesRubric && !hasUnsavedText(lineField().form)) lineField().value = "";
  } else {
    refusals += 1;
    if (!document.activeElement.matches(FIELDS) || changesAwaited) form.querySelector("[aria-invalid]")?.focus();
  }
  showPickedLine();
}

function typedIn(form) {
  return JSON.stringify([...form.querySelectorAll(FIELDS)].filter(field => field.type !== "hidden").map(field => field.value));
}

function refused(form, reason) {
  refusals += 1;
  say(`Not saved. ${reason}`);
  form.querySelector("input:not([type]), textarea")?.focus();
}

// Makes the page like the new one in place, so that focus, scrolling and other forms' unsaved text all stay.
function patch(old, fresh, sentForm) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    old.nodeValue = fresh.nodeValue;
    return;
  }
  if (old.nodeName === "FORM" && old !== sentForm && hasUnsavedText(old)) return;
  const followsTheServer = old.matches("input:not([type]), textarea") && !isEdited(old);
  for (const {name} of [...old.attributes]) {
    if (name !== "open" && !fresh.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const {name, value} of fresh.attributes) old.setAttribute(name, value);
  const unused = [...old.childNodes];
  const children = [...fresh.childNodes].map(child => {
    const index = unused.findIndex(each => each.nodeName === child.nodeName && each.id === child.id);
    if (index < 0) return child;
    const [match] = unused.splice(index, 1);
    patch(match, child, sentForm);
    return match;
  });
  for (const each of unused) {
    const forms = [...(each.querySelectorAll?.("form") ?? [])];
    if (!forms.some(form => form !== sentForm && hasUnsavedText(form))) each.remove();
  }
  let place = old.firstChild;
  for (const child of children) {
    if (child === place) place = place.nextSibling;
    else old.insertBefore(child, place);
  }
  if (followsTheServer) old.value = old.defaultValue;
}

document.addEventListener("submit", event => {
  event.preventDefault();
  const form = event.target;
  submit(form);
  if (!document.activeElement.matches("input, textarea, select")) return;
  const manual = [...document.querySelectorAll(".manual input:not([type])")];
  const later = manual.slice(manual.indexOf(document.activeElement) + 1).find(field => !field.value);
  if (form.classList.contains("manual") && later) later.focus();
  else document.activeElement.blur();
});

// A mark is saved when its field is left, but not when the whole window is.
document.addEventListener("focusout", ({target}) => {
  if (target.form?.classList.contains("value") && isEdited(target) && document.hasFocus()) saveOnLeaving(target);
});

// Moving

// The page is replaced in place, since a key that is pressed while a browser loads one reaches neither.
function go(findLink) {
  holdingKeys(async () => {
    const link = findLink();
    const mayLeave = ![...document.forms].some(hasUnsavedText) || confirm("Leave what you have not saved?");
    if (!link || !mayLeave) {
      refusals += 1;
      return;
    }
    const response = await fetch(link.href).catch(() => null);
    const page = response?.ok && new DOMParser().parseFromString(await response.text(), "text/html");
    if (!page) {
      refusals += 1;
      return response ? location.assign(link.href) : say(NO_ANSWER);
    }
    document.querySelector("main").replaceWith(page.querySelector("main"));
    address = new URL(response.url);
    history.pushState(null, "", address);
    document.title = page.title;
    scrollTo(0, 0);
  });
}

addEventListener("popstate", () => location.reload());

document.addEventListener("click", event => {
  const link = event.target.closest("a[href]");
  const line = event.target.closest("#code li");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    go(() => link);
  } else if (event.detail > 1 && event.target.closest("form button")) {
    event.preventDefault();  // The second half of a double click.
  } else if (line && getSelection().isCollapsed) {
    pick(line);
    document.getElementById("comment-comment").focus();
  }
});

addEventListener("beforeunload", event => {
  if ([...document.forms].some(hasUnsavedText)) event.preventDefault();
});

// Lines of code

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

// Keys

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

// The link's token is in a cookie by now, and need not show on a shared screen.
address.searchParams.delete("token");
address.searchParams.delete("saved");
history.replaceState(null, "", address);
showPickedLine();
