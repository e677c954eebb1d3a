"""An operation is a plain function. `route` puts some at one address, and into the schema."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.urls import URLPattern, path, reverse
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from api.bodies import receive
from api.shapes import Shape

Handler = Callable[..., Any]

REFUSALS = {
    400: "The body or a parameter is wrong.",
    401: "The token is missing, wrong or revoked.",
    403: "The token is read-only, or its user's role is too low.",
    404: "There is no such thing in the user's wards.",
    429: "The token has made too many calls. Wait for `Retry-After` seconds.",
}
WRITE_REFUSALS = {409: "The ward is not in the state that the call expects."}
BODY_REFUSALS = {413: "The body is too large.", 415: "The body has the wrong content type."}


class Pages(LimitOffsetPagination):
    default_limit = 100
    max_limit = 1_000


class Paged(Shape):
    """A list's filters extend this. The `source` of each is its lookup."""

    limit = serializers.IntegerField(
        min_value=1, max_value=Pages.max_limit, default=Pages.default_limit
    )
    offset = serializers.IntegerField(min_value=0, default=0)

    @classmethod
    def narrow(cls, rows: Any, query: dict[str, Any]) -> QuerySet[Any]:
        return rows.filter(**query)


@dataclass(frozen=True)
class Operation:
    handler: Handler
    name: str
    text: str
    tag: str
    answers: Mapping[Any, Any]
    body: Any
    query: type[Shape]
    headers: Sequence[OpenApiParameter]

    def as_method(self, method: str) -> Handler:
        def call(view: APIView, request: Request, **ids: Any) -> Any:
            # Always read, so that a misspelt `dry_run` or filter is refused and not ignored.
            query = self.query.read(request.query_params.dict())
            receive(request)
            if self.query in (Shape, Paged):
                return self.handler(request, **ids)
            filters = {name: value for name, value in query.items() if name not in Paged().fields}
            return self.handler(request, query=filters, **ids)

        refusals = REFUSALS | (WRITE_REFUSALS if method != "get" else {})
        refusals |= BODY_REFUSALS if self.body else {}
        errors = {"$ref": "#/components/schemas/Errors"}
        summary, _gap, description = self.text.partition("\n\n")
        return extend_schema(
            operation_id=self.name,
            summary=summary.removesuffix("."),
            description=description,
            tags=[self.tag],
            parameters=[*([self.query] if self.query().fields else []), *self.headers],
            request=self.body,
            responses={
                **self.answers,
                **{
                    status: OpenApiResponse(errors, refusals[status]) for status in sorted(refusals)
                },
            },
        )(call)


def operation(
    answers: Mapping[Any, Any],
    *,
    body: Any = None,
    query: type[Shape] = Shape,
    headers: Sequence[OpenApiParameter] = (),
    words: Mapping[str, str] | None = None,
) -> Callable[[Handler], Operation]:
    """The function's name, docstring and module are the operation's id, text and tag.

    It is called with the request, the ids in its address and, if it has any, its `query`. One that
    serves several resources gives `words` to put in place of others in its name and text.
    """

    def describe(handler: Handler) -> Operation:
        texts = [handler.__name__, inspect.getdoc(handler) or "", handler.__module__.split(".")[-1]]
        for old, new in (words or {}).items():
            texts = [text.replace(old, new) for text in texts]
        name, text, tag = texts
        return Operation(handler, name.replace(" ", "_"), text, tag, answers, body, query, headers)

    return describe


def route(address: str, name: str, **operations: Operation) -> URLPattern:
    """For example `route("wards/", "api-wards", get=list_wards, post=create_ward)`."""
    methods = {method: each.as_method(method) for method, each in operations.items()}
    view: Any = type("View", (APIView,), {**methods, "pagination_class": Pages})
    return path(address, view.as_view(), name=name)


def page(request: Request, rows: QuerySet[Any], shape: Any) -> Response:
    """The page of the rows that the call asks for."""
    pages = Pages()
    return pages.get_paginated_response(
        shape(pages.paginate_queryset(rows, request), many=True).data
    )


def located(request: Request, data: Any, name: str, *ids: object, status: int = 201) -> Response:
    """An answer that gives the address of what was made."""
    address = request.build_absolute_uri(reverse(name, args=ids))
    return Response(data, status, headers={"Location": address})
