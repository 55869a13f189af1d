"""A marker without a browser, who can only follow the pages' links and fill in their forms."""

import re
from contextlib import contextmanager
from html.parser import HTMLParser
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from grader.classroom.desk.desk import Desk
from grader.classroom.review.app import create_app
from grader.classroom.review.guard import Guard
from grader.classroom.review.site import ReviewSite
from grader.classroom.review.updater import Updater
from tests.classroom.kit import start


class Page(HTMLParser):
    def __init__(self, send, address, status, source):
        super().__init__()
        self.send, self.address, self.status, self.source = send, address, status, source
        self.forms, self.links, self.texts, self.tags = {}, [], {"": ""}, []
        self._open = []
        self._form = self._field = None
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append(tag)
        if tag == "form":
            self._form = self.forms[attributes["id"]] = []
        elif tag == "input" and (attributes.get("type") != "checkbox" or "checked" in attributes):
            form = self.forms.get(attributes.get("form"), self._form)
            form.append([attributes["name"], attributes.get("value", "on")])
        elif tag in ("textarea", "select"):
            self._form.append(field := [attributes["name"], ""])
            self._field = field
        elif tag == "option" and "selected" in attributes:
            self._field[1] = attributes["value"]
        elif tag == "a":
            self.links.append(["", attributes["href"]])
        if tag not in ("input", "br", "meta", "link"):
            self._open.append((tag, attributes.get("id")))

    def handle_endtag(self, tag):
        assert self._open.pop()[0] == tag

    def handle_data(self, data):
        tags = [tag for tag, _ in self._open]
        if "textarea" in tags:
            self._field[1] += data
        if "a" in tags:
            self.links[-1][0] += data
        if "style" not in tags and "script" not in tags:
            for name in ["", *(name for _, name in self._open if name)]:
                self.texts[name] = self.texts.get(name, "") + data

    def text(self, name=""):
        return " ".join(self.texts.get(name, "").split())

    def go(self, words):
        return self.send(next(address for text, address in self.links if words in text))

    def again(self):
        return self.send(self.address)

    def form_in(self, words, prefix):
        """The form beside those words, in a list."""
        kind = {"item": "item-", "undo": "save-"}.get(prefix, "row-")
        item = next(name for name in self.texts if name.startswith(kind) and words in self.text(name))
        return prefix + item[item.index("-") :]

    def typed(self, form, field):
        return dict(self.forms[form])[field]

    def submit(self, form, **values):
        fields = [(name, value) for name, value in self.forms[form] if name not in values]
        return self.send(self.address, urlencode([*fields, *values.items()], doseq=True))

    def save(self, form, **values):
        page = self.submit(form, **values)
        assert page.status == 200 and page.text("status").startswith("Saved."), (
            page.text("status") or page.text()
        )
        return page


def in_this_process(out, name="ann", course=None):
    """The first page. Each marker has a desk of their own, as each has a server."""
    desk = Desk(out, course)
    guard = Guard(80)
    client = create_app(ReviewSite(desk, name, Updater(desk, print)), guard).test_client()

    def send(address, data=None):
        form = {"method": "POST", "data": data, "content_type": "application/x-www-form-urlencoded"}
        response = client.open(address, follow_redirects=True, **(form if data else {}))
        return Page(send, _without_news(response.request.url), response.status_code, response.text)

    return send(f"/?token={guard.token}")


def by_link(link):
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    origin = link.partition("/?")[0]

    def send(address, data=None):
        try:
            response = opener.open(
                address if address.startswith(origin) else origin + address, data and data.encode()
            )
        except HTTPError as error:
            response = error
        with response:
            return Page(send, _without_news(response.url), response.status, response.read().decode())

    return send(link)


def _without_news(address):
    return re.sub(r"[?&]saved=\d+", "", address)


@contextmanager
def serving(out, *options, **process_options):
    """A real server, and its link."""
    with start("review", out, *options, **process_options) as server:
        try:
            link = server.stdout.readline().strip()
            assert link.startswith("http://127.0.0.1:"), server.stderr.read()
            yield server, link
        finally:
            if server.poll() is None:
                server.kill()
