"""Each nurse's fair share of nights, weekends and refusals in this period.

What the ward needs now is added to what earlier rosters gave out. The sum is divided by the hours
that each nurse owed over both, and what she has already had is taken off her part.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property

from solvers.document.staff import History
from solvers.lowering.diary import Diary
from solvers.primitives import Cover, Values
from solvers.rules.amounts import MaxShifts
from solvers.rules.people import NeverWork, SkillRequired

# A ward with no past expects to refuse this part of its requests.
_EXPECTED_REFUSALS = 0.1

# Arrears are made up gradually: one period moves her share by at most this part of it.
_CATCH_UP = 0.5


class Shares:
    def __init__(self, diaries: Sequence[Diary], covers: Sequence[Cover]) -> None:
        self.diaries, self.covers = diaries, covers

    @cached_property
    def nights(self) -> dict[str, float]:
        ward = self.diaries[0].ward
        nights = {value: s.id for value, s in enumerate(ward.shift_types, 1) if s.is_night}
        able = [diary for diary in self.diaries if set(nights.values()) - _barred(diary)]
        needed = sum(self._heads(frozenset(nights)).values())
        return _divide(needed, able, lambda history: history.nights, ward.days)

    @cached_property
    def weekends(self) -> dict[str, float]:
        almanac = self.diaries[0].almanac
        heads = self._heads(frozenset(range(1, len(almanac.ward.shift_types) + 1)))
        weekends = [day for day in almanac.weekends if day >= 0]
        needed = sum(max(heads[day + n] for n in range(almanac.weekend_length)) for day in weekends)
        return _divide(needed, self.diaries, lambda history: history.weekends, len(weekends))

    @cached_property
    def refusals(self) -> dict[str, float]:
        asked = {d.nurse.id: len(d.wishes) + d.nurse.history.requests for d in self.diaries}
        expected = sum(
            len(diary.wishes) * _EXPECTED_REFUSALS + diary.nurse.history.refusals
            for diary in self.diaries
        )
        rate = expected / max(sum(asked.values()), 1)
        return {
            nurse.id: max(round(rate * asked[nurse.id] - nurse.history.refusals, 6), 0)
            for nurse in self.diaries[0].ward.nurses
        }

    def _heads(self, values: Values) -> dict[int, int]:
        """By day, how many nurses the demand for some shifts comes to."""
        most: dict[tuple[int, Values], int] = defaultdict(int)
        for cover in self.covers:
            if cover.values <= values:
                key = cover.day, cover.values
                most[key] = max(most[key], cover.preferred or cover.minimum)
        singly: dict[int, int] = defaultdict(int)
        for (day, shifts), heads in most.items():
            singly[day] += heads if len(shifts) == 1 else 0
        for (day, _shifts), heads in most.items():
            singly[day] = max(singly[day], heads)
        return singly


def _divide(
    needed: int, diaries: Sequence[Diary], had: Callable[[History], int], at_most: int
) -> dict[str, float]:
    now = {diary: _hours_available(diary) for diary in diaries}
    now = {diary: hours for diary, hours in now.items() if hours}
    if not needed or not now:
        return {}
    before = {diary: diary.usual_hours(0) * diary.nurse.history.days for diary in now}
    past_rate = sum(had(diary.nurse.history) for diary in now) / (sum(before.values()) or 1)
    shares, all_hours = {}, sum(now.values())
    for diary, hours in now.items():
        plain = needed * hours / all_hours
        arrears = past_rate * before[diary] - had(diary.nurse.history)
        share = plain + max(-_CATCH_UP * plain, min(arrears, _CATCH_UP * plain))
        shares[diary.nurse.id] = min(round(share, 6), at_most)
    return shares


def _hours_available(diary: Diary) -> float:
    return sum(diary.usual_hours(day) for day in diary.almanac.period - diary.fixed.keys())


def _barred(diary: Diary) -> set[str]:
    """The shift types that a hard rule keeps her from for the whole period."""
    nurse, barred = diary.nurse, set[str]()
    contracts = {contract for day, contract in diary.contracts.items() if day >= 0}
    for rule in diary.ward.rules:
        hers = rule.nurse in (None, nurse.id) and (
            not rule.contract or contracts == {rule.contract}
        )
        if not hers or rule.cost is not None or rule.first_day or rule.last_day:
            continue
        match rule:
            case NeverWork() | MaxShifts(count=0):
                barred.update(rule.shifts)
            case SkillRequired() if rule.skill not in nurse.skills + nurse.secondary_skills:
                barred.update(rule.shifts)
    return barred
