"""A published roster. Nurses see its shifts, and nothing of why they are so."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from scheduling.grid import Grid
from scheduling.models import Draft, Roster
from scheduling.publishing import problem_of
from solvers import check
from solvers.figures import figures
from wards.access import fetch, member_of
from wards.models import Role


def page_of(request: HttpRequest, roster: Roster) -> dict[str, Any]:
    """What every page about one version needs."""
    period, is_senior = roster.period, member_of(request).is_senior
    versions = list(period.rosters.select_related("published_by").defer("snapshot", "cells"))
    return {
        "shell": "shells/period.html" if is_senior else "shells/nurse.html",
        "ward": period.ward,
        "period": period,
        "step": "publish",
        "roster": roster,
        "versions": versions,
        "current": versions[0],
    }


@require_safe
def roster_page(request: HttpRequest, roster_id: int) -> HttpResponse:
    roster = fetch(request, Roster, roster_id, Role.NURSE)
    context, member = page_of(request, roster), member_of(request)
    if member.is_senior:
        problem = problem_of(roster.period, roster.document)
        score = check(problem, roster.cells)
        context |= {
            "grid": Grid(problem, roster.cells, score, pins=()),
            "figures": figures(problem, roster.cells, score),
            "broken": score.hard,
            "has_draft": Draft.objects.filter(period=roster.period).exists(),
        }
    else:
        own = member.nurse.key if member.nurse else None
        context["grid"] = Grid(roster.document, roster.cells, private=True, own=own)
    return render(request, "publish/roster.html", context)


urlpatterns = [
    path("rosters/<int:roster_id>/", roster_page, name="roster"),
]
