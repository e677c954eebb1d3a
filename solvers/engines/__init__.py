"""The table of engines. Reading it loads no compiled code.

An engine is a module with `search(search, options)`, which fills the search's archive.
"""

from collections.abc import Mapping
from typing import NamedTuple

from pydantic import ValidationError

from solvers.document.fields import Frozen
from solvers.document.validation import faults_of
from solvers.engines import chee, compromise_tabu, indirect_ga, pareto_annealing, seamo_r
from solvers.errors import Fault, InputError
from solvers.words import _


class Engine(NamedTuple):
    title: str
    summary: str
    module: str
    options: type[Frozen] = Frozen

    def read_options(self, given: Mapping[str, object]) -> Frozen:
        try:
            return self.options.model_validate(given)
        except ValidationError as error:
            faults = (Fault(f"option {f.place}".strip(), f.cause) for f in faults_of(error))
            raise InputError.of(faults) from None


ENGINES = {
    "auto": Engine(
        _("Automatic"),
        _("Annealing and column generation over several weightings. The best choice for a ward."),
        "solvers.engines.auto",
    ),
    "seamo-r": Engine(
        _("SEAMO-R"),
        _("Landa-Silva and Le: evolves a front from the nurses' requests."),
        "solvers.engines.seamo_r.method",
        seamo_r.Options,
    ),
    "indirect-ga": Engine(
        _("Indirect genetic algorithm"),
        _("Aickelin and Dowsland: evolves the order in which nurses take weekly patterns."),
        "solvers.engines.indirect_ga.method",
        indirect_ga.Options,
    ),
    "chee": Engine(
        _("CHEE"),
        _("Li, Aickelin and Burke: removes unfit weekly patterns and rebuilds them."),
        "solvers.engines.chee.method",
        chee.Options,
    ),
    "pareto-annealing": Engine(
        _("Pareto annealing"),
        _("Burke, Li and Qu: covers the demand first, then swaps blocks between nurses."),
        "solvers.engines.pareto_annealing.method",
        pareto_annealing.Options,
    ),
    "compromise-tabu": Engine(
        _("Compromise tabu search"),
        _("Burke and others: brings each nurse near to her ideal schedule."),
        "solvers.engines.compromise_tabu.method",
        compromise_tabu.Options,
    ),
}


def engine_named(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError("engine", f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    return ENGINES[name]
