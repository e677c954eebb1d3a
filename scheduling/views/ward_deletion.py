"""The page that asks a manager to be sure before her ward is deleted."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext_lazy as _

from scheduling.models import Roster
from scheduling.ward_deletion import delete_ward
from wards.access import fetch, under_lock
from wards.forms.submitting import posted, succeeds
from wards.models import Role, Ward


class DeletionForm(forms.Form):
    name = forms.CharField(
        label=_("Type the ward's name to go on"), widget=forms.TextInput({"autocomplete": "off"})
    )

    def __init__(self, request: HttpRequest, ward: Ward) -> None:
        super().__init__(posted(request))
        self.ward = ward

    def clean_name(self) -> None:
        if self.cleaned_data["name"].casefold().split() != self.ward.name.casefold().split():
            raise forms.ValidationError(_("That is not the ward's name."))


@under_lock(Ward)
def delete(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    form = DeletionForm(request, ward)
    if succeeds(form, lambda: delete_ward(ward)):
        messages.success(request, _("Deleted the ward %s.") % ward)
        return redirect("home")
    rosters = Roster.objects.current(ward).count()
    context = {"ward": ward, "form": form, "rosters": rosters}
    return render(request, "setup/delete_ward.html", context)


urlpatterns = [path("wards/<int:ward_id>/settings/delete/", delete, name="ward-delete")]
