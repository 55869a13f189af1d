// Every form works without this. It saves without leaving the page, and gives the page its keys.
"use strict";

const FIELDS = "input:not([type=checkbox]), textarea, select";
const lineField = () => document.getElementById("comment-line");

// Saves and moves happen one at a time, in the order in which they were asked for.
let queue = Promise.resolve();
let refusals = 0;
const sending = new Set();

function inTurn(step) {
  queue = queue.then(step).catch(error => say(`Not saved. ${error.message}`));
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
  const wasRefused = form.classList.contains("refused") && typed.some(field => field.type !== "hidden");
  return wasRefused || typed.some(isEdited);
}

// Saving

function submit(form) {
  if (sending.has(form)) return;
  sending.add(form);
  inTurn(() => send(form).finally(() => sending.delete(form)));
}

async function send(form) {
  const givesRubric = form.classList.contains("item");
  if (givesRubric) form.elements.line.value = lineField().value;
  const sent = typedIn(form);
  let response;
  try {
    response = await fetch(location.href, {method: "POST", body: new URLSearchParams(new FormData(form))});
  } catch {
    return refused(form, "`satgrade review` does not answer. Start it again, and open its new link.");
  }
  const text = await response.text();
  const page = new DOMParser().parseFromString(text, "text/html");
  if (!page.getElementById("page")) return refused(form, page.getElementById("problem")?.textContent ?? text);
  const hasNotTypedSince = typedIn(form) === sent;
  patch(document.querySelector("main"), page.querySelector("main"), form);
  document.title = page.title;
  if (response.ok) {
    if (hasNotTypedSince) form.reset();
    if (givesRubric && !hasUnsavedText(lineField().form)) lineField().value = "";
  } else {
    refusals += 1;
    form.querySelector("[aria-invalid]")?.focus();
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
  unused.forEach(each => each.remove());
  let place = old.firstChild;
  for (const child of children) {
    if (child === place) place = place.nextSibling;
    else old.insertBefore(child, place);
  }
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
  if (target.form?.classList.contains("value") && isEdited(target) && document.hasFocus()) submit(target.form);
});

// Moving

function go(findLink) {
  const earlier = refusals;
  inTurn(() => {
    const link = findLink();
    if (link && refusals === earlier) location.assign(link.href);
  });
}

document.addEventListener("click", event => {
  const link = event.target.closest("a[href]");
  const line = event.target.closest("#code li");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    go(() => link);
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
    // What the key means may change with a save that is under way.
    inTurn(() => find() && send(find().form));
  } else {
    return false;
  }
  return true;
}

document.addEventListener("keydown", event => {
  const {target, key} = event;
  if (event.isComposing) return;
  if (target.matches(FIELDS) || (key === "Enter" && target.matches("input"))) {
    if (key === "Escape") target.blur();
    if (key === "Enter" && !event.shiftKey && target.form) {
      event.preventDefault();
      target.form.requestSubmit();
    }
    return;
  }
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const wasHandled = (target.matches(".listing") && moveInCode(target, key)) || (!event.repeat && press(key));
  if (wasHandled) event.preventDefault();
});

// The link's token is in a cookie by now, and need not show on a shared screen.
const address = new URL(location.href);
address.searchParams.delete("token");
address.searchParams.delete("saved");
history.replaceState(null, "", address);
showPickedLine();
