"""The ward's rules as sentences, the rule book to add from, and the editor."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from solvers.rules import RULES
from wards import rules
from wards.access import fetch, under_lock, user_of
from wards.forms.blanks import PROMPTS
from wards.forms.rules import RuleFilter, RuleForm, sentence_parts
from wards.forms.submitting import posted, succeeds
from wards.models import Role, Rule, Ward
from wards.pattern_text import PatternText

_PAGE = 50
_TOPICS = list(dict.fromkeys(kind.topic for kind in RULES.values()))


class Listed(NamedTuple):
    row: Rule
    topic: str
    sentence: str
    dates: str
    strength: str


@require_safe
def rule_list(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    search = RuleFilter(request.GET, ward)
    found = [item for item in _listed(ward, search) if search.finds(item.sentence, item.row.key)]
    found.sort(key=lambda item: _TOPICS.index(item.topic))
    page = Paginator(found, _PAGE).get_page(request.GET.get("page"))
    return render(request, "rules/list.html", {"ward": ward, "page": page, "search": search})


@require_safe
def rule_book(request: HttpRequest, ward_id: int) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    topics = defaultdict(list)
    for name, kind in RULES.items():
        sorts = kind.blanks()
        parts = [
            (text, blank and PROMPTS.get(sorts[blank], blank))
            for text, blank in sentence_parts(kind.template)
        ]
        topics[kind.topic].append((name, parts if any(text for text, _blank in parts) else None))
    return render(request, "rules/book.html", {"ward": ward, "topics": dict(topics)})


@under_lock(Ward)
def new(request: HttpRequest, ward_id: int, kind: str) -> HttpResponse:
    ward = fetch(request, Ward, ward_id, Role.MANAGER)
    if kind not in RULES:
        raise Http404
    return _editor(request, ward, kind, None)


@under_lock(Ward)
def edit(request: HttpRequest, ward_id: int, rule_id: int) -> HttpResponse:
    row = fetch(request, Rule, rule_id, Role.MANAGER, ward_id=ward_id)
    return _editor(request, row.ward, row.kind, row)


@require_POST
@under_lock(Ward)
def delete(request: HttpRequest, ward_id: int, rule_id: int) -> HttpResponse:
    row = fetch(request, Rule, rule_id, Role.MANAGER, ward_id=ward_id)
    rules.remove_rule(row, user_of(request))
    messages.success(request, _("Removed the rule."))
    return _back_to_the_list(request, ward_id)


def _listed(ward: Ward, search: RuleFilter) -> Iterator[Listed]:
    words = rules.vocabulary(ward)
    for row in search.narrow(ward.rules.select_related("contract", "nurse")):
        rule = row.to_part()
        yield Listed(
            row, rule.topic, rule.sentence(words), rules.dates_of(row), rules.strength_of(row)
        )


def _editor(request: HttpRequest, ward: Ward, kind: str, row: Rule | None) -> HttpResponse:
    form = RuleForm(posted(request), ward, kind, row)
    if row is None:
        form.initial["scope"] = request.GET.get("scope", "")

    def save() -> None:
        saved = rules.save_rule(ward, form.stated(), user_of(request), row)
        messages.success(request, _("Saved: %s.") % saved.to_part().sentence(form.words))

    if succeeds(form, save):
        return _back_to_the_list(request, ward.pk)
    letters = PatternText(form.words.shift_types).spelling.values()
    context = {"ward": ward, "form": form, "row": row, "letters": ", ".join(letters)}
    return render(request, "rules/edit.html", context)


def _back_to_the_list(request: HttpRequest, ward_id: int) -> HttpResponse:
    """To the same page of the same search, which the editor's address carries."""
    return redirect(reverse("rules", args=[ward_id], query=request.GET))


_RULES = "wards/<int:ward_id>/rules/"

urlpatterns = [
    path(_RULES, rule_list, name="rules"),
    path(f"{_RULES}new/", rule_book, name="rule-book"),
    path(f"{_RULES}new/<slug:kind>/", new, name="rule-new"),
    path(f"{_RULES}<int:rule_id>/", edit, name="rule"),
    path(f"{_RULES}<int:rule_id>/delete/", delete, name="rule-delete"),
]
