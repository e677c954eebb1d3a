"""Log lines that carry no personal data.

Two things in an ordinary log can: an address, which may hold an invitation's or a calendar's
secret, and an exception's message, which may quote a name or a note.
"""

import copy
import logging
import traceback
from typing import Any

from django.http import HttpRequest


class ImpersonalFormatter(logging.Formatter):
    """Shows a request by its route, and an exception by its type and its place in the code."""

    def format(self, record: logging.LogRecord) -> str:
        record = copy.copy(record)  # other handlers may want it whole
        record.exc_text = None
        request = getattr(record, "request", None)
        if isinstance(request, HttpRequest):
            match = request.resolver_match
            route = f"/{match.route}" if match else "(no route)"
            record.msg = "%s %s answered %s"
            record.args = (request.method, route, getattr(record, "status_code", "an error"))
        elif isinstance(record.args, dict) and "exc" in record.args:  # as Celery logs a failed task
            record.args = record.args | {"exc": "an exception"}
        return super().format(record)

    def formatException(self, ei: Any) -> str:
        error, seen = ei[1], set()
        lines: list[str] = []
        while error is not None and id(error) not in seen:
            seen.add(id(error))
            lines += ["Caused by:\n" if lines else "Traceback (most recent call last):\n"]
            lines += traceback.format_tb(error.__traceback__)
            lines += [f"{type(error).__module__}.{type(error).__qualname__}\n"]
            error = error.__cause__ or error.__context__
        return "".join(lines).rstrip()
