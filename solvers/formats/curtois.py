"""The text instances of Curtois and Qu: every working rule is hard, and cover and requests cost."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from solvers import limits
from solvers.document.fields import MINUTES_A_DAY, WEEKDAYS
from solvers.document.ward import WardDocument
from solvers.errors import InputError
from solvers.formats.sections import Line, split_sections

Part = dict[str, Any]

# The format has no dates, only a first day that is a Monday.
START = dt.date(2024, 1, 1)

_MOST_LINES = {
    "HORIZON": 1,
    "SHIFTS": limits.SHIFT_TYPES,
    "STAFF": limits.NURSES,
    "DAYS_OFF": limits.REQUESTS,
    "SHIFT_ON_REQUESTS": limits.REQUESTS,
    "SHIFT_OFF_REQUESTS": limits.REQUESTS,
    "COVER": limits.DEMAND_LINES,
}


class Terms(NamedTuple):
    """The last six columns of a nurse's line. Nurses with the same terms share a contract."""

    max_minutes: int
    min_minutes: int
    max_days_on: int
    min_days_on: int
    min_days_off: int
    max_weekends: int


class Need(NamedTuple):
    nurses: int
    under: int
    over: int


def read_curtois(text: str) -> WardDocument:
    sections = split_sections(text, _MOST_LINES)
    for name in ("HORIZON", "SHIFTS", "STAFF", "COVER"):
        if not sections[name]:
            raise InputError(f"SECTION_{name}", "it is missing, or has no lines")
    wishes = len(sections["SHIFT_ON_REQUESTS"]) + len(sections["SHIFT_OFF_REQUESTS"])
    if wishes + sum(line.separators for line in sections["DAYS_OFF"]) > limits.REQUESTS:
        raise InputError("", f"the limit is {limits.REQUESTS:,} requests and days off")
    return _Instance(sections).ward()


