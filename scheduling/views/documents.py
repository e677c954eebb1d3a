"""A ward from a file, and a period's ward document as a file."""

import json
from pathlib import PurePath

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.text import capfirst, slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from scheduling.documents import period_document
from scheduling.importing import create_ward
from scheduling.models import Period
from scheduling.views.rosters import attachment
from solvers import InputError, WardDocument, limits
from solvers.errors import Fault
from solvers.formats import read_ward
from wards.access import fetch, user_of
from wards.forms.submitting import posted, succeeds
from wards.forms.wards import time_zone_field
from wards.models import Role

_FAULTS_SHOWN = 20


class UploadForm(forms.Form):
    file = forms.FileField(label=gettext_lazy("Ward file"))
    name = forms.CharField(
        label=gettext_lazy("Name of the ward"),
        max_length=200,
        required=False,
        help_text=gettext_lazy("Leave it empty to take the name from the file."),
    )
    time_zone = time_zone_field()

    def document(self) -> WardDocument:
        file = self.cleaned_data["file"]
        try:
            document = read_ward(file.read(limits.FILE_BYTES + 1))  # the reader refuses more
            name = self.cleaned_data["name"] or document.name or PurePath(file.name).stem[:200]
            return document.replace(name=name)
        except InputError as error:
            faults = [_in_words(fault) for fault in error.faults[:_FAULTS_SHOWN]]
            if hidden := len(error.faults) - len(faults):
                faults.append(_("And %d more.") % hidden)
            raise ValidationError({"file": faults}) from None


def _in_words(fault: Fault) -> str:
    """A place is spelt as in the file, so only a bare cause gets a capital."""
    return f"{fault if fault.place else capfirst(fault.cause)}."


def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    form.fields["time_zone"].required = False
    made: list[Period] = []

    def create() -> None:
        zone = form.cleaned_data["time_zone"] or "UTC"
        made.append(create_ward(form.document(), user_of(request), time_zone=zone))

    if succeeds(form, create):
        messages.success(request, _("Made the ward %s from the file.") % made[0].ward)
        return redirect("period", made[0].pk)
    limit = limits.FILE_BYTES // 2**20
    return render(request, "setup/upload.html", {"form": form, "megabytes": limit})


@require_safe
def download(request: HttpRequest, period_id: int) -> HttpResponse:
    period = fetch(request, Period, period_id, Role.SENIOR)
    body = json.dumps(period_document(period).dump(), ensure_ascii=False, indent=1)
    name = f"{slugify(period.ward.name) or 'ward'}-{period.start}.json"
    return attachment(body.encode(), "application/json", name)


urlpatterns = [
    path("wards/upload/", upload, name="ward-upload"),
    path("periods/<int:period_id>/document.json", download, name="period-document"),
]
