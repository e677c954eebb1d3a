"""How much a nurse works: hours and numbers of shifts."""

from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import Field

from solvers import limits, words
from solvers.document.fields import MINUTES_A_DAY
from solvers.primitives import Days, Finding
from solvers.rules.base import Lowered, Rule
from solvers.rules.blanks import Hours, Number, Per, Shifts, Weekdays
from solvers.words import _

if TYPE_CHECKING:
    from solvers.document.ward import WardDocument
    from solvers.lowering.scope import Scope

_LONGEST = limits.DAYS * MINUTES_A_DAY


class _HoursRule(Rule):
    topic = _("Amounts")
    per: Per = "period"

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("has {hours}").format(hours=words.hours(found.total))


class _HoursLimit(_HoursRule):
    hours: Hours
    grace_minutes: int = Field(0, ge=0, le=_LONGEST, description="Tolerated beyond the limit.")
    step_minutes: int = Field(60, ge=1, le=_LONGEST, description="Each started one costs.")


class MaxHours(_HoursLimit):
    kind: Literal["max_hours"] = "max_hours"
    template = _("At most {hours} {hours:hour|hours} {per}")

    def lower(self, scope: "Scope") -> Lowered:
        for window in scope.windows(self.per):
            most = window.most(round(self.hours * 60), scope.longest_shift) + self.grace_minutes
            yield scope.minutes(window.days, maximum=most, step=self.step_minutes)


class MinHours(_HoursLimit):
    kind: Literal["min_hours"] = "min_hours"
    template = _("At least {hours} {hours:hour|hours} {per}")

    def lower(self, scope: "Scope") -> Lowered:
        for window in scope.windows(self.per):
            least = window.least(round(self.hours * 60), scope.longest_shift)
            least = max(least - self.grace_minutes, 0)
            yield scope.minutes(window.days, minimum=least, step=self.step_minutes)


class ContractHours(_HoursRule):
    """Follows each nurse's own contract, so that nobody is left without shifts."""

    kind: Literal["contract_hours"] = "contract_hours"
    template = _(
        "Work the contract's hours {per}, at most {under} {under:hour|hours} under and {over} over"
    )
    under: Hours = 7.5
    over: Hours = 7.5

    def lower(self, scope: "Scope") -> Lowered:
        for window in scope.windows(self.per):
            due = scope.diary.contract_minutes(window.days)
            if due is not None:
                least, most = max(due - round(self.under * 60), 0), due + round(self.over * 60)
                if not window.is_whole:
                    step = scope.longest_shift
                    least, most = least // step * step, -(-most // step) * step
                yield scope.minutes(window.days, minimum=least, maximum=most)


class _ShiftsRule(Rule):
    topic = _("Amounts")
    is_minimum: ClassVar[bool] = False
    count: Number
    shifts: Shifts = ()
    per: Per = "period"
    squared: bool = Field(False, description="Whether the excess is squared.")

    def counted_days(self, scope: "Scope") -> Days:
        return scope.held

    def lower(self, scope: "Scope") -> Lowered:
        for window in scope.windows(self.per):
            days = window.days & self.counted_days(scope)
            worked = scope.each_day(scope.values(self.shifts), days)
            if self.is_minimum:
                # A duty counts as a shift, though not as one of a type.
                available = len(
                    days.difference(scope.diary.fixed if self.shifts else scope.diary.leave)
                )
                least = window.least(self.count * available // max(len(days), 1))
                yield scope.count(worked, minimum=min(least, available), squared=self.squared)
            else:
                yield scope.count(worked, maximum=window.most(self.count), squared=self.squared)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        shifts = words.shifts(found.total, self.filled("shifts", ward))
        return _("works {shifts}").format(shifts=shifts)


class MaxShifts(_ShiftsRule):
    kind: Literal["max_shifts"] = "max_shifts"
    template = _("At most {count} {shifts} {count:shift|shifts} {per}")


class MinShifts(_ShiftsRule):
    kind: Literal["min_shifts"] = "min_shifts"
    template = _("At least {count} {shifts} {count:shift|shifts} {per}")
    is_minimum = True


class _WeekdayRule(_ShiftsRule):
    weekdays: Weekdays

    def counted_days(self, scope: "Scope") -> Days:
        return scope.almanac.on_weekdays(self.weekdays)

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        works, weekdays = super().breach(found, ward), self.filled("weekdays", ward)
        return _("{works} on a {weekdays}").format(works=works, weekdays=weekdays)


class MaxWeekdayShifts(_WeekdayRule):
    kind: Literal["max_weekday_shifts"] = "max_weekday_shifts"
    template = _("At most {count} {shifts} {count:shift|shifts} on a {weekdays} {per}")


class MinWeekdayShifts(_WeekdayRule):
    kind: Literal["min_weekday_shifts"] = "min_weekday_shifts"
    template = _("At least {count} {shifts} {count:shift|shifts} on a {weekdays} {per}")
    is_minimum = True


class _HolidayRule(_ShiftsRule):
    def counted_days(self, scope: "Scope") -> Days:
        return scope.almanac.holidays

    def breach(self, found: Finding, ward: "WardDocument") -> str:
        return _("{works} on public holidays").format(works=super().breach(found, ward))


class MaxHolidayShifts(_HolidayRule):
    kind: Literal["max_holiday_shifts"] = "max_holiday_shifts"
    template = _("At most {count} {shifts} {count:shift|shifts} on public holidays {per}")


class MinHolidayShifts(_HolidayRule):
    kind: Literal["min_holiday_shifts"] = "min_holiday_shifts"
    template = _("At least {count} {shifts} {count:shift|shifts} on public holidays {per}")
    is_minimum = True
