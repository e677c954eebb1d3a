"""Demand: the table of weekdays, each row in full, and the exceptions by date."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from wards import demand
from wards.access import fetch, under_lock, user_of
from wards.demand import Levels, Subject, WeeklyRow, Wording
from wards.forms.demand import ExceptionForm, RowForm, TableForm
from wards.forms.submitting import posted, refusals_as_messages, succeeds
from wards.models import Demand, Role, Ward

_PAGE = 50  # a page of the table must stay within the 1,000 fields that Django takes in a form


@under_lock(Ward)
def table(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    wording = Wording(ward)
    page = Paginator(_rows(ward, wording), _PAGE).get_page(request.GET.get("page"))
    form = TableForm(posted(request), ward, page, wording)

    @transaction.atomic
    def save() -> None:
        for old, new in form.edited:
            demand.save_row(ward, old, new, user_of(request))

    if succeeds(form, save):
        messages.success(request, _("Saved the demand."))
        return redirect(request.get_full_path())
    dated = ward.demand.exclude(date=None).count()
    context = {"ward": ward, "form": form, "page": page, "dated": dated}
    return render(request, "setup/demand.html", context)


@under_lock(Ward)
def edit_row(request: HttpRequest, ward_id: int, line_id: int | None = None) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    old = None if line_id is None else _row_with(ward, line_id)
    shown = old or WeeklyRow(Subject(tuple(request.GET.getlist("shift"))))
    form = RowForm(posted(request), ward, shown)
    if succeeds(form, lambda: demand.save_row(ward, old, form.row, user_of(request))):
        messages.success(request, _("Saved the demand."))
        return redirect("demand", ward_id)
    return render(request, "setup/demand_row.html", {"ward": ward, "form": form, "id": line_id})


@require_POST
@under_lock(Ward)
def delete(request: HttpRequest, ward_id: int, line_id: int) -> HttpResponse:
    """An exception, or the whole row of the table that a line is part of."""
    line = fetch(request, Demand, line_id, Role.MANAGER, ward_id=ward_id)
    with refusals_as_messages(request):
        if line.date:
            demand.remove_line(line, user_of(request))
        else:
            row = _row_with(line.ward, line_id)
            demand.save_row(line.ward, row, WeeklyRow(row.subject), user_of(request))
        messages.success(request, _("Removed."))
    return redirect("demand-exceptions" if line.date else "demand", ward_id)


@under_lock(Ward)
def exceptions(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    wording = Wording(ward)
    lines = ward.demand.exclude(date=None).select_related("grade", "skill").order_by("-date", "pk")
    subjects = [*(row.subject for row in _rows(ward, wording)), *map(Subject.of, lines)]
    form = ExceptionForm(posted(request), list(dict.fromkeys(subjects)), wording)
    if succeeds(form, lambda: demand.set_exception(ward, *form.stated(), user_of(request))):
        messages.success(request, _("Saved the exception."))
        return redirect("demand-exceptions", ward_id)
    page = Paginator(lines, _PAGE).get_page(request.GET.get("page"))
    rows = [(line, wording.both(Subject.of(line)), Levels.of(line)) for line in page]
    context = {"ward": ward, "form": form, "page": page, "rows": rows, "dated": len(lines)}
    return render(request, "setup/exceptions.html", context)


def _rows(ward: Ward, wording: Wording) -> list[WeeklyRow]:
    """With an empty row for each shift type that has none yet."""
    rows = demand.weekly_rows(ward)
    covered = {row.subject.shifts for row in rows}
    rows += [WeeklyRow(Subject((key,))) for key in wording.shift_names if (key,) not in covered]
    return sorted(rows, key=lambda row: wording.rank(row.subject))


def _row_with(ward: Ward, line_id: int) -> WeeklyRow:
    for row in demand.weekly_rows(ward):
        if any(line.pk == line_id for line in row.lines):
            return row
    raise Http404


_DEMAND = "wards/<int:ward_id>/demand/"

urlpatterns = [
    path(_DEMAND, table, name="demand"),
    path(f"{_DEMAND}exceptions/", exceptions, name="demand-exceptions"),
    path(f"{_DEMAND}new/", edit_row, name="demand-new"),
    path(f"{_DEMAND}<int:line_id>/", edit_row, name="demand-row"),
    path(f"{_DEMAND}<int:line_id>/delete/", delete, name="demand-delete"),
]
