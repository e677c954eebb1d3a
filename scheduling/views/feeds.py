"""How a nurse keeps up with her roster: what changed for her, and her calendar feed."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from scheduling import feeds
from scheduling.models import CalendarFeed
from scheduling.versions import changes_for
from wards.access import fetch, member_of, own_nurses, user_of
from wards.forms.submitting import refusals_as_messages
from wards.mail import site_address
from wards.models import Nurse, Role, Ward


@require_safe
def my_changes(request: HttpRequest) -> HttpResponse:
    nurses = own_nurses(user_of(request))
    context = {"news": changes_for(nurses), "has_several_wards": len(nurses) > 1}
    return render(request, "publish/my_changes.html", context)


@require_safe
def my_calendar(request: HttpRequest) -> HttpResponse:
    nurses, site = own_nurses(user_of(request)), site_address(request)
    tokens = CalendarFeed.objects.filter(member__nurse__in=nurses).values_list(
        "member__nurse", "token"
    )
    links = {nurse: site + reverse("calendar-feed", args=[token]) for nurse, token in tokens}
    calendars = [
        (nurse.ward, link := links.get(nurse.pk, ""), "webcal:" + link.partition(":")[2])
        for nurse in nurses
    ]
    return render(request, "publish/my_calendar.html", {"calendars": calendars})


@require_POST
def renew(request: HttpRequest, ward_id: int) -> HttpResponse:
    fetch(request, Ward, ward_id, Role.NURSE)
    with refusals_as_messages(request):
        feeds.renew_feed(member_of(request))
    return redirect("my-calendar")


@require_POST
def revoke(request: HttpRequest, ward_id: int) -> HttpResponse:
    fetch(request, Ward, ward_id, Role.NURSE)
    feeds.revoke_feed(member_of(request))
    messages.success(request, _("The link no longer works."))
    return redirect("my-calendar")


@login_not_required
@require_safe
def feed(_request: HttpRequest, token: str) -> HttpResponse:
    """Calendar programs cannot sign in, so the address is the secret."""
    nurse = get_object_or_404(
        Nurse.objects.select_related("ward"),
        member__calendar_feed__token=token,
        member__user__is_active=True,
    )
    headers = {"Cache-Control": "private, no-cache", "X-Robots-Tag": "noindex"}
    return HttpResponse(feeds.calendar_of(nurse), "text/calendar; charset=utf-8", headers=headers)


urlpatterns = [
    path("me/changes/", my_changes, name="my-changes"),
    path("me/calendar/", my_calendar, name="my-calendar"),
    path("me/calendar/<int:ward_id>/renew/", renew, name="calendar-renew"),
    path("me/calendar/<int:ward_id>/revoke/", revoke, name="calendar-revoke"),
    path("calendars/<slug:token>.ics", feed, name="calendar-feed"),
]
