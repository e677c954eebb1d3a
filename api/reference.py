"""What is open to anyone, since it tells nothing of any ward: the schema and its page."""

from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

from api.errors import error_response


def public(view: Any) -> Any:
    @csrf_exempt
    @login_not_required
    def guarded(request: HttpRequest) -> HttpResponse:
        if request.method in ("GET", "HEAD"):
            return view(request)
        refusal = error_response(405, "method_not_allowed", _("This address takes only GET."))
        refusal["Allow"] = "GET, HEAD"
        return refusal

    return guarded


@public
def index(request: HttpRequest) -> HttpResponse:
    names = ("wards", "schema", "docs")
    return JsonResponse({n: request.build_absolute_uri(reverse(f"api-{n}")) for n in names})


@public
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_schema(), content_type="application/json")


@public
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")


@csrf_exempt
@login_not_required
def not_found(request: HttpRequest, rest: str) -> HttpResponse:
    """No redirect adds a missing slash, because clients follow one with a GET and no body."""
    hint = "" if rest.endswith("/") else " " + _("Most end with a slash.")
    return error_response(404, "not_found", _("The API has no such address.") + hint)


@cache  # it takes about a second, and needs no token
def _schema() -> bytes:
    with translation.override(None):
        return OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True), None, {})


urlpatterns = [
    path("", index, name="api-index"),
    path("schema/", schema, name="api-schema"),
    path("docs/", docs, name="api-docs"),
    path("<path:rest>", not_found, name="api-not-found"),
]
