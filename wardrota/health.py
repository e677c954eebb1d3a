"""Routes for whatever watches the service, and what people see when it is unwell."""

import sys
from functools import cache

from django import db
from django.contrib.auth.decorators import login_not_required
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views import defaults
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from api.errors import error_response
from scheduling.models import Worker
from scheduling.models.runs import Queue


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """The process is alive. This asks nothing of the database, whose faults no restart cures."""
    return JsonResponse({"alive": True})


@login_not_required
@require_safe
@never_cache
def readyz(request: HttpRequest) -> HttpResponse:
    """Pages can be served. Workers are only counted: people can see their shifts without them."""
    try:
        _require_migrated()
        workers = {queue: Worker.objects.alive(queue).filter(ready=True).count() for queue in Queue}
    except db.Error:
        return JsonResponse({"ready": False}, status=503)
    return JsonResponse({"ready": True, "workers": workers})


def server_error(request: HttpRequest) -> HttpResponse:
    """A database that is restarting is no fault of the page, and waiting will cure it."""
    is_api = request.path.startswith("/api/")
    if isinstance(sys.exception(), db.OperationalError | db.InterfaceError):
        response = (
            error_response(503, "unavailable", _("The database cannot be reached just now."))
            if is_api
            else HttpResponse(render_to_string("503.html"), status=503)
        )
        response["Retry-After"] = "30"
        return response
    if is_api:
        return error_response(500, "server_error", _("A fault in Wardrota, which has been logged."))
    return defaults.server_error(request)


@cache  # once it has passed; an exception is not cached
def _require_migrated() -> None:
    executor = MigrationExecutor(db.connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise db.DatabaseError("migrations are waiting")
