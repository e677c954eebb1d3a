"""A published roster. Nurses see its shifts, and nothing of why they are so."""

from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from scheduling import exports
from scheduling.bank import bookings
from scheduling.clock import Clock
from scheduling.grid import Grid
from scheduling.mending import Standing
from scheduling.models import Draft, Period, Roster
from scheduling.printing import sheets
from scheduling.publishing import problem_with_bank
from scheduling.versions import Plan, by_nurse, differences
from solvers import Problem, Score, check
from solvers.document import fields
from solvers.figures import figures
from solvers.vacancies import vacancies
from wards.access import fetch, member_of
from wards.models import Role
from wards.statements import statement


def page_of(request: HttpRequest, roster: Roster) -> dict[str, Any]:
    """What every page about one version needs."""
    period, is_senior = roster.period, member_of(request).is_senior
    versions = _versions(period.pk)
    return {
        "shell": "shells/period.html" if is_senior else "shells/nurse.html",
        "ward": period.ward,
        "period": period,
        "step": "publish",
        "roster": roster,
        "versions": versions,
        "current": versions[0],
    }


@statement
def _versions(period: int) -> QuerySet[Roster]:
    versions = Roster.objects.filter(period=period).select_related("published_by")
    return versions.defer("snapshot", "cells", "tallies")


def headline(
    period: Period, problem: Problem, cells: fields.Roster, score: Score
) -> dict[str, Any]:
    """Shifts that were short and are over are told apart: nothing can be done about them."""
    clock, found = Clock(period.ward, problem.ward), figures(problem, cells, score)
    over = [clock.has_ended(vacancy.day, vacancy.shift) for vacancy in vacancies(problem, score)]
    return {
        "short": over.count(False),
        "was_short": over.count(True),
        "requests": found.requests,
        # Rounded down, as on the cards, so that 100% means every one.
        "percent_granted": 100 * (found.requests - found.refusals) // max(found.requests, 1),
    }


@require_safe
def roster_page(request: HttpRequest, roster_id: int) -> HttpResponse:
    roster = fetch(request, Roster, roster_id, Role.NURSE)
    context, member = page_of(request, roster), member_of(request)
    context |= {"tab": "roster", "bookings": bookings(roster.period, roster.document)}
    if member.is_senior and roster.is_current:
        with suppress(ValidationError):  # a fault in today's set-up must not hide the roster
            context["dropped"] = Standing(roster.period).dropped
    if member.is_senior:
        problem = problem_with_bank(roster.period, roster.document)
        score = check(problem, roster.cells)
        context |= {
            "grid": Grid(problem, roster.cells, score, pins=()),
            "figures": headline(roster.period, problem, roster.cells, score),
            "broken": score.hard,
            "has_draft": Draft.objects.filter(period=roster.period).exists(),
        }
    else:
        own = member.nurse.key if member.nurse else None
        context["grid"] = Grid(roster.document, roster.cells, private=True, own=own)
    return render(request, "publish/roster.html", context)


@require_safe
def versions_page(request: HttpRequest, roster_id: int) -> HttpResponse:
    """All the versions, and how this one differs from the one before or from `?against=`."""
    roster = fetch(request, Roster, roster_id, Role.SENIOR)
    context = page_of(request, roster)
    context["tab"] = "versions"
    numbers = {str(version.version) for version in context["versions"]} - {str(roster.version)}
    against = request.GET.get("against", "")
    number = int(against) if against in numbers else roster.version - 1
    if other := roster.period.rosters.filter(version=number).first():
        old, new = sorted([other, roster], key=lambda version: version.version)
        found = differences(Plan.of(old.document, old.cells), Plan.of(new.document, new.cells))
        context |= {
            "other": other,
            "old": old,
            "new": new,
            "differences": found,
            "changed": by_nurse(found, old.document, new.document),
            "grid": Grid(
                problem_with_bank(new.period, new.document), new.cells, other=old.cells, pins=()
            ),
        }
    return render(request, "publish/versions.html", context)


@require_safe
def print_page(request: HttpRequest, roster_id: int) -> HttpResponse:
    roster = fetch(request, Roster, roster_id, Role.NURSE)
    in_full = member_of(request).is_senior and "full" in request.GET
    context = {"in_full": in_full, "sheets": sheets(roster, private=not in_full)}
    return render(request, "publish/print.html", page_of(request, roster) | context)


@require_safe
def download(request: HttpRequest, roster_id: int, extension: str) -> HttpResponse:
    roster = fetch(request, Roster, roster_id, Role.SENIOR)
    write, content_type = exports.FORMATS[extension]
    return attachment(write(roster), content_type, exports.file_name(roster, extension))


def attachment(content: bytes, content_type: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name) or ""
    headers = {"Content-Disposition": disposition, "Cache-Control": "private, no-store"}
    return HttpResponse(content, content_type, headers=headers)


urlpatterns = [
    path("rosters/<int:roster_id>/", roster_page, name="roster"),
    path("rosters/<int:roster_id>/versions/", versions_page, name="roster-versions"),
    path("rosters/<int:roster_id>/print/", print_page, name="roster-print"),
    path("rosters/<int:roster_id>/roster.csv", download, {"extension": "csv"}, name="roster-csv"),
    path(
        "rosters/<int:roster_id>/roster.xlsx", download, {"extension": "xlsx"}, name="roster-xlsx"
    ),
]
