"""One nurse's period before any search: her history, leave, duties and wishes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from solvers.document.fields import span
from solvers.document.requests import Request, RequestKind
from solvers.document.shifts import most_overlapped
from solvers.lowering.almanac import Almanac
from solvers.primitives import DUTY, LEAVE, OFF, Days, Values

# A day of leave is worth this part of her week, unless it says what it is worth.
_WORKING_DAYS_A_WEEK = 5

_FULL_TIME_HOURS = 37.5

# Leave or a duty this soon after the period can still clash with its last shifts.
_DAYS_AHEAD = 5


class Wish(NamedTuple):
    day: int
    asked: Values
    refused_by: Values
    request: Request


class Diary:
    def __init__(self, almanac: Almanac, index: int, requests: Sequence[Request]) -> None:
        self.almanac, self.index = almanac, index
        self.ward = ward = almanac.ward
        self.nurse = nurse = ward.nurses[index]
        self._numbers = {shift.id: value for value, shift in enumerate(ward.shift_types, 1)}
        self._shifts: Values = frozenset(self._numbers.values())
        self.past = tuple(self._numbers[shift] if shift else OFF for shift in nurse.history.shifts)
        self.known = range(-len(self.past), ward.days)
        self.contracts = self._contracts()
        self._weekly_hours = {contract.id: contract.hours_per_week for contract in ward.contracts}

        entries = self._by_day(requests)
        # Leave wins over a duty on the same day.
        self.fixing: dict[int, Request] = {}
        for day in sorted(entries):
            for request in entries[day]:
                if request.fixes_the_day:
                    earlier = self.fixing.get(day, request)
                    self.fixing[day] = min(earlier, request, key=lambda r: r.kind != "leave")
        self.duties = {
            day: span(request.start, request.end)
            for day, request in self.fixing.items()
            if request.kind == "duty" and request.start is not None and request.end is not None
        }
        self.leave: Days = frozenset(self.fixing.keys() - self.duties.keys())
        self.fixed = {
            day: DUTY if day in self.duties and day in self.contracts else LEAVE
            for day in self.known
            if day in self.fixing or day not in self.contracts
        }
        self.credit = self._credit()
        self.wishes = [
            self._wish(day, request)
            for day in sorted(entries.keys() & almanac.period - self.fixed.keys())
            for request in entries[day]
        ]

    def contract_minutes(self, days: Iterable[int]) -> int | None:
        """What her contracts ask of her over some days, or None if one of them gives no hours."""
        hours = [self.weekly_hours(day) for day in days if day in self.contracts]
        return None if None in hours else round(sum(filter(None, hours)) * 60 / 7)

    def weekly_hours(self, day: int) -> float | None:
        return self._weekly_hours.get(self.contracts.get(day, self.nurse.contract) or "")

    def usual_hours(self, day: int) -> float:
        """Her weekly hours, or a full-time week if her contract gives none."""
        hours = self.weekly_hours(day)
        return _FULL_TIME_HOURS if hours is None else hours

    def _contracts(self) -> dict[int, str | None]:
        """For each known day on which she is employed."""
        nurse = self.nurse
        first = self.ward.day(nurse.first_day) if nurse.first_day else self.known.start
        last = self.ward.day(nurse.last_day) if nurse.last_day else self.known.stop
        days = range(max(first, self.known.start), min(last + 1, self.known.stop))
        if not nurse.contract_changes:
            return dict.fromkeys(days, nurse.contract)
        return {day: nurse.contract_on(self.ward.date(day)) for day in days}

    def _by_day(self, requests: Sequence[Request]) -> dict[int, list[Request]]:
        dated: dict[int, list[Request]] = defaultdict(list)
        standing: dict[int, list[Request]] = defaultdict(list)
        horizon = range(self.known.start - _DAYS_AHEAD, self.known.stop + _DAYS_AHEAD)
        for request in requests:
            if request.date:
                dated[self.ward.day(request.date)].append(request)
            elif request.weekday:
                for day in self.almanac.every(request.weekday, horizon):
                    if request.stands_on(self.ward.date(day)):
                        standing[day].append(request)
        # A dated wish replaces her standing wishes. It takes leave or a duty to replace those too.
        for day in dated.keys() & standing.keys():
            if not any(request.fixes_the_day for request in dated[day]):
                dated[day] += [request for request in standing[day] if request.fixes_the_day]
        return {day: found for day, found in (standing | dated).items() if day in horizon}

    def _credit(self) -> dict[int, int]:
        credit = {}
        leave_in_week: Counter[int] = Counter()
        for day, request in self.fixing.items():
            if day not in self.contracts:
                continue
            if request.minutes is not None:
                credit[day] = request.minutes
            elif day in self.duties:
                credit[day] = self.duties[day][1] - self.duties[day][0]
            else:
                week = (day - self.almanac.first_week) // 7
                leave_in_week[week] += 1
                if leave_in_week[week] <= _WORKING_DAYS_A_WEEK:
                    credit[day] = round(self.usual_hours(day) * 60 / _WORKING_DAYS_A_WEEK)
        return credit

    def _wish(self, day: int, request: Request) -> Wish:
        if request.kind == "hours":
            named = self._nearest_shifts(request)
        else:
            named = frozenset(map(self._numbers.__getitem__, request.shifts))
        lenient = self.ward.options.day_off_is_no_refusal and request.weight is not None
        return Wish(day, *_asked_and_refused(request.kind, named, self._shifts, lenient), request)

    def _nearest_shifts(self, request: Request) -> Values:
        """The shift type that overlaps some unusual hours most. In a tie, either will do."""
        assert request.start is not None
        assert request.end is not None
        nearest = most_overlapped(self.ward.shift_types, request.start, request.end)
        return frozenset(v for v, shift in enumerate(self.ward.shift_types, 1) if shift in nearest)


# A ward has hundreds of wishes of a few sorts, which share these sets.
@lru_cache(maxsize=1024)
def _asked_and_refused(
    kind: RequestKind, named: Values, shifts: Values, off_will_do: bool
) -> tuple[Values, Values]:
    match kind:
        case "day_off":
            asked = frozenset({OFF})
        case "day_on":
            asked = shifts
        case "not_shift":
            asked = shifts - named | {OFF}
        case _:
            asked = named or shifts  # unusual hours may overlap no shift type
    will_do = asked | {OFF} if off_will_do and kind in ("shift", "hours") else asked
    return asked, (shifts | {OFF}) - will_do
