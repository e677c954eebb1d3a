"""From a problem to the flat arrays that kernels read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

import numpy as np

from solvers.kernels import layout
from solvers.kernels.layout import HARD, REFUSED, UNBOUNDED, WORD, Arrays
from solvers.primitives import DUTY, LEAVE, OFF, Cell, Cover, Days, Pattern, Source, Values
from solvers.problem import Problem


def channel_names(problem: Problem) -> list[str]:
    """The parts of the score, in the order of the kernels' channels."""
    parts = (problem.part(s) for s in dict.fromkeys(problem.sources()) if s.weight is not None)
    return ["(hard)", "(refused)", *dict.fromkeys(parts)]


def flatten(problem: Problem) -> Arrays:
    return _Flattener(problem).arrays()


class _Flattener:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.days = problem, problem.ward.days
        self.values = len(problem.value_ids)
        self.seen = [*range(self.values), LEAVE, DUTY]
        self.channels = {name: n for n, name in enumerate(channel_names(problem))}
        self.sets: dict[Values, int] = {}
        self.steps: list[tuple[int, int]] = []
        self.counts = [row.counts_ahead for row in problem.rows]
        longest = max(
            (len(p.steps) for cs in self.counts for c in cs for p in c.patterns), default=1
        )
        self.stride = WORD if self.days <= WORD else WORD + 1 - longest
        self.tiles = 1 + max(-(-(self.days - WORD) // self.stride), 0)
        self.step_range = cache(self._step_range)
        self.tiled = cache(self._tiled)
        self.words = cache(self._words)

    def arrays(self) -> Arrays:
        problem, balance = self.problem, self.problem.balance
        parts = self._cells() | self._counts() | self._covers() | self._pairs()
        member = np.array([[v in values for values in self.sets] for v in self.seen], dtype=bool)
        rest = np.zeros((len(problem.rows), self.days), np.uint8)
        for nurse, row in enumerate(problem.rows):
            for day in row.fixed.keys() & range(self.days):
                rest[nurse, day] = self.seen.index(row.fixed[day])
        return Arrays(
            rest=rest,
            member=np.where(member, ~np.uint64(0), np.uint64(0)),
            member_bits=np.array([_bits(np.flatnonzero(sets)) for sets in member], np.uint64),
            steps=np.array(self.steps, layout.STEP),
            tiles=self.tiles,
            stride=self.stride,
            channels=len(self.channels),
            balance_channel=self._channel(balance) if balance else HARD,
            balance_weight=float(balance.weight or 0) if balance and problem.balanced else 0.0,
            balanced_lines=len(problem.balanced),
            **parts,
        )

    def _set(self, values: Values) -> int:
        return self.sets.setdefault(values, len(self.sets))

    def _channel(self, source: Source) -> int:
        return HARD if source.weight is None else self.channels[self.problem.part(source)]

    def _cells(self) -> dict[str, Any]:
        shape = len(self.problem.rows), self.days
        bans = np.zeros((*shape, self.values), np.int32)
        entries: dict[int, list[tuple[int, int, int]]] = defaultdict(list)
        for nurse, row in enumerate(self.problem.rows):
            for cell in row.cells:
                here, values = entries[nurse * self.days + cell.day], self._set(cell.values)
                here.append((values, self._channel(cell.source), _weight(cell.source)))
                if cell.source.request:
                    here.append((values, REFUSED, 1))
                if cell.source.weight is None:
                    bans[nurse, cell.day, list(cell.values)] += _firmness(cell)
            for days, banned in self._lone_bans(nurse):
                bans[nurse][np.ix_(days, banned)] += 1
        lists = [entries.get(place, ()) for place in range(shape[0] * shape[1])]
        return {
            # Where her rules ban every value, the least firm give way.
            "allowed": bans == bans.min(axis=2, keepdims=True),
            "cells": np.array([entry for found in lists for entry in found], layout.CELL),
            "cells_from": _offsets(lists),
        }

    def _lone_bans(self, nurse: int) -> Iterator[tuple[list[int], list[int]]]:
        """Hard patterns of one day. Moves that would break them need never be weighed."""
        fixed = self.problem.rows[nurse].fixed
        for count in self.counts[nurse]:
            if count.source.weight is None and count.forbids:
                for pattern in count.patterns:
                    if len(pattern.steps) == 1:
                        days = [day for day in pattern.starts if day not in fixed]
                        yield days, [value for value in pattern.steps[0] if value >= OFF]

    def _counts(self) -> dict[str, Any]:
        counts: list[Any] = []
        terms: list[Any] = []
        by_tile: list[list[Any]] = []
        for nurse, hers in enumerate(self.counts):
            by_tile += ([] for _ in range(self.tiles))
            # The likeliest to refuse a move come first: hard before dear before cheap, sums first.
            for count in sorted(hers, key=lambda c: (-(c.source.weight or UNBOUNDED), c.forbids)):
                for tile, days, sets, found in self.tiled(count.patterns):
                    span = len(terms), len(terms) + len(found)
                    by_tile[nurse * self.tiles + tile].append(
                        (days, sets, len(counts), *span, tile)
                    )
                    terms += found
                maximum = UNBOUNDED if count.maximum is None else count.maximum
                shape = count.minimum, maximum, count.unit, count.squared
                source = count.source
                counts.append((count.credit, *shape, self._channel(source), nurse, _weight(source)))
        pieces = [piece for found in by_tile for piece in found]
        return {
            "counts": np.array(counts, layout.COUNT),
            "counts_from": _offsets(self.counts),
            "pieces": np.array(pieces, layout.PIECE),
            "pieces_from": _offsets(by_tile),
            "terms": np.array(terms, layout.TERM),
        }

    def _tiled(self, patterns: tuple[Pattern, ...]) -> list[tuple[int, int, int, list[Any]]]:
        """For each tile: the days and the sets that the patterns look at, and their terms."""
        merged: dict[tuple[tuple[Values, ...], int], list[set[int]]] = defaultdict(list)
        for pattern in patterns:
            alike = merged[pattern.steps, pattern.weight]
            if alike and alike[-1].isdisjoint(pattern.starts):
                alike[-1].update(pattern.starts)
            else:
                alike.append(set(pattern.starts))
        days, sets, terms = [0] * self.tiles, [0] * self.tiles, defaultdict(list)
        for (steps, weight), alike in merged.items():
            first, stop = self.step_range(steps)
            for starts in alike:
                for tile, word in self.words(frozenset(starts)).items():
                    terms[tile].append((word, weight, first, stop))
                    for values, offset in self.steps[first:stop]:
                        days[tile] |= word << offset
                        sets[tile] |= 1 << min(values, WORD - 1)
        return [(tile, days[tile], sets[tile], found) for tile, found in terms.items()]

    def _words(self, starts: Days) -> dict[int, int]:
        words: dict[int, int] = defaultdict(int)
        for day in starts:
            tile = min(day // self.stride, self.tiles - 1)
            words[tile] |= 1 << day - tile * self.stride
        return words

    def _step_range(self, steps: tuple[Values, ...]) -> tuple[int, int]:
        first = len(self.steps)
        self.steps += (
            (self._set(step), offset)
            for offset, step in enumerate(steps)
            if offset == len(steps) - 1 or not step.issuperset(self.seen)
        )
        return first, len(self.steps)

    def _covers(self) -> dict[str, Any]:
        covers, nurses = self.problem.covers, range(len(self.problem.rows))
        groups = {group: n for n, group in enumerate(dict.fromkeys(c.nurses for c in covers))}
        lines: list[list[int]] = [[] for _ in range(self.days * self.values)]
        for line, cover in enumerate(covers):
            for value in cover.values:
                lines[cover.day * self.values + value].append(line)
        qualified = np.array([[nurse in group for group in groups] for nurse in nurses], bool)
        teams: dict[bytes, int] = {}
        balanced = set(map(id, self.problem.balanced))
        records = [self._cover(c, groups[c.nurses], id(c) in balanced) for c in covers]
        return {
            "covers": np.array(records, layout.COVER),
            "lines": np.array([line for found in lines for line in found], np.uint32),
            "lines_from": _offsets(lines),
            "qualified": qualified.reshape(len(nurses), len(groups)),
            "team": np.array([teams.setdefault(q.tobytes(), len(teams)) for q in qualified], "u4"),
        }

    def _cover(self, cover: Cover, group: int, balanced: bool) -> tuple[int, ...]:
        weights, has_preference = cover.weights, cover.preferred is not None
        return (
            *(cover.day, self._set(cover.values), group, self._channel(cover.source)),
            cover.minimum,
            cover.preferred or cover.minimum,
            UNBOUNDED if cover.maximum is None else cover.maximum,
            cover.wanted,
            weights.below_minimum,
            weights.below_preferred * has_preference,
            weights.above_preferred * has_preference,
            weights.above_maximum,
            balanced,
        )

    def _pairs(self) -> dict[str, Any]:
        pairs = self.problem.pairs
        days = np.array([[day in pair.days for day in range(self.days)] for pair in pairs], bool)
        records = []
        ties: list[list[int]] = [[] for _ in self.problem.rows]
        for index, pair in enumerate(pairs):
            sets = self._set(pair.values), self._set(pair.others_values)
            price = self._channel(pair.source), _weight(pair.source)
            records.append((pair.nurse, pair.other, *sets, pair.together, *price))
            ties[pair.nurse].append(index)
            ties[pair.other].append(index)
        return {
            "pairs": np.array(records, layout.PAIR),
            "pair_days": days.reshape(len(pairs), self.days),
            "ties": np.array([index for found in ties for index in found], np.uint32),
            "ties_from": _offsets(ties),
        }


def _weight(source: Source) -> int:
    return 1 if source.weight is None else source.weight


def _firmness(cell: Cell) -> int:
    """A pin outlasts leave, because it may record what happened; leave outlasts the rest."""
    return {"pin": 10_000, "leave": 100, "duty": 100, "employment": 100}.get(cell.source.kind, 1)


def _offsets(lists: Sequence[Sequence[object]]) -> layout.Indices:
    return np.array([0, *accumulate(map(len, lists))], np.uint32)


def _bits(sets: layout.Ints) -> int:
    return sum(1 << int(n) for n in sets if n < WORD - 1)
