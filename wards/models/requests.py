"""What nurses ask for, with their leave and fixed duties."""

import datetime as dt
from collections.abc import Iterable
from typing import Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from solvers.document import requests
from solvers.errors import Fault
from wards.models.parts import Part, Weekday, WeightField, foreign_rows, in_order
from wards.models.shifts import unknown_shifts
from wards.models.staff import Nurse


class RequestQuerySet(models.QuerySet["Request"]):
    def between(self, first: dt.date, last: dt.date) -> Self:
        """Those dated from `first` to `last`, and the standing ones that hold on any such day."""
        return self.filter(Request.held_between(first, last))

    def approved(self) -> Self:
        return self.filter(state=Request.State.APPROVED)


class Request(Part):
    """A wish for one date, or a standing wish for a weekday. A cell may hold several."""

    class Kind(models.TextChoices):
        DAY_OFF = "day_off", _("Day off")
        DAY_ON = "day_on", _("Any shift")
        SHIFT = "shift", _("Shift")
        NOT_SHIFT = "not_shift", _("Not this shift")
        HOURS = "hours", _("Unusual hours")
        LEAVE = "leave", _("Leave")
        DUTY = "duty", _("Fixed duty")

    class Priority(models.TextChoices):
        MUST = "must", _("Must")
        HIGH = "high", _("High")
        NORMAL = "normal", _("Normal")
        LOW = "low", _("Low")

    class State(models.TextChoices):
        """Only leave waits for a decision. A search sees approved requests alone."""

        PENDING = "pending", _("Waiting for approval")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")

    ward = models.ForeignKey("wards.Ward", models.CASCADE)
    nurse = models.ForeignKey(Nurse, models.CASCADE)
    kind = models.CharField(_("kind"), max_length=16, choices=Kind)
    date = models.DateField(_("date"), null=True, blank=True)
    weekday = models.CharField(_("every"), max_length=3, choices=Weekday, blank=True)
    first_day = models.DateField(_("from"), null=True, blank=True)
    last_day = models.DateField(_("until"), null=True, blank=True)
    shifts = models.JSONField(
        _("shifts"), default=list, blank=True, help_text=_("Keys of shift types.")
    )
    priority = WeightField(_("priority"), max_length=16, default="normal")
    start = models.TimeField(_("starts"), null=True, blank=True)
    end = models.TimeField(_("ends"), null=True, blank=True)
    minutes = models.PositiveSmallIntegerField(_("minutes credited"), null=True, blank=True)
    label = models.CharField(_("kind of leave or duty"), max_length=200, blank=True)
    note = models.CharField(_("note"), max_length=500, blank=True)
    state = models.CharField(_("state"), max_length=8, choices=State, default=State.APPROVED)
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(auto_now=True)

    objects = RequestQuerySet.as_manager()

    class Meta:
        default_related_name = "requests"
        verbose_name = _("request")
        ordering = ["pk"]
        indexes = [models.Index(fields=["ward", "date"]), models.Index(fields=["nurse", "date"])]
        constraints = [
            models.CheckConstraint(
                condition=Q(date__isnull=False, weekday="", first_day=None, last_day=None)
                | Q(date=None, weekday__in=Weekday.values),
                name="request_is_dated_or_standing",
            ),
            models.CheckConstraint(
                condition=Q(state="approved") | Q(kind="leave", state__in=["pending", "declined"]),
                name="only_leave_needs_approval",
            ),
            in_order("first_day", "last_day", "request_begins_before_it_ends"),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {self.date or self.get_weekday_display()}"

    @staticmethod
    def held_between(first: dt.date, last: dt.date) -> Q:
        standing = (
            Q(date=None)
            & (Q(first_day=None) | Q(first_day__lte=last))
            & (Q(last_day=None) | Q(last_day__gte=first))
        )
        return Q(date__range=(first, last)) | standing

    def to_part(self) -> requests.Request:
        return requests.Request.model_validate(
            {
                "nurse": self.nurse.key,
                "kind": self.kind,
                "date": self.date,
                "weekday": self.weekday or None,
                "first_day": self.first_day,
                "last_day": self.last_day,
                "shifts": self.shifts,
                "priority": self.priority,
                "start": self.start,
                "end": self.end,
                "minutes": self.minutes,
                "label": self.label,
                "note": self.note,
            }
        )

    def unknown_names(self) -> Iterable[Fault]:
        yield from foreign_rows(self.ward_id, nurse=self.nurse)
        yield from unknown_shifts(self.ward_id, self.shifts)
