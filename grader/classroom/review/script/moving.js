// Going to another page.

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

// The link's token is in a cookie by now, and need not show on a shared screen.
address.searchParams.delete("token");
address.searchParams.delete("saved");
history.replaceState(null, "", address);
