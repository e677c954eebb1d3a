"""The API has one format, so there is nothing to negotiate."""

from collections.abc import Sequence
from typing import Any

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request


class AlwaysJson(DefaultContentNegotiation):
    """Whatever a caller accepts, a refusal is JSON and a file is what its address says."""

    def select_renderer(self, request: Request, renderers: Sequence[Any], *_: Any) -> Any:
        return renderers[0], renderers[0].media_type