class _Instance:
    def __init__(self, sections: dict[str, list[Line]]) -> None:
        self.sections = sections
        [horizon] = sections["HORIZON"]
        self.days = horizon.whole(horizon.columns(1)[0], "the number of days", limits.DAYS, least=1)
        self.shifts = _by_id(sections["SHIFTS"], "shift type")
        self.staff = _by_id(sections["STAFF"], "nurse")

    def ward(self) -> WardDocument:
        terms = {nurse: self._terms(line) for nurse, line in self.staff.items()}
        contracts = {held: str(n) for n, held in enumerate(dict.fromkeys(terms.values()), 1)}
        return WardDocument.parse(
            {
                "start": START,
                "days": self.days,
                "shift_types": [self._shift_type(line) for line in self.shifts.values()],
                "contracts": [self._contract(*entry) for entry in contracts.items()],
                "nurses": [{"id": id, "contract": contracts[held]} for id, held in terms.items()],
                "rules": [
                    *self._successions(),
                    *(rule for entry in contracts.items() for rule in self._limits(*entry)),
                    *(rule for entry in self.staff.items() for rule in self._caps(*entry)),
                ],
                "demand": list(self._demand()),
                "requests": [*self._days_off(), *self._shift_requests()],
            }
        )

    @staticmethod
    def _shift_type(line: Line) -> Part:
        id, minutes, _followers = line.columns(3, optional=1)
        return {"id": id, "minutes": line.whole(minutes, "the length", MINUTES_A_DAY)}

    def _successions(self) -> Iterator[Part]:
        before: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for id, line in self.shifts.items():
            banned = {self._shift(line, s) for s in _items(line.columns(3, optional=1)[2])}
            before[tuple(shift for shift in self.shifts if shift in banned)].append(id)
        return ({"kind": "succession", "first": v, "then": k} for k, v in before.items() if k)

    def _terms(self, line: Line) -> Terms:
        names = (name.replace("_", " ") for name in Terms._fields)
        terms = Terms(*map(line.whole, line.columns(8)[2:], names))
        longest_break = limits.PATTERN_DAYS - 2
        binding_run = terms.max_days_on if terms.max_days_on < self.days else 0
        if max(binding_run, terms.min_days_on, terms.min_days_off) > longest_break:
            raise line.error(f"the limit for a rule about runs is {longest_break} days")
        if terms.min_minutes > self.days * MINUTES_A_DAY:
            raise line.error("min minutes is more than the period has")
        return terms._replace(max_minutes=min(terms.max_minutes, self.days * MINUTES_A_DAY))

    def _contract(self, terms: Terms, id: str) -> Part:
        hours = (terms.min_minutes + terms.max_minutes) / 2 / 60
        weekly = round(hours * 7 / self.days, 1)
        return {"id": id, "name": f"Contract {id}", "hours_per_week": weekly}

    def _limits(self, terms: Terms, contract: str) -> Iterator[Part]:
        rules: list[tuple[bool, Part]] = [
            (True, {"kind": "max_hours", "hours": terms.max_minutes / 60}),
            (terms.min_minutes > 0, {"kind": "min_hours", "hours": terms.min_minutes / 60}),
            (terms.max_days_on == 0, {"kind": "max_shifts", "count": 0}),
            (0 < terms.max_days_on < self.days, {"kind": "max_days_on", "days": terms.max_days_on}),
            (terms.min_days_on > 1, {"kind": "min_days_on", "days": terms.min_days_on}),
            (terms.min_days_off > 1, {"kind": "min_days_off", "days": terms.min_days_off}),
            (terms.max_weekends < self.days, {"kind": "max_weekends", "count": terms.max_weekends}),
        ]
        return ({**rule, "contract": contract} for binds, rule in rules if binds)

    def _caps(self, nurse: str, line: Line) -> Iterator[Part]:
        caps = {}
        for cap in _items(line.columns(8)[1]):
            shift, _equals, given = (side.strip() for side in cap.partition("="))
            caps[self._shift(line, shift)] = line.whole(given, f"the most {shift[:64]} shifts")
        if barred := [shift for shift, most in caps.items() if most == 0]:
            yield {"kind": "never_work", "nurse": nurse, "shifts": barred}
        for shift, most in caps.items():
            if 0 < most < self.days:
                yield {"kind": "max_shifts", "nurse": nurse, "shifts": [shift], "count": most}

    def _days_off(self) -> Iterator[Part]:
        for line in self.sections["DAYS_OFF"]:
            nurse = line.known(line.fields[0], self.staff, "nurse")
            for day in dict.fromkeys(filter(None, line.fields[1:])):
                date = START + dt.timedelta(self._day(line, day))
                yield {"nurse": nurse, "kind": "day_off", "date": date, "priority": "must"}

    def _shift_requests(self) -> Iterator[Part]:
        for kind, section in ("shift", "SHIFT_ON_REQUESTS"), ("not_shift", "SHIFT_OFF_REQUESTS"):
            for line in self.sections[section]:
                nurse, day, shift, weight = line.columns(4)
                yield {
                    "nurse": line.known(nurse, self.staff, "nurse"),
                    "kind": kind,
                    "date": START + dt.timedelta(self._day(line, day)),
                    "shifts": [self._shift(line, shift)],
                    "priority": line.whole(weight, "the weight"),
                }

    def _demand(self) -> Iterator[Part]:
        """A weekday's usual need becomes a weekly line, so that later periods have demand too."""
        needs: dict[tuple[str, int], list[Need]] = defaultdict(list)
        for line in self.sections["COVER"]:
            when, shift, nurses, under, over = line.columns(5)
            heads = line.whole(nurses, "the requirement", limits.NURSES)
            need = Need(heads, line.whole(under, "the weight"), line.whole(over, "the weight"))
            needs[self._shift(line, shift), self._day(line, when)].append(need)
        for shift in self.shifts:
            for first, weekday in enumerate(WEEKDAYS):
                days = {day: needs[shift, day] for day in range(first, self.days, 7)}
                usual = None
                if days and all(days.values()):
                    [(usual, _times)] = Counter(found[0] for found in days.values()).most_common(1)
                    yield _demand_line(shift, usual, weekdays=[weekday])
                for day, found in days.items():
                    for need in found if found != [usual] else ():
                        yield _demand_line(shift, need, date=START + dt.timedelta(day))

    def _day(self, line: Line, text: str) -> int:
        return line.whole(text, "the day", self.days - 1)

    def _shift(self, line: Line, text: str) -> str:
        return line.known(text, self.shifts, "shift type")


def _demand_line(shift: str, need: Need, **when: object) -> Part:
    weights = {"below_minimum": need.under, "above_maximum": need.over}
    heads = {"minimum": need.nurses, "maximum": need.nurses}
    return {"shifts": [shift], **when, **heads, "weights": weights}


def _by_id(lines: Sequence[Line], sort: str) -> dict[str, Line]:
    found: dict[str, Line] = {}
    for line in lines:
        id = line.fields[0]
        if not 0 < len(id) <= 64 or not id.isprintable():
            raise line.error("an id has from 1 to 64 printable characters")
        if found.setdefault(id, line) is not line:
            raise line.error(f"another {sort} has the id {id!r}")
    return found


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split("|") if item.strip()]
