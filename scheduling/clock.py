"""Which of a period's shifts have begun, and which have ended, by the ward's own clock."""

from django.utils import timezone

from solvers import WardDocument
from solvers.document.fields import MINUTES_A_DAY
from wards.models import Ward


class Clock:
    """A shift without times takes up its whole day."""

    def __init__(self, ward: Ward, document: WardDocument) -> None:
        now = timezone.localtime(timezone=ward.zone)
        self.today = document.day(now.date())
        self._minute = self.today * MINUTES_A_DAY + now.hour * 60 + now.minute
        self._spans = {shift.id: shift.span or (0, MINUTES_A_DAY) for shift in document.shift_types}

    def has_begun(self, day: int, shift: str) -> bool:
        return day * MINUTES_A_DAY + self._spans[shift][0] <= self._minute

    def has_ended(self, day: int, shift: str) -> bool:
        return day * MINUTES_A_DAY + self._spans[shift][1] <= self._minute
