"""A member's role and her name on the roster."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wards.members import unlinked_nurses
from wards.models import Member, Nurse, Role, Ward


class MemberForm(forms.Form):
    nurse = forms.ModelChoiceField(
        Nurse.objects.none(),
        label=_("Name on the roster"),
        required=False,
        empty_label=_("Not on the roster"),
        help_text=_("She sees this nurse's shifts, and makes requests in her name."),
    )
    role = forms.TypedChoiceField(
        label=_("Role"), choices=Role.choices, coerce=Role, initial=Role.NURSE
    )

    def __init__(self, data: Any, ward: Ward, member: Member | None = None, **options: Any) -> None:
        super().__init__(data, **options)
        field: Any = self.fields["nurse"]
        field.queryset = unlinked_nurses(ward) | ward.nurses.filter(
            member__in=[member] if member else []
        )


class InvitationForm(MemberForm):
    email = forms.EmailField(
        label=_("E-mail address (optional)"),
        max_length=254,
        required=False,
        help_text=_("If you give one, the link works for that address alone."),
    )
