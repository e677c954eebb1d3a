"""The tabu step and the two added steps, with the memory that they share."""

import numpy as np

from solvers.engines.compromise_tabu.distance import Blocks
from solvers.engines.compromise_tabu.neighbourhood import TOLERANCE, best_move, price_exchanges
from solvers.engines.compromise_tabu.space import Space
from solvers.engines.published.trial import Trial
from solvers.engines.published.weighing import NOBODY
from solvers.kernels.layout import Floats, Grid


class TabuSearch:
    def __init__(self, trial: Trial, space: Space, tenure: int) -> None:
        self.trial, self.space, self.tenure = trial, space, tenure
        self.best, self.lowest = space.grid.copy(), space.total
        self._tabu_until, self._step = np.zeros(space.changes.shape, int), 0

    def take_best_move(self) -> bool:
        """Make the best move that is not tabu, and say whether it gave the best roster so far."""
        space, lowest = self.space, self.lowest
        is_tabu, aspiration = self._tabu_until > self._step, lowest - space.total - TOLERANCE
        nurse, other, day, value = best_move(
            space.ward, space.heads, space.grid, space.changes, is_tabu, aspiration, self.trial.rng
        )
        self._step += 1
        if other != NOBODY:
            self._exchange(nurse, other, day, day + 1)
        elif nurse != NOBODY:
            row = space.grid[nurse].copy()
            row[day] = value
            self._make({nurse: row})
        return self.lowest < lowest

    def improve_schedule(self, nurse: int) -> bool:
        """Make her best exchange of up to half the period, if it helps both her and the ward."""
        space, grid = self.space, self.space.grid
        differs, days = grid != grid[nurse], np.arange(grid.shape[1])
        is_block = (days[:, None] <= days) & (days <= days[:, None] + len(days) // 2)
        others, firsts, lasts = np.argwhere(
            differs[..., None] & differs[:, None] & is_block
        ).T.copy()
        herself = np.full(len(others), nurse)
        hers = space.changes_from(grid, Blocks(herself, others, firsts, lasts + 1))
        helps = hers < -TOLERANCE
        others, firsts, stops = others[helps], firsts[helps], lasts[helps] + 1
        theirs = space.changes_from(grid, Blocks(others, herself[helps], firsts, stops))
        cover = np.pad(self._cover_prices(nurse).cumsum(axis=1), ((0, 0), (1, 0)))
        deltas = hers[helps] + theirs + cover[others, stops] - cover[others, firsts]
        if deltas.min(initial=0) > -TOLERANCE:
            return False
        best = deltas.argmin()
        self._exchange(nurse, int(others[best]), firsts[best], stops[best])
        return True

    def complete_weekend(self, nurse: int, first: int) -> None:
        """If she works one of two days, take the other or give that one away, at any distance."""
        space, days = self.space, np.array([first, first + 1])
        cells, cover = space.grid[:, days], self._cover_prices(nurse)[:, days]
        if np.count_nonzero(cells[nurse]) != 1:
            return
        completes = ((cells > 0) != (cells[nurse] > 0)) & (cover <= 0)
        deltas = space.changes[nurse, days, cells] + space.changes[:, days, cells[nurse]]
        deltas = np.where(completes, deltas, np.inf)
        if deltas.min() < np.inf:
            other, offset = divmod(int(deltas.argmin()), len(days))
            self._exchange(nurse, other, first + offset, first + offset + 1)

    def _cover_prices(self, nurse: int) -> Floats:
        prices = np.zeros(self.space.grid.shape)
        price_exchanges(self.space.ward, self.space.heads, self.space.grid, nurse, prices)
        return prices

    def _exchange(self, nurse: int, other: int, first: int, stop: int) -> None:
        rows = self.space.grid[[nurse, other]]
        rows[:, first:stop] = rows[::-1, first:stop].copy()
        self._make({nurse: rows[0], other: rows[1]})

    def _make(self, rows: dict[int, Grid]) -> None:
        grid, until = self.space.grid, self._step + self.tenure * (1 + self.trial.draws.random())
        for nurse, row in rows.items():
            changed = row != grid[nurse]
            self._tabu_until[nurse, changed, grid[nurse, changed]] = until
        self.space.set_rows(rows)
        if (total := self.space.total) < self.lowest - TOLERANCE:
            self.best, self.lowest = grid.copy(), total
