"""A ward's own settings, when it is made and afterwards."""

import zoneinfo
from functools import cache
from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from solvers.document.fields import WEEKDAYS
from wards.countries import countries, regions
from wards.forms.fields import DayField, weekdays_field
from wards.models import Ward
from wards.starters import STARTERS


class _LongSelect(forms.Select):
    """Django's own includes a template for each option, which is slow for hundreds."""

    template_name = "setup/long_select.html"


@cache
def _time_zones() -> list[tuple[str, str]]:
    names = (name for name in zoneinfo.available_timezones() if "/" in name or name == "UTC")
    return [(name, name.replace("_", " ")) for name in sorted(names)]


def time_zone_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=_("Time zone"), choices=_time_zones, initial="UTC", widget=_LongSelect
    )


class _PlaceForm(forms.ModelForm[Ward]):
    """The ward stores country and region as one code. Choosing a country fetches its regions."""

    time_zone = time_zone_field()
    country = forms.ChoiceField(
        label=_("Public holidays"),
        required=False,
        choices=lambda: [("", _("None")), *countries().items()],
        widget=_LongSelect(
            {"hx-get": "", "hx-select": "#region", "hx-target": "#region", "hx-swap": "outerHTML"}
        ),
    )
    region = forms.ChoiceField(label=_("Region"), required=False)

    def __init__(self, *args: Any, country: str | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        stored, _dash, region = self.instance.country.partition("-")
        self.initial.update(country=stored if country is None else country, region=region)
        self.regions = regions(self["country"].value())
        self.fields["region"].choices = [("", _("The whole country")), *self.regions.items()]  # type: ignore[attr-defined]

    def clean(self) -> None:
        if region := self.cleaned_data.get("region"):
            self.cleaned_data["country"] += f"-{region}"


class NewWardForm(_PlaceForm):
    starter = forms.ChoiceField(
        choices=[(key, starter.name) for key, starter in STARTERS.items()], initial="three-shifts"
    )

    class Meta:
        model = Ward
        fields = ["name", "time_zone", "country", "first_weekday"]
        labels = {"name": _("Name of the ward")}


class SettingsForm(_PlaceForm):
    weekend_days = weekdays_field(label=_("Days of the weekend"))
    min_granted = forms.FloatField(
        label=_("Grant at least this percentage of requests"),
        help_text=_("Leave it empty to see every trade-off."),
        required=False,
        min_value=0,
        max_value=100,
    )

    class Meta:
        model = Ward
        fields = [
            "name",
            "time_zone",
            "country",
            "first_weekday",
            "weekend_days",
            "weekend_night_before",
            "request_allowance",
            "min_granted",
            "forgive_requested",
            "day_off_is_no_refusal",
        ]
        help_texts = {"request_allowance": _("Leave it empty for no limit.")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["country"].widget.attrs["hx-get"] = reverse(
            "ward-settings", args=[self.instance.pk]
        )
        zone = self.instance.time_zone  # the API takes names, such as GMT, that the list leaves out
        self.fields["time_zone"].choices = {zone: zone} | dict(_time_zones())  # type: ignore[attr-defined]
        if self.instance.min_granted is not None:
            self.initial["min_granted"] = f"{self.instance.min_granted * 100:g}"

    def clean_weekend_days(self) -> list[str]:
        """First to last, also where the weekend runs over Sunday into Monday."""
        days = self.cleaned_data["weekend_days"]
        firsts = [
            n for n, day in enumerate(WEEKDAYS) if day in days and WEEKDAYS[n - 1] not in days
        ]
        if len(firsts) != 1 or len(days) > 4:
            raise forms.ValidationError(_("Choose up to four days that follow each other."))
        return [day for day in WEEKDAYS[firsts[0] :] + WEEKDAYS[: firsts[0]] if day in days]

    def clean_min_granted(self) -> float | None:
        percentage = self.cleaned_data["min_granted"]
        return None if percentage is None else round(percentage / 100, 6)


class HolidayForm(forms.Form):
    prefix = "holiday"
    date = DayField(label=_("Date"))
    name = forms.CharField(label=_("Name of the holiday"), max_length=200, required=False)
