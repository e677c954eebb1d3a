"""Picks a handful of candidates that differ in ways that can be seen, and names each."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.choosing.comparison import differing_cells
from scheduling.choosing.entries import Entry
from scheduling.choosing.measures import Measure
from scheduling.choosing.preference import distances, positions
from scheduling.choosing.summary import CHANGES, PREFERRED
from solvers.document.fields import Roster
from solvers.pareto import thin

CARDS = 5

# Two cards differ in at least this share of their cells: by more than one moved shift, and in a
# large ward by a number that is plain to see. Where changes are counted, small variations are what
# was asked for, and one cell is enough.
VISIBLE_SHARE, FEWEST_VISIBLE, ALWAYS_VISIBLE = 0.05, 3, 40

# How many are tried for each name, which bounds the rosters that have to be loaded.
_TRIED = 8


class Pick(NamedTuple):
    entry: Entry
    name: str
    cells: Roster


def pick_cards(
    ranked: Sequence[Entry],
    measures: Sequence[Measure],
    load: Callable[[Iterable[int]], Mapping[int, Roster]],
    recommended_name: str,
) -> list[Pick]:
    """The recommended one first: the head of `ranked`. Earlier measures get their cards first."""
    if not ranked:
        return []
    recommended = ranked[0]
    pool = [entry for entry in ranked if len(entry.hard) == len(recommended.hard)]
    varying = [m for m in measures if len({m.count(entry.summary) for entry in pool}) > 1]
    leaders = {m: sorted(pool, key=lambda e: m.count(e.summary))[:_TRIED] for m in varying}
    points = positions(pool, varying)
    from_ideal = dict(zip((e.id for e in pool), distances(points, (), 2), strict=True))
    central = sorted(pool, key=lambda entry: from_ideal[entry.id])[:_TRIED]
    spread = [pool[at] for at in thin(points, 3 * _TRIED)]
    tried = [*central, *spread, *(entry for some in leaders.values() for entry in some)]
    hand = _Hand(measures, load({entry.id for entry in tried}))
    hand.take(recommended, "")

    for measure, entries in leaders.items():
        ahead = (e for e in entries if measure.count(e.summary) < hand.best(measure))
        if entry := hand.first_new(ahead):
            is_best = measure.count(entry.summary) == measure.count(entries[0].summary)
            hand.take(entry, measure.best if is_best else measure.better)
    if varying[1:] and central[0].id not in hand.picks and (entry := hand.first_new(central)):
        hand.take(entry, _("Middle way") if recommended_name == _("Balanced") else _("Balanced"))
    _fill_up(hand, pool, spread, varying)

    # Being best is no distinction if another card is as good, or if it is at a small thing.
    titles = (
        measure.best
        for measure, entries in leaders.items()
        if measure.key != PREFERRED
        and hand.leads(recommended, measure)
        and measure.count(recommended.summary) == measure.count(entries[0].summary)
    )
    hand.take(recommended, next(titles, recommended_name))
    return list(hand.picks.values())


def _fill_up(
    hand: "_Hand", pool: Sequence[Entry], spread: Sequence[Entry], varying: Sequence[Measure]
) -> None:
    """Add cards from the `spread`, each named for its largest gain on the recommended one."""
    place = {entry.id: point for entry, point in zip(pool, positions(pool, varying), strict=True)}
    better_half = {entry.id for entry in pool[: (len(pool) + 1) // 2]}

    def appeal(entry: Entry) -> tuple[bool, float]:
        """Far from the other cards, but not merely by being poor."""
        remoteness = min(((place[entry.id] - place[pk]) ** 2).sum() for pk in hand.picks)
        return entry.id in better_half, remoteness

    while entry := hand.first_new(sorted(spread, key=appeal, reverse=True)):
        gains = zip(place[pool[0].id] - place[entry.id], varying, strict=False)
        names = [m.better for gain, m in sorted(gains, key=lambda pair: -pair[0]) if gain > 0]
        unused = (name for name in (*names, _("Another trade-off")) if name not in hand.names)
        hand.take(entry, next(unused, _("Option %d") % (len(hand.picks) + 1)))


class _Hand:
    """The cards that have been picked so far."""

    def __init__(self, measures: Sequence[Measure], rosters: Mapping[int, Roster]) -> None:
        self._measures, self._rosters = measures, rosters
        self._counts_changes = any(measure.key == CHANGES for measure in measures)
        cells = sum(map(len, next(iter(rosters.values())).values()))
        visible = min(max(VISIBLE_SHARE * cells, FEWEST_VISIBLE), ALWAYS_VISIBLE)
        self._visible = 1 if self._counts_changes else visible
        self.picks: dict[int, Pick] = {}

    @property
    def names(self) -> set[str]:
        return {pick.name for pick in self.picks.values()}

    def take(self, entry: Entry, name: str) -> None:
        if self._counts_changes and not entry.summary["counts"].get(CHANGES):
            name = _("As it was")
        self.picks[entry.id] = Pick(entry, name, self._rosters[entry.id])

    def best(self, measure: Measure) -> float:
        return min(measure.count(pick.entry.summary) for pick in self.picks.values())

    def leads(self, entry: Entry, measure: Measure) -> bool:
        """Whether there are other cards, and it does better than each."""
        others = [measure.count(p.entry.summary) for p in self.picks.values() if p.entry != entry]
        return measure.count(entry.summary) < min(others, default=0)

    def first_new(self, entries: Iterable[Entry]) -> Entry | None:
        """The first that beats each card at something and differs in cells, if there is room."""
        return next(filter(self._is_new, entries), None) if len(self.picks) < CARDS else None

    def _is_new(self, entry: Entry) -> bool:
        return all(
            any(m.count(entry.summary) < m.count(pick.entry.summary) for m in self._measures)
            and differing_cells(self._rosters[entry.id], pick.cells) >= self._visible
            for pick in self.picks.values()
        )
