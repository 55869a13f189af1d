// The files here make one script, which begins with this one. Every form works without it.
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
