// Saving a form without leaving the page.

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
