"""A ward, lowered to primitives: what the checker scores and the engines search."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from solvers.document.fields import Roster
from solvers.document.staff import Nurse
from solvers.document.ward import WardDocument
from solvers.errors import Fault, InputError
from solvers.primitives import DUTY, LEAVE, OFF, Cell, Count, Cover, Pair, Pattern, Source
from solvers.words import _

TOTAL = "total"


@dataclass(frozen=True, eq=False)
class Row:
    """Everything that concerns one nurse alone."""

    nurse: Nurse
    past: tuple[int, ...]  # her values up to day -1
    fixed: Mapping[int, int]  # by day: LEAVE or DUTY
    credit: Mapping[int, int]  # by day: the minutes that leave or a duty is worth
    contract_minutes: int | None  # what her contracts ask of her in the period
    cells: tuple[Cell, ...]
    counts: tuple[Count, ...]

    def timeline(self, values: Sequence[int]) -> dict[int, int]:
        """What patterns see on each day, her history included."""
        days = enumerate((*self.past, *values), -len(self.past))
        return {day: value or self.fixed.get(day, OFF) for day, value in days}

    @cached_property
    def counts_ahead(self) -> tuple[Count, ...]:
        """Her counts with no start before day 0: what her history has matched is cut off."""
        past = self.timeline(())
        return tuple(_ahead(count, past) for count in self.counts) if past else self.counts


def _ahead(count: Count, past: Mapping[int, int]) -> Count:
    patterns, credit = [], count.credit
    for pattern in count.patterns:
        early = pattern.starts.intersection(past)
        patterns.append(pattern._replace(starts=pattern.starts - early) if early else pattern)
        for start in sorted(early):
            if all(past[day] in step for day, step in enumerate(pattern.steps[:-start], start)):
                if to_come := pattern.steps[-start:]:
                    patterns.append(Pattern(to_come, frozenset({0}), pattern.weight))
                else:
                    credit += pattern.weight
    return count._replace(patterns=tuple(p for p in patterns if p.starts), credit=credit)


@dataclass(frozen=True, eq=False)
class Problem:
    ward: WardDocument
    objectives: tuple[str, ...]
    rows: tuple[Row, ...]
    covers: tuple[Cover, ...]
    pairs: tuple[Pair, ...]
    balance: Source | None  # prices the variance of surplus over `balanced`

    def part(self, source: Source) -> str:
        """The part of the score that a source's costs go to. A rule may have one to itself."""
        for name in (source.id, source.kind):
            if name in self.objectives:
                return name
        return source.objective

    def sources(self) -> Iterator[Source]:
        for row in self.rows:
            yield from (cell.source for cell in row.cells)
            yield from (count.source for count in row.counts)
        yield from (cover.source for cover in self.covers)
        yield from (pair.source for pair in self.pairs)
        if self.balance:
            yield self.balance

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The weights that the ward uses, from the lightest."""
        found = {source.weight for source in self.sources() if source.kind != "demand"}
        for cover in self.covers:
            weights = cover.weights
            found.add(cover.minimum and weights.below_minimum)
            if cover.preferred is not None:
                found.update((weights.below_preferred, weights.above_preferred))
            if cover.maximum is not None:
                found.add(weights.above_maximum)
        return tuple(sorted(filter(None, found))) or (1,)

    @cached_property
    def balanced(self) -> tuple[Cover, ...]:
        """For each day and shift, the line of demand that asks for the most nurses."""
        main: dict[object, Cover] = {}
        for cover in sorted(self.covers, key=lambda cover: (cover.wanted, len(cover.nurses))):
            if cover.source.kind == "demand":
                main[cover.day, cover.values] = cover
        return tuple(main.values())

    @cached_property
    def value_names(self) -> dict[int, str]:
        names = {OFF: _("a day off"), LEAVE: _("leave"), DUTY: _("another duty")}
        return names | {n: shift.label for n, shift in enumerate(self.ward.shift_types, 1)}

    @cached_property
    def value_ids(self) -> tuple[str | None, ...]:
        return (None, *(shift.id for shift in self.ward.shift_types))

    def decode(self, grid: Sequence[Sequence[int]]) -> dict[str, list[str | None]]:
        """The roster for a grid of values, nurses by days."""
        rows = zip(self.ward.nurses, grid, strict=True)
        return {nurse.id: [self.value_ids[value] for value in row] for nurse, row in rows}

    def encode(self, roster: Roster) -> list[tuple[int, ...]]:
        """The grid of values for a roster. Raises InputError if it is not this ward's."""
        numbers = {shift: value for value, shift in enumerate(self.value_ids)}
        strangers = roster.keys() - {nurse.id for nurse in self.ward.nurses}
        faults = [Fault(f"nurse {id!r}", "the ward has no such nurse") for id in sorted(strangers)]
        for nurse in self.ward.nurses:
            place, row = f"nurse {nurse.id!r}", roster.get(nurse.id)
            if row is None:
                faults.append(Fault(place, "the roster has no row for her"))
            elif len(row) != self.ward.days:
                faults.append(Fault(place, f"{len(row)} days given, {self.ward.days} expected"))
            else:
                faults += (
                    Fault(f"{place}, day {day}", f"there is no shift type {shift!r}")
                    for day, shift in enumerate(row, 1)
                    if shift not in numbers
                )
        if faults:
            raise InputError.of(faults)
        return [tuple(numbers[shift] for shift in roster[nurse.id]) for nurse in self.ward.nurses]
