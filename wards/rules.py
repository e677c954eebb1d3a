"""Saves and removes rules, and says them in the ward's words."""

from collections.abc import Mapping
from typing import Any

import pydantic
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solvers.document import staff
from solvers.document.validation import faults_of
from solvers.document.ward import WardDocument
from solvers.rules import RULES
from wards.changes import record
from wards.editing import admit
from wards.models import Rule, Topic, User, Ward
from wards.models.parts import refusal
from wards.models.rules import RULE_BOOK

STRENGTHS = {
    "must": gettext_lazy("must"),
    "important": gettext_lazy("important"),
    "nice": gettext_lazy("nice to have"),
}


def vocabulary(ward: Ward) -> WardDocument:
    """Just enough of a document to fill the blanks of any sentence, retired nurses included."""
    nurses = ward.nurses.values_list("key", "name")
    return WardDocument.model_construct(  # type: ignore[call-arg]
        shift_types=tuple(row.to_part() for row in ward.shift_types.all()),
        skills=tuple(row.to_part() for row in ward.skills.all()),
        grades=tuple(row.to_part() for row in ward.grades.all()),
        nurses=tuple(staff.Nurse(id=key, name=name) for key, name in nurses),
    )


def strength_of(row: Rule) -> str:
    return str(STRENGTHS.get(row.weight) or _("weight %s") % row.weight)


def dates_of(row: Rule) -> str:
    ends = [(_("from %s"), row.first_day), (_("until %s"), row.last_day)]
    return " ".join(text % date_format(day) for text, day in ends if day)


@transaction.atomic
def save_rule(ward: Ward, stated: Mapping[str, Any], user: User, row: Rule | None = None) -> Rule:
    """Add a rule, or replace `row`, from its fields as a ward document has them."""
    kind = RULES.get(str(stated.get("kind")))
    if kind is None:
        raise ValidationError({"kind": _("There is no rule of this kind.")})
    try:
        rule = RULE_BOOK.validate_python(kind.model_validate(stated))
    except pydantic.ValidationError as error:
        raise refusal(faults_of(error), kind.model_fields) from None

    ward.lock()
    words = vocabulary(ward)
    before = row and _described(row, words)
    if row is None:
        row = Rule(ward=ward, key=rule.id)
        admit(row, rule.kind.replace("_", "-"))
    for field, value in Rule.values_of(rule).items():
        setattr(row, field, value)
    row.contract = ward.contracts.filter(key=rule.contract).first()
    row.nurse = ward.nurses.filter(key=rule.nurse).first()
    for field in ("contract", "nurse"):
        if getattr(rule, field) and getattr(row, field) is None:
            raise ValidationError({field: _("The ward has none with this id.")})
    row.full_clean()

    if before is None:
        summary = _("Added the rule “%s”.") % _described(row, words)
    elif Rule.objects.get(pk=row.pk).to_part() == row.to_part():
        return row
    elif (after := _described(row, words)) == before:
        summary = _("Changed the details of the rule “%s”.") % after
    else:
        summary = _("Changed the rule “%(old)s” to “%(new)s”.") % {"old": before, "new": after}
    row.save()
    record(ward, user, Topic.RULES, summary, row.nurse)
    return row


@transaction.atomic
def remove_rule(row: Rule, user: User) -> None:
    summary = _("Removed the rule “%s”.") % _described(row, vocabulary(row.ward))
    record(row.ward, user, Topic.RULES, summary, row.nurse)
    row.delete()


def _described(row: Rule, words: WardDocument) -> str:
    limits = ", ".join(filter(None, [str(row.contract or ""), dates_of(row)]))
    sentence = row.to_part().sentence(words) + (f" ({limits})" if limits else "")
    return f"{sentence}: {strength_of(row)}"
