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
