"""Tabu search toward each nurse's ideal schedule. An iteration is one step of any sort."""

import numpy as np

from solvers.engines.compromise_tabu import Options
from solvers.engines.compromise_tabu.criteria import criteria_of
from solvers.engines.compromise_tabu.space import Space
from solvers.engines.compromise_tabu.steps import TabuSearch
from solvers.engines.published.staffing import first_roster
from solvers.engines.published.trial import Trial, on_each_thread
from solvers.kernels.layout import Grid
from solvers.lowering.almanac import Almanac
from solvers.search import Search

WARM_UP_ITERATIONS = 10

# When so many of the worst off cannot be helped, the tabu search takes over again.
_BEYOND_HELP = 3


def search(search: Search, options: Options) -> None:
    on_each_thread(search, lambda trial: compromise(trial, options))


def compromise(trial: Trial, options: Options) -> Grid:
    """Returns the roster nearest to the ideal, which need not have the lowest penalty."""
    space = Space(criteria_of(trial.problem, options), float(options.p), first_roster(trial))
    tabu = TabuSearch(trial, space, options.tenure)
    while True:
        _move_until_stalled(trial, tabu, options.patience)
        _improve_the_worst_off(trial, tabu)
        _complete_weekends(trial, tabu)
        best = trial.hand_in(tabu.best)
        if not trial.goes_on():
            return best


def _move_until_stalled(trial: Trial, tabu: TabuSearch, patience: int) -> None:
    stale = 0
    while True:
        stale = 0 if tabu.take_best_move() else stale + 1
        if not trial.goes_on(1) or stale >= patience:
            return


def _improve_the_worst_off(trial: Trial, tabu: TabuSearch) -> None:
    is_beyond_help = np.zeros(len(tabu.best), bool)
    while is_beyond_help.sum() < min(_BEYOND_HELP, len(is_beyond_help)):
        worst_off = int(np.where(is_beyond_help, -1, tabu.space.distances).argmax())
        is_beyond_help[worst_off] = not tabu.improve_schedule(worst_off)
        if not trial.goes_on(1):
            return


def _complete_weekends(trial: Trial, tabu: TabuSearch) -> None:
    almanac = Almanac(trial.problem.ward)
    weekends = almanac.weekend_days & almanac.period
    for first in sorted(day for day in weekends if day + 1 in weekends):
        for nurse in np.flatnonzero(tabu.space.distances).tolist():
            tabu.complete_weekend(nurse, first)
        if not trial.goes_on(1):
            return
