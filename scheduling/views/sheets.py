"""Importing a spreadsheet: choose the file, look at the preview, answer its questions, save."""

from difflib import get_close_matches
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from scheduling.models import Alias, Period, SheetKind, Upload
from scheduling.sheets.importing import Outcome, SheetImport, forget, hold, least_role
from scheduling.sheets.templates import CONTENT_TYPES, next_period, template
from scheduling.views.rosters import attachment
from solvers import limits
from solvers.sheets.reading import MOST_QUESTIONS, NEW, SKIP, Question
from wards.access import fetch, member_of, user_of
from wards.forms.submitting import posted
from wards.models import Role, Ward

_LINES_SHOWN = 500
_ASIDES_SHOWN = 30
_ANSWER = "answer:"
_MEGABYTES = limits.FILE_BYTES // 2**20


class SheetForm(forms.Form):
    file = forms.FileField(
        label=gettext_lazy("Spreadsheet"),
        max_length=255,
        help_text=gettext_lazy("XLSX, XLS, ODS or CSV. Nothing is saved until you have seen it."),
    )
    period = forms.ModelChoiceField(
        Period.objects.none(),
        label=gettext_lazy("Period"),
        required=False,
        empty_label=gettext_lazy("No one period"),
        help_text=gettext_lazy("It settles dates that could be read in two ways."),
    )

    def __init__(self, *args: Any, ward: Ward, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if kind == SheetKind.REQUESTS:
            self.fields["period"].queryset = ward.periods.all()  # type: ignore[attr-defined]
        else:
            del self.fields["period"]

    def clean_file(self) -> Any:
        if self.cleaned_data["file"].size > limits.FILE_BYTES:
            raise forms.ValidationError(_("The file is over the limit of %d MB.") % _MEGABYTES)
        return self.cleaned_data["file"]


def choose(request: HttpRequest, ward_id: int, kind: str = SheetKind.STAFF) -> HttpResponse:
    ward = _ward(request, ward_id, kind)
    period = _period(request, ward) or (next_period(ward) if kind == SheetKind.REQUESTS else None)
    data = posted(request), request.FILES or None
    form = SheetForm(*data, ward=ward, kind=kind, initial={"period": period})
    if form.is_valid():
        file, user = form.cleaned_data["file"], user_of(request)
        upload = hold(ward, user, kind, file.read(), form.cleaned_data.get("period"), file.name)
        return redirect("sheet-preview", ward.pk, upload.pk)
    member = member_of(request)
    context = {
        **_shell(request, ward),
        "kind": SheetKind(kind),
        "kinds": [each for each in SheetKind if member.is_at_least(least_role(each))],
        "form": form,
        "template_period": period,
        "aliases": _aliases(ward),
    }
    return render(request, "sheets/choose.html", context)


def preview(request: HttpRequest, ward_id: int, upload_id: int) -> HttpResponse:
    upload = fetch(request, Upload, upload_id, Role.SENIOR, ward_id=ward_id)
    ward = _ward(request, ward_id, upload.kind)
    if "discard" in request.POST:
        upload.delete()
        return redirect(_chooser(upload))
    given = {name: value for name, value in request.POST.items() if name.startswith(_ANSWER)}
    upload.answers |= {
        name.removeprefix(_ANSWER): value
        for name, value in given.items()
        if value and "\x00" not in f"{name}{value}"
    }
    job = SheetImport.of(upload)
    if request.method == "POST":
        Upload.objects.filter(pk=upload.pk).update(answers=upload.answers)
        if "save" not in request.POST:
            return redirect("sheet-preview", ward.pk, upload.pk)
        outcome = job.save(user_of(request), previewed=request.POST["save"])
        if outcome.saved:
            upload.delete()
            messages.success(request, _("Imported: %s.") % outcome.summary)
            return redirect(_result_page(upload))
        messages.warning(request, _("Nothing was saved, as the preview has changed. Look again."))
    else:
        outcome = job.preview()
    context = {**_shell(request, ward), "upload": upload, "again": _chooser(upload)}
    return render(request, "sheets/preview.html", context | _shown(outcome))


@require_safe
def download(request: HttpRequest, ward_id: int, kind: str, extension: str) -> HttpResponse:
    ward = _ward(request, ward_id, kind)
    if extension not in CONTENT_TYPES:
        raise Http404
    name, content = template(ward, kind, extension, _period(request, ward))
    return attachment(content, CONTENT_TYPES[extension], name)


@require_POST
def forget_alias(request: HttpRequest, alias_id: int) -> HttpResponse:
    alias = fetch(request, Alias, alias_id, Role.SENIOR)
    forget(alias, user_of(request))
    messages.success(request, _("The next sheet with “%s” in it will ask what it means.") % alias)
    return redirect("sheet-import", alias.ward_id, SheetKind.REQUESTS)


def _ward(request: HttpRequest, ward_id: int, kind: str) -> Ward:
    if kind not in SheetKind.values:
        raise Http404
    return fetch(request, Ward, ward_id, least_role(kind))


def _period(request: HttpRequest, ward: Ward) -> Period | None:
    given = request.GET.get("period", "")[:18]
    return get_object_or_404(ward.periods.all(), pk=given) if given.isdecimal() else None


def _shell(request: HttpRequest, ward: Ward) -> dict[str, object]:
    """A senior nurse imports requests, but has no set-up menu."""
    shell = "shells/setup.html" if member_of(request).is_manager else "shells/ward.html"
    return {"ward": ward, "shell": shell}


def _chooser(upload: Upload) -> str:
    query = {"period": upload.period_id} if upload.period_id else None
    return reverse("sheet-import", args=[upload.ward_id, upload.kind], query=query)


def _result_page(upload: Upload) -> str:
    if upload.period_id:
        return reverse("period-requests", args=[upload.period_id])
    pages: dict[str, str] = {SheetKind.STAFF: "nurses", SheetKind.DEMAND: "demand"}
    return reverse(pages.get(upload.kind, "ward"), args=[upload.ward_id])


def _aliases(ward: Ward) -> list[tuple[Alias, str]]:
    """Each with its meaning in words."""
    named = [ward.nurses, ward.grades, ward.skills, ward.contracts]
    names = {(row._meta.model_name, row.key): row.label for rows in named for row in rows.all()}
    return [
        (alias, _("Ignored") if alias.answer == SKIP else names.get(key, alias.answer))
        for alias in ward.aliases.all()
        for key in [(alias.question.partition(":")[0], alias.answer)]
    ]


class _Asked(NamedTuple):
    question: Question
    options: list[tuple[str, str]]


def _asked(question: Question) -> _Asked:
    """Names like the one in the sheet come first, but none is chosen for her."""
    sort, _colon, word = question.id.partition(":")
    labels = [label.casefold() for label in question.choices.values()]
    is_open_name = sort == "nurse" and not question.answer
    close = get_close_matches(word, labels, cutoff=0.5) if is_open_name else []

    def rank(option: tuple[str, str]) -> tuple[bool, int]:
        label = option[1].casefold()
        return option[0] != NEW, close.index(label) if label in close else len(close)

    return _Asked(question, sorted(question.choices.items(), key=rank))


def _shown(outcome: Outcome) -> dict[str, object]:
    reading, lines = outcome.reading, outcome.changes or outcome.lines
    return {
        "outcome": outcome,
        "reading": reading,
        "open": [_asked(question) for question in reading.questions.values()],
        "answered": [_asked(q) for q in list(reading.answered.values())[: 2 * MOST_QUESTIONS]],
        "lines": lines[:_LINES_SHOWN],
        "more_lines": len(lines[_LINES_SHOWN:]),
        "is_dated": any(line.when for line in lines),
        "passed_over": reading.passed_over[:_ASIDES_SHOWN],
        "more_passed_over": len(reading.passed_over[_ASIDES_SHOWN:]),
    }


_SHEETS = "wards/<int:ward_id>/spreadsheets/"

urlpatterns = [
    path(_SHEETS, choose, name="spreadsheets"),
    path(f"{_SHEETS}<slug:kind>/", choose, name="sheet-import"),
    path(f"{_SHEETS}<slug:kind>/template.<slug:extension>", download, name="sheet-template"),
    path(f"{_SHEETS}uploads/<int:upload_id>/", preview, name="sheet-preview"),
    path("aliases/<int:alias_id>/forget/", forget_alias, name="alias-forget"),
]
