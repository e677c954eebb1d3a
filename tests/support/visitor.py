"""A small HTTP client for a server on loopback, for tests and for the load benchmark."""

import html
import http.client
import json
from http.cookies import SimpleCookie
from typing import NamedTuple
from urllib.parse import urlencode


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return html.unescape(self.body.decode())

    def json(self):
        return json.loads(self.body)


class Visitor:
    """Keeps cookies and follows no redirect. With a `site`, it stands in for the HTTPS proxy."""

    def __init__(self, port, site=None):
        self.port, self.cookies, self.headers = port, SimpleCookie(), {}
        if site:
            scheme, host = site.split("://")
            self.headers = {"Host": host, "X-Forwarded-Proto": scheme, "Origin": site}

    def get(self, path):
        return self._ask("GET", path)

    def post(self, path, **form):
        return self._ask("POST", path, urlencode(form, True), "application/x-www-form-urlencoded")

    def post_json(self, path, value):
        return self._ask("POST", path, json.dumps(value), "application/json")

    def sign_in(self, email, password):
        self.get("/sign-in/")
        answer = self.post("/sign-in/", username=email, password=password)
        assert answer.status == 302, answer.text
        return self

    def is_answered(self):
        try:
            return self.get("/healthz").status == 200
        except OSError:
            return False

    def _ask(self, method, path, body=None, content_type=None):
        jar = "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())
        headers = {**self.headers, "Cookie": jar}
        if content_type:
            token = self.cookies["csrftoken"].value
            headers |= {"Content-Type": content_type, "X-CSRFToken": token}
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=90)
        try:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", ()):
                self.cookies.load(cookie)
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()
