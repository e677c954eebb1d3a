"""The period's calendar, in day numbers: weekdays, weekends, holidays and windows."""

from collections.abc import Iterable, Iterator

from solvers import limits
from solvers.document.fields import WEEKDAYS, Weekday
from solvers.document.ward import WardDocument
from solvers.primitives import Days

_WINDOW_DAYS = {"week": 7, "fortnight": 14, "four_weeks": 28}


class Almanac:
    def __init__(self, ward: WardDocument) -> None:
        self.ward = ward
        self.period: Days = frozenset(range(ward.days))
        self.holidays: Days = frozenset(map(ward.day, ward.holidays))
        self.weekend_length = len(ward.options.weekend.days)
        self.weekend_days = self.on_weekdays(ward.options.weekend.days)
        # A weekend goes by its first day.
        self.weekends = sorted(self.on_weekdays(ward.options.weekend.days[:1]))
        self.first_week = -(-self._first(ward.options.first_weekday) % 7)

    def on_weekdays(self, weekdays: Iterable[Weekday]) -> Days:
        """The days of the period, and of any history, that fall on these weekdays."""
        days = range(-limits.HISTORY_DAYS, self.ward.days)
        return frozenset(day for weekday in weekdays for day in self.every(weekday, days))

    def every(self, weekday: Weekday, days: range) -> range:
        """Those of `days` that fall on a weekday."""
        return days[(self._first(weekday) - days.start) % 7 :: 7]

    def blocks(self, per: str) -> Iterator[range]:
        """Weeks or fortnights end to end, from the week in which the period starts."""
        length = _WINDOW_DAYS[per]
        return (range(day, day + length) for day in range(self.first_week, self.ward.days, length))

    def _first(self, weekday: Weekday) -> int:
        return (WEEKDAYS.index(weekday) - self.ward.start.weekday()) % 7
