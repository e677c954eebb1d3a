"""Turns contracts into rules, and gives each rule the widest scope in which it holds."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from solvers import limits
from solvers.errors import InputError
from solvers.formats.scheduling_period import (
    amounts,
    hours,
    patterns,
    people,
    run_lengths,
    runs,
    weekends,
)
from solvers.formats.scheduling_period.clauses import Clause, Person, Reading
from solvers.formats.scheduling_period.nodes import Node
from solvers.formats.scheduling_period.setting import Part, Setting, by_id
from solvers.formats.scheduling_period.staff import Employee, contract_id

Key = TypeVar("Key")
Reader = Callable[[Clause], Iterable[Reading]]

_LIMITS: dict[str, Reader] = {
    "MaxNumAssignments": amounts.max_assignments,
    "MinNumAssignments": amounts.min_assignments,
    "MaxShiftsPerDay": amounts.max_shifts_a_day,
    "MaxShiftTypes": amounts.max_shift_types,
    "MinShiftTypes": amounts.min_shift_types,
    "MaxShiftTypesPerWeek": amounts.max_shift_types_a_week,
    "MaxShiftsPerWeek": amounts.shifts_a_week,
    "MinShiftsPerWeek": amounts.shifts_a_week,
    "MaxShiftsPerWeekStartMon": amounts.shifts_a_week,
    "MinShiftsPerWeekStartMon": amounts.shifts_a_week,
    "MaxAssignmentsForDayOfWeek": amounts.max_on_weekdays,
    "MaxWorkingBankHolidays": amounts.max_on_public_holidays,
    "MaxHoursWorked": hours.hours_worked,
    "MinHoursWorked": hours.hours_worked,
    "MaxHoursPerWeek": hours.max_hours_in_weeks,
    "MaxHoursPerFortnight": hours.max_hours_in_weeks,
    "MaxConsecutiveWorkingDays": runs.max_working_days,
    "MinConsecutiveWorkingDays": runs.min_working_days,
    "MaxConsecutiveFreeDays": runs.max_free_days,
    "MinConsecutiveFreeDays": runs.min_free_days,
    "MaxConsecutiveShiftTypes": runs.max_shift_runs,
    "MinConsecutiveShiftTypes": runs.min_shift_runs,
    "ValidNumConsecutiveShiftTypes": run_lengths.valid_run_lengths,
    "ValidNumConsecutiveShiftGroups": run_lengths.valid_run_lengths,
    "ValidShiftTypeSuccessions": patterns.valid_successions,
    "MaxConsecutiveWorkingWeekends": weekends.max_weekends_in_a_row,
    "MaxWorkingWeekendsInFourWeeks": weekends.max_weekends_in_four,
    "MaxWorkingWeekendsIncFriNight": weekends.max_weekends_with_friday_night,
}
# These say `true` or `false`.
_SWITCHES: dict[str, Reader] = {
    "CompleteWeekends": weekends.complete_weekends,
    "IdenticalShiftTypesDuringWeekend": weekends.identical_shifts,
    "NoNightShiftBeforeFreeWeekend": weekends.no_night_before_free_weekend,
    "TwoFreeDaysAfterNightShifts": runs.days_off_after_nights,
    "AlternativeSkillCategory": people.alternative_skill,
}
# Each entry of these has a weight of its own, and they are the same for every nurse.
_LISTS: dict[str, Reader] = {"BadPatterns": patterns.bad_patterns, "Patterns": patterns.matches}

ELEMENTS = _LIMITS | _SWITCHES | _LISTS


class Contracts:
    def __init__(
        self,
        setting: Setting,
        staff: Mapping[str, Employee],
        holidays: Mapping[str, frozenset[int]],
    ) -> None:
        self.setting = setting
        self.nodes = by_id(setting.root.all("Contracts", "Contract"))
        self.has_history = any(employee.previous for employee in staff.values())
        self.holders: dict[tuple[str, ...], dict[str, Person]] = defaultdict(dict)
        for id, employee in staff.items():
            person = Person(holidays[id], employee.past, frozenset(employee.secondary_skills))
            self.holders[employee.contracts][id] = person
        in_use = {id for held in self.holders for id in held}
        self.holders |= {(id,): {} for id in self.nodes if id not in in_use}
        self.made = 0

    def contracts(self) -> Iterator[Part]:
        for held in filter(None, self.holders):
            name = " + ".join(self.nodes[id].words("Label") or id for id in held)
            weekly = self._hours_a_week(self.nodes[held[0]])
            yield {"id": contract_id(held), "name": name[:200], "hours_per_week": weekly}

    def rules(self) -> Iterator[Part]:
        read = {held: self._read(held, holders) for held, holders in self.holders.items()}
        common, by_contract = _shared({held: rules for held, (rules, _hers) in read.items()})
        yield from common
        for held, rules in by_contract.items():
            if held:
                yield from (rule | {"contract": contract_id(held)} for rule in rules)
            for nurse, hers in read[held][1].items():
                yield from (rule | {"nurse": nurse} for rule in (hers if held else rules + hers))

    def _read(
        self, held: tuple[str, ...], holders: Mapping[str, Person]
    ) -> tuple[list[Part], dict[str, list[Part]]]:
        """The rules of a contract, and those that only some of its holders have."""
        setting = self.setting
        persons = list(dict.fromkeys(holders.values())) or [Person()]
        general: list[Part] = []
        personal: dict[Person, list[Part]] = {person: [] for person in persons}
        now = {"first_day": setting.start, "last_day": setting.date(setting.days - 1)}
        for contract, node, weight, reader in self._clauses(held):
            asked = persons[:1] if node.tag in _LISTS else persons
            found = (reader(Clause(setting, contract, node, weight, person)) for person in asked)
            for readings in zip(*found, strict=True):
                is_replaced = any(reading.instead is not None for reading in readings)
                general += self._plain(readings[0], is_replaced)
                for person, (plain, besides, instead, _history) in zip(
                    asked, readings, strict=True
                ):
                    replacing = () if not is_replaced else plain if instead is None else instead
                    personal[person] += (now | rule for rule in (*replacing, *besides))
                    self._tally(len(replacing) + len(besides))
        common, rest = _shared(personal)
        return general + common, {nurse: rest[person] for nurse, person in holders.items()}

    def _clauses(self, held: tuple[str, ...]) -> Iterator[tuple[Node, Node, int, Reader]]:
        weights, root = self.setting.weights, self.setting.root
        if weight := weights.get("MinTimeBetweenShifts", 0):  # it needs no place in a contract
            yield root, root, weight, patterns.time_between_shifts
        for contract in (self.nodes[id] for id in held):
            weekends.definition(contract)
            contract.all("StandardPerformance")
            for node in contract.children:
                if node.tag not in ELEMENTS and weights.get(node.tag) != 0:
                    continue  # and so is refused, unless it is switched off
                own = node.find("@weight")
                weight = own.whole() if own else weights.get(node.tag, 0)
                is_on = node.flag("@on", True) and (node.tag not in _SWITCHES or node.truth())
                if not is_on or not (weight or node.tag in _LISTS):
                    node.skip()
                elif node.tag in ELEMENTS:
                    contract.find(node.tag)
                    yield contract, node, weight, ELEMENTS[node.tag]

    def _plain(self, reading: Reading, is_replaced: bool) -> list[Part]:
        self._tally(len(reading.plain))
        if is_replaced:
            later = {"first_day": self.setting.date(self.setting.days)}
            return [rule | later for rule in reading.plain]
        if self.has_history and not reading.sees_history:
            return [{"first_day": self.setting.start} | rule for rule in reading.plain]
        return list(reading.plain)

    def _tally(self, rules: int) -> None:
        self.made += rules
        if self.made > limits.RULES:
            raise InputError("<Contracts>", f"the limit is {limits.RULES:,} rules")

    def _hours_a_week(self, contract: Node) -> float | None:
        """The format has no contracted hours, so the most that she may work stands for them."""
        spans = {
            "MaxHoursPerWeek": 7,
            "MaxHoursPerFortnight": 14,
            "MaxHoursWorked": self.setting.days,
        }
        for node in contract.all("|".join(spans)):
            if node.flag("@on", True):
                return min(round(hours.minutes_in(node) / 60 * 7 / spans[node.tag], 2), 168)
        return None


def _shared(lists: Mapping[Key, Sequence[Part]]) -> tuple[list[Part], dict[Key, list[Part]]]:
    """The rules that all the lists have, and what is left of each. A rule may stand twice."""
    numbered: dict[Key, dict[tuple[str, int], Part]] = {}
    for key, rules in lists.items():
        seen: Counter[str] = Counter()
        numbered[key] = {}
        for rule in rules:
            seen[text := repr(rule)] += 1
            numbered[key][text, seen[text]] = rule
    first = next(iter(numbered.values()), {})
    common = {
        k: rule for k, rule in first.items() if all(k in other for other in numbered.values())
    }
    rest = {
        key: [r for k, r in rules.items() if k not in common] for key, rules in numbered.items()
    }
    return list(common.values()), rest
