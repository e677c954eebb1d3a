"""Shift types, grades, skills and contracts: a list of each, and the same four actions on all."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe
from django_stubs_ext import StrOrPromise

from wards import editing
from wards.access import fetch, under_lock, user_of
from wards.colours import swatches
from wards.forms.definitions import ContractForm, GradeForm, NamedForm, ShiftTypeForm, SkillForm
from wards.forms.submitting import posted, refusals_as_messages, succeeds
from wards.models import Role, Ward


class Sort(NamedTuple):
    name: str  # begins the names of its URLs
    folder: str
    listed_on: str
    form: type[NamedForm]
    adding: StrOrPromise

    @property
    def model(self) -> Any:
        return self.form._meta.model


@require_safe
def shift_types(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    parts = {row: row.to_part() for row in ward.shift_types.all()}
    swatch = swatches(list(parts.values()))
    rows = [(row, part, part.paid_minutes / 60, swatch[row.key]) for row, part in parts.items()]
    return render(request, "setup/shift_types.html", {"ward": ward, "rows": rows})


@require_safe
def qualifications(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    context = {"ward": ward, "grades": _counted(ward.grades), "skills": _counted(ward.skills)}
    return render(request, "setup/qualifications.html", context)


@require_safe
def contracts(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    rows = _counted(ward.contracts).annotate(rule_count=Count("rules", distinct=True))
    has_hours = any(row.hours_per_week for row in rows)
    unenforced = has_hours and not ward.rules.filter(kind__endswith="_hours").exists()
    context = {"ward": ward, "rows": rows, "unenforced": unenforced}
    return render(request, "setup/contracts.html", context)


@under_lock(Ward)
def edit(request: HttpRequest, ward_id: int, sort: Sort, pk: int | None = None) -> HttpResponse:
    if pk is None:
        row = sort.model(ward=fetch(request, Ward, ward_id, Role.MANAGER))
    else:
        row = _fetch(request, ward_id, sort, pk)
    heading = row.label or sort.adding
    form = sort.form(posted(request), instance=row)
    if succeeds(form, lambda: editing.save_definition(row, user_of(request))):
        messages.success(request, _("Saved %s.") % row)
        return redirect(sort.listed_on, ward_id)
    context = {"ward": row.ward, "row": row, "form": form, "sort": sort, "heading": heading}
    return render(request, "setup/definition.html", context)


@require_POST
@under_lock(Ward)
def delete(request: HttpRequest, ward_id: int, sort: Sort, pk: int) -> HttpResponse:
    row = _fetch(request, ward_id, sort, pk)
    with refusals_as_messages(request):
        editing.delete_row(row, user_of(request))
        messages.success(request, _("Deleted %s.") % row)
    return redirect(sort.listed_on, ward_id)


@require_POST
@under_lock(Ward)
def move_up(request: HttpRequest, ward_id: int, sort: Sort, pk: int) -> HttpResponse:
    editing.move_up(_fetch(request, ward_id, sort, pk), user_of(request))
    return redirect(sort.listed_on, ward_id)


def _fetch(request: HttpRequest, ward_id: int, sort: Sort, pk: int) -> Any:
    return fetch(request, sort.model, pk, Role.MANAGER, ward_id=ward_id)


def _counted(rows: Any) -> Any:
    return rows.annotate(nurse_count=Count("nurses", distinct=True)).order_by("position", "pk")


def _routes(sort: Sort) -> list[URLPattern]:
    folder, bound = f"wards/<int:ward_id>/{sort.folder}", {"sort": sort}
    return [
        path(f"{folder}/new/", edit, bound, name=f"{sort.name}-new"),
        path(f"{folder}/<int:pk>/", edit, bound, name=sort.name),
        path(f"{folder}/<int:pk>/delete/", delete, bound, name=f"{sort.name}-delete"),
        path(f"{folder}/<int:pk>/up/", move_up, bound, name=f"{sort.name}-up"),
    ]


SORTS = [
    Sort("shift-type", "shift-types", "shift-types", ShiftTypeForm, gettext_lazy("New shift type")),
    Sort("grade", "qualifications/grades", "qualifications", GradeForm, gettext_lazy("New grade")),
    Sort("skill", "qualifications/skills", "qualifications", SkillForm, gettext_lazy("New skill")),
    Sort("contract", "contracts", "contracts", ContractForm, gettext_lazy("New contract")),
]

urlpatterns = [
    path("wards/<int:ward_id>/shift-types/", shift_types, name="shift-types"),
    path("wards/<int:ward_id>/qualifications/", qualifications, name="qualifications"),
    path("wards/<int:ward_id>/contracts/", contracts, name="contracts"),
    *(route for sort in SORTS for route in _routes(sort)),
]
