"""The ward's nurses: the list, pasting many, and each one's own page."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from wards import editing, nurses
from wards.access import fetch, under_lock, user_of
from wards.forms.nurses import ContractChangeForm, NurseForm, PasteForm, RetireForm
from wards.forms.submitting import posted, refusals_as_messages, succeeds
from wards.models import ContractChange, Nurse, Role, Ward
from wards.pasted_staff import add_pasted


@require_safe
def nurse_list(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    today = ward.today()
    left, showing_retired = Q(last_day__lt=today), "retired" in request.GET
    rows = ward.nurses.in_full().filter(left if showing_retired else ~left)
    context = {
        "ward": ward,
        "today": today,
        "rows": [(row, nurses.contract_on(row, today)) for row in rows],
        "showing_retired": showing_retired,
        "retired": ward.nurses.filter(left).count(),
        "form": PasteForm(None, ward),
    }
    return render(request, "setup/nurses.html", context)


@under_lock(Ward)
def paste(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    form = PasteForm(posted(request), ward)

    def add() -> None:
        given = form.cleaned_data
        added, skipped = add_pasted(
            ward, given["lines"], user_of(request), given["grade"], given["contract"]
        )
        count = len(added)
        messages.success(request, ngettext("Added %d nurse.", "Added %d nurses.", count) % count)
        if skipped:
            names = ", ".join(skipped[:10]) + ("…" if skipped[10:] else "")
            messages.warning(request, _("Already on the ward, and left as they are: %s") % names)

    if succeeds(form, add):
        return redirect("nurses", ward_id)
    return render(request, "setup/paste.html", {"ward": ward, "form": form})


@under_lock(Ward)
def edit(request: HttpRequest, ward_id: int, nurse_id: int | None = None) -> HttpResponse:
    if nurse_id is None:
        nurse = Nurse(ward=fetch(request, Ward, ward_id, Role.MANAGER))
    else:
        nurse = _fetch(request, ward_id, nurse_id)
    heading = nurse.label
    form = NurseForm(posted(request), instance=nurse)

    def save() -> None:
        given = form.cleaned_data
        nurse.key = given.get("staff_number", nurse.key)
        skills = given.get("skills"), given.get("secondary_skills")
        nurses.save_nurse(nurse, user_of(request), *skills)

    if succeeds(form, save):
        messages.success(request, _("Saved %s.") % nurse)
        return redirect("nurses", ward_id)
    return _page(request, nurse, form=form, heading=heading)


@require_POST
@under_lock(Ward)
def retire(request: HttpRequest, ward_id: int, nurse_id: int) -> HttpResponse:
    nurse, form = _fetch(request, ward_id, nurse_id), RetireForm(request.POST)
    user = user_of(request)
    if "back" in request.POST:
        with refusals_as_messages(request):
            nurses.retire(nurse, None, user)
            messages.success(request, _("%s is back on the ward.") % nurse)
        return redirect("nurse", ward_id, nurse_id)
    if succeeds(form, lambda: nurses.retire(nurse, form.cleaned_data["last_day"], user)):
        messages.success(request, _("Saved her last day."))
        return redirect("nurse", ward_id, nurse_id)
    nurse.refresh_from_db()
    return _page(request, nurse, retiring=form)


@require_POST
@under_lock(Ward)
def change_contract(request: HttpRequest, ward_id: int, nurse_id: int) -> HttpResponse:
    nurse, user = _fetch(request, ward_id, nurse_id), user_of(request)
    form = ContractChangeForm(request.POST, nurse.ward)
    if succeeds(form, lambda: nurses.change_contract(nurse, user=user, **form.cleaned_data)):
        messages.success(request, _("Saved the change of contract."))
        return redirect("nurse", ward_id, nurse_id)
    return _page(request, nurse, changing=form)


@require_POST
@under_lock(Ward)
def cancel_change(request: HttpRequest, ward_id: int, change_id: int) -> HttpResponse:
    change = fetch(request, ContractChange, change_id, Role.MANAGER, ward_id=ward_id)
    nurses.cancel_contract_change(change, user_of(request))
    return redirect("nurse", ward_id, change.nurse_id)


@require_POST
@under_lock(Ward)
def delete(request: HttpRequest, ward_id: int, nurse_id: int) -> HttpResponse:
    nurse = _fetch(request, ward_id, nurse_id)
    with refusals_as_messages(request):
        editing.delete_row(nurse, user_of(request))
        messages.success(request, _("Deleted %s.") % nurse)
        return redirect("nurses", ward_id)
    return redirect("nurse", ward_id, nurse_id)


def _fetch(request: HttpRequest, ward_id: int, nurse_id: int) -> Nurse:
    return fetch(request, Nurse, nurse_id, Role.MANAGER, ward_id=ward_id)


def _page(request: HttpRequest, nurse: Nurse, **submitted: object) -> HttpResponse:
    context = {
        "ward": nurse.ward,
        "nurse": nurse,
        "heading": nurse.label,
        "form": NurseForm(instance=nurse),
        "changing": ContractChangeForm(None, nurse.ward),
        "retiring": RetireForm(initial={"last_day": nurse.last_day}),
        "changes": nurse.contract_changes.select_related("contract") if nurse.pk else [],
    }
    return render(request, "setup/nurse.html", context | submitted)


_NURSES = "wards/<int:ward_id>/nurses/"
_NURSE = f"{_NURSES}<int:nurse_id>/"

urlpatterns = [
    path(_NURSES, nurse_list, name="nurses"),
    path(f"{_NURSES}paste/", paste, name="nurses-paste"),
    path(f"{_NURSES}new/", edit, name="nurse-new"),
    path(_NURSE, edit, name="nurse"),
    path(f"{_NURSE}retire/", retire, name="nurse-retire"),
    path(f"{_NURSE}delete/", delete, name="nurse-delete"),
    path(f"{_NURSE}contract/", change_contract, name="contract-change"),
    path(f"{_NURSES}changes/<int:change_id>/delete/", cancel_change, name="contract-change-delete"),
]
