"""Routes for whatever watches the service."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_safe


@login_not_required
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    """The process is alive. This asks nothing of the database, whose faults no restart cures."""
    return JsonResponse({"alive": True})
