"""Fills in a page's form as a browser would, for tests that need no browser."""

from collections import defaultdict
from html.parser import HTMLParser

from django.contrib.messages import get_messages


class _Controls(HTMLParser):
    """The names and values that each form of the page's main part would send."""

    def __init__(self):
        super().__init__()
        self.forms, self.select, self.textarea = [], None, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "main":
            self.forms = []
        elif tag == "form":
            self.forms.append(defaultdict(list))
        elif tag == "input" and "name" in attrs:
            ticks = attrs.get("type") in ("checkbox", "radio")
            values = self.forms[-1][attrs["name"]]
            if not ticks or "checked" in attrs:
                values.append(attrs.get("value", "on" if ticks else ""))
        elif tag == "select":
            self.select = self.forms[-1][attrs["name"]]
        elif tag == "option" and ("selected" in attrs or not self.select):
            self.select[:] = [attrs["value"]]
        elif tag == "textarea":
            self.textarea = self.forms[-1][attrs["name"]]

    def handle_data(self, data):
        if self.textarea is not None:
            self.textarea.append(data.removeprefix("\n"))
            self.textarea = None


def filled(client, url, **typed):
    """Open the page, and change some fields of the first form that has them."""
    controls = _Controls()
    controls.feed(client.get(url).text)
    form = next(form for form in controls.forms if typed.keys() <= form.keys())
    return {**form, **typed}


def submit(client, url, **typed):
    return client.post(url, filled(client, url, **typed))


def last_message(response):
    return [str(message) for message in get_messages(response.wsgi_request)][-1]
