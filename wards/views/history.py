"""Who changed what, and when."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from wards.access import fetch
from wards.models import Nurse, Role, Topic, Ward

_PAGE = 100


class HistoryFilter(forms.Form):
    topic = forms.ChoiceField(
        label=_("What"),
        required=False,
        choices=[("", _("Everything")), *Topic.choices],
        widget=forms.Select({"data-submits": True}),
    )
    nurse = forms.ModelChoiceField(
        Nurse.objects.none(),
        label=_("About"),
        required=False,
        empty_label=_("Anyone"),
        widget=forms.Select({"data-submits": True}),
    )

    def __init__(self, data: Any, ward: Ward) -> None:
        super().__init__(data)
        self.fields["nurse"].queryset = ward.nurses.all()  # type: ignore[attr-defined]

    def chosen(self) -> dict[str, Any]:
        self.is_valid()
        return {field: value for field, value in self.cleaned_data.items() if value}


@require_safe
def history(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.SENIOR)
    search = HistoryFilter(request.GET, ward)
    changes = ward.changes.filter(**search.chosen()).select_related("user", "nurse")
    page = Paginator(changes, _PAGE).get_page(request.GET.get("page"))
    return render(request, "history/changes.html", {"ward": ward, "page": page, "search": search})


urlpatterns = [path("wards/<int:ward_id>/history/", history, name="history")]
