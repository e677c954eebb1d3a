"""A ward, its own holidays, and who belongs to it."""

import datetime as dt
import re
import zoneinfo
from collections.abc import Iterable

import holidays
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from solvers.document.ward import Options
from solvers.errors import Fault
from wards.countries import countries, regions
from wards.models.parts import Part, Weekday
from wards.statements import statement


def saturday_and_sunday() -> list[str]:
    return ["sat", "sun"]


def validate_time_zone(name: str) -> None:
    try:
        zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise ValidationError(_("Give a time zone such as Europe/London.")) from None


class Ward(Part):
    name = models.CharField(_("name"), max_length=200)
    time_zone = models.CharField(
        _("time zone"), max_length=64, default="UTC", validators=[validate_time_zone]
    )
    country = models.CharField(
        _("public holidays"),
        max_length=64,
        blank=True,
        help_text=_("A country's code, with a region's if they differ there: NL, GB-SCT."),
    )
    first_weekday = models.CharField(
        _("first day of the week"), max_length=3, choices=Weekday, default="mon"
    )
    weekend_days = models.JSONField(_("weekend"), default=saturday_and_sunday)
    weekend_night_before = models.BooleanField(
        _("the night before the weekend counts as working it"), default=False
    )
    forgive_requested = models.BooleanField(
        _("forgive a rule where the nurse herself asked for what breaks it"), default=False
    )
    day_off_is_no_refusal = models.BooleanField(
        _("a day off in place of a requested shift counts as granted"), default=False
    )
    min_granted = models.FloatField(_("least share of requests to grant"), null=True, blank=True)
    request_allowance = models.PositiveSmallIntegerField(
        _("requests that a nurse may make in a period"), null=True, blank=True
    )
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def to_part(self) -> Options:
        return Options.model_validate(
            {
                "first_weekday": self.first_weekday,
                "weekend": {"days": self.weekend_days, "night_before": self.weekend_night_before},
                "forgive_requested": self.forgive_requested,
                "day_off_is_no_refusal": self.day_off_is_no_refusal,
                "min_granted": self.min_granted,
            }
        )

    def clean(self) -> None:
        if isinstance(self.name, str) and re.search(r"[\x00-\x1f\x7f]", self.name):
            raise ValidationError({"name": _("A name cannot have a tab or a line break in it.")})

    def unknown_names(self) -> Iterable[Fault]:
        country, dash, region = self.country.partition("-")
        known = country in countries() and (not dash or region in regions(country))
        if self.country and not known:
            yield Fault("country", f"no public holidays are known for {self.country!r}")

    @property
    def zone(self) -> zoneinfo.ZoneInfo:
        return zoneinfo.ZoneInfo(self.time_zone)

    def today(self) -> dt.date:
        """The date on the ward's own clock."""
        return timezone.localdate(timezone=self.zone)

    def lock(self) -> None:
        """Make other writers who lock this ward wait until the transaction ends.

        If the writer before has deleted it, then whichever page or call is asking gets a 404.
        """
        get_object_or_404(Ward.objects.select_for_update(no_key=True).only("pk"), pk=self.pk)

    def public_holidays(self, first: dt.date, last: dt.date) -> dict[dt.date, str]:
        """The names of the country's holidays from `first` to `last`."""
        if not self.country:
            return {}
        country, _dash, region = self.country.partition("-")
        years = range(first.year, last.year + 1)
        found = holidays.country_holidays(country, subdiv=region or None, years=years)
        return {date: name for date, name in sorted(found.items()) if first <= date <= last}

    def holidays_between(self, first: dt.date, last: dt.date) -> dict[dt.date, str]:
        """The country's holidays and the ward's own, in order of date."""
        own = _own_holidays(self.pk, first, last)
        return dict(sorted((self.public_holidays(first, last) | dict(own)).items()))


class Holiday(models.Model):
    """A day that this ward treats as a public holiday, besides those of its country."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="holidays")
    date = models.DateField(_("date"))
    name = models.CharField(_("name"), max_length=200, blank=True)

    class Meta:
        ordering = ["date"]
        constraints = [
            models.UniqueConstraint(
                fields=["ward", "date"],
                name="one_holiday_a_day",
                violation_error_message=_("That day is already a holiday."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.date} {self.name}".strip()


@statement
def _own_holidays(
    ward: int, first: dt.date, last: dt.date
) -> models.QuerySet[Holiday, tuple[dt.date, str]]:
    return Holiday.objects.filter(ward=ward, date__range=(first, last)).values_list("date", "name")


class Role(models.TextChoices):
    """From the least to the most trusted. Each may do all that those before it may."""

    NURSE = "nurse", _("Nurse")
    SENIOR = "senior", _("Senior nurse")
    MANAGER = "manager", _("Manager")

    def and_above(self) -> list["Role"]:
        roles = list(Role)
        return roles[roles.index(self) :]


class Member(models.Model):
    """A user's place in a ward. One who works shifts there is linked to her row of the roster."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(_("role"), max_length=8, choices=Role, default=Role.NURSE)
    nurse = models.OneToOneField(
        "wards.Nurse", models.SET_NULL, null=True, blank=True, related_name="member"
    )

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["ward", "user"], name="one_role_in_a_ward"),
            models.CheckConstraint(condition=models.Q(role__in=Role.values), name="known_role"),
        ]

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display()})"

    def clean(self) -> None:
        if self.nurse is not None and self.nurse.ward_id != self.ward_id:
            raise ValidationError({"nurse": _("She belongs to another ward.")})

    def is_at_least(self, role: Role) -> bool:
        return self.role in role.and_above()

    @property
    def is_senior(self) -> bool:
        """True of managers too."""
        return self.is_at_least(Role.SENIOR)

    @property
    def is_manager(self) -> bool:
        return self.is_at_least(Role.MANAGER)
