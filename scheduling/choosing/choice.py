"""A run's archive as a manager sees it: cards, the points of the plots, and what is proved."""

from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from scheduling import runs
from scheduling.choosing.bounds import bound_sentences
from scheduling.choosing.cards import Pick, pick_cards
from scheduling.choosing.comparison import similarity
from scheduling.choosing.entries import Entry, cells_of, entries_of
from scheduling.choosing.measures import Measure, Trade, measures_of, trade
from scheduling.choosing.preference import Method, Preference
from scheduling.choosing.summary import COVER, REQUESTS, Summary, shortfalls
from scheduling.models import Run
from scheduling.problems import run_problem
from solvers import check
from solvers.problem import TOTAL

_SHORTEST_BAR = 6  # per cent, so that the worst figure still shows as a bar


class Figure(NamedTuple):
    amount: str
    noun: str
    bar: int  # 100 for the best in the archive
    meaning: str


class Card(NamedTuple):
    entry: Entry
    name: str
    number: int | None  # marks it in the plots
    figures: list[Figure]
    trade: Trade  # against the recommended one
    similarity: int

    @property
    def is_recommended(self) -> bool:
        return self.number == 1


class Choice:
    def __init__(self, run: Run, preference: Preference | None = None) -> None:
        self.run, self.preference = run, preference or Preference()
        self.problem = run_problem(run)
        self.measures = measures_of(self.problem)

    @cached_property
    def entries(self) -> list[Entry]:
        return entries_of(self.run, runs.archive(self.run))

    @cached_property
    def shown(self) -> list[Measure]:
        """Cover and requests, and the others unless no candidate has anything to count."""
        return [m for m in self.measures if m.key in (COVER, REQUESTS) or self._ranges[m.key][1]]

    @cached_property
    def ranked(self) -> list[Entry]:
        """Those that pass her filters, the recommended one first."""
        return self.preference.rank(self.entries, self.measures, self.run.context.get("origin"))

    @cached_property
    def cards(self) -> list[Card]:
        return [self._card(pick, number) for number, pick in enumerate(self._picks, 1)]

    @cached_property
    def bounds(self) -> list[str]:
        return bound_sentences(self.run.bounds, self.entries, self.measures)

    @cached_property
    def shortfalls(self) -> list[str]:
        """Where the recommended one is short."""
        if not (self._picks and self._picks[0].entry.summary["counts"][COVER]):
            return []
        return shortfalls(self.problem, check(self.problem, self._picks[0].cells))

    def card_of(self, candidate_id: int) -> Card | None:
        """A card for any candidate of the run, even one that has left the archive."""
        for card in self.cards:
            if card.entry.id == candidate_id:
                return card
        for entry in entries_of(self.run, self.run.candidates.filter(pk=candidate_id)):
            cells = cells_of([entry.id])[entry.id]
            return self._card(Pick(entry, _("Roster %d") % entry.id, cells), None)
        return None

    def points(self) -> dict[str, Any]:
        """The archive for static/js/choose/: its axes, and each candidate's value on each."""
        weighted = [name for name in self.run.objectives if name != TOTAL]
        axes = [
            *({"key": m.key, "label": m.label, "share": m.is_share} for m in self.shown),
            {"key": "penalty:total", "label": _("Total penalty"), "weighted": True},
            *(
                {"key": f"penalty:{name}", "label": _("Penalty: %s") % name, "weighted": True}
                for name in weighted
            ),
        ]
        points = [
            {
                "id": entry.id,
                "values": [
                    *(measure.value(entry.summary) for measure in self.shown),
                    entry.penalty,
                    *(entry.objectives.get(name, 0) for name in weighted),
                ],
            }
            for entry in self.entries
        ]
        return {"axes": axes, "points": points}

    @cached_property
    def _picks(self) -> list[Pick]:
        name = _("Best for your priorities")
        if self.preference.method == Method.WEIGHTS:
            name = _("Balanced") if self.ranked[1:] else _("Best overall")
        return pick_cards(self.ranked, self.preference.ordered(self.measures), cells_of, name)

    @cached_property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        counts = {m.key: [m.count(e.summary) for e in self.entries] or [0] for m in self.measures}
        return {key: (min(found), max(found)) for key, found in counts.items()}

    def _card(self, pick: Pick, number: int | None) -> Card:
        recommended, summary = (self._picks or [pick])[0], pick.entry.summary
        return Card(
            pick.entry,
            pick.name,
            number,
            [Figure(*m.figure(summary), self._bar(m, summary), m.meaning) for m in self.shown],
            trade(self.measures, summary, recommended.entry.summary),
            similarity(pick.cells, recommended.cells),
        )

    def _bar(self, measure: Measure, summary: Summary) -> int:
        best, worst = self._ranges[measure.key]
        behind = (measure.count(summary) - best) / ((worst - best) or 1)
        return round(100 - (100 - _SHORTEST_BAR) * min(max(behind, 0), 1))
