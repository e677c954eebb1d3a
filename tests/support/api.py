"""Calls the REST API as a user, with a token of hers."""

from django.test import Client

from api.tokens import make_token


class Api:
    def __init__(self, user, read_only=False):
        self.secret = make_token(user, f"test {user.tokens.count()}", read_only=read_only)
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"})

    def __call__(self, line, body=None, **options):
        """For example `api("POST wards/", {"name": "Elm"})`. Bytes and text go as they are."""
        method, address = line.split(" ", 1)
        options.setdefault("content_type", "application/json")
        send = getattr(self.client, method.lower())
        return send(f"/api/v1/{address}", "" if body is None else body, **options)

    def ok(self, line, body=None, **options):
        response = self(line, body, **options)
        assert response.status_code < 300, response.content
        return response.json() if response.content else None

    def ids(self, address):
        return [row["id"] for row in self.ok(f"GET {address}")["results"]]

    def refused(self, line, body=None, **options):
        """The status, and the field and code of each error."""
        response = self(line, body, **options)
        errors = response.json()["errors"]
        assert all(set(error) == {"field", "code", "message"} for error in errors)
        return response.status_code, *((error["field"], error["code"]) for error in errors)
