"""A nurse's details, a pasted list of nurses, and the events of her time on the ward."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wards.forms.definitions import NamedForm
from wards.forms.fields import Chips, DayField, offer
from wards.models import Contract, Grade, Nurse, Ward
from wards.models.parts import KEY_LENGTH

_EXAMPLE = _("Ann Lee\nBea Novak, Registered nurse, 37.5")


class NurseForm(NamedForm):
    staff_number = forms.CharField(
        label=_("Staff number"),
        max_length=KEY_LENGTH,
        required=False,
        help_text=_("Optional. Imports know her by it, and it cannot be changed later."),
    )
    first_day = DayField(
        label=_("Joins on"), required=False, help_text=_("Leave it empty if she is already here.")
    )

    field_order = ["name", "staff_number"]

    class Meta:
        model = Nurse
        fields = ["name", "grade", "contract", "skills", "secondary_skills", "first_day"]
        widgets = {"skills": Chips, "secondary_skills": Chips}
        help_texts = {"secondary_skills": _("She can stand in with these, if need be.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        ward = self.instance.ward
        offer(self.fields["grade"], ward.grades.all())
        offer(self.fields["contract"], ward.contracts.all())
        has_skills = ward.skills.exists()
        for field in ("skills", "secondary_skills"):
            offer(self.fields[field], ward.skills.all())
            if not has_skills:
                del self.fields[field]
        if self.instance.pk:
            del self.fields["staff_number"]


class PasteForm(forms.Form):
    lines = forms.CharField(
        label=_("Nurses, one on each line"),
        strip=False,
        widget=forms.Textarea({"rows": 10, "spellcheck": "false", "placeholder": _EXAMPLE}),
        help_text=_(
            "A name is enough. Her grade, her contract or its hours, and her skills may follow, "
            "in spreadsheet columns or after commas."
        ),
    )
    grade = forms.ModelChoiceField(
        Grade.objects.none(), label=_("Grade, where a line gives none"), required=False
    )
    contract = forms.ModelChoiceField(
        Contract.objects.none(), label=_("Contract, where a line gives none"), required=False
    )

    def __init__(self, data: Any, ward: Ward) -> None:
        # Without a contract she would be owed no hours, and might be given no shifts.
        super().__init__(data, initial={"contract": ward.contracts.first()})
        offer(self.fields["grade"], ward.grades.all())
        offer(self.fields["contract"], ward.contracts.all())


class ContractChangeForm(forms.Form):
    prefix = "change"
    contract = forms.ModelChoiceField(
        Contract.objects.none(), empty_label=None, label=_("New contract")
    )
    date = DayField(label=_("From"))

    def __init__(self, data: Any, ward: Ward) -> None:
        super().__init__(data)
        offer(self.fields["contract"], ward.contracts.all())


class RetireForm(forms.Form):
    last_day = DayField(label=_("Last day on the ward"))
